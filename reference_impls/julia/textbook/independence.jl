# Six independence tests from their definitions. Each row of `permutations` counts from 0.
# crosst2 expects: overflow, undefined-accepted

using LinearAlgebra
using Statistics

include("../_tails.jl")

const NONE = zeros(0, 0)

function _tested(@nospecialize(statistic), n::Int, permutations::Matrix{Float64}, auto = 0.0)
    observed = statistic(collect(1:n))::Float64
    auto != 0 && return (statistic = observed, pvalue = chi2_tails(n * observed + 1, 1.0).pvalue)
    isempty(permutations) && return (statistic = observed,)
    reached = 0
    for row in 1:size(permutations, 1)
        order = [Int(permutations[row, i]) + 1 for i in 1:n]
        reached += statistic(order)::Float64 >= observed - 1e-12 * max(1, abs(observed))
    end
    (statistic = observed, pvalue = (1 + reached) / (1 + size(permutations, 1)))
end

function _distances(x)
    d = zeros(size(x, 1), size(x, 1))
    for j in axes(d, 2), i in axes(d, 1)
        for column in axes(x, 2)
            d[i, j] += (x[i, column] - x[j, column])^2
        end
        d[i, j] = sqrt(d[i, j])
    end
    d
end

_column_sums(m) = [sum(m[:, j]) for j in axes(m, 2)]

# `m` is symmetric, with zeros on its diagonal.
function _centred(m, bias)
    n, sums = size(m, 1), _column_sums(m)
    bias != 0 || n >= 4 || error("the unbiased statistic needs 4 rows")
    each, all = bias != 0 ? (n, n * n) : (n - 2, (n - 1) * (n - 2))
    centred, overall = zeros(n, n), sum(sums) / all
    for j in 1:n, i in 1:n
        (i != j || bias != 0) && (centred[i, j] = m[i, j] - (sums[i] + sums[j]) / each + overall)
    end
    centred
end

_cosine(a, b, order) = norm(a) * norm(b) == 0 ? 0.0 : dot(a, b[order, order]) / (norm(a) * norm(b))

function dcorr(x, y; permutations = NONE, bias = 0.0, auto = 0.0)
    a, b = _centred(_distances(x), bias), _centred(_distances(y), bias)
    _tested(size(x, 1), permutations, auto) do order
        bias != 0 ? sqrt(max(0.0, _cosine(a, b, order))) : _cosine(a, b, order)
    end
end

function _kernel(x)
    d = _distances(x)
    apart = Float64[]
    for j in axes(d, 2), i in 1:j-1
        push!(apart, d[i, j])
    end
    width = median(apart)
    width == 0 && (width = maximum(apart) > 0 ? median(filter(!iszero, apart)) : 1.0)
    for index in eachindex(d)
        d[index] = expm1(-(d[index] / width)^2 / 2)
    end
    d
end

function hsic(x, y; permutations = NONE, bias = 0.0, auto = 0.0)
    a, b = _centred(_kernel(x), bias), _centred(_kernel(y), bias)
    _tested(order -> _cosine(a, b, order), size(x, 1), permutations, auto)
end

function _hhg(dx, dy)
    n, total = size(dx, 1), 0.0
    for i in 1:n, j in 1:n
        in_x = in_y = in_both = 0.0
        for k in 1:n
            (i == j || k == i || k == j) && continue
            near_x, near_y = dx[i, k] <= dx[i, j], dy[i, k] <= dy[i, j]
            in_x, in_y, in_both = in_x + near_x, in_y + near_y, in_both + (near_x & near_y)
        end
        margins = in_x * (n - 2 - in_x) * in_y * (n - 2 - in_y)
        margins > 0 && (total += (n - 2) * ((n - 2) * in_both - in_x * in_y)^2 / margins)
    end
    total
end

function hhg(x, y; permutations = NONE)
    size(x, 1) >= 4 || error("HHG needs 4 rows")
    dx, dy = _distances(x), _distances(y)
    _tested(order -> _hhg(dx, dy[order, order]), size(x, 1), permutations)
