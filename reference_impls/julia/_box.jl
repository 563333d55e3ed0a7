# Box's correction of M to a chi-square, for p columns and two groups' degrees of freedom.
box_correction(p, nu1, nu2) = 1 - (1 / nu1 + 1 / nu2 - 1 / (nu1 + nu2)) * (2p^2 + 3p - 1) / (6p + 6)

function box_result(m, p, nu1, nu2)
    statistic, df = m * box_correction(p, nu1, nu2), p * (p + 1) / 2
    (statistic = statistic, df1 = df, pvalue = chi2_tails(statistic, df).pvalue)
end
