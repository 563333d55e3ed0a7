"""The files of SPSS, Stata and SAS, with their missing values and value labels."""

import io
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from crosst2.tables.column import Column, NumberColumn
from crosst2.tables.grid import Grid, grid_of_columns
from crosst2.tables.numerals import stored
from crosst2.tables.readers.arrays import object_column
from crosst2.tables.readers.common import failures_named, library


class Format(NamedTuple):
    """A program, pyreadstat's function for its files, and how they start."""

    program: str
    function: str
    signature: bytes


FORMATS = (
    Format("SPSS", "read_sav", rb"\$FL[23]"),
    Format("SPSS", "read_por", rb"(?s).{40,44}ASCII SPSS PORT FILE"),
    Format("Stata", "read_dta", rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01"),
    Format("SAS", "read_sas7bdat", rb"\x00{12}\xc2\xea\x81\x60"),
    Format("SAS", "read_xport", rb"HEADER RECORD\*{7}LIB"),
)


def format_of(data: bytes) -> Format | None:
    """Return the format that `data` starts as, if any."""
    return next((each for each in FORMATS if re.match(each.signature, data)), None)


def read_package(data: bytes, kind: Format, path: Path, encoding: str | None) -> Grid:
    """Read a file. What it declares as missing is missing, and codes keep their labels."""
    pyreadstat = library("pyreadstat", f"{kind.program} files")
    settings = {"encoding": encoding} if encoding else {}
    with failures_named(f"{kind.program} file"):
        read = getattr(pyreadstat, kind.function)
        columns, about = read(io.BytesIO(data), output_format="dict", **settings)
        labels = about.variable_value_labels
        # SAS keeps the labels in a catalogue beside the data.
        catalogues = (path.with_suffix(".sas7bcat"), path.with_name("formats.sas7bcat"))
        if kind.program == "SAS" and (found := next(filter(Path.is_file, catalogues), None)):
            with failures_named(f"SAS file, as its catalogue {found.name} is damaged"):
                formats = pyreadstat.read_sas7bcat(found, output_format="dict")[1].value_labels
            labels = {name: formats.get(each, {}) for name, each in about.variable_to_label.items()}
        types = about.readstat_variable_types
        return grid_of_columns(
            (name, _column(list(values), types[name], labels.get(name, {})))
            for name, values in columns.items()
        )


def _column(values: list[Any], storage: str, labels: dict[Any, str]) -> Column:
    named = {code if isinstance(code, str) else stored(code): text for code, text in labels.items()}
    if not all(value is None or isinstance(value, int | float) for value in values):
        column = object_column(values)
        column.labels = named
        return column
    numbers = np.array(values, np.float32 if storage == "float" else np.float64)
    missing = np.isnan(numbers)
    if storage.startswith("int"):
        numbers = np.where(missing, 0, numbers).astype(np.int64)
    return NumberColumn(numbers, missing, named)
