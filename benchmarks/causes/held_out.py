"""The functions in ports/, which were written apart from the generated ones."""

import re
from collections.abc import Iterator

from benchmarks.causes.mutants import DIALECTS, FOLDER
from benchmarks.causes.scoring import Labelled
from crosst2.bridges.catalogue import Target

LABEL = re.compile(r"^# ([a-z0-9-]+): ([a-z, -]+)\n(?:def |function )?(\w+)", re.MULTILINE)


def ports() -> Iterator[Labelled]:
    """Yield each function, with the procedure and the causes in the comment above it."""
    for language, dialect in DIALECTS.items():
        path = FOLDER / "ports" / f"ports.{dialect.suffix}"
        for procedure, causes, name in LABEL.findall(path.read_text(encoding="utf-8")):
            target = Target("file", str(path), name)
            yield Labelled(f"held-out/{name}", language, procedure, target, {*causes.split(", ")})
