"""Nothing passes unjudged: not beside another function, in shards, or against a baseline."""

import pytest
from scipy import stats

import crosst2
from crosst2.report.merge import merge
from tests.helpers.functions import off_by, plain_t2


def merged(functions, cases="blog", **options):
    parts = [crosst2.validate(cases, functions, shard=(i, 2), **options) for i in (1, 2)]
    return merge([(f"part {i}", part) for i, part in enumerate(parts)])


def whole(functions, cases="blog", **options):
    return crosst2.validate(cases, functions, **options)


def not_written(x, y):
    raise NotImplementedError("later")


both_ways = pytest.mark.parametrize("run", [whole, merged])


@both_ways
@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda x, y: {"df1": x.shape[1]}, "neither a statistic nor a probability of f .*df1"),
        (not_written, "every call of f raised an error: NotImplementedError: later"),
    ],
)
def test_a_sound_neighbour_does_not_hide_an_unjudged_function(run, function, words):
    with pytest.raises(crosst2.InputError, match=words):
        run({"sound": plain_t2, "f": function})


def test_a_shard_that_judges_nothing_is_an_error_unless_its_cases_may_be_why():
    with pytest.raises(crosst2.InputError, match="skipped, as it takes no permutations"):
        crosst2.validate(None, lambda x, y: {"pvalue": 42.0}, procedures="rv", shard=(1, 2))

    def refuses_iris(x, y):
        return not_written(x, y) if len(x) == 50 else plain_t2(x, y)

    beside = crosst2.validate("published", [plain_t2, "python/crosst2"], shard=(2, 60))
    assert beside.passed and "hotelling-ind" not in {case.procedure for case in beside.cases}
    options = {"expect": ["refused"]}
    assert crosst2.validate("blog", refuses_iris, shard=(1, 2), **options).passed
    with pytest.raises(crosst2.InputError, match="every call of f raised"):
        merged({"f": refuses_iris}, **options)


@both_ways
def test_a_field_that_comes_and_goes_fails(run):
    # The two cases on which p is below 1e-40 are not both in one shard, nor alone in theirs.
    def withholds(x, y):
        return {key: value for key, value in plain_t2(x, y).items() if value > 1e-40}

    [finding] = run({"f": withholds}).findings
    assert (finding.cause, finding.cases, finding.expected) == ("missing-field", 2, False)


def test_a_field_that_one_shard_never_sees_fails_on_merging():
    def withholds(x, y):
        result = plain_t2(x, y)
        return result | {"pvalue": None} if result["pvalue"] < 1e-75 else result

    parts = [crosst2.validate("blog", {"f": withholds}, shard=(i, 4)) for i in (1, 2, 3, 4)]
    assert all(part.passed for part in parts)
    assert not merge([("", part) for part in parts]).passed


@both_ways
def test_a_baseline_must_know_each_function(run):
    earlier = whole({"old": off_by(0)})
    with pytest.raises(crosst2.InputError, match="no case in common with this run of new"):
        run({"old": off_by(0), "new": off_by(0)}, baseline=earlier)


@both_ways
def test_a_result_that_the_baseline_had_may_not_be_skipped(run):
    def two_sided_only(x, y):
        return stats.ttest_ind(x, y)

    options = {"cases": "published", "procedures": "ttest-ind"}
    earlier = whole({"f": stats.ttest_ind}, **options)
    assert run({"f": two_sided_only}, **options).passed
    report = run({"f": two_sided_only}, baseline=earlier, **options)
    assert not report.passed
    assert "f on published/sleep/ttest-ind/less: now skipped, as it takes no alternative" in (
        report.summary()
    )


def test_shards_that_read_other_members_are_not_of_one_run():
    def pair(x, y):
        return plain_t2(x, y)["t2"], plain_t2(x, y)["pvalue"]

    parts = [
        ("", crosst2.validate("blog", {"f": pair}, shard=(i, 2), fields=fields))
        for i, fields in ((1, "t2=1,pvalue=2"), (2, "pvalue=2,t2=1,statistic=1"))
    ]
    with pytest.raises(crosst2.InputError, match="not of one run"):
        merge(parts)


@pytest.mark.parametrize(
    "words", ["diff bad good", "diff good bad", "merge bad", "run --baseline bad"]
)
def test_a_damaged_report_is_status_2(cli, folder, words):
    whole({"f": plain_t2}).write("good")
    text = (folder / "good/report.json").read_text()
    (folder / "bad").write_text(text.replace('"results":{', '"results":{"f ":7,', 1))
    done = cli(*words.split())
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert "bad is damaged" in done.err
