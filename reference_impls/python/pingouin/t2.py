"""pingouin's T² tests and Box's M. It refuses samples of fewer than five rows."""

# crosst2 requires: pingouin
# crosst2 expects: rank-truncation, overflow, undefined-accepted, refused
# crosst2 expects: tail-underflow?, tail-routine?

from typing import Any

import numpy as np
import pandas as pd
import pingouin


def hotelling_1samp(x: Any, popmean: Any) -> object:
    return pingouin.multivariate_ttest(x, popmean)


def hotelling_rel(x: Any, y: Any) -> object:
    return pingouin.multivariate_ttest(x, y, paired=True)


def hotelling_ind(x: Any, y: Any) -> object:
    return pingouin.multivariate_ttest(x, y)


def box_m(x: Any, y: Any) -> object:
    names = [f"v{index}" for index in range(x.shape[1])]
    table = pd.DataFrame(np.vstack([x, y]), columns=names).assign(group=[0] * len(x) + [1] * len(y))
    return pingouin.box_m(table, names, "group").rename(columns={"Chi2": "statistic"})
