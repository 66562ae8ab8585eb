"""A list, a block at a time. At an irregular block, the full reader takes over."""

import io
import re
from collections.abc import Generator, Iterator, Sequence
from typing import BinaryIO, NamedTuple

import numpy as np

from ccmsat.algebra.batch import exponent_type
from ccmsat.algebra.matrix import Matrix, infer_phases, nearest_roots
from ccmsat.algebra.size import MAX_ENTRIES
from ccmsat.disk.textfile import MAX_LINE, peeked, rejoined
from ccmsat.formats.read.grid import is_wide
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.interpret import Reading
from ccmsat.formats.read.parse.data import arrays, jsonl
from ccmsat.formats.read.quick import blocks
from ccmsat.formats.read.stack import Stack

_BLOCK_BYTES = 1 << 21
_LEAST_BYTES = 1 << 16  # A shorter file gains nothing.
_MAX_MATRIX_BYTES = 8 * MAX_LINE
_TOLERANCE, _ROUNDING = 1e-6, 1e-12


class _Layout(NamedTuple):
    start: re.Pattern[bytes]
    end: bytes
    """What follows each matrix; `separator` is the part of it that the last one lacks."""
    form: str
    separator: bytes = b""


_LAYOUTS = {
    "jsonl": _Layout(re.compile(rb'\{"'), b"\n", jsonl.FORM),
    "text": _Layout(re.compile(rb"\[\["), b"\n", "nested lists"),
    "matlab": _Layout(re.compile(rb"M = \["), b"\n", "a MATLAB literal"),
    "mathematica": _Layout(re.compile(rb"\{\{"), b"\n", "braces"),
    "latex": _Layout(re.compile(rb"\\left\("), b"\\right)\n", "a LaTeX array"),
    "csv": _Layout(re.compile(rb"[-#0-9]"), b"# next matrix\n", "CSV", b"# next matrix\n"),
}


class Rest(NamedTuple):
    """What is left for the full reader."""

    stream: BinaryIO
    line: int
    """The number of its first line; 0 for what follows a whole array."""


def _stack(block: blocks.Block, form: str, source: str, lines: Sequence[int | None]) -> Stack:
    first = Matrix(block.exponents[0], block.p)
    how = f"{form}, codes in columns" + ", exponents" * (form == jsonl.FORM)
    reading = Reading(first, source, lines[0], how, "columns", _TOLERANCE, block.orbit_sizes[0])
    return Stack(reading, block.exponents, lines, block.orbit_sizes)


def _first_lines(data: bytes, name: str, line: int, count: int) -> list[int] | range:
    """The line of each matrix's first row."""
    if _LAYOUTS[name].end == b"\n":
        return range(line, line + count)
    lines = []
    for text in data.split(_LAYOUTS[name].end)[:count]:
        lines.append(line + (name == "latex" or text.startswith(b"#")))
        line += text.count(b"\n") + 1
    return lines


def _text_stacks(stream: BinaryIO, name: str, hints: Hints, source: str) -> Generator[Stack, None, Rest | None]:
    """The last matrix of a block always waits for the next, so that the full reader sees what might change it."""
    layout, line, data = _LAYOUTS[name], 1, b""
    while True:
        more = stream.read(max(_BLOCK_BYTES, len(data)))
        data += more
        cut = len(data)
        if more:
            before_last = data.rfind(layout.end, 0, max(0, data.rfind(layout.end)))
            if before_last < 0 and len(data) < _MAX_MATRIX_BYTES:
                continue
            cut = before_last + len(layout.end) if before_last >= 0 else 0
        whole = data[:cut].removesuffix(layout.separator if more else b"").replace(b"\r\n", b"\n")
        block = None
        if cut and (line > 1 or len(data) >= _LEAST_BYTES):
            block = blocks.json_block(whole) if name == "jsonl" else blocks.text_block(whole, name, hints.p)
        if block is None or hints.p not in (None, block.p):
            return Rest(rejoined(data, stream), line)
        lines = _first_lines(whole, name, line, len(block.exponents))
        line, data = line + data.count(b"\n", 0, cut), data[cut:]
        del whole
        yield _stack(block, layout.form, source, lines)
        if not more:
            return None


def _by_least_phases(exponents: np.ndarray, p: int) -> Iterator[blocks.Block]:
    """A bare array states no p, so each matrix has the least that fits it."""
    least = np.maximum(2, p // np.gcd(np.gcd.reduce(exponents, axis=(1, 2)).astype(np.int64), p))
    for part, phases in zip(
        *(np.split(a, np.flatnonzero(np.diff(least)) + 1) for a in (exponents, least)), strict=True
    ):
        yield blocks.Block(part // max(1, p // int(phases[0])), int(phases[0]), [None] * len(part))


def _npy_stacks(stream: BinaryIO, hints: Hints, source: str) -> Generator[Stack, None, Rest | None]:
    """Complex matrices x N x K of exact roots."""
    seen = stream.read(_LEAST_BYTES)
    header = arrays.read_header(head := io.BytesIO(seen[len(arrays.MAGIC) :]))
    count, n, k = (1, *header.shape)[-3:] if len(header.shape) in (2, 3) else (0, 1, 1)
    regular = header.dtype.kind == "c" and not header.fortran and not header.remark and not is_wide(n, k)
    if not (regular and len(seen) == _LEAST_BYTES and min(count, n, k) > 0 and n * k <= MAX_ENTRIES):
        return Rest(rejoined(seen, stream), 1)
    stream = rejoined(head.read(), stream)
    while count:
        values = arrays.read_values(stream, header, (min(count, 1 + _BLOCK_BYTES // (16 * n * k)), n, k))
        p = (hints.p or infer_phases(values, _ROUNDING)) if np.isfinite(values).all() else None
        exponents, distance = nearest_roots(values, p) if p else (values, np.ones(1))
        if not p or distance.max() > _ROUNDING:
            fields = {"descr": header.dtype.str, "fortran_order": False, "shape": (count, n, k)}
            np.lib.format.write_array_header_1_0(again := io.BytesIO(), fields)
            return Rest(rejoined(again.getvalue() + values.tobytes(), stream), 1)
        exponents, count = exponents.astype(exponent_type(p)), count - len(values)
        del values, distance
        for block in (
            [blocks.Block(exponents, p, [None] * len(exponents))] if hints.p else _by_least_phases(exponents, p)
        ):
            yield _stack(block, "a NumPy array", source, [None] * len(block.exponents))
    return Rest(rejoined(more, stream), 0) if (more := stream.read(1)) else None


def quick_stacks(stream: BinaryIO, hints: Hints, source: str) -> Generator[Stack, None, Rest | None]:
    """The regular blocks at the start of a stream. Returns what is left, if anything."""
    start, stream = peeked(stream)
    if hints == Hints(hints.p, hints.codes_in and "columns"):
        if start.startswith(arrays.MAGIC):
            return (yield from _npy_stacks(stream, hints, source))
        for name, layout in _LAYOUTS.items():
            if layout.start.match(start):
                return (yield from _text_stacks(stream, name, hints, source))
    return Rest(stream, 1)
