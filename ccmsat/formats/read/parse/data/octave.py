"""Octave's text format, in which comments give each variable's name and type."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Found, Line, Row, Unread, grid_of, require_small

FIELD = re.compile(r"[#%] (name|type|ndims): (.*)")
_COMPLEX = re.compile(r"\(([^(),]+),([^(),]+)\)")
_MATRIX = re.compile(r"(?:global )?(?:float )?(?:complex )?matrix")


def _variable(fields: dict[str, str], rows: list[Row], line: int, scope: int) -> Found:
    name, kind = fields["name"].replace("<cell-element>", f"cell{{{line}}}"), fields.get("type", "")
    if _MATRIX.fullmatch(kind) and rows and "ndims" not in fields:
        grid = grid_of(rows, "an Octave variable")
        grid.name, grid.flat, grid.places = name, 1 in grid.values.shape, (scope,) * 3
        return grid
    refusal = (
        f"line {line}: Octave's {kind[:40]} is not read in this layout; save with -v7" if "matrix" in kind else None
    )
    return Unread(name, kind[:40] or "no type", line, refusal, -1 if refusal else 0)


def read_octave(lines: Iterable[Line]) -> Iterator[Found]:
    """Each variable. The members of a cell or struct count as variables of their own."""
    fields: dict[str, str] = {}
    rows: list[Row] = []
    start = count = scope = 0
    for number, text in chain(lines, [(0, "# name: ")]):
        if match := FIELD.fullmatch(text.lstrip()):
            if match[1] == "name":
                if fields.get("type") in ("cell", "struct", "scalar struct"):
                    scope += 1
                elif "name" in fields:
                    yield _variable(fields, rows, start, scope)
                fields, rows, start, count = {}, [], number, 0
            fields[match[1]] = match[2].strip()
        elif text.strip() and not text.lstrip().startswith(("#", "%")):
            if not fields:
                raise InputError(f"line {number}: numbers stand before the first '# name:'; save the file again")
            rows.append((number, _COMPLEX.sub(r"\1+\2i", text).split()))
            require_small(count := count + len(rows[-1][1]), f"line {number}")
