<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="crosst2">
<testsuite name="python/crosst2" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/crosst2" name="blog/iris-sepal"></testcase>
<testcase classname="python/crosst2" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="python/crosst2" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="python/crosst2" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="python/hotelling" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/hotelling" name="blog/iris-sepal"><system-out>expected finding: degrees-of-freedom: pvalue is 1.14682451342089e-06, not 1.1259783253998617e-06 (+9.8e+13 ULP); it uses (2, 96) degrees of freedom, not (2, 97)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-setosa-versicolor"><system-out>expected finding: degrees-of-freedom: pvalue is 8.542053641528993e-67, not 2.664856944232257e-67 (+7.4e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-setosa-virginica"><system-out>expected finding: degrees-of-freedom: pvalue is 1.9437276580467015e-79, not 4.486596457144098e-80 (+9.5e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
<testcase classname="python/hotelling" name="blog/iris-versicolor-virginica"><system-out>expected finding: degrees-of-freedom: pvalue is 1.3777784713066011e-30, not 9.53987626478049e-31 (+2.4e+15 ULP); it uses (4, 94) degrees of freedom, not (4, 95)</system-out></testcase>
</testsuite>
<testsuite name="python/hyppo" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/hyppo" name="blog/iris-sepal"></testcase>
<testcase classname="python/hyppo" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="python/hyppo" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="python/hyppo" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="python/pingouin" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/pingouin" name="blog/iris-sepal"></testcase>
<testcase classname="python/pingouin" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="python/pingouin" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="python/pingouin" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="python/regression" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/regression" name="blog/iris-sepal"></testcase>
<testcase classname="python/regression" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="python/regression" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="python/regression" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="python/statsmodels" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/statsmodels" name="blog/iris-sepal"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="python/statsmodels" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="python/textbook" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="python/textbook" name="blog/iris-sepal"><system-out>expected finding: tail-cancellation: pvalue is 1.1259783253558808e-06, not 1.1259783253998617e-06 (-207,694 ULP); pvalue is 10141911133 × 2⁻⁵³, not 10141911133.397 × 2⁻⁵³</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-setosa-versicolor"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP)</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-setosa-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP)</system-out></testcase>
<testcase classname="python/textbook" name="blog/iris-versicolor-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP)</system-out></testcase>
</testsuite>
<testsuite name="r/ICSNP" tests="1" failures="0" errors="0" skipped="1">
<testcase classname="r/ICSNP" name="unavailable"><skipped message="the R package ICSNP is not installed">the R package ICSNP is not installed</skipped></testcase>
</testsuite>
<testsuite name="r/icsnp-style" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="r/icsnp-style" name="blog/iris-sepal"><system-out>expected finding: tail-cancellation: pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); pvalue is 10141911134 × 2⁻⁵³, not 10141911133.396 × 2⁻⁵³</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-setosa-versicolor"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP)</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-setosa-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP)</system-out></testcase>
<testcase classname="r/icsnp-style" name="blog/iris-versicolor-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP)</system-out></testcase>
</testsuite>
<testsuite name="r/rrcov" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="r/rrcov" name="blog/iris-sepal"><system-out>expected finding: tail-cancellation: pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); pvalue is 10141911134 × 2⁻⁵³, not 10141911133.396 × 2⁻⁵³</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-setosa-versicolor"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP)</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-setosa-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP)</system-out></testcase>
<testcase classname="r/rrcov" name="blog/iris-versicolor-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP)</system-out></testcase>
</testsuite>
<testsuite name="r/textbook" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="r/textbook" name="blog/iris-sepal"></testcase>
<testcase classname="r/textbook" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="r/textbook" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="r/textbook" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="julia/HypothesisTests" tests="1" failures="0" errors="0" skipped="1">
<testcase classname="julia/HypothesisTests" name="unavailable"><skipped message="the Julia package HypothesisTests is not installed">the Julia package HypothesisTests is not installed</skipped></testcase>
</testsuite>
<testsuite name="julia/hypothesistests-style" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="julia/hypothesistests-style" name="blog/iris-sepal"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-setosa-versicolor"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-setosa-virginica"></testcase>
<testcase classname="julia/hypothesistests-style" name="blog/iris-versicolor-virginica"></testcase>
</testsuite>
<testsuite name="julia/textbook" tests="4" failures="0" errors="0" skipped="0">
<testcase classname="julia/textbook" name="blog/iris-sepal"><system-out>expected finding: tail-cancellation: pvalue is 1.1259783254669031e-06, not 1.1259783253998617e-06 (+316,594 ULP); pvalue is 10141911134 × 2⁻⁵³, not 10141911133.397 × 2⁻⁵³</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-setosa-versicolor"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 2.664856944232257e-67 (-3.6e+18 ULP)</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-setosa-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 4.486596457144098e-80 (-3.4e+18 ULP)</system-out></testcase>
<testcase classname="julia/textbook" name="blog/iris-versicolor-virginica"><system-out>expected finding: tail-cancellation: pvalue is 0.0, not 9.53987626478049e-31 (-4.2e+18 ULP)</system-out></testcase>
</testsuite>
</testsuites>
