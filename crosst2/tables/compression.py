"""Unpacking gzip, bzip2, xz and Zstandard, and zip and tar archives that hold one table."""

import io
import re
import zipfile
from importlib import import_module
from pathlib import PurePosixPath
from typing import IO

from crosst2.errors import InputError
from crosst2.tables.grid import MOST_BYTES
from crosst2.tables.readers.common import choose, failures_named, library

STREAMS = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "lzma": re.compile(rb"\xfd7zXZ\x00"),
}
ZSTANDARD = b"\x28\xb5\x2f\xfd"
ZIP = b"PK\x03\x04"
TAR = re.compile(rb".{257}ustar(\x00|  \x00)", re.DOTALL)
WORKBOOK_MEMBERS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}
# A sheet's XML is about four times as long as the same numbers in CSV.
MOST_UNPACKED_BYTES = 4 * MOST_BYTES


def bounded(stream: IO[bytes]) -> bytes:
    """Read a stream to its end, unless that lies beyond the limit."""
    if len(data := stream.read(MOST_BYTES + 1)) > MOST_BYTES:
        raise InputError(f"it holds more than the limit of {MOST_BYTES >> 20} MB")
    return data


def decompressed(data: bytes) -> bytes:
    """Return what a compressed stream holds, and any other data as they are."""
    with failures_named("compressed file"):
        if data.startswith(ZSTANDARD):
            arrow = library("pyarrow", "Zstandard")
            return bounded(arrow.input_stream(arrow.py_buffer(data), compression="zstd"))
        for module, signature in STREAMS.items():
            if signature.match(data):
                return bounded(import_module(module).open(io.BytesIO(data)))
    return data


def zip_members(data: bytes) -> list[str]:
    """Return the names of the files in a zip archive, as workbooks and npz files are too."""
    with failures_named("xlsx, ods or zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than the limit of {MOST_UNPACKED_BYTES >> 20} MB")
        return [member.filename for member in archive.infolist() if not member.is_dir()]


def archived_file(data: bytes, wanted: str | None) -> tuple[bytes, bool]:
    """Return one file of a zip or tar archive, and whether `wanted` was needed to choose it."""
    import tarfile

    def chosen(names: list[str]) -> tuple[str, bool]:
        # Hidden files are what a file manager adds.
        names = [name for name in names if not PurePosixPath(name).name.startswith(".")]
        needed = len(names) != 1 or wanted == names[0]
        return choose("file", names, wanted if needed else None), needed

    with failures_named("archive"):
        if data.startswith(ZIP):
            name, needed = chosen(zip_members(data))
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return bounded(archive.open(name)), needed
        with tarfile.open(fileobj=io.BytesIO(data)) as tar:
            name, needed = chosen([member.name for member in tar if member.isfile()])
            return bounded(tar.extractfile(name) or io.BytesIO()), needed
