"""Ports of models.R to SciPy and statsmodels."""

import numpy as np
import statsmodels.api as sm
from scipy import stats
from statsmodels.formula.api import glm, ols
from statsmodels.stats.multitest import multipletests


def linear(cars):
    fit = ols("mpg ~ gears + weight + power", cars).fit()
    table = np.column_stack([fit.params, fit.bse, fit.tvalues, fit.pvalues])
    return {"table": table, "r_squared": fit.rsquared, "residuals": fit.resid}


def logistic(cars):
    fit = glm("manual ~ weight + power", cars, family=sm.families.Binomial()).fit()
    return {"coefficients": fit.params.values, "errors": fit.bse.values, "deviance": fit.deviance}


def analysis_of_variance(cars):
    return sm.stats.anova_lm(ols("mpg ~ gears + weight", cars).fit()).to_numpy()


def correlation(cars):
    known = cars.dropna(subset=["mpg", "weight"])
    test = stats.pearsonr(known.mpg, known.weight)
    return {"r": test.statistic, "p": test.pvalue, "interval": list(test.confidence_interval())}


def rank_sum(cars):
    automatic, manual = (part.dropna() for _, part in cars.mpg.groupby(cars.manual))
    return tuple(stats.mannwhitneyu(automatic, manual, method="asymptotic"))


def adjusted(cars):
    p = ols("mpg ~ gears + weight + power", cars).fit().pvalues.values
    return {"holm": multipletests(p, method="holm")[1], "fdr": stats.false_discovery_control(p)}
