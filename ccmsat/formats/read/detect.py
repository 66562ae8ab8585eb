"""Telling a file's form from its contents. Its name plays no part."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from ccmsat.disk.textfile import encoding_of, peeked, text_lines
from ccmsat.errors import InputError
from ccmsat.formats.read import arrays, latex
from ccmsat.formats.read.brackets import read_brackets
from ccmsat.formats.read.grid import Grid, Line
from ccmsat.formats.read.jsonl import read_json
from ccmsat.formats.read.tables import read_tables

_UNREAD = {
    b"PK\x03\x04": "a zip archive, such as .xlsx or .npz; save it as CSV or .npy",
    b"\xd0\xcf\x11\xe0": "an old Office file; save it as CSV",
    b"\x1f\x8b": "gzip data; unpack it, or pipe it in through zcat",
    b"\x89HDF": "an HDF5 file; save it as .npy, or from MATLAB with -v7",
}
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
    | dict.fromkeys("\u201c\u201d", '"')
)
_SUPERSCRIPT = re.compile("[\u00b2\u00b3\u00b9\u2070-\u209f]")  # Normalising would make digits of them.
_JSON_OBJECT = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_OPENS_LITERAL = re.compile(r"(?:^|[=(*+-]|[\d.):}&$>] )\s*[\[{]\s*(?:$|[\[{(+\-.\d]|[ijI]\b|[eE](?:xp|\(|\^)|np\.)")
_COMMENT = re.compile(r"[#%].*")
_HEAD_LINES = 200


def _plain(line: str) -> str:
    """A line with typographic minus signs, blanks and digits made plain. Code fences and // comments go."""
    if line.startswith(("```", "//")):
        return ""
    if line.isascii():
        return line
    return unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("?", line)).translate(_PLAIN)


def _text_grids(lines: Iterator[Line]) -> Iterator[Grid]:
    head: list[Line] = []
    length = 0
    for line in lines:
        head += [line] if line[1].strip() or (head and len(head) < _HEAD_LINES) else []
        if len(head) >= _HEAD_LINES or (length := length + len(line[1])) > 1 << 20:
            break
    texts = [_COMMENT.sub("", text[:5000]) for _, text in head]
    if _JSON_OBJECT.match("\n".join(texts[:10])):
        parser = read_json
    elif any(latex.BEGIN.search(text) for text in texts):
        parser = latex.read_latex
    elif any(_OPENS_LITERAL.search(text) for text in texts):
        parser = read_brackets
    else:
        parser = read_tables
    return parser(chain(head, lines))


def read_grids(stream: BinaryIO) -> Iterator[Grid]:
    """The grids in a binary stream."""
    start, whole = peeked(stream)
    for magic, what in _UNREAD.items():
        if start.startswith(magic):
            raise InputError(f"this is {what}")
    if start.startswith(b"\x93NUMPY"):
        return arrays.read_npy(whole)
    if start.startswith(b"MATLAB") and start[126:] in (b"IM", b"MI"):
        return arrays.read_mat(whole)
    return _text_grids(enumerate(map(_plain, text_lines(whole, encoding_of(start))), 1))
