"""Hotelling's T² tests and Box's M."""

import math
from collections.abc import Callable
from functools import partial

from crosst2.cases.case import Inputs, Values
from crosst2.cases.draws import Draws
from crosst2.cases.regimes import hard_samples
from crosst2.cases.sketches import Sketch
from crosst2.oracle import box, hotelling
from crosst2.procedures.common.budget import Interval
from crosst2.procedures.common.conditioning import Conditioning, worst_condition
from crosst2.procedures.common.procedure import Procedure
from crosst2.procedures.common.tail_budget import CHI2_TAIL, F_TAIL, NOT_NEGATIVE, PAST_LIMIT
from crosst2.procedures.t2 import box_budget, suites
from crosst2.procedures.t2.budget import FIELDS, T2Design
from crosst2.procedures.t2.lookalikes import box_lookalikes, t2_lookalikes


def _draw(design: str, draws: Draws) -> Inputs:
    x, y, popmean = hard_samples(draws, draws.integer(2, 5), paired=design == "paired")
    return {"x": x, "popmean": popmean} if design == "one-sample" else {"x": x, "y": y}


def _easy(design: str, sketch: Sketch, options: Inputs) -> Inputs:
    x, y, popmean = sketch.samples(sketch.columns, paired=design == "paired")
    return {"x": x, "popmean": popmean} if design == "one-sample" else {"x": x, "y": y}


def _easy_box(sketch: Sketch, options: Inputs) -> Inputs:
    x, y, _ = sketch._replace(effect=math.atan(sketch.effect)).samples(sketch.columns)
    return {"x": x, "y": y * (1 + abs(sketch.effect) / 8)}


def _t2(name: str, title: str, design: str, oracle: Callable[..., Values]) -> Procedure:
    inputs = ("x", "popmean") if design == "one-sample" else ("x", "y")
    return Procedure(
        name,
        title,
        inputs,
        FIELDS,
        oracle,
        T2Design(design).budget,
        partial(_draw, design),
        partial(_easy, design),
        design,
        tail=F_TAIL,
        lookalikes=tuple(t2_lookalikes(design, oracle)),
        limits={"statistic": NOT_NEGATIVE},
        condition=lambda inputs: Conditioning.of(inputs, design).raw_condition(),
    )


PROCEDURES = (
    _t2("hotelling-ind", "Two-sample T², pooled", "pooled", hotelling.hotelling_ind),
    _t2("hotelling-1samp", "One-sample T²", "one-sample", hotelling.hotelling_1samp),
    _t2("hotelling-rel", "Paired T²", "paired", hotelling.hotelling_rel),
    _t2("hotelling-yao", "Yao's T²", "unequal", hotelling.hotelling_yao),
    _t2("hotelling-nvm", "Nel and van der Merwe's T²", "unequal", hotelling.hotelling_nvm),
    _t2("hotelling-ky", "Krishnamoorthy and Yu's T²", "unequal", hotelling.hotelling_ky),
    Procedure(
        "box-m",
        "Box's M",
        ("x", "y"),
        box_budget.FIELDS,
        box.box_m,
        box_budget.budget,
        partial(_draw, "pooled"),
        _easy_box,
        "pooled",
        tail=CHI2_TAIL,
        lookalikes=tuple(box_lookalikes()),
        limits={"statistic": Interval(-PAST_LIMIT, math.inf)},
        condition=worst_condition,
        overflows=box_budget.overflows,
    ),
)
SUITES = {"blog": suites.blog, "published": suites.published, "stress": suites.stress}
