"""The records of a comparison: written case by case, and explained once all cases are in."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from crosst2.bridges.members import described
from crosst2.bridges.protocol import Reply
from crosst2.compare.agreement.explanations import Relation, single_out
from crosst2.compare.agreement.layout import Vector
from crosst2.compare.agreement.match import Match
from crosst2.compare.agreement.members import amount, sentence, true_error
from crosst2.compare.comparison import Member
from crosst2.compare.records import CaseRecord, Result
from crosst2.compare.ulp import ulp_distance
from crosst2.errors import InputError

MOST_NAMED, MOST_MESSAGE = 4, 300


class Ledger:
    """Takes in each function's result on each case, beside that of `reference`."""

    def __init__(self, reference: str) -> None:
        self.reference = reference
        self.ignored: dict[str, dict[str, None]] = defaultdict(dict)
        self._relations: dict[tuple[str, str], dict[str, list[Relation]]] = defaultdict(dict)
        self._compared: set[str] = set()
        self._has_digits: dict[str, bool] = {}
        self._last_seen: dict[str, str] = {}

    def add_calls(self, case: CaseRecord, replies: Mapping[str, Reply]) -> None:
        """Note how each call ended. That settles the verdict unless both sides answered."""
        original = replies[self.reference]
        for name, reply in replies.items():
            result = case.results[name] = _ending(reply, original)
            result.message = _message(reply)
            result.changed_arguments, result.seconds = reply.changed_arguments, reply.seconds
            if name not in self._compared:
                self._last_seen[name] = _told(reply)

    def add_match(self, case: CaseRecord, name: str, match: Match, truth: Vector | None) -> None:
        """Note the members of a function that answered where the reference did."""
        result, judged = case.results[name], match.result(truth)
        result.verdict, result.members, result.remarks = (
            judged.verdict,
            judged.members,
            judged.remarks,
        )
        for member, found in match.relations.items():
            self._relations[name, member][case.id] = found
        for side, members in zip((self.reference, name), match.ignored, strict=True):
            self.ignored[side] |= dict.fromkeys(members)
        is_number = ~np.isnan(match.gaps.reference.values)
        has_text = any(pair.kinds == {"texts"} for pair in match.pairing.pairs)
        if is_number.any() or has_text:
            self._compared.add(name)
        if is_number.any():
            has_digits = (is_number & (match.gaps.same | ~match.gaps.no_digits)).any()
            self._has_digits[name] = self._has_digits.get(name, False) or bool(has_digits)
        if truth is not None:
            case.results[self.reference].members |= _true_errors(match, truth)

    def settle(self, cases: Sequence[CaseRecord], held: Sequence[str]) -> None:
        """Explain each difference. Raise `InputError` if a function would pass uncompared."""
        by_id = {case.id: case for case in cases}
        claims: dict[tuple[str, str, str], str] = {}
        for (name, title), found in self._relations.items():
            for (id_, tried), chosen in zip(
                found.items(), single_out([*found.values()]), strict=True
            ):
                _name_cause(by_id[id_].results[name].members[title], chosen, tried)
                claims[id_, name, title] = chosen.claim if chosen else ""
        for name in held:
            results = {case.id: case.results[name] for case in cases}
            for id_, result in results.items():
                _add_details(result, {t: claims.get((id_, name, t), "") for t in result.members})
            if name not in self._compared and all(
                r.verdict == "identical" for r in results.values()
            ):
                self._refuse_unless_crashed(cases, name)

    @property
    def all_have_digits(self) -> bool:
        """Whether each function that gave numbers had a digit compared, on some case."""
        return all(self._has_digits.values())

    def _refuse_unless_crashed(self, cases: Sequence[CaseRecord], name: str) -> None:
        if not any(case.results[self.reference].verdict == "crashed" for case in cases):
            told = "; ".join(f"{each} {self._last_seen[each]}" for each in (self.reference, name))
            raise InputError(
                f"nothing of {name} was compared on any case ({told}). "
                "Name the arguments with --call, and the members with --fields"
            )


def _message(reply: Reply) -> str:
    return " ".join(reply.message.split())[:MOST_MESSAGE]


def _told(reply: Reply) -> str:
    return (
        f"returned {described(reply.value, 1)}"
        if reply.status == "ok"
        else f"raised {_message(reply)}"
    )


def _ending(reply: Reply, original: Reply) -> Result:
    if reply.status == "crashed":
        return Result("crashed")
    if original.status == "crashed":
        return Result(
            "different", details={"crashed": "the original crashed, so nothing was compared"}
        )
    if (reply.status == "ok") == (original.status == "ok"):
        return Result("identical")
    if reply.status == "ok":
        return Result(
            "different", details={"accepted": f"it answers, and the original {_told(original)}"}
        )
    return Result("different", details={"refused": "it raises an error, and the original answers"})


def _true_errors(match: Match, truth: Vector) -> dict[str, Member]:
    members = {}
    for pair in match.pairing.pairs:
        if pair.is_numeric:
            values, exact = match.reference.numbers[pair.left].ravel(), truth[pair.left].ravel()
            if worst := true_error(values, exact):
                at, ulps = worst
                member = Member("identical", values.size, pair.where(at), float(values[at]))
                member.exact, member.exact_ulps = float(exact[at]), ulps
                members[pair.name] = member
    return members


def _name_cause(member: Member, chosen: Relation | None, tried: Sequence[Relation]) -> None:
    if chosen:
        text = f"{chosen.claim}, {chosen.detail}" if chosen.detail else chosen.claim
        member.cause = chosen.cause
        member.note = text if member.value is not None else f"{member.note}; {text}"
    elif member.value == 0 and any(each.cause == "tail-cancellation" for each in tried):
        member.note = member.note or "1 − cdf, an underflow and rounded output would all give 0"


def _add_details(result: Result, claims: Mapping[str, str]) -> None:
    """Give each cause one sentence, about the member that it puts furthest off."""
    by_cause: dict[str, list[str]] = defaultdict(list)
    for title, member in result.members.items():
        if member.verdict == "different":
            member.cause = member.cause or "unexplained"
            by_cause[member.cause].append(title)
    for cause, titles in by_cause.items():
        title = max(titles, key=lambda each: result.members[each].gap)
        member, others = result.members[title], [each for each in titles if each != title]
        parts = [
            sentence(title, member),
            member.note * (member.value is not None),
            _who_is_right(member),
        ]
        if others:
            listed = ", ".join(others[:MOST_NAMED]) + ", …" * (len(others) > MOST_NAMED)
            parts.append(f"{listed} {'differ' if others[1:] else 'differs'} too")
        result.details[cause] = "; ".join(filter(None, parts))
        if claims[title]:
            result.roots[cause] = f"in {title}, {claims[title]}"


def _who_is_right(member: Member) -> str:
    if member.exact is None or member.value is None or member.reference is None:
        return ""
    own, original = (
        "NaN" if np.isnan(value) else f"{amount(abs(ulp_distance(member.exact, value)))} ULP"
        for value in (member.value, member.reference)
    )
    return f"from the settled value {member.exact!r} it is {own} off, and the original {original}"
