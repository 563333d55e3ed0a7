<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="crosst2">
<testsuite name="python/crosst2" tests="4" failures="0" errors="0" skipped="0" time="0.753">
<properties>
<property name="ulps.statistic.median" value="0"/>
<property name="ulps.statistic.worst" value="0"/>
<property name="ulps.pvalue.median" value="0"/>
<property name="ulps.pvalue.worst" value="0"/>
</properties>
<testcase classname="python/crosst2" name="blog/iris-sepal" time="0.710417"></testcase>
<testcase classname="python/crosst2" name="blog/iris-setosa-versicolor" time="0.018382"></testcase>
<testcase classname="python/crosst2" name="blog/iris-setosa-virginica" time="0.001867"></testcase>
<testcase classname="python/crosst2" name="blog/iris-versicolor-virginica" time="0.022323"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue, logpvalue.</system-out>
</testsuite>
<testsuite name="python/hotelling" tests="4" failures="0" errors="0" skipped="0" time="0.036">
<properties>
<property name="ulps.statistic.median" value="7"/>
<property name="ulps.statistic.worst" value="45"/>
<property name="ulps.pvalue.median" value="7400419228942165"/>
<property name="ulps.pvalue.worst" value="9504781023180484"/>
</properties>
<testcase classname="python/hotelling" name="blog/iris-sepal" time="0.001147"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 1.14682451342089e-06, not 1.1259783253998617e-06 (+9.8e+13 ULP); it uses (2, 96) degrees of freedom, not (2, 97)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-setosa-versicolor" time="0.033193"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 8.542053641528993e-67, not 2.664856944232257e-67 (+7.4e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-setosa-virginica" time="0.001013"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 1.9437276580467015e-79, not 4.486596457144098e-80 (+9.5e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-versicolor-virginica" time="0.000923"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 1.3777784713066011e-30, not 9.53987626478049e-31 (+2.4e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<system-out>python/hotelling: degrees-of-freedom in 4 cases of hotelling-ind (expected): df2 is 1 too small
Judged: t2, statistic, pvalue.</system-out>
</testsuite>
<testsuite name="python/hyppo" tests="4" failures="0" errors="0" skipped="0" time="0.004">
<properties>
<property name="ulps.statistic.median" value="11"/>
<property name="ulps.statistic.worst" value="53"/>
<property name="ulps.pvalue.median" value="349"/>
<property name="ulps.pvalue.worst" value="366"/>
</properties>
<testcase classname="python/hyppo" name="blog/iris-sepal" time="0.001436"></testcase>
<testcase classname="python/hyppo" name="blog/iris-setosa-versicolor" time="0.000914"></testcase>
<testcase classname="python/hyppo" name="blog/iris-setosa-virginica" time="0.001117"></testcase>
<testcase classname="python/hyppo" name="blog/iris-versicolor-virginica" time="0.000864"></testcase>
<system-out>Judged: statistic, pvalue.</system-out>
</testsuite>
<testsuite name="python/pingouin" tests="4" failures="0" errors="0" skipped="0" time="0.043">
<properties>
<property name="ulps.statistic.median" value="12"/>
<property name="ulps.statistic.worst" value="49"/>
<property name="ulps.pvalue.median" value="338"/>
<property name="ulps.pvalue.worst" value="382"/>
</properties>
<testcase classname="python/pingouin" name="blog/iris-sepal" time="0.036179"></testcase>
<testcase classname="python/pingouin" name="blog/iris-setosa-versicolor" time="0.002066"></testcase>
<testcase classname="python/pingouin" name="blog/iris-setosa-virginica" time="0.002232"></testcase>
<testcase classname="python/pingouin" name="blog/iris-versicolor-virginica" time="0.002473"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="python/regression" tests="4" failures="0" errors="0" skipped="0" time="0.003">
<properties>
<property name="ulps.statistic.median" value="130"/>
<property name="ulps.statistic.worst" value="156"/>
<property name="ulps.pvalue.median" value="8362"/>
<property name="ulps.pvalue.worst" value="8715"/>
</properties>
<testcase classname="python/regression" name="blog/iris-sepal" time="0.000723"></testcase>
<testcase classname="python/regression" name="blog/iris-setosa-versicolor" time="0.000887"></testcase>
<testcase classname="python/regression" name="blog/iris-setosa-virginica" time="0.000735"></testcase>
<testcase classname="python/regression" name="blog/iris-versicolor-virginica" time="0.000832"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="python/statsmodels" tests="4" failures="0" errors="0" skipped="0" time="0.003">
<properties>
<property name="ulps.statistic.median" value="7"/>
<property name="ulps.statistic.worst" value="47"/>
<property name="ulps.pvalue.median" value="222"/>
<property name="ulps.pvalue.worst" value="329"/>
</properties>
<testcase classname="python/statsmodels" name="blog/iris-sepal" time="0.000881"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-setosa-versicolor" time="0.000609"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-setosa-virginica" time="0.000510"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-versicolor-virginica" time="0.000604"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="python/textbook" tests="4" failures="0" errors="0" skipped="0" time="0.002">
<properties>
<property name="ulps.statistic.median" value="7"/>
<property name="ulps.statistic.worst" value="45"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
<property name="ulps.to.r/textbook.statistic.median" value="9"/>
<property name="ulps.to.r/textbook.statistic.worst" value="48"/>
<property name="ulps.to.r/textbook.pvalue.median" value="3610968662346071351"/>
<property name="ulps.to.r/textbook.pvalue.worst" value="4157765162990640701"/>
<property name="ulps.to.julia/textbook.statistic.median" value="9"/>
<property name="ulps.to.julia/textbook.statistic.worst" value="45"/>
<property name="ulps.to.julia/textbook.pvalue.median" value="0"/>
<property name="ulps.to.julia/textbook.pvalue.worst" value="524288"/>
</properties>
<testcase classname="python/textbook" name="blog/iris-sepal" time="0.000560"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783253558808e-06, not 1.1259783253998617e-06 (-207,694 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-setosa-versicolor" time="0.000555"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-setosa-virginica" time="0.000649"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-versicolor-virginica" time="0.000531"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>python/textbook: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="r/ICSNP" tests="1" failures="0" errors="0" skipped="1" time="0.000">
<testcase classname="r/ICSNP" name="unavailable" time="0.000000"><skipped message="the R package ICSNP is not installed">the R package ICSNP is not installed</skipped></testcase>
</testsuite>
<testsuite name="r/icsnp-style" tests="4" failures="0" errors="0" skipped="0" time="0.072">
<properties>
<property name="ulps.statistic.median" value="1"/>
<property name="ulps.statistic.worst" value="3"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
</properties>
<testcase classname="r/icsnp-style" name="blog/iris-sepal" time="0.030795"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-setosa-versicolor" time="0.000281"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-setosa-virginica" time="0.000505"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-versicolor-virginica" time="0.040741"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>r/icsnp-style: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="r/rrcov" tests="4" failures="0" errors="0" skipped="0" time="0.038">
<properties>
<property name="ulps.statistic.median" value="2"/>
<property name="ulps.statistic.worst" value="4"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
</properties>
<testcase classname="r/rrcov" name="blog/iris-sepal" time="0.002223"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-setosa-versicolor" time="0.000932"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-setosa-virginica" time="0.001184"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-versicolor-virginica" time="0.033195"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>r/rrcov: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="r/textbook" tests="4" failures="0" errors="0" skipped="0" time="0.039">
<properties>
<property name="ulps.statistic.median" value="2"/>
<property name="ulps.statistic.worst" value="3"/>
<property name="ulps.pvalue.median" value="65"/>
<property name="ulps.pvalue.worst" value="67"/>
<property name="ulps.to.julia/textbook.statistic.median" value="2"/>
<property name="ulps.to.julia/textbook.statistic.worst" value="3"/>
<property name="ulps.to.julia/textbook.pvalue.median" value="3610968662346071351"/>
<property name="ulps.to.julia/textbook.pvalue.worst" value="4157765162990640701"/>
</properties>
<testcase classname="r/textbook" name="blog/iris-sepal" time="0.000738"></testcase>
<testcase classname="r/textbook" name="blog/iris-setosa-versicolor" time="0.000581"></testcase>
<testcase classname="r/textbook" name="blog/iris-setosa-virginica" time="0.036501"></testcase>
<testcase classname="r/textbook" name="blog/iris-versicolor-virginica" time="0.000769"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue, logpvalue.</system-out>
</testsuite>
<testsuite name="julia/HypothesisTests" tests="1" failures="0" errors="0" skipped="1" time="0.000">
<testcase classname="julia/HypothesisTests" name="unavailable" time="0.000000"><skipped message="the Julia package HypothesisTests is not installed">the Julia package HypothesisTests is not installed</skipped></testcase>
</testsuite>
<testsuite name="julia/hypothesistests-style" tests="4" failures="0" errors="0" skipped="0" time="29.639">
<properties>
<property name="ulps.statistic.median" value="1"/>
<property name="ulps.statistic.worst" value="2"/>
<property name="ulps.pvalue.median" value="37"/>
<property name="ulps.pvalue.worst" value="112"/>
</properties>
<testcase classname="julia/hypothesistests-style" name="blog/iris-sepal" time="29.638219"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-setosa-versicolor" time="0.000300"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-setosa-virginica" time="0.000173"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-versicolor-virginica" time="0.000161"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="julia/textbook" tests="4" failures="0" errors="0" skipped="0" time="4.570">
<properties>
<property name="ulps.statistic.median" value="2"/>
<property name="ulps.statistic.worst" value="3"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
</properties>
<testcase classname="julia/textbook" name="blog/iris-sepal" time="4.570003"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-setosa-versicolor" time="0.000049"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-setosa-virginica" time="0.000029"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-versicolor-virginica" time="0.000146"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>julia/textbook: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
</testsuites>
