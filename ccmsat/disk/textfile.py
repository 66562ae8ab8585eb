"""Decoding text as editors and spreadsheets save it. All text input passes through here."""

import codecs
import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, BinaryIO

from ccmsat.errors import InputError, TooLargeError

MAX_LINE = 1 << 25
_MAX_BLANK_LINES = 100_000
_MAX_SMALL_FILE = 1 << 20
_PEEK = 128
_GZIP = b"\x1f\x8b"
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


def as_path(path: object, what: str = "a file name") -> Path:
    """Refuse anything that is no path."""
    if not isinstance(path, str | bytes | os.PathLike) or "\0" in os.fsdecode(path):
        raise InputError(f"expected {what}, not {path!r:.60}")
    return Path(os.fsdecode(path))


def as_paths(paths: object, what: str = "a file name") -> list[Path]:
    """One path or several."""
    several = isinstance(paths, Iterable) and not isinstance(paths, str | bytes | io.IOBase)
    return [as_path(path, what) for path in (paths if several else [paths])]  # type: ignore[attr-defined]


def open_input(path: Path) -> AbstractContextManager[BinaryIO]:
    """Open a file for reading, with a one-line error if that fails; `-` is standard input."""
    try:
        return nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; name a readable file") from None


class _Rejoined(io.RawIOBase):
    def __init__(self, start: bytes, rest: Any) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._start.readinto(buffer) or self._rest.readinto(buffer)


class _Unpacked(io.RawIOBase):
    def __init__(self, packed: BinaryIO) -> None:
        self._file = gzip.GzipFile(fileobj=packed)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self._file.readinto(buffer)
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise InputError(f"the gzip data is damaged or cut short ({error}); get the file again") from None


def rejoined(start: bytes, rest: BinaryIO) -> BinaryIO:
    """A stream with what was read from it put back. This works on pipes too."""
    return io.BufferedReader(_Rejoined(start, rest))


def peeked(stream: BinaryIO) -> tuple[bytes, BinaryIO]:
    """The first 128 bytes of a stream, and the whole stream still to be read; both unpacked if it is gzip data."""
    if (start := stream.read(_PEEK)).startswith(_GZIP):
        stream = io.BufferedReader(_Unpacked(rejoined(start, stream)))
        start = stream.read(_PEEK)
    return start, rejoined(start, stream)


def text_lines(stream: BinaryIO, encoding: str, first: int = 1) -> Iterator[str]:
    """The lines of a stream, without their ends. Errors count them from `first`."""
    text = io.TextIOWrapper(stream, encoding, errors="ccmsat-windows")
    last_filled = first
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), first):
        if not line.isspace():
            last_filled = number
        elif number - last_filled > _MAX_BLANK_LINES:
            raise TooLargeError(f"line {number} is past the limit of {_MAX_BLANK_LINES:,} blank lines in a row")
        if "\0" in line:
            raise InputError(f"line {number}: this is binary data, not text; save it as CSV, .npy or .mat")
        if len(line) > MAX_LINE:
            raise TooLargeError(f"line {number} is past the limit of {MAX_LINE:,} characters; break it up")
        yield line.removesuffix("\n").removeprefix("\ufeff").removesuffix("\x1a")


def file_lines(path: Path) -> Iterator[str]:
    """The lines of a file."""
    with open_input(path) as stream:
        try:
            start, whole = peeked(stream)
            yield from text_lines(whole, encoding_of(start))
        except (InputError, TooLargeError) as error:
            raise type(error)(f"{path}: {error}") from None


def read_text(path: Path) -> str:
    """The whole text of a small file."""
    text = io.StringIO()
    for line in file_lines(path):
        text.write(line + "\n")
        if text.tell() > _MAX_SMALL_FILE:
            raise TooLargeError(f"{path} is past the limit of {_MAX_SMALL_FILE:,} characters")
    return text.getvalue()
