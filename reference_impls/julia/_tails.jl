# The tails of the beta, F, t and chi-square distributions in plain Julia, independent of R's.
# They work in 128-bit floats, which leaves the cancellation in log-gamma harmless.

const TAIL_BITS = 128
# B(2k) / (2k(2k - 1)). From 64 on, the next term of Stirling's series is below 1e-22.
const STIRLING = ((1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188))

extended(compute) = setprecision(compute, BigFloat, TAIL_BITS)

function log_gamma(z::BigFloat)
    shifted = one(z)
    while z < 64
        shifted *= z
        z += 1
    end
    total = (z - 0.5) * log(z) - z + log(2 * BigFloat(pi) / (shifted * shifted)) / 2
    power = z
    for (above, below) in STIRLING
        total += above / (below * power)
        power *= z * z
    end
    total
end

"Evaluate 1 / (first + a(1) / (b(1) + a(2) / ...)) by Lentz's method; `terms(k)` gives a(k), b(k)."
function continued_fraction(@nospecialize(terms), first::BigFloat)
    value, forward, backward = first, first, zero(first)
    for k in 1:1_000_000
        a, b = terms(k)::Tuple{BigFloat,BigFloat}
        forward, backward = b + a / forward, 1 / (b + a * backward)
        value *= forward * backward
        abs(forward * backward - 1) > 1e-24 || break
    end
    1 / value
end

"Return the lower and upper tail of the beta distribution at odds / (1 + odds)."
function beta_tails(odds::BigFloat, a::BigFloat, b::BigFloat)::Tuple{BigFloat,BigFloat}
    (isnan(odds) || !(a > 0 && b > 0 && isfinite(a + b))) && return BigFloat(NaN), BigFloat(NaN)
    odds > 0 || return zero(odds), one(odds)
    if odds * (b + 1) > (a + 1) * (1 + 1e-9)
        upper, lower = beta_tails(1 / odds, b, a)
        return lower, upper
    end
    x, unit = odds / (1 + odds), one(odds)
    log_front = a * log(x) - b * log1p(odds) + log_gamma(a + b) - log_gamma(a) - log_gamma(b)
    fraction = continued_fraction(unit) do k # DLMF 8.17.22
        m = div(k, 2)
        above = isodd(k) ? -(a + m) * (a + b + m) : m * (b - m)
        above * x / ((a + (k - 1)) * (a + k)), unit
    end
    lower = exp(log_front) * fraction / a
    lower, 1 - lower
end

function gamma_tails(x::BigFloat, a::BigFloat)
    isnan(x) && return x, x
    x > 0 || return zero(x), one(x)
    isinf(x) && return one(x), zero(x)
    front = exp(a * log(x) - x - log_gamma(a))
    if x > a + 1
        upper = front * continued_fraction(k -> (k * (a - k), x - a + (2k + 1)), x - a + 1)
        return 1 - upper, upper
    end
    term = total = 1 / a
    k = 0
    while term > 1e-24 * total
        k += 1
        term *= x / (a + k)
        total += term
    end
    front * total, 1 - front * total
end

function rounded_tails(tails::Tuple{BigFloat,BigFloat})
    lower, upper = tails
    logpvalue = lower < 0.5 ? log1p(-lower) : log(upper)
    (cdf = Float64(lower), pvalue = Float64(upper), logpvalue = Float64(logpvalue))
end

f_tails(f, df1, df2) = extended() do
    rounded_tails(beta_tails(BigFloat(f) * df1 / df2, BigFloat(df1) / 2, BigFloat(df2) / 2))
end

chi2_tails(statistic, df) = extended() do
    rounded_tails(gamma_tails(BigFloat(statistic) / 2, BigFloat(df) / 2))
end

t_tails(t, df, alternative) = extended() do
    inside, outside = beta_tails(BigFloat(t) * t / df, BigFloat(0.5), BigFloat(df) / 2)
    alternative == "two-sided" && return rounded_tails((inside, outside))
    rest, beyond = (1 + inside) / 2, outside / 2
    rounded_tails((t > 0) == (alternative == "greater") ? (rest, beyond) : (beyond, rest))
end
