# The tails that the HypothesisTests package takes from Distributions and StatsFuns.
# Its log tail of chi-square raises an error far out on thousands of degrees of freedom.
# crosst2 requires: HypothesisTests
# crosst2 expects: tail-routine, tail-underflow, refused

using HypothesisTests
using HypothesisTests.Distributions: Chisq, FDist, TDist, ccdf, logccdf

_upper(law, statistic) = (pvalue = ccdf(law, statistic), logpvalue = logccdf(law, statistic))

f_tail(statistic, df1, df2) = _upper(FDist(df1, df2), statistic)

t_tail(statistic, df1) = _upper(TDist(df1), statistic)

chi2_tail(statistic, df1) = _upper(Chisq(df1), statistic)
