"""The functions of the stored reports. Changing one makes those a false baseline."""

import numpy as np
from scipy import stats


def sound(x, y):
    (n, p), m = x.shape, len(y)
    centred, gap = np.vstack([x - x.mean(0), y - y.mean(0)]), x.mean(0) - y.mean(0)
    t2 = gap @ np.linalg.solve(centred.T @ centred, gap) * (n + m - 2) * n * m / (n + m)
    f = t2 * (n + m - p - 1) / (p * (n + m - 2))
    return {"t2": t2, "statistic": f, "pvalue": stats.f.sf(f, p, n + m - p - 1)}


def cancelling(x, y):
    return sound(x, y) | {"pvalue": 1 - (1 - sound(x, y)["pvalue"])}


def p_once_unread(x, y):
    return {"F": sound(x, y)["statistic"], "p": 0.5}


def t2_and_p(x, y):
    return sound(x, y)["t2"], sound(x, y)["pvalue"]


def bare_p(x, y):
    return sound(x, y)["pvalue"]


def rounded(x, y):
    return {name: float(f"{value:.4g}") for name, value in sound(x, y).items()}
