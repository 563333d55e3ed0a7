# The power of the T² test. The noncentral F is a Poisson mixture of beta distributions.

using LinearAlgebra

include("../_tails.jl")

function _noncentral_tails(odds::BigFloat, a::BigFloat, b::BigFloat, half::BigFloat)
    lower, upper, weight, j = zero(odds), zero(odds), exp(-half), 0
    while true
        below, above = beta_tails(odds, a + j, b)
        lower += weight * below
        upper += weight * above
        j += 1
        weight *= half / j
        (j <= half || weight > 1e-22 * upper) || return Float64(lower), Float64(upper)
    end
end

function _critical_odds(alpha, a::BigFloat, b::BigFloat)
    low, high = BigFloat(-2000), BigFloat(2000)
    for _ in 1:75
        middle = (low + high) / 2
        beta_tails(exp(middle), a, b)[2] > alpha ? (low = middle) : (high = middle)
    end
    exp(low)
end

function hotelling_power(mean_diff, cov, n, alpha; n2 = 0.0)
    p = length(mean_diff)
    rows, df2 = n2 > 0 ? (n * n2 / (n + n2), n + n2 - p - 1) : (n, n - p)
    df2 >= 1 || error("the sample is too small")
    effect = norm(cholesky(cov).U' \ mean_diff)
    beta, power = extended() do
        a, b = BigFloat(p) / 2, BigFloat(df2) / 2
        _noncentral_tails(_critical_odds(alpha, a, b), a, b, BigFloat(effect) * effect * rows / 2)
    end
    (power = power, beta = beta, effect_size = effect, df1 = p, df2 = df2)
end

ncf_tail(statistic, df1, df2, noncentrality) = extended() do
    a, b = BigFloat(df1) / 2, BigFloat(df2) / 2
    (pvalue = _noncentral_tails(statistic * a / b, a, b, BigFloat(noncentrality) / 2)[2],)
end
