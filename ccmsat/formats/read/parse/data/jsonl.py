"""JSON objects with `p` and `exponents`: one a line, as ccmsat writes them, or a whole file reformatted."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from ccmsat.disk.textfile import MAX_LINE
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.names import JSONL_VERSION
from ccmsat.formats.read.grid import MAX_NESTING, Grid, Line, require_rectangle, require_small


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise ValueError("a key stands twice")
    return record


FORM = "JSON Lines"
DECODER = json.JSONDecoder(object_pairs_hook=_unique_keys)


def stated_phases(record: Any, number: int) -> int:
    """The p of a record, once its keys and version are seen to be right."""
    if not isinstance(record, dict) or "exponents" not in record or "p" not in record:
        raise InputError(
            f"line {number}: expected a JSON object with 'p' and 'exponents'; add them, or delete the line"
        )
    if (version := record.get("version", JSONL_VERSION)) != JSONL_VERSION:
        raise InputError(f"line {number}: format version {version!r}, not {JSONL_VERSION}; upgrade ccmsat")
    if type(p := record["p"]) not in (int, float) or not 2 <= p < 1e9 or p % 1:
        raise InputError(f"line {number}: 'p' must be a whole number of at least 2, not {str(p)[:40]!r}")
    return int(p)


def states_columns(record: dict[str, Any], n: int, k: int, number: int) -> bool:
    """Whether a record with N rows of K exponents is in our layout, which has the codes in columns."""
    if (record.get("n", n), record.get("k", k)) != (n, k):
        raise InputError(f"line {number}: 'n' and 'k' do not fit the {n} x {k} exponents; write N rows of K")
    return bool(record.keys() & {"version", "n", "k", "orbit_size"})


def _grid(record: Any, number: int) -> Grid:
    p, rows = stated_phases(record, number), record["exponents"]
    if not (isinstance(rows, list) and rows and all(isinstance(row, list) and row for row in rows)):
        raise InputError(f"line {number}: 'exponents' must be a list of rows")
    require_rectangle((number, len(row)) for row in rows)
    require_small(len(rows) * len(rows[0]), f"line {number}")
    if not all(type(e) in (int, float) and abs(e) < 1e15 for row in rows for e in row):
        raise InputError(f"line {number}: 'exponents' must hold whole numbers")
    grid = Grid(np.array(rows, float), FORM, [number] * len(rows), p=p, entries="exponents")
    grid.codes_in = "columns" if states_columns(record, len(rows), len(rows[0]), number) else None
    grid.orbit_size = record.get("orbit_size")
    return grid


def _values(text: str, number: int) -> Iterator[Grid]:
    """The matrices in one or more JSON values; `number` is the line on which the text starts."""
    position = 0
    while (position := json.decoder.WHITESPACE.match(text, position).end()) < len(text):  # type: ignore[attr-defined]
        try:
            value, end = DECODER.raw_decode(text, position)
        except json.JSONDecodeError as error:
            raise InputError(f"line {number + error.lineno - 1}: not valid JSON: {error.msg}; mend it") from None
        except ValueError as error:
            raise InputError(f"line {number}: not valid JSON: {str(error)[:60]}; mend it") from None
        except RecursionError:
            raise TooLargeError(
                f"line {number}: brackets are nested past the limit of {MAX_NESTING}; flatten them"
            ) from None
        for record in value if isinstance(value, list) else [value]:
            yield _grid(record, number)
        position = end


def read_json(lines: Iterable[Line]) -> Iterator[Grid]:
    """Stream the lines if the first is an object by itself; else read the file as one text."""
    lines = iter(lines)
    first = next(line for line in lines if line[1].strip())
    if first[1].lstrip().startswith("{") and first[1].rstrip().endswith("}"):
        for number, text in chain([first], lines):
            yield from _values(text, number)
        return
    texts, length = [], 0
    for number, text in chain([first], lines):
        texts.append(text)
        if (length := length + len(text) + 1) > MAX_LINE:
            raise TooLargeError(f"line {number}: JSON is limited to {MAX_LINE:,} characters; write one object a line")
    yield from _values("\n".join(texts), first[0])
