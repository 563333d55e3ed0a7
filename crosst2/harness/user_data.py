"""Cases from a user's own data."""

from collections.abc import Sequence

from crosst2.cases.case import Case
from crosst2.errors import InputError
from crosst2.procedures.registry import procedure
from crosst2.tables.as_written import noise_fault
from crosst2.tables.study import Study

# By design: the procedures for several columns, and for one. The first is the usual test.
PROCEDURES = {
    "one-sample": (["hotelling-1samp"], ["ttest-1samp"]),
    "paired": (["hotelling-rel"], ["ttest-rel"]),
    "two-sample": (
        [
            "hotelling-ind",
            "hotelling-yao",
            "hotelling-nvm",
            "hotelling-ky",
            "box-m",
            "profile-variance",
        ],
        ["ttest-ind", "ttest-welch"],
    ),
}


def data_cases(study: Study, asked: Sequence[str] | None) -> list[Case]:
    """Return a case for each procedure `asked`, by default for all that suit the design."""
    first = study.samples[0]
    several, single = PROCEDURES[study.design]
    one_column = first.values.shape[1] == 1
    suitable = single + several if one_column else several
    if study.design == "paired" and study.popmean is not None and study.popmean.values.any():
        raise InputError("the paired procedures test a difference of zero; leave out --popmean")
    note = (
        f"{' against '.join(each.argument for each in study.samples)}: {', '.join(first.columns)}."
    )
    note = " ".join([note, *cautions(study)])
    cases = []
    for name in asked or (single if one_column else several):
        if procedure(name).id not in suitable:
            raise InputError(f"{name} does not suit these data; {', '.join(suitable)} do")
        values = [each.values for each in study.samples]
        if study.design == "one-sample" and study.popmean is not None:
            values.append(study.popmean.values[0])
        if name in single:
            values = [each.ravel() if each.ndim == 2 else each[0] for each in values]
        inputs = dict(zip(procedure(name).inputs, values, strict=True))
        cases.append(Case(f"data/{name}", name, inputs, note=note))
    return cases


def cautions(study: Study) -> list[str]:
    """Return what a report must say about data whose doubles differ from them in what matters."""
    found = []
    if fault := noise_fault(study):
        found.append(f"Caution: {fault}. The errors here are those for the nearest doubles.")
    if any(term.any() for each in (*study.samples, study.popmean) if each for term in each.rest):
        found.append(
            "Caution: integers beyond 2^53 were rounded, since the implementations take doubles; "
            "`crosst2 test` takes them exactly."
        )
    return found
