"""Columns that are collinear or constant as written, though not quite so as doubles.

Three percentages that sum to 100 have no test, but the nearest doubles sum to 100 only nearly, and
their exact p-value is made of rounding errors. The library warns of that; a command refuses.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from crosst2.errors import NoAnswerError, RoundingNoiseWarning, SingularCovarianceError
from crosst2.stats import hotelling
from crosst2.stats.last_bits import VERDICT
from crosst2.tables.study import Study


class RoundingNoiseError(SingularCovarianceError):
    """The data have an answer only through their rounding."""


@contextmanager
def refusing_noise() -> Iterator[None]:
    """Raise an error wherever the library would warn that the last bits decide its result."""
    with warnings.catch_warnings():
        show = warnings.showwarning

        def refuse(warning: Warning | str, *place: Any) -> None:
            if isinstance(warning, RoundingNoiseWarning):
                fault = str(warning).removeprefix(f"{VERDICT}: ")
                fault = fault.replace("but for rounding", "as written")
                raise RoundingNoiseError(f"{fault}, so a result would be rounding noise")
            show(warning, *place)

        warnings.simplefilter("always", RoundingNoiseWarning)
        warnings.showwarning = refuse  # type: ignore[assignment]
        yield


@contextmanager
def refusing_degenerate(study: Study) -> Iterator[None]:
    """As `refusing_noise`, and name a study's only column, which the library does not."""
    try:
        with refusing_noise():
            yield
    except SingularCovarianceError as error:
        first, second = (sample.columns for sample in (study.samples[0], study.samples[-1]))
        if len(first) > 1:
            raise
        names = " and ".join(map(repr, dict.fromkeys([first[0], second[0]])))
        tested = "the differences" if study.design == "paired" else "the values"
        fault = f"{tested} of {names} are constant as written"
        raise type(error)(f"{fault}: {error}") from error


def noise_fault(study: Study) -> str | None:
    """Say which columns are collinear or constant as written, if the doubles hide that."""
    first, second = study.samples[0], study.samples[-1]
    try:
        with refusing_degenerate(study):
            if study.design == "one-sample":
                hotelling.hotelling_1samp(first)
            elif study.design == "paired":
                hotelling.hotelling_rel(first, second)
            else:
                hotelling.hotelling_ind(first, second)
    except RoundingNoiseError as error:
        return str(error)
    except NoAnswerError:
        # The report says this by itself.
        return None
    return None
