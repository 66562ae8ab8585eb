"""Telling a file's form from its contents. Its name plays no part."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, dropwhile
from math import inf
from typing import BinaryIO

from ccmsat.algebra.size import MAX_ENTRIES
from ccmsat.disk.textfile import MAX_LINE, encoding_of, peeked, text_lines
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.matlab import is_mat
from ccmsat.formats.names import HEADER_TITLE
from ccmsat.formats.numbers import plain_text
from ccmsat.formats.read.grid import Change, Found, Line, Open, Unread
from ccmsat.formats.read.parse.data import arrays, jsonl, latex, matfile, memories, octave, strings, tables
from ccmsat.formats.read.parse.programs import hardware, hexadecimal, variables

_UNREAD = {
    b"\xd0\xcf\x11\xe0": "an old Office file; save it as CSV",
    b"\x89HDF": "an HDF5 file; save it as .npy, or from MATLAB with -v7",
    b"\xfd7zXZ": "xz data; pipe it in through xzcat",
    b"BZh9": "bzip2 data; pipe it in through bzcat",
    b"RIFF": "a waveform, which only compress reads, as its recording; keep the set as .npz or text too",
    b"%PDF": "a PDF file; copy the codes into a text file",
}
_ZIP = b"PK\x03\x04"
_JSON_OBJECT = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_NUMBER = r"[-+]?[\d.]+[ijf]?"
_OPENS_LITERAL = re.compile(
    r"(?:^|[=(*+:-]|[\d.)}&$>] )\s*[\[{]\s*(?:$|[\[{(+\-.\d]|[ijI]\b|[eE](?:xp|\(|\^)|np\.)"
    rf"|[\[{{]\s*{_NUMBER}\s*[,; ]\s*[-+\d.ij]|\(\s*{_NUMBER}\s*,\s*[-+\d.ij]|[=:]\s*\((?:\s*{_NUMBER}\s){{2}}"
    r"""|[=:\[{(]\s*["'][-+]{2,}["']"""
)
_COMMENT = re.compile(r"(?:#(?!\s*define)|%|//).*")
_PROGRAM = re.compile(r"[\w\])]\s*(?::=|=|<-)|^\s*(?:def|function|import|#\s*(?:include|define))\b|\w\(.*\);")
_LEAN = re.compile(r":=\s*\(?#\[|\A(?:\s*#\[[^\n]*\])+\s*\Z")
_MAX_IDLE_LINES = 2 * MAX_ENTRIES
_MAX_IDLE_LENGTH = 8 * MAX_LINE
_HEAD_LINES = 3000
_HEAD_LENGTH = 1 << 18
_SEEN_LENGTH = 5000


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

    def found(self, items: Iterator[Found | Open]) -> Iterator[Found | Open]:
        """The items, of which each array starts the count anew."""
        for item in items:
            if not isinstance(item, Change | Unread):
                self._lines = self._length = 0
            yield item


def _plain(line: str) -> str:
    """Code fences and our own title go."""
    return "" if line.startswith("```") or line == HEADER_TITLE else plain_text(line)


def _from_lean(line: Line) -> Line:
    """Lean's definitions of arrays, and its comments, as other languages write them."""
    text = re.sub(r"^\s*(?:private )?(?:def|abbrev|let)\s+(\w+)[^=]*:=", r"\1 =", line[1]).replace("#[", "[")
    return line[0], text.replace("/-", "/*").replace("-/", "*/").replace("--", "//")


class Contents:
    """What a file holds. A `first_line` of 0 says that a NumPy array came before the stream."""

    is_program = may_be_hex = is_empty_list = False

    def __init__(self, stream: BinaryIO, first_line: int = 1) -> None:
        start, whole = peeked(stream)
        self._binary: Iterator[Found] | None = None
        self._head: list[Line] = []
        if first_line == 0 or start.startswith(arrays.MAGIC):
            self._binary = arrays.read_npy(whole)
        elif what := next((what for magic, what in _UNREAD.items() if start.startswith(magic)), None):
            raise InputError(f"this is {what}")
        elif start.startswith(_ZIP) or is_mat(start):
            self._binary = arrays.read_npz(whole) if start.startswith(_ZIP) else matfile.read_mat(whole)
        else:
            self._look_at(enumerate(map(_plain, text_lines(whole, encoding_of(start), first_line)), first_line))

    def _look_at(self, lines: Iterator[Line]) -> None:
        self._patience = _Patience()
        self._rest: Iterator[Line] = dropwhile(lambda line: not line[1].strip(), self._patience.lines(lines))
        is_whole = self._read_ahead(_HEAD_LINES, _HEAD_LENGTH)
        if _LEAN.search("\n".join(text[:_SEEN_LENGTH] for _, text in self._head)):
            self._head, self._rest = list(map(_from_lean, self._head)), map(_from_lean, self._rest)
        texts = [_COMMENT.sub("", text) for text in self._seen]
        self.is_empty_list = is_whole and "".join("".join(self._seen).split()) in ("[]", "{}")
        self.is_program = any(map(_PROGRAM.search, texts))
        self.may_be_hex = any(map(hexadecimal.LOOKS_HEX.search, texts[:20]))

    def _read_ahead(self, most_lines: float, most_length: int) -> bool:
        """Hold more of the first lines, and return whether they are all."""
        length = sum(len(text) for _, text in self._head)
        for line in self._rest:
            self._head.append(line)
            if (length := length + len(line[1])) > most_length or len(self._head) >= most_lines:
                return False
        return True

    @property
    def _seen(self) -> list[str]:
        return [text[:_SEEN_LENGTH] for _, text in self._head[:_HEAD_LINES]]

    def whole_text(self) -> list[Line] | None:
        """All lines of a text, unless it is too long to hold. Call this before `found`."""
        return self._head if self._binary is None and self._read_ahead(inf, MAX_LINE) else None

    def _parsed(self, otherwise: Callable[..., Iterator[Found | Open]]) -> Iterator[Found | Open]:
        if self._binary is not None:
            return self._binary
        lines, seen = chain(self._head, self._rest), self._seen
        if any(map(memories.COE_RADIX.match, seen)):
            return memories.read_coe(lines)
        if seen and memories.TITLE.match(seen[0]):
            return self._patience.found(memories.read_memory(lines))
        if language := hardware.language_of(seen):
            return iter([hardware.Design(lines, language)])
        return self._patience.found(otherwise(lines, seen))

    def found(self) -> Iterator[Found | Open]:
        """Everything in the file."""
        return self._parsed(_found_in_text)

    def found_as_hex(self) -> Iterator[Found | Open]:
        """The same, with any text that states no radix taken as hexadecimal."""
        return self._parsed(hexadecimal.read_hex)


def _found_in_text(lines: Iterator[Line], seen: list[str]) -> Iterator[Found | Open]:
    """`seen` is the start of the first lines."""
    texts = [_COMMENT.sub("", text) for text in seen]
    if _JSON_OBJECT.match("\n".join(texts[:10])) and any('"exponents"' in text for text in texts):
        return jsonl.read_json(lines)
    if {"name", "type"} <= {match[1] for text in seen[:20] if (match := octave.FIELD.match(text))}:
        return octave.read_octave(lines)
    if any(latex.BEGIN.search(text) for text in texts):
        return latex.read_latex(lines)
    if any(_OPENS_LITERAL.search(text) and not strings.has_ones_for_plus(text) for text in texts):
        return variables.read_source(lines, seen)
    return tables.read_tables(lines)
