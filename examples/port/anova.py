"""Two ports of anova.R: a faithful one, and a first draft with two common slips."""

import numpy as np
from scipy import stats


def one_way(y, group):
    samples = [y[group == label] for label in np.unique(group)]
    df = [len(samples) - 1, len(y) - len(samples)]
    statistic, pvalue = stats.f_oneway(*samples)
    sd = [np.std(sample, ddof=1) for sample in samples]
    return {"F": statistic, "df": df, "p": pvalue, "sd": sd}


def draft(y, group):
    result = one_way(y, group)
    result["p"] = 1 - stats.f.cdf(result["F"], *result["df"])
    result["sd"] = [np.std(y[group == label]) for label in np.unique(group)]
    return result
