"""Writing single-fault variants of the sound functions, in each language."""

from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from benchmarks.causes.faults import FAULTS
from benchmarks.causes.programs import PROGRAMS, Program, Steps
from benchmarks.causes.scoring import Labelled
from crosst2.bridges.catalogue import Target

FOLDER = Path(__file__).parent


class Dialect(NamedTuple):
    """How a language takes in its prelude, and writes a function."""

    suffix: str
    prelude: str
    function: str


DIALECTS = {
    "python": Dialect("py", "exec(open({!r}).read())", "def {}({}):\n{}    return out"),
    "r": Dialect("R", "source({!r}, local = TRUE)", "{} <- function({}) {{\n{}    out\n}}"),
    "julia": Dialect("jl", 'include("{}")', "function {}({})\n{}    out\nend"),
}


class Mutant(NamedTuple):
    """A program in one language and style, with one fault. A sound one has no `cause`."""

    id: str
    language: str
    program: Program
    steps: Steps
    cause: str | None


def mutants() -> Iterator[Mutant]:
    """Yield each fault in each procedure that can have it and in each language. Styles rotate."""
    turns = count()
    for fault in FAULTS:
        for program in (each for each in PROGRAMS if each.procedure in fault.procedures):
            turn = next(turns)
            for style, language in enumerate(DIALECTS, turn):
                style %= len(program.styles)
                sound = program.steps | program.styles[style]
                changed = {
                    at: new.replace("@", f"({sound[at]})") for at, new in fault.steps.items()
                }
                name = f"{language}/{program.procedure}/{fault.cause}/{fault.name}/{style}"
                yield Mutant(name, language, program, sound | changed, fault.cause)


def sound_functions() -> Iterator[Mutant]:
    """Yield each program in each language and style, without a fault."""
    for program in PROGRAMS:
        for language in DIALECTS:
            for index, style in enumerate(program.styles):
                name = f"{language}/{program.procedure}/sound/{index}"
                yield Mutant(name, language, program, program.steps | style, None)


def write(chosen: Sequence[Mutant], folder: Path) -> Iterator[Labelled]:
    """Write one file for each language, and yield the functions in them."""
    for language, dialect in DIALECTS.items():
        path = folder / f"mutants.{dialect.suffix}"
        pieces = [dialect.prelude.format(str(FOLDER / f"prelude.{dialect.suffix}"))]
        for index, each in enumerate(chosen):
            if each.language == language:
                body = "".join(f"    {name} = {value}\n" for name, value in each.steps.items())
                pieces.append(dialect.function.format(f"f{index}", each.program.arguments, body))
                target, causes = Target("file", str(path), f"f{index}"), {each.cause} - {None}
                yield Labelled(each.id, language, each.program.procedure, target, causes)
        path.write_text("\n\n".join(pieces) + "\n")
