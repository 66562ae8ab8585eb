"""Parsing a block of many regular matrices at once. Each parser gives None unless it is sure of every byte."""

import io
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.batch import exponent_type
from ccmsat.algebra.matrix import MAX_INFERRED_PHASES
from ccmsat.algebra.size import MAX_ENTRIES, MAX_PHASES
from ccmsat.formats.read.grid import is_wide
from ccmsat.formats.read.parse.data import jsonl
from ccmsat.formats.write.notations import NOTATIONS
from ccmsat.formats.write.writers import writer_for

_RECORD = re.compile(rb'(\{[^\[\n]*"exponents": ?)(\[\[[0-9, \[\]]*\]\])([^\n]*)\n')
_DIGITS = b"0123456789"
_TO_ZERO = bytes.maketrans(_DIGITS, b"0" * 10)
_TO_BLANK = bytes.maketrans(b"[],", b"   ")
_LONG_NUMBER = re.compile(rb"0{2,4}")
_STATED_PHASES = re.compile(rb"p=([0-9]{1,4})")
_WORDS_AT_ONCE = 1 << 20  # In bytes of text.


class Block(NamedTuple):
    """The matrices of a block."""

    exponents: np.ndarray
    p: int
    orbit_sizes: Sequence[object]


def _json_exponents(bodies: Sequence[bytes], p: int) -> np.ndarray | None:
    """The values in lists of rows, if all have the shape and the spacing of the first row."""
    comma = b", " if b", " in bodies[0][:100] else b","
    n, k = bodies[0].count(b"[") - 1, bodies[0][: bodies[0].index(b"]")].count(b",") + 1
    text = b"\n".join(bodies)
    shape = text.translate(_TO_ZERO) if p <= 10 else _LONG_NUMBER.sub(b"0", text.translate(_TO_ZERO))
    if n * k > MAX_ENTRIES or shape != b"\n".join(
        [b"[%s]" % comma.join([b"[%s]" % comma.join([b"0"] * k)] * n)] * len(bodies)
    ):
        return None
    if p <= 10:
        values = np.frombuffer(text.translate(None, b"[], \n"), np.uint8) - _DIGITS[0]
    else:
        values = np.fromstring(text.translate(_TO_BLANK), np.uint16, sep=" ")
    return values.astype(exponent_type(p), copy=False).reshape(-1, n, k) if values.max() < p else None


def json_block(data: bytes) -> Block | None:
    """JSON Lines that differ only in their exponents and in what follows them."""
    found = _RECORD.findall(data)
    if not found or sum(len(head) + len(body) + len(tail) + 1 for head, body, tail in found) != len(data):
        return None
    heads, bodies, tails = zip(*found, strict=True)
    try:
        records = {tail: jsonl.DECODER.decode((heads[0] + b"null" + tail).decode()) for tail in set(tails)}
        (p,) = {jsonl.stated_phases(record, 0) for record in records.values()}
        if len(set(heads)) > 1 or p > MAX_PHASES or (exponents := _json_exponents(bodies, p)) is None:
            return None
        _, n, k = exponents.shape
        if not all(
            r["exponents"] is None and (jsonl.states_columns(r, n, k, 0) or not is_wide(n, k)) for r in records.values()
        ):
            return None
    except (ValueError, RecursionError):
        return None
    sizes = {tail: record.get("orbit_size") for tail, record in records.items()}
    return Block(exponents, p, list(map(sizes.get, tails)))


def _without_fields(template: str) -> list[bytes]:
    return re.split(rb"%\(\w+\)[sd]", template.encode())


def _entries(data: bytes, name: str) -> tuple[bytes, int, int]:
    """All entries of a block in one run, and the N and K of its first matrix."""
    notation = NOTATIONS[name]
    remark = re.escape(notation.remark % "@").replace("@", r"(?:p=\d+)?(?:, )?(?:codes in columns)?")
    opening, closing = (b"".join(_without_fields(part)) for part in (notation.opening, notation.closing))
    text = (
        re.sub(rb"(?<=\{array\}\{)c+", b"", re.sub(remark.encode(), b"", data))
        if name == "latex"
        else re.sub(remark.encode(), b"", data)
    )
    text = text.removeprefix(opening).removesuffix(closing)
    comma, rows = notation.between_entries.encode(), notation.between_rows.encode()
    seam = closing + notation.between_matrices.encode() + opening
    first = text.partition(seam)[0]
    return (
        text.replace(seam, comma).replace(rows, comma),
        first.count(rows) + 1,
        first.partition(rows)[0].count(comma) + 1,
    )


def _indexed(text: bytes, comma: bytes) -> tuple[np.ndarray, list[bytes]] | None:
    """The distinct words of a text, and each word's place among them."""
    words: dict[bytes, int] = {}
    parts, start = [], 0
    while start <= len(text):
        stop = found if (found := text.find(comma, start + _WORDS_AT_ONCE)) >= 0 else len(text)
        some = text[start:stop].split(comma)
        for word in set(some) - words.keys():
            words[word] = len(words)
        if len(words) > MAX_PHASES:
            return None
        parts.append(np.fromiter(map(words.get, some), np.uint16, len(some)))
        start = stop + len(comma)
    return np.concatenate(parts), list(words)


def text_block(data: bytes, name: str, phases: int | None) -> Block | None:
    """Matrices in one of our notations. The guess at them counts only if writing it gives the same bytes."""
    text, n, k = _entries(data, name)
    if not (indexed := _indexed(text, NOTATIONS[name].between_entries.encode())):
        return None
    (index, words), stated = indexed, _STATED_PHASES.search(data)
    for p in [phases] if phases else [int(stated[1])] if stated else range(2, MAX_INFERRED_PHASES + 1):
        spelled = {NOTATIONS[name].root(e, p).encode(): e for e in range(p if 2 <= p <= MAX_PHASES else 0)}
        if spelled.keys() >= set(words) and len(index) % (n * k) == 0 and n * k <= MAX_ENTRIES:
            exponents = np.array([spelled[word] for word in words], exponent_type(p))[index].reshape(-1, n, k)
            writer_for(name, written := io.BytesIO()).write_stack(exponents, p)
            return Block(exponents, p, [None] * len(exponents)) if written.getbuffer() == data else None
    return None
