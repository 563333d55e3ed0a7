# A port of anova.R that names no type of number, so --exact can give it BigFloat.
function one_way(y, group)
    samples = [y[group .== label] for label in sort(unique(group))]
    average(x) = sum(x) / length(x)
    squares = [sum(abs2, x .- average(x)) for x in samples]
    between = sum(length(x) * (average(x) - average(y))^2 for x in samples)
    within = sum(squares)
    df = [length(samples) - 1, length(y) - length(samples)]
    (
        F = (between / df[1]) / (within / df[2]),
        df = df,
        p = incomplete_beta(within, between, oftype(within, df[2]) / 2, oftype(within, df[1]) / 2),
        sd = sqrt.(squares ./ (length.(samples) .- 1)),
    )
end

# For whole numbers and halves.
function beta(a, b)
    a > 1 && return beta(a - 1, b) * (a - 1) / (a + b - 1)
    b > 1 ? beta(b, a) : a + b == 1 ? oftype(a, pi) : 1 / (a * b)
end

# The regularised incomplete beta function at u / (u + v), by its series.
function incomplete_beta(u, v, a, b)
    x, rest = u / (u + v), v / (u + v)
    x > (a + 1) / (a + b + 2) && return 1 - incomplete_beta(v, u, b, a)
    total, term, k = one(x), one(x), 0
    while term > eps(total) / 4
        term *= x * (a + b + k) / (a + 1 + k)
        total += term
        k += 1
    end
    total * x^a * rest^b / (a * beta(a, b))
end
