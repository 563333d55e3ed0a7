"""Shorthands for comparing two callables."""

import numpy as np

import crosst2

X = np.random.default_rng(7).normal(size=20)
M = np.random.default_rng(8).normal(size=(9, 3))


def compared(original, port, *cases, **options):
    """Return the report on `cases`, which are named from "1" on."""
    inputs = {str(number): case for number, case in enumerate(cases or [(X,)], 1)}
    return crosst2.agreement({"original": original, "port": port}, inputs, **options)


def outcome(original, port, *cases, **options):
    """Return the port's result on the first case."""
    return compared(original, port, *cases, **options).case("1").results["port"]


def two_pass(x):
    return np.var(x, ddof=1)


def one_pass(x):
    return (np.sum(x * x) - np.sum(x) ** 2 / len(x)) / (len(x) - 1)
