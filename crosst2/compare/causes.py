"""The causes that a report can name: what each means, and how to mend it."""

from typing import NamedTuple


class Cause(NamedTuple):
    """One sentence of explanation and one of advice."""

    explanation: str
    fix: str


CAUSES = {
    "tail-cancellation": Cause(
        "The p-value is computed as 1 − cdf, so it can only be a multiple of 2⁻⁵³, and is 0 below "
        "about 1e-16.",
        "Ask for the upper tail itself: f.sf in SciPy, lower.tail=FALSE in R, ccdf in Julia.",
    ),
    "tail-underflow": Cause(
        "The tail comes out as 0, or its logarithm as −∞, although a double could hold it.",
        "Use a routine that works in logarithms throughout, and exponentiate last.",
    ),
    "tail-routine": Cause(
        "The probability is not the exact tail of the implementation's own statistic.",
        "Use another routine for this distribution, and report the input to this one's authors.",
    ),
    "degrees-of-freedom": Cause(
        "The statistic is referred to a distribution with other degrees of freedom.",
        "Check the degrees of freedom against the definition, and do not round estimated ones.",
    ),
    "statistic-scaling": Cause(
        "The statistic is off by a known factor, such as T² for F, or n for n − 1.",
        "Check the divisors, and that each returned value has the right name.",
    ),
    "rank-truncation": Cause(
        "The result is what a pseudo-inverse gives, which drops or blurs the small directions.",
        "Scale the columns to unit variance, solve by Cholesky, and raise an error if that fails.",
    ),
    "one-pass-variance": Cause(
        "The error is that of Σx² − (Σx)²/n, which cancels when the mean is large.",
        "Subtract the mean before squaring, or use Welford's update.",
    ),
    "single-precision": Cause(
        "The error is that of 32-bit floating point.",
        "Keep the data and every intermediate value in 64-bit floating point.",
    ),
    "ill-conditioned": Cause(
        "The input is so sensitive that ordinary rounding costs digits, or makes a solver give up.",
        "Centre and scale the columns, drop redundant ones, or work in extended precision.",
    ),
    "overflow": Cause(
        "Intermediate values left the range of a double.",
        "Scale each column by a power of two first, and add logarithms in place of multiplying.",
    ),
    "undefined-accepted": Cause(
        "A number is returned for an input that has no answer.",
        "Check the rank and the number of rows, and raise an error that names the cause.",
    ),
    "different-definition": Cause(
        "It computes another quantity than the one that the procedure defines.",
        "Follow the published definition, or give the result the name of what it is.",
    ),
    "impossible-value": Cause(
        "A value lies outside what the field can be, such as a p above 1 or a negative T².",
        "Find the step that gives it, and raise an error there if the input cannot be handled.",
    ),
    "unrepeatable": Cause(
        "Two calls on one input differ by more than rounding can.",
        "Remove the random step, or the state that is kept between calls.",
    ),
    "unexplained": Cause(
        "The error matches none of the known causes.",
        "Run crosst2 hunt for a small input, and compare the intermediate values on it.",
    ),
}

# A finding that has no numerical cause is listed, and may be expected, under its verdict.
FAULTS = {
    "refused": Cause(
        "It raised an error although the input has an answer.",
        "Accept the input, or declare the refusal as expected.",
    ),
    "crashed": Cause(
        "Its worker died, ran out of time, or returned no usable result.",
        "Run the function on the case's input by itself; --timeout sets the time limit.",
    ),
    "missing-field": Cause(
        "A field that it returns on other cases is missing on this one.",
        "Return the same fields on every input, or raise an error.",
    ),
    "changes-arguments": Cause(
        "It writes to the arrays that it is given, so its caller's data change.",
        "Work on a copy: x = x - mean in place of x -= mean.",
    ),
}

# The coarser names under which a cause may also be declared.
COARSER = {
    "impossible-value": ("unexplained",),
    "unrepeatable": ("unexplained",),
}


def covers(declared: str, cause: str) -> bool:
    """Say whether a name given in `expect` stands for `cause`."""
    return declared == cause or declared in COARSER.get(cause, ())
