# The plain Julia tails that the Julia references use.

include("../_tails.jl")

f_tail(statistic, df1, df2) = f_tails(statistic, df1, df2)

t_tail(statistic, df1) = t_tails(statistic, df1, "greater")

chi2_tail(statistic, df1) = chi2_tails(statistic, df1)
