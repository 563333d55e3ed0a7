# Ports in styles and with faults that the generated functions lack. A comment labels each.

using LinearAlgebra
using Statistics

include("../../../reference_impls/julia/_tails.jl")

centre(x) = vec(mean(x; dims = 1))
within(x, y) = (size(x, 1) - 1) * cov(x) + (size(y, 1) - 1) * cov(y)

function pooled(x, y, w = within(x, y); solve = \, df2 = nothing)
    (n, p), m, d = size(x), size(y, 1), centre(x) - centre(y)
    t2 = (n + m - 2) * n * m / (n + m) * dot(d, solve(w, d))
    f = Float64(t2 * (n + m - p - 1) / (p * (n + m - 2)))
    Dict("statistic" => f, "pvalue" => f_tails(f, Float64(p), Float64(something(df2, n + m - p - 1))).pvalue)
end

# hotelling-ind: statistic-scaling
function integer_division(x, y)
    n, m = size(x, 1), size(y, 1)
    pooled(x, y, within(x, y) * (n * m / (n + m)) / (n * m ÷ (n + m)))
end

# hotelling-ind: degrees-of-freedom
length_for_rows(x, y) = pooled(x, y; df2 = length(x) + length(y) - size(x, 2) - 1)

# hotelling-ind: different-definition
dotted_inverse(x, y) = pooled(x, y; solve = (w, d) -> w .^ -1 * d)

# hotelling-ind: unexplained
upper_triangle(x, y) = pooled(x, y; solve = (w, d) -> UpperTriangular(w) \ d)

# hotelling-ind: added-constant
nugget(x, y) = pooled(x, y, within(x, y) + sqrt(eps()) * I)

# hotelling-ind: single-precision
solved_in_float32(x, y) = pooled(x, y; solve = (w, d) -> Float32.(w) \ Float32.(d))

# hotelling-ind: mixed-units
function by_eigenvectors(x, y)
    pooled(x, y; solve = (w, d) -> begin
        turn = Matrix(qr(ones(size(w)) + I).Q)
        turn * ((turn' * w * turn) \ (turn' * d))
    end)
end

# ttest-1samp: ignored-argument
function from_the_second(x, popmean)
    rest = [x[i + 1] for i in 1:length(x)-1]
    t = (mean(rest) - popmean) / std(rest) * sqrt(length(rest))
    (statistic = t, pvalue = t_tails(t, length(rest) - 1.0, "two-sided").pvalue)
end

# ttest-1samp: one-pass-variance
function mean_of_squares(x, popmean)
    n = length(x)
    t = (mean(x) - popmean) / sqrt((mean(abs2, x) - mean(x)^2) / (n - 1))
    (t, t_tails(t, n - 1.0, "two-sided").pvalue)
end

# ttest-rel: unexplained
function sorted_pairs(x, y)
    d = sort(x) - sort(y)
    t = mean(d) / std(d) * sqrt(length(d))
    (t, t_tails(t, length(d) - 1.0, "two-sided").pvalue)
end

# ttest-rel: statistic-scaling
function after_less_before(x, y)
    t = mean(y - x) / std(y - x) * sqrt(length(x))
    (t, t_tails(t, length(x) - 1.0, "two-sided").pvalue)
end

# ttest-ind: rounded-output
function truncated(x, y)
    n, m = length(x), length(y)
    t = (mean(x) - mean(y)) / sqrt(((n - 1) * var(x) + (m - 1) * var(y)) / (n + m - 2) * (1 / n + 1 / m))
    (trunc(t; digits = 5), t_tails(t, n + m - 2.0, "two-sided").pvalue)
end
