# Seconds for a call inside Julia, so that the bridge is not counted. They come back as `statistic`.
include("../reference_impls/julia/textbook/t2.jl")

function time_t2(x, y)
    hotelling_ind(x, y)
    count, start = 0, time()
    while time() - start < 0.5
        hotelling_ind(x, y)
        count += 1
    end
    (statistic = (time() - start) / count,)
end
