"""The exceptions crosst2 raises. The command line turns each into a message and a status."""

from collections.abc import Iterable


class InputError(ValueError):
    """An argument, option or file breaks a rule; the message names it and the rule."""


class NoAnswerError(InputError):
    """The input is well formed, but the procedure is not defined on it."""


class SingularCovarianceError(NoAnswerError):
    """A column has no variance, or is an exact linear combination of others."""


class TooFewRowsError(NoAnswerError):
    """There are too few observations for the number of columns."""


class NonFiniteError(NoAnswerError):
    """The input holds NaN or infinity."""


class PrecisionError(ArithmeticError):
    """An answer exists, but it could not be certified within the precision cap."""


class MissingRuntimeError(RuntimeError):
    """A runtime or package that was asked for cannot be used."""


def unknown_name(kind: str, name: str, known: Iterable[str], advice: str = "") -> InputError:
    """Return the error for a name that is not one of `known`."""
    choices = ", ".join(known)
    return InputError(
        f"there is no {kind} {name!r}; choose from {choices}{advice and ', '}{advice}"
    )
