# The steps that the generated functions are made of, in Julia. Its standard library has no tails.

using LinearAlgebra
using Statistics

include("../../reference_impls/julia/_tails.jl")

rows(x) = Float64(size(x, 1))
columns(x) = Float64(size(x, 2))
means(x) = vec(mean(x, dims = 1))
covariance(x) = cov(x)
variance(x) = var(x)
covary(x, y) = cov(x, y)
gram(x) = x' * x
outer(a, b) = a * b'
times(a, b) = a * b
solve(m, v) = m \ v
inverse(m) = inv(m)
eye(p) = Matrix(1.0I, Int(p), Int(p))
trace(m) = tr(m)
diagonal(m) = Matrix(Diagonal(m))
stacked(x, y) = vcat(x, y)
but_last(x) = copy(selectdim(x, 1, 1:size(x, 1)-1))
by_cholesky(m, v) = cholesky(Symmetric(m)) \ v
function by_svd(m, v)
    s = svd(m)
    s.V * (s.U' * v ./ s.S)
end
log_det(m) = logdet(m)
single(x) = Float64.(Float32.(x))
decimals(x, digits) = round.(x, digits = digits)
significant(x, digits) = Float64(round(BigFloat(x), sigdigits = digits))
product32(n, m) = Float64(Int32(n) * Int32(m))
uniform() = rand()
when(condition, one, other) = condition ? one : other
checked(condition, value) = condition ? value : error("cannot go on")
result(; fields...) = (; fields...)

f_upper(f, a, b) = f_tails(f, Float64(a), Float64(b)).pvalue
f_lower(f, a, b) = f_tails(f, Float64(a), Float64(b)).cdf
t_upper(t, nu) = t_tails(t, Float64(nu), "greater").pvalue
t_lower(t, nu) = t_tails(t, Float64(nu), "less").pvalue
chi2_upper(x, nu) = chi2_tails(x, Float64(nu)).pvalue
chi2_lower(x, nu) = chi2_tails(x, Float64(nu)).cdf
normal_upper(z) = z > 0 ? chi2_upper(z * z, 1) / 2 : 1 - chi2_upper(z * z, 1) / 2
