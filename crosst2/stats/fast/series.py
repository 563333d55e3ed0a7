"""The two expansions of the incomplete beta function, each with a bound on what it leaves out.

The point is z = b × odds, where the odds are x / (1 − x), and h = 1 / b. With h = 0 they are the
expansions of the incomplete gamma function at z. `a` is a multiple of ½.
"""

from crosst2.stats.fast.balls import ONE, UNKNOWN, Ball, size, widened
from crosst2.stats.fast.compiling import inner

# Terms that weigh less than ROUGH are taken in doubles, and those under NEGLIGIBLE only bounded.
ROUGH, NEGLIGIBLE = 2.0**-36, 2.0**-82
# A ratio or a coefficient in doubles is off by less than this, if its balls are `_sharp`.
DOUBLE_ERROR = 2.0**-48
MOST_TERMS = 20_000


@inner
def _sharp(ball: Ball) -> bool:
    return ball.radius <= 2.0**-54 * ball.high + 2.0**-900


@inner
def lower_series(a: float, h: Ball, z: Ball) -> Ball:
    """Return 1 + r₁ + r₁r₂ + …, where rₖ = (y + (a + k − 1) x) / (a + k) and y = b x."""
    y = z / (1 + z * h)
    x = y * h
    if not (_sharp(x) and _sharp(y) and y.high > 2.0**-800):
        return UNKNOWN
    term = total = ONE
    numerator, k = y + x * a, 1
    while term.high > ROUGH * total.high and k < MOST_TERMS:
        term *= numerator / (a + k)
        total += term
        numerator += x
        k += 1
    # The other terms, in units of the last.
    weight, rest, last = 1.0, 0.0, NEGLIGIBLE / ROUGH
    for count in range(1, MOST_TERMS):
        ratio = (y.high + (a + (k + count - 2)) * x.high) / (a + (k + count - 1))
        weight *= ratio
        rest += weight
        if weight < last:
            # The ratios tend monotonically to x, so a geometric series bounds what is left.
            room = 1 - max(ratio, size(x)) * (1 + DOUBLE_ERROR)
            error = rest * count * DOUBLE_ERROR + 2 * weight / room
            return total + term * widened(Ball(rest, 0.0, 0.0), error) if room > 0 else UNKNOWN
    return UNKNOWN


@inner
def _coefficients(a: float, h: float, z: float, m: int) -> tuple[float, float]:
    middle = 1 + 2 * m * h
    even = m * (1 + (a + (m - 1)) * h) / ((1 + (2 * m - 1) * h) * middle * z)
    return even, (m + 1 - a) * (1 + m * h) / (middle * (1 + (2 * m + 1) * h) * z)


@inner
def upper_fraction(a: float, h: Ball, z: Ball) -> Ball:
    """Return Gauss's continued fraction 1 / (1 + o₀ / (1 + e₁ / (1 + o₁ / …))), for z > a.

    Each part that starts at an e lies between 0 and 1, so that is where the evaluation starts.
    """
    if not (_sharp(h) and _sharp(z) and a < z.high < 2.0**200):
        return UNKNOWN
    # The steps between successive convergents tell how deep to go. No bound depends on them.
    ratio = 1 / (1 + _coefficients(a, h.high, z.high, 0)[1])
    step, depth, accurate = abs(ratio - 1) / ratio, 0, 0
    while step > NEGLIGIBLE and depth < MOST_TERMS:
        depth += 1
        accurate += step > ROUGH
        for coefficient in _coefficients(a, h.high, z.high, depth):
            before, ratio = ratio, 1 / (1 + coefficient * ratio)
            step *= abs(coefficient * before * ratio)

    low, high = 0.0, 1.0
    for m in range(depth, accurate, -1):
        rough_even, odd = _coefficients(a, h.high, z.high, m)
        slack = 2 * DOUBLE_ERROR * (1 + abs(odd))
        least, most = 1 + min(odd * low, odd * high) - slack, 1 + max(odd * low, odd * high) + slack
        low = least / (least + rough_even) * (1 - 2 * DOUBLE_ERROR) if least > 0 else 0.0
        high = most / (most + rough_even) * (1 + 2 * DOUBLE_ERROR)

    part = widened(Ball(high, 0.0, 0.0), high - low)
    for m in range(accurate, -1, -1):
        middle = (1 + h * (2 * m)) * z
        part = 1 + part * (m + 1 - a) * (1 + h * m) / (middle * (1 + h * (2 * m + 1)))
        if m:
            even = m * (1 + h * (a + (m - 1))) / (middle * (1 + h * (2 * m - 1)))
            part = 1 / (1 + even / part)
    return 1 / part
