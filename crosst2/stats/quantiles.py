"""Points with a given upper tail, as balls."""

from flint import arb, ctx

from crosst2.stats.tails import beta_front, beta_tails

# Newton's method gains a digit or so a step from far away, then doubles them.
MOST_STEPS = 200


def beta_odds_above(tail: arb, a: arb, b: arb) -> arb:
    """Return the odds x / (1 − x) above which the beta distribution has the mass `tail`.

    The ball is not finite if the precision is too low to prove where that point lies.
    """
    if tail > 0.5:
        return 1 / beta_odds_above(1 - tail, b, a)
    width = arb(2) ** -(3 * ctx.prec // 4)
    # The log tail is concave in the log odds, so Newton's method converges from any start.
    odds = (a / b).mid()
    for _ in range(MOST_STEPS):
        upper = beta_tails(odds, a, b).upper
        step = ((upper / tail).log() * upper / beta_front(odds, a, b)).mid()
        odds = (odds * step.exp()).mid()
        if not abs(step) > width / 4:
            break
    low, high = (odds * (1 - width)).mid(), (odds * (1 + width)).mid()
    proved = beta_tails(low, a, b).upper > tail > beta_tails(high, a, b).upper
    return low.union(high) if proved else arb.nan()


def f_above(tail: arb, df1: arb, df2: arb) -> arb:
    """Return the F that is exceeded with probability `tail`."""
    return beta_odds_above(tail, df1 / 2, df2 / 2) * df2 / df1


def t_above(tail: arb, df: arb) -> arb:
    """Return the t that is exceeded with probability `tail`."""
    if tail == 0.5:
        return arb(0)
    if tail > 0.5:
        return -t_above(1 - tail, df)
    return f_above(2 * tail, arb(1), df).sqrt()
