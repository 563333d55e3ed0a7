"""From text in any encoding to UTF-8 with plain line ends."""

import codecs

from crosst2.errors import InputError

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def as_utf8(data: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """Return the text that `data` holds, and note a guess."""
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    start = data[:1000]
    if not (encoding or marked) and start.count(0) * 4 > len(start):
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        if encoding or marked or not data.isascii():
            data = _recoded(data, encoding or marked or "utf-8")
    except LookupError:
        raise InputError(f"--encoding {encoding} is not a known text encoding") from None
    except UnicodeError:
        if encoding or marked:
            raise InputError(f"it is not valid {encoding or marked}; see --encoding") from None
        # Digits are the same in every code page, so a wrong guess can only misspell a name.
        data = data.decode("cp1252", errors="backslashreplace").encode()
        notes.append("not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\x00")
    if b"\x00" in data:
        raise InputError("this is not text, nor a binary format that crosst2 reads")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data


def _recoded(data: bytes, encoding: str) -> bytes:
    if codecs.lookup(encoding).name != "utf-8":
        return data.decode(encoding).encode()
    # Checked in pieces: one wide character would make the whole text four times as large.
    pieces = (data[start : start + 2**20] for start in range(0, len(data), 2**20))
    for _ in codecs.iterdecode(pieces, "utf-8"):
        pass
    return data
