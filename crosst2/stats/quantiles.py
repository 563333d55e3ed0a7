"""Points with a given upper tail, as balls."""

from flint import arb, ctx

from crosst2.stats.tails import beta_front, beta_tails

# Newton's method gains a digit or so a step from far away, then doubles them.
MOST_STEPS = 200


def beta_odds_above(tail: arb, a: arb, b: arb, start: arb) -> arb:
    """Return the odds x / (1 − x) above which the beta distribution has the mass `tail`.

    The ball is not finite if the precision is too low to prove where that point lies.
    """
    if tail > 0.5:
        return 1 / beta_odds_above(1 - tail, b, a, 1 / start)
    odds, close = start.mid(), arb(2) ** -(7 * ctx.prec // 16)
    # The log tail is concave in the log odds, so Newton's method converges from any start.
    for _ in range(MOST_STEPS):
        upper = beta_tails(odds, a, b).upper
        step = (upper / tail).log() * upper / beta_front(odds, a, b)
        if not abs(step) > close:
            break
        odds = (odds * step.mid().exp()).mid()
    # By the mean value theorem, a step that stays where its slope was taken holds the point.
    reach = arb(0, 2 * step.abs_upper())
    step = (upper - tail) / beta_front(odds * reach.exp(), a, b)
    return odds * step.exp() if reach.is_finite() and reach.contains(step) else arb.nan()


def f_above(tail: arb, df1: arb, df2: arb, start: float = 1.0) -> arb:
    """Return the F that is exceeded with probability `tail`. A good `start` only saves time."""
    return beta_odds_above(tail, df1 / 2, df2 / 2, start * df1 / df2) * df2 / df1


def t_above(tail: arb, df: arb) -> arb:
    """Return the t that is exceeded with probability `tail`."""
    if tail == 0.5:
        return arb(0)
    if tail > 0.5:
        return -t_above(1 - tail, df)
    return f_above(2 * tail, arb(1), df).sqrt()
