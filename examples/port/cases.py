"""Inputs for --inputs: each case's name, and its arguments."""

import numpy as np


def cases():
    group = np.repeat(["a", "b", "c"], 10)
    # Unlike a random generator's, these numbers are the same with every version of NumPy.
    noise = np.arange(30) * 37 % 23 / 7 - 1.5
    shift = np.repeat([0, 1, 2], 10)
    return {
        "weak effect": (noise + 0.3 * shift, group),
        "strong effect": (noise + 3.1 * shift, group),
        "large mean": (noise + 0.3 * shift + 1e6, group),
        "scores": (np.round(3 * noise + shift + 10), group),
    }
