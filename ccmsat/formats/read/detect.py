"""Telling a file's form from its contents. Its name plays no part."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, dropwhile
from math import inf
from typing import BinaryIO, NamedTuple

from ccmsat.algebra.size import MAX_ENTRIES
from ccmsat.disk.textfile import MAX_LINE, encoding_of, peeked, text_lines
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.names import HEADER_TITLE
from ccmsat.formats.read import arrays, hdl, latex, matfile, octave, words
from ccmsat.formats.read.grid import Found, Grid, Line
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.jsonl import read_json
from ccmsat.formats.read.signs import has_ones_for_plus
from ccmsat.formats.read.source import read_source
from ccmsat.formats.read.tables import read_tables

_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old Office file; save it as CSV",
    b"\x89HDF": "an HDF5 file; save it as .npy, or from MATLAB with -v7",
    b"\xfd7zXZ": "xz data; pipe it in through xzcat",
    b"BZh9": "bzip2 data; pipe it in through bzcat",
    b"RIFF": "a waveform, which only compress reads, as its recording; keep the set as .npz or text too",
    b"%PDF": "a PDF file; copy the codes into a text file",
}
_ZIP = b"PK\x03\x04"
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
    | dict.fromkeys("\u201c\u201d", '"')
)
_SUPERSCRIPT = re.compile("[\u00b2\u00b3\u00b9\u2070-\u209f]")  # Normalising would make digits of them.
_JSON_OBJECT = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_NUMBER = r"[-+]?[\d.]+[ijf]?"
_OPENS_LITERAL = re.compile(
    r"(?:^|[=(*+:-]|[\d.)}&$>] )\s*[\[{]\s*(?:$|[\[{(+\-.\d]|[ijI]\b|[eE](?:xp|\(|\^)|np\.)"
    rf"|[\[{{]\s*{_NUMBER}\s*[,; ]\s*[-+\d.ij]|\(\s*{_NUMBER}\s*,\s*[-+\d.ij]|[=:]\s*\((?:\s*{_NUMBER}\s){{2}}"
    r"""|[=:\[{(]\s*["'][-+]{2,}["']"""
)
_COMMENT = re.compile(r"(?:#(?!\s*define)|%|//).*")
_PROGRAM = re.compile(r"[\w\])]\s*(?::=|=|<-)|^\s*(?:def|function|import|#\s*(?:include|define))\b|\w\(.*\);")
_MAX_IDLE_LINES = 2 * MAX_ENTRIES
_MAX_IDLE_LENGTH = 8 * MAX_LINE
_HEAD_LINES = 3000
_HEAD_LENGTH = 1 << 18
_SEEN_LENGTH = 5000


class Contents(NamedTuple):
    """What a file holds."""

    found: Iterator[Found]
    is_program: bool = False
    lines: list[Line] | None = None
    """The whole text, if names were asked for and it is not too long to hold."""
    may_be_hex: bool = False


class _Patience:
    """Ends a text that goes on and on without completing an array, as a small gzip file can."""

    def __init__(self) -> None:
        self._lines = self._length = 0

    def lines(self, lines: Iterator[Line]) -> Iterator[Line]:
        """The lines, as long as arrays keep coming."""
        for number, text in lines:
            self._lines, self._length = self._lines + 1, self._length + len(text)
            if self._lines > _MAX_IDLE_LINES or self._length > _MAX_IDLE_LENGTH:
                raise TooLargeError(f"line {number}: the text goes on past any limit without ending a matrix")
            yield number, text

    def found(self, items: Iterator[Found]) -> Iterator[Found]:
        """The items, of which each array starts the count anew."""
        for item in items:
            if isinstance(item, Grid):
                self._lines = self._length = 0
            yield item


def _plain(line: str) -> str:
    """A line with typographic minus signs, blanks and digits made plain. Code fences and our own title go."""
    if line.startswith("```") or line == HEADER_TITLE:
        return ""
    if line.isascii():
        return line
    return unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("?", line)).translate(_PLAIN)


def _start_of(lines: Iterator[Line], most_lines: float, most_length: int) -> tuple[list[Line], bool]:
    """The first lines from the first that is not blank, and whether they are all."""
    start: list[Line] = []
    length = 0
    for line in dropwhile(lambda line: not line[1].strip(), lines):
        start.append(line)
        length += len(line[1])
        if len(start) >= most_lines or length > most_length:
            return start, False
    return start, True


def _found_in_text(lines: Iterator[Line], seen: list[str], hints: Hints) -> Iterator[Found]:
    """`seen` is the start of the first lines."""
    texts = [_COMMENT.sub("", text) for text in seen]
    if any(map(words.COE_RADIX.match, seen)):
        return words.read_coe(lines, hints)
    if seen and words.TITLE.match(seen[0]):
        return words.read_memory(lines)
    if language := hdl.language_of(seen):
        return hdl.read_hdl(lines, language, hints)
    if hints.entries == "hex":
        return words.read_hex(lines, seen, hints)
    if _JSON_OBJECT.match("\n".join(texts[:10])) and any('"exponents"' in text for text in texts):
        return read_json(lines)
    if {"name", "type"} <= {match[1] for text in seen[:20] if (match := octave.FIELD.match(text))}:
        return octave.read_octave(lines)
    if any(latex.BEGIN.search(text) for text in texts):
        return latex.read_latex(lines, hints)
    if any(_OPENS_LITERAL.search(text) and not has_ones_for_plus(text) for text in texts):
        return read_source(lines, seen, hints)
    return read_tables(lines, hints)


def _contents_of_text(lines: Iterator[Line], hints: Hints) -> Contents:
    patience = _Patience()
    lines = patience.lines(lines)
    head, is_whole = _start_of(lines, *((inf, MAX_LINE) if hints.names else (_HEAD_LINES, _HEAD_LENGTH)))
    seen = [text[:_SEEN_LENGTH] for _, text in head[:_HEAD_LINES]]
    if hints.may_be_empty and is_whole and "".join("".join(seen).split()) in ("[]", "{}"):
        return Contents(iter(()))
    is_program = any(_PROGRAM.search(_COMMENT.sub("", text)) for text in seen)
    found = patience.found(_found_in_text(chain(head, lines), seen, hints))
    may_be_hex = hints.entries is None and any(words.LOOKS_HEX.search(_COMMENT.sub("", text)) for text in seen[:20])
    is_plain = hints.entries != "hex"
    return Contents(found, is_program, head if hints.names and is_whole and is_plain else None, may_be_hex)


def found_in(stream: BinaryIO, hints: Hints, first_line: int = 1) -> Contents:
    """All that a binary stream holds. A `first_line` of 0 says that a NumPy array came before it."""
    start, whole = peeked(stream)
    if first_line == 0:
        return Contents(arrays.read_npy(whole, hints))
    for magic, what in _UNREAD.items():
        if start.startswith(magic):
            raise InputError(f"this is {what}")
    if start.startswith(arrays.MAGIC):
        return Contents(arrays.read_npy(whole, hints))
    if start.startswith(_ZIP):
        return Contents(arrays.read_npz(whole, hints))
    if matfile.is_mat(start):
        return Contents(matfile.read_mat(whole))
    lines = text_lines(whole, encoding_of(start), first_line)
    return _contents_of_text(enumerate(map(_plain, lines), first_line), hints)
