"""Reading a worker's reply as a procedure's fields, whatever names the function gave them."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

# Names as SciPy, statsmodels, pingouin, hyppo, R's htest and HypothesisTests give them. "#1" and
# "#2" are the members of a plain pair.
ALIASES = {
    "t2": ("t²", "t^2", "t_squared"),
    "statistic": ("stat", "f", "fval", "#1"),
    "pvalue": ("p.value", "p_value", "pval", "p-val", "#2"),
    "logpvalue": ("log.p.value", "log_pvalue"),
    "df1": ("df", "dof", "parameter"),
}
_FIELD_OF = {alias: name for name, aliases in ALIASES.items() for alias in aliases}


class Outcome(NamedTuple):
    """How a call ended: "ok", "error", "crashed" or "skipped".

    `origins` gives, for each field, the member of the result that held it, as NAME[:POSITION].
    `changed_arguments` says that the function wrote to its inputs.
    """

    status: str
    values: Mapping[str, float] = {}
    message: str = ""
    origins: Mapping[str, str] = {}
    seconds: float = 0.0
    changed_arguments: bool = False


def read_outcome(reply: Sequence[Any], fields: Sequence[str]) -> Outcome:
    """Interpret the reply to a call. A result that holds none of `fields` counts as a crash."""
    if reply[0] != "ok":
        return Outcome(reply[0], message=" ".join(str(reply[1]).split())[:300])
    values: dict[str, float] = {}
    origins: dict[str, str] = {}
    for origin, value in zip(reply[1::2], reply[2::2], strict=False):
        name = origin if origin in fields else _field_name(str(origin))
        if name in origins and origin.partition(":")[0] == origins[name].partition(":")[0]:
            return Outcome("crashed", message=f"it returned two values for {name}")
        # A member that bears the field's own name wins over an alias.
        if name not in fields or (name in origins and origin.partition(":")[0] != name):
            continue
        if not isinstance(value, float):
            return Outcome("crashed", message=f"it returned {value} for {name}, not a number")
        values[name], origins[name] = value, origin
    if not values:
        return Outcome("crashed", message=f"its result holds none of {', '.join(fields)}")
    return Outcome("ok", values, origins=origins)


def _field_name(origin: str) -> str:
    member, position, label = [*origin.lower().split(":", 2), "", ""][:3]
    name = _FIELD_OF.get(member, member)
    if name == "statistic" and (label == "t2" or _FIELD_OF.get(label) == "t2"):
        return "t2"
    return "df2" if name == "df1" and position == "2" else name
