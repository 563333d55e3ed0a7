"""Which implementations there are: the folders of `reference_impls`, and users' own functions."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from crosst2.errors import InputError, unknown_name

LANGUAGE_OF_SUFFIX = {".py": "python", ".r": "r", ".jl": "julia"}
DEFINITION = re.compile(r"^(?:def |function )?([a-z]\w*)(?:\(| <- function\()", re.MULTILINE)
HEADER = re.compile(r"^# crosst2 (requires|expects): (.*)\n?", re.MULTILINE)

Function = Callable[..., Any]


class Entry(NamedTuple):
    """A procedure's function, and its known faults. One that ends in "?" may not show."""

    target: tuple[str, str] | Function
    expects: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Implementation:
    """Functions under one id, by procedure, and the packages that they need."""

    id: str
    language: str
    entries: Mapping[str, Entry]
    requires: tuple[str, ...] = ()

    @property
    def targets(self) -> list[tuple[str, str]]:
        """The files and functions that a worker must load."""
        entries = self.entries.values()
        return sorted({entry.target for entry in entries if isinstance(entry.target, tuple)})


def reference_folder() -> Path:
    """Return `reference_impls`: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "reference_impls"
    return inside if inside.is_dir() else package.parent / "reference_impls"


@cache
def built_ins() -> dict[str, Implementation]:
    """Return the references by id. A function `hotelling_ind` implements `hotelling-ind`."""
    found = {}
    for language in LANGUAGE_OF_SUFFIX.values():
        folders = (reference_folder() / language).glob("[a-zA-Z]*/")
        for folder in sorted(folders, key=lambda path: path.name.lower()):
            entries, requires = {}, set()
            for file in sorted(folder.glob("[a-z]*.*")):
                if file.suffix.lower() not in LANGUAGE_OF_SUFFIX:
                    continue
                source = file.read_text(encoding="utf-8")
                header: dict[str, set[str]] = {"requires": set(), "expects": set()}
                for key, words in HEADER.findall(source):
                    header[key].update(words.replace(",", " ").split())
                requires |= header["requires"]
                for name in DEFINITION.findall(source):
                    entry = Entry((str(file), name), frozenset(header["expects"]))
                    entries[name.replace("_", "-")] = entry
            name = f"{language}/{folder.name}"
            found[name] = Implementation(name, language, entries, tuple(sorted(requires)))
    return found


def resolve(text: str, procedures: Sequence[str], folder: Path | None = None) -> Implementation:
    """Return the reference with the id `text`, or FILE:FUNCTION as one that runs `procedures`."""
    if text in built_ins():
        return built_ins()[text]
    file, _, function = text.rpartition(":")
    if not file and Path(text).suffix.lower() not in LANGUAGE_OF_SUFFIX:
        raise unknown_name("implementation", text, built_ins(), "or give FILE:FUNCTION")
    if not (file and function):
        raise InputError(f"{text!r} names no function: write FILE:FUNCTION")
    path = (folder or Path.cwd()) / Path(file).expanduser()
    if (language := LANGUAGE_OF_SUFFIX.get(path.suffix.lower())) is None:
        raise InputError(f"{file} is not a .py, .R or .jl file")
    if not path.is_file():
        raise InputError(f"there is no file {file}")
    entry = Entry((str(path.absolute()), function))
    return Implementation(text, language, dict.fromkeys(procedures, entry))


def from_callable(name: str, function: Function, procedures: Sequence[str]) -> Implementation:
    """Return an implementation that is called in this process."""
    return Implementation(name, "python", dict.fromkeys(procedures, Entry(function)))
