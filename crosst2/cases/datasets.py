"""The public data sets of the `published` suite; data/README.md credits them."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

CREDITS = {
    "iris": "Anderson (1935) and Fisher (1936)",
    "sleep": "Cushny and Peebles (1905) and Student (1908)",
    "mtcars": "Motor Trend (1974) and Henderson and Velleman (1981)",
    "longley": "Longley (1967)",
}


def credit(name: str) -> str:
    """Return the sentence that says where a data set comes from."""
    return f"R's {name} data, from {CREDITS[name]}."


def load(name: str, columns: str, **where: str) -> NDArray[np.float64]:
    """Return the space-separated `columns` of the rows whose cells match `where`."""
    rows = [row for row in _rows(name) if all(row[key] == value for key, value in where.items())]
    return np.array([[float(row[column]) for column in columns.split()] for row in rows])


def iris(species: str) -> NDArray[np.float64]:
    """Return one species' sepal length and width, then its petal length and width."""
    return load("iris", "Sepal.Length Sepal.Width Petal.Length Petal.Width", Species=species)


@cache
def _rows(name: str) -> list[dict[str, str]]:
    with (Path(__file__).with_name("data") / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
