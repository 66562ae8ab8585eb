"""Decoding text as editors and spreadsheets save it. All text input passes through here."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, BinaryIO

from ccmsat.errors import InputError, TooLargeError

MAX_LINE = 1 << 25
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 can only be in titles, dashes and blanks; Windows-1252 is the likely source."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("ccmsat-windows", _as_windows_text)


def encoding_of(start: bytes) -> str:
    """The encoding that a file's first bytes show: a byte-order mark, or the zero bytes of UTF-16."""
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    for zeros, name in ((start[1:64:2], "utf-16-le"), (start[0:64:2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros):
            return name
    return "utf-8-sig"


def open_input(path: Path) -> AbstractContextManager[BinaryIO]:
    """Open a file for reading, with a one-line error if that fails; `-` is standard input."""
    try:
        return nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


class _Rejoined(io.RawIOBase):
    def __init__(self, start: bytes, rest: BinaryIO) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._start.readinto(buffer) or self._rest.readinto(buffer)  # type: ignore[attr-defined]


def peeked(stream: BinaryIO) -> tuple[bytes, BinaryIO]:
    """The first 128 bytes of a stream, and the whole stream still to be read. This works on pipes too."""
    start = stream.read(128)
    return start, io.BufferedReader(_Rejoined(start, stream))


def text_lines(stream: BinaryIO, encoding: str) -> Iterator[str]:
    """The lines of a stream, without their ends."""
    text = io.TextIOWrapper(stream, encoding, errors="ccmsat-windows")
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), 1):
        if "\0" in line:
            raise InputError(f"line {number}: this is binary data, not text")
        if len(line) > MAX_LINE:
            raise TooLargeError(f"line {number} is past the limit of {MAX_LINE:,} characters")
        yield line.removesuffix("\n").removeprefix("\ufeff").removesuffix("\x1a")


def file_lines(path: Path) -> Iterator[str]:
    """The lines of a file."""
    with open_input(path) as stream:
        try:
            start, whole = peeked(stream)
            yield from text_lines(whole, encoding_of(start))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def read_text(path: Path) -> str:
    """The whole text of a small file."""
    return "\n".join(file_lines(path))
