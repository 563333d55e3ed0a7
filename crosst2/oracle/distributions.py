"""Both tails of the beta, F, t and chi-square distributions, as balls at the current precision."""

from flint import arb, ctx, fmpq

from crosst2.errors import InputError

Real = int | fmpq | arb
Tails = tuple[arb, arb]
"""The probability below a point, and the probability above it."""


def beta_tails(x: Real, a: Real, b: Real) -> Tails:
    """Return the regularised incomplete beta function I_x(a, b) and its complement."""
    return _beta_tails(arb(x), arb(1 - x), arb(a), arb(b))


def f_tails(statistic: Real, df1: Real, df2: Real) -> Tails:
    """Return the tails of Fisher's F distribution."""
    if statistic <= 0:
        return arb(0), arb(1)
    total = df1 * statistic + df2
    share, rest = arb(df1 * statistic) / total, arb(df2) / total
    return _beta_tails(share, rest, arb(df1) / 2, arb(df2) / 2)


def chi2_tails(statistic: Real, df: Real) -> Tails:
    """Return the tails of the chi-square distribution."""
    if statistic <= 0:
        return arb(0), arb(1)
    half, shape = arb(statistic) / 2, arb(df) / 2
    # Arb's own functions are loose, or slow, around the mean of many degrees of freedom.
    if half.mid() > (2 * shape + 100).mid():
        upper = half.gamma_upper(shape, regularized=1)
        return 1 - upper, upper
    # DLMF 8.7.1, until the rest, which falls faster than a geometric series, is negligible.
    lower, term, index = arb(0), (shape * half.log() - half - (shape + 1).lgamma()).exp(), shape + 1
    while term.is_finite() and (
        index.mid() < half.mid() + 1 or term.mid() > lower.mid() / 2**ctx.prec
    ):
        lower, term, index = lower + term, term * half / index, index + 1
    lower += (term / (1 - half / index)).union(0)
    return lower, 1 - lower


def t_tails(square: Real, positive: bool, df: Real, alternative: str) -> Tails:
    """Return 1 − p and p for Student's t, given as its square and its sign."""
    inside, outside = f_tails(square, 1, df)
    if alternative == "two-sided":
        return inside, outside
    if alternative not in ("less", "greater"):
        raise InputError(f"alternative must be two-sided, less or greater, not {alternative!r}")
    beyond, rest = outside / 2, (1 + inside) / 2
    return (rest, beyond) if positive == (alternative == "greater") else (beyond, rest)


def pvalue_fields(tails: Tails) -> dict[str, arb]:
    """Return p and log p; near 1, the logarithm comes from the lower tail."""
    lower, upper = tails
    return {"pvalue": upper, "logpvalue": (-lower).log1p() if lower < 0.5 else upper.log()}


def _beta_tails(x: arb, rest: arb, a: arb, b: arb) -> Tails:
    """`rest` is 1 − x, given apart so that neither loses digits near 0."""
    if x.is_zero() or rest.is_zero():
        return x, rest
    if (x * b).mid() > (rest * a).mid():
        return _beta_tails_below_mean(rest, x, b, a)[::-1]
    return _beta_tails_below_mean(x, rest, a, b)


def _beta_tails_below_mean(x: arb, rest: arb, a: arb, b: arb) -> Tails:
    # Close to 1, Arb's series is slow or loose. Unless this tail is far out, the other one serves.
    near_one = x.mid() > 0.75
    if not (near_one and (a * rest).mid() < 50):
        lower = _incomplete_beta(x, rest, a, b)
        if x.mid() < 0.5 or lower.rel_accuracy_bits() > ctx.prec // 2:
            return lower, 1 - lower
    upper = _incomplete_beta(rest, x, b, a)
    return 1 - upper, upper


def _incomplete_beta(x: arb, rest: arb, a: arb, b: arb) -> arb:
    """DLMF 8.17.8, whose series has only positive terms."""
    log_beta = a.lgamma() + b.lgamma() - (a + b).lgamma()
    front = (a * x.log() + b * rest.log() - log_beta).exp() / a
    return front * x.hypgeom_2f1(a + b, 1, a + 1)
