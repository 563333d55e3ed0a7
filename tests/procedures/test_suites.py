import hashlib

import pytest

from crosst2.bridges.catalogue import built_ins
from crosst2.cases.draws import Draws
from crosst2.harness.runner import encode_arguments
from crosst2.procedures import registry

# Recorded digests of every input. Baselines are matched by id, so a case must never change.
DIGESTS = {
    "blog": "384b7d04b64e6ca1",
    "published": "b1e7511cb82ef0fe",
    "stress": "f31e7bcacd926e00",
    "tails": "43c30f5984233714",
}


@pytest.mark.parametrize("suite", registry.SUITES)
def test_the_inputs_are_the_same_on_every_machine(suite):
    digest = hashlib.sha256()
    for case in sorted(registry.suite(suite), key=lambda case: case.id):
        procedure = registry.procedure(case.procedure)
        digest.update(case.id.encode() + encode_arguments(case.conformed(procedure), procedure))
    assert digest.hexdigest()[:16] == DIGESTS[suite]


@pytest.mark.parametrize("procedure", registry.procedures().values(), ids=registry.procedures())
def test_each_procedure_has_references_in_all_languages_and_inputs_for_hunting(procedure):
    ours = [each for each in built_ins().values() if procedure.id in each.entries]
    assert {each.language for each in ours if not each.requires} == {"python", "r", "julia"}
    assert set(procedure.oracle(**procedure.draw(Draws(1)))) <= set(procedure.fields)
