"""One function's result on one case, held to the reference's."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from crosst2.bridges.members import described
from crosst2.compare.agreement.coarseness import coarseness
from crosst2.compare.agreement.explanations import Relation
from crosst2.compare.agreement.formulas import Formulas
from crosst2.compare.agreement.gaps import Circumstances, Gaps, Numbers
from crosst2.compare.agreement.layout import Vector
from crosst2.compare.agreement.members import (
    amount,
    numeric_member,
    other_member,
    sentence,
    true_error,
)
from crosst2.compare.agreement.noise import Observation
from crosst2.compare.agreement.order import other_order
from crosst2.compare.agreement.pairing import Pair, Pairing, Side
from crosst2.compare.comparison import Member
from crosst2.compare.records import Result

# Whole numbers in the input are moved only for a gap that their rounding could explain.
SMALL_GAP = 2.0**-20


class Seen(NamedTuple):
    """An observation, with the --fields of its function."""

    observation: Observation
    fields: Mapping[str, str]


class Match:
    """Pairs the members once. The verdicts follow the noise, which may still be measured further.

    `relations` holds, for each differing member, what might explain it; all cases decide together.
    """

    def __init__(self, reference: Seen, held: Seen, circumstances: Circumstances) -> None:
        self.reference, self.held = reference.observation, held.observation
        self.circumstances = circumstances
        sides = (Side(each.observation.layout.tree, each.fields) for each in (reference, held))
        self.pairing = Pairing(*sides)
        self.relations: dict[str, list[Relation]] = {}
        self._numeric = [pair for pair in self.pairing.pairs if pair.is_numeric]
        ends = accumulate((pair.left.size for pair in self._numeric), initial=0)
        self._spans = [slice(*span) for span in pairwise(ends)]
        none = np.empty(0, np.intp)
        self.left = np.concatenate([none, *(pair.left.ravel() for pair in self._numeric)])
        self.right = np.concatenate([none, *(pair.right.ravel() for pair in self._numeric)])
        self._largest = self._largest_in_member()
        self.update()

    def update(self) -> None:
        """Judge anew, with the noise as it is now known."""
        sides = Numbers.of(self.reference, self.left), Numbers.of(self.held, self.right)
        self.gaps = Gaps(*sides, self._largest, self.circumstances)

    @property
    def has_gap(self) -> bool:
        """Whether two finite numbers disagree."""
        return bool((~self.gaps.agree & np.isfinite(self.gaps.gap)).any())

    @property
    def has_small_gap(self) -> bool:
        """Whether two numbers disagree, but only in late digits of their member or of the input."""
        small = SMALL_GAP * np.maximum(self._largest, SMALL_GAP * max(self.circumstances.scale, 1))
        return bool((~self.gaps.agree & (self.gaps.gap <= small)).any())

    @property
    def ignored(self) -> tuple[list[str], list[str]]:
        """The members of either side that --fields let go uncompared."""
        left, right = self.pairing.left, self.pairing.right
        return left.alone * bool(left.fields), right.alone * self._has_fields

    def result(self, truth: Vector | None) -> Result:
        """Return the record. `truth` holds the reference's numbers as they should be, or NaN."""
        result, spans = Result("identical"), iter(self._spans)
        for pair in self.pairing.pairs:
            if pair.is_numeric:
                member = self._numeric_member(pair, next(spans), truth, result.remarks)
            else:
                member = other_member(pair)
                if pair.kinds == {"numbers"}:
                    self.relations[pair.name] = list(self._other_order(pair))
            result.members[pair.name] = member
        result.members.update(self._missing())
        if self.pairing.opaque:
            result.remarks["not-compared"] = f"{', '.join(self.pairing.opaque)} could not be read"
        verdicts = {member.verdict for member in result.members.values()}
        result.verdict = next((v for v in ("different", "rounding") if v in verdicts), "identical")
        return result

    @property
    def _has_fields(self) -> bool:
        return bool(self.pairing.left.fields or self.pairing.right.fields)

    def _largest_in_member(self) -> Vector:
        sizes: Vector = np.abs(self.reference.numbers[self.left])
        sizes[~np.isfinite(sizes)] = 0
        for span in self._spans:
            if span.stop - span.start > 1:
                sizes[span] = sizes[span].max()
        return sizes

    def _missing(self) -> Iterator[tuple[str, Member]]:
        left, right = self.pairing.left, self.pairing.right
        lacking = [(name, right) for name in left.alone if not left.fields]
        lacking += [(name, left) for name in right.alone if not self._has_fields]
        for name, side in self.pairing.unfound + lacking:
            seen, whose = (
                (self.held, "its") if side is right else (self.reference, "the original's")
            )
            note = f"missing from {whose} result, {described(seen.result, 1)}"
            yield name, Member("different", cause="missing-member", note=note)

    def _numeric_member(
        self, pair: Pair, span: slice, truth: Vector | None, remarks: dict[str, str]
    ) -> Member:
        member = numeric_member(pair, self.gaps, span)
        if truth is not None and member.size:
            self._add_truth(pair, span, member, truth[self.left[span]], remarks)
        if member.verdict == "different":
            self._explain(pair, span, member)
        elif member.size:
            for cause, text in self._remarks(pair, span, member):
                remarks.setdefault(cause, text)
        return member

    def _add_truth(
        self, pair: Pair, span: slice, member: Member, truth: Vector, remarks: dict[str, str]
    ) -> None:
        held = self.gaps.held.at(span)
        if (worst := true_error(held.values, truth)) is None:
            return
        member.exact_ulps = worst[1]
        exact = float(truth[self.gaps.badness[span].argmax()])
        member.exact = None if np.isnan(exact) else exact
        to_truth = Gaps(held._replace(values=truth), held, self._largest[span], self.circumstances)
        off = np.flatnonzero(~to_truth.agree & ~np.isnan(truth))
        if member.verdict != "different" and off.size:
            at = int(off[0])
            text = f"{pair.name}{pair.where(at)} is {float(held.values[at])!r}"
            remarks.setdefault("both-inexact", f"{text}, and truly {float(truth[at])!r}")

    def _remarks(self, pair: Pair, span: slice, member: Member) -> Iterator[tuple[str, str]]:
        gaps = self.gaps
        if (lost := gaps.no_digits[span]).any():
            at = int(lost.argmax())
            name = pair.name + pair.where(at)
            value, move = gaps.held.values[span][at], np.maximum(*gaps.noises)[span][at]
            yield (
                "no-digits",
                (
                    f"no digit of {name} is left to compare: it is {value:.3g}, "
                    f"and moves by {move:.2g} when the input's last bits do"
                ),
            )
        if member.verdict == "identical":
            return
        if (gaps.jumps[span] & ~gaps.near[span]).any():
            yield "jump", f"{sentence(pair.name, member)}, and each gives the other's value nearby"
        if (uneven := gaps.uneven[span] & ~gaps.zero[span]).any():
            ratios = np.sort((gaps.unrest[1][span] / gaps.unrest[0][span])[uneven])
            noisier = _noisier(float(ratios[ratios.size // 2]))
            yield "uneven-noise", f"in {pair.name}, {noisier}; {sentence(pair.name, member)}"

    def _explain(self, pair: Pair, span: slice, member: Member) -> None:
        """Note what the noise says, and gather the relations, which overrule it."""
        gaps, differs = self.gaps, ~self.gaps.agree[span]
        one, other = gaps.reference.at(span).at(differs), gaps.held.at(span).at(differs)
        if one.erratic.any() or other.erratic.any():
            who = "it" if other.erratic.any() else "the original"
            member.cause, member.note = "not-repeatable", f"{who} changes from call to call"
            return
        found = self.relations[pair.name] = list(self._other_order(pair))
        if not np.isfinite(gaps.gap[span][differs]).all():
            return
        found += coarseness(one, other)
        found += Formulas(one, other).relations(self.circumstances.sizes())
        at = span.start + int(gaps.badness[span].argmax())
        if gaps.by_noisier[at]:
            ratio = float(gaps.unrest[1][at] / gaps.unrest[0][at])
            member.cause = "noisier" if ratio > 1 else "noisier-original"
            member.note = _noisier(ratio)
        elif not (np.isnan(one.landing) & np.isnan(other.landing)).all():
            member.note = "the input lies on a jump, which does not count as noise"

    def _other_order(self, pair: Pair) -> Iterator[Relation]:
        return other_order(pair, self.reference, self.held, self.circumstances)


def _noisier(ratio: float) -> str:
    if ratio > 1:
        return f"it is {amount(ratio)} times noisier than the original"
    return f"the original is {amount(1 / ratio)} times noisier"