end

function _ranked(x)
    d = _distances(x)
    n, sums = size(d, 1), _column_sums(d)
    centred, ranks = zeros(n, n), zeros(Int, n, n)
    for j in 1:n
        levels = unique(sort(d[:, j]))
        for i in 1:n
            centred[i, j] = i == j ? 0.0 : d[i, j] - sums[j] / (n - 1)
            ranks[i, j] = searchsortedfirst(levels, d[i, j])
        end
    end
    centred, ranks
end

function _local_covariances(a, ranks_a, b, ranks_b)
    left, right = zeros(length(a), maximum(ranks_a)), zeros(length(a), maximum(ranks_b))
    n = size(a, 1)
    for j in 1:n, i in 1:n
        left[i+n*(j-1), ranks_a[i, j]:end] .= a[i, j]
        right[i+n*(j-1), ranks_b[j, i]:end] .= b[j, i]
    end
    left' * right - _column_sums(left) * _column_sums(right)' / length(a)
end

"Return the size and the greatest value of the largest connected region above `threshold`."
function _largest_region(correlations, threshold)
    rows, columns = size(correlations)
    seen, best = zeros(Bool, rows, columns), (0, 0.0)
    for row in 1:rows, column in 1:columns
        waiting, cells, top = [(row, column)], 0, 0.0
        while !isempty(waiting)
            k, l = pop!(waiting)
            inside = 1 <= k <= rows && 1 <= l <= columns
            (inside && !seen[k, l] && correlations[k, l] > threshold) || continue
            seen[k, l], cells, top = true, cells + 1, max(top, correlations[k, l])
            append!(waiting, [(k - 1, l), (k + 1, l), (k, l - 1), (k, l + 1)])
        end
        cells > best[1] && (best = (cells, top))
    end
    best
end

_chance_correlation(n) = extended() do
    shape, low, high = BigFloat((n - 1) * (n - 4) / 4 - 1 / 2), 0.0, 1.0
    for _ in 1:50
        r = (low + high) / 2
        above = beta_tails(BigFloat((1 + r) / (1 - r)), shape, shape)[2]
        above > 0.02 / (n - 1) ? (low = r) : (high = r)
    end
    low
end

function mgc(x, y; permutations = NONE)
    n = size(x, 1)
    n >= 5 || error("MGC needs 5 rows")
    (a, ranks_a), (b, ranks_b) = _ranked(x), _ranked(y)
    var_a = diag(_local_covariances(a, ranks_a, a, ranks_a))
    var_b = diag(_local_covariances(b, ranks_b, b, ranks_b))
    chance = _chance_correlation(n)::Float64
    _tested(n, permutations) do order
        map = _local_covariances(a, ranks_a, b[order, order], ranks_b[order, order])
        for l in axes(map, 2), k in axes(map, 1)
            usable = var_a[k] > 0 && var_b[l] > 0
            map[k, l] = usable ? min(1.0, map[k, l] / (sqrt(var_a[k]) * sqrt(var_b[l]))) : 0.0
        end
        cells, top = _largest_region(map, max(chance, map[end]) + 1e-12)
        cells >= cld(maximum(size(map)), 50) * minimum(size(map)) ? top : map[end]
    end
end

_deviations(x) = x - ones(size(x, 1)) * (_column_sums(x) / size(x, 1))'

function rv(x, y; permutations = NONE)
    a, b = _deviations(x), _deviations(y)
    scale = norm(a' * a) * norm(b' * b)
    _tested(order -> norm(a' * b[order, :])^2 / scale, size(x, 1), permutations)
end

function cca(x, y; permutations = NONE)
    a, b = Matrix(qr(_deviations(x)).Q), Matrix(qr(_deviations(y)).Q)
    _tested(order -> svdvals(a' * b[order, :])[1], size(x, 1), permutations)
end
