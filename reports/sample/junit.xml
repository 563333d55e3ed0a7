<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="crosst2">
<testsuite name="python/crosst2" tests="4" failures="0" errors="0" skipped="0" time="0.166">
<properties>
<property name="ulps.statistic.median" value="0"/>
<property name="ulps.statistic.worst" value="0"/>
<property name="ulps.pvalue.median" value="0"/>
<property name="ulps.pvalue.worst" value="0"/>
</properties>
<testcase classname="python/crosst2" name="blog/iris-sepal" time="0.157801"></testcase>
<testcase classname="python/crosst2" name="blog/iris-setosa-versicolor" time="0.005222"></testcase>
<testcase classname="python/crosst2" name="blog/iris-setosa-virginica" time="0.001841"></testcase>
<testcase classname="python/crosst2" name="blog/iris-versicolor-virginica" time="0.001000"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue, logpvalue.</system-out>
</testsuite>
<testsuite name="python/hotelling" tests="4" failures="0" errors="0" skipped="0" time="0.006">
<properties>
<property name="ulps.statistic.median" value="7"/>
<property name="ulps.statistic.worst" value="45"/>
<property name="ulps.pvalue.median" value="7400419228942165"/>
<property name="ulps.pvalue.worst" value="9504781023180484"/>
</properties>
<testcase classname="python/hotelling" name="blog/iris-sepal" time="0.004187"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 1.14682451342089e-06, not 1.1259783253998617e-06 (+9.8e+13 ULP); it uses (2, 96) degrees of freedom, not (2, 97)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-setosa-versicolor" time="0.000834"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 8.542053641528993e-67, not 2.664856944232257e-67 (+7.4e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-setosa-virginica" time="0.000407"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 1.9437276580467015e-79, not 4.486596457144098e-80 (+9.5e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-versicolor-virginica" time="0.000410"><system-out>expected finding: degrees-of-freedom in hotelling-ind: df2 is 1 too small; pvalue is 1.3777784713066011e-30, not 9.53987626478049e-31 (+2.4e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<system-out>python/hotelling: degrees-of-freedom in 4 cases of hotelling-ind (expected): df2 is 1 too small
Judged: t2, statistic, pvalue.</system-out>
</testsuite>
<testsuite name="python/hyppo" tests="4" failures="0" errors="0" skipped="0" time="0.016">
<properties>
<property name="ulps.statistic.median" value="11"/>
<property name="ulps.statistic.worst" value="53"/>
<property name="ulps.pvalue.median" value="349"/>
<property name="ulps.pvalue.worst" value="366"/>
</properties>
<testcase classname="python/hyppo" name="blog/iris-sepal" time="0.014184"></testcase>
<testcase classname="python/hyppo" name="blog/iris-setosa-versicolor" time="0.000893"></testcase>
<testcase classname="python/hyppo" name="blog/iris-setosa-virginica" time="0.000420"></testcase>
<testcase classname="python/hyppo" name="blog/iris-versicolor-virginica" time="0.000418"></testcase>
<system-out>Judged: statistic, pvalue.</system-out>
</testsuite>
<testsuite name="python/pingouin" tests="4" failures="0" errors="0" skipped="0" time="0.019">
<properties>
<property name="ulps.statistic.median" value="12"/>
<property name="ulps.statistic.worst" value="49"/>
<property name="ulps.pvalue.median" value="338"/>
<property name="ulps.pvalue.worst" value="382"/>
</properties>
<testcase classname="python/pingouin" name="blog/iris-sepal" time="0.007372"></testcase>
<testcase classname="python/pingouin" name="blog/iris-setosa-versicolor" time="0.002840"></testcase>
<testcase classname="python/pingouin" name="blog/iris-setosa-virginica" time="0.002027"></testcase>
<testcase classname="python/pingouin" name="blog/iris-versicolor-virginica" time="0.006320"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="python/regression" tests="4" failures="0" errors="0" skipped="0" time="0.003">
<properties>
<property name="ulps.statistic.median" value="130"/>
<property name="ulps.statistic.worst" value="156"/>
<property name="ulps.pvalue.median" value="8362"/>
<property name="ulps.pvalue.worst" value="8715"/>
</properties>
<testcase classname="python/regression" name="blog/iris-sepal" time="0.000991"></testcase>
<testcase classname="python/regression" name="blog/iris-setosa-versicolor" time="0.000725"></testcase>
<testcase classname="python/regression" name="blog/iris-setosa-virginica" time="0.000393"></testcase>
<testcase classname="python/regression" name="blog/iris-versicolor-virginica" time="0.000517"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="python/statsmodels" tests="4" failures="0" errors="0" skipped="0" time="0.002">
<properties>
<property name="ulps.statistic.median" value="7"/>
<property name="ulps.statistic.worst" value="47"/>
<property name="ulps.pvalue.median" value="222"/>
<property name="ulps.pvalue.worst" value="329"/>
</properties>
<testcase classname="python/statsmodels" name="blog/iris-sepal" time="0.000458"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-setosa-versicolor" time="0.000516"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-setosa-virginica" time="0.000363"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-versicolor-virginica" time="0.000446"></testcase>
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
<property name="ulps.to.julia/textbook.statistic.median" value="2"/>
<property name="ulps.to.julia/textbook.statistic.worst" value="3"/>
<property name="ulps.to.julia/textbook.pvalue.median" value="0"/>
<property name="ulps.to.julia/textbook.pvalue.worst" value="524288"/>
</properties>
<testcase classname="python/textbook" name="blog/iris-sepal" time="0.000542"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783253558808e-06, not 1.1259783253998617e-06 (-207,694 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-setosa-versicolor" time="0.000426"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-setosa-virginica" time="0.000297"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-versicolor-virginica" time="0.000304"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>python/textbook: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="r/ICSNP" tests="1" failures="0" errors="0" skipped="1" time="0.000">
<testcase classname="r/ICSNP" name="unavailable" time="0.000000"><skipped message="the R package ICSNP is not installed">the R package ICSNP is not installed</skipped></testcase>
</testsuite>
<testsuite name="r/icsnp-style" tests="4" failures="0" errors="0" skipped="0" time="0.015">
<properties>
<property name="ulps.statistic.median" value="1"/>
<property name="ulps.statistic.worst" value="3"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
</properties>
<testcase classname="r/icsnp-style" name="blog/iris-sepal" time="0.013554"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-setosa-versicolor" time="0.000470"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-setosa-virginica" time="0.000467"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-versicolor-virginica" time="0.000430"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>r/icsnp-style: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="r/rrcov" tests="4" failures="0" errors="0" skipped="0" time="0.010">
<properties>
<property name="ulps.statistic.median" value="2"/>
<property name="ulps.statistic.worst" value="4"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
</properties>
<testcase classname="r/rrcov" name="blog/iris-sepal" time="0.007202"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-setosa-versicolor" time="0.000922"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-setosa-virginica" time="0.000959"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-versicolor-virginica" time="0.001024"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>r/rrcov: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="r/textbook" tests="4" failures="0" errors="0" skipped="0" time="0.007">
<properties>
<property name="ulps.statistic.median" value="2"/>
<property name="ulps.statistic.worst" value="3"/>
<property name="ulps.pvalue.median" value="65"/>
<property name="ulps.pvalue.worst" value="67"/>
<property name="ulps.to.julia/textbook.statistic.median" value="9"/>
<property name="ulps.to.julia/textbook.statistic.worst" value="48"/>
<property name="ulps.to.julia/textbook.pvalue.median" value="3610968662346071351"/>
<property name="ulps.to.julia/textbook.pvalue.worst" value="4157765162990640701"/>
</properties>
<testcase classname="r/textbook" name="blog/iris-sepal" time="0.005498"></testcase>
<testcase classname="r/textbook" name="blog/iris-setosa-versicolor" time="0.000603"></testcase>
<testcase classname="r/textbook" name="blog/iris-setosa-virginica" time="0.000582"></testcase>
<testcase classname="r/textbook" name="blog/iris-versicolor-virginica" time="0.000604"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue, logpvalue.</system-out>
</testsuite>
<testsuite name="julia/HypothesisTests" tests="1" failures="0" errors="0" skipped="1" time="0.000">
<testcase classname="julia/HypothesisTests" name="unavailable" time="0.000000"><skipped message="the Julia package HypothesisTests is not installed">the Julia package HypothesisTests is not installed</skipped></testcase>
</testsuite>
<testsuite name="julia/hypothesistests-style" tests="4" failures="0" errors="0" skipped="0" time="3.615">
<properties>
<property name="ulps.statistic.median" value="5"/>
<property name="ulps.statistic.worst" value="44"/>
<property name="ulps.pvalue.median" value="310"/>
<property name="ulps.pvalue.worst" value="314"/>
</properties>
<testcase classname="julia/hypothesistests-style" name="blog/iris-sepal" time="3.614185"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-setosa-versicolor" time="0.000186"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-setosa-virginica" time="0.000074"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-versicolor-virginica" time="0.000078"></testcase>
<system-out>Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
<testsuite name="julia/textbook" tests="4" failures="0" errors="0" skipped="0" time="0.290">
<properties>
<property name="ulps.statistic.median" value="7"/>
<property name="ulps.statistic.worst" value="45"/>
<property name="ulps.pvalue.median" value="3610968662346071363"/>
<property name="ulps.pvalue.worst" value="4157765162990640634"/>
</properties>
<testcase classname="julia/textbook" name="blog/iris-sepal" time="0.289724"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-setosa-versicolor" time="0.000019"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-setosa-virginica" time="0.000012"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-versicolor-virginica" time="0.000013"><system-out>expected finding: tail-cancellation in hotelling-ind: it takes a tail as 1 − cdf; pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP); on easy data too, pvalue is a multiple of 2⁻⁵³</system-out></testcase>
<system-out>julia/textbook: tail-cancellation in 4 cases of hotelling-ind (expected): it takes a tail as 1 − cdf
Judged: t2, statistic, df1, df2, pvalue.</system-out>
</testsuite>
</testsuites>
