"""Literals among the statements of a program, or behind labels in prose. Nothing is evaluated.

A literal counts only if it stands alone or is plainly assigned. Anything else around it, such as a transpose, a factor
or a function, could change its meaning.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from math import prod

from ccmsat.errors import InputError
from ccmsat.formats.numbers import parse_number, split_blanks
from ccmsat.formats.read.grid import Change, Found, Grid, Line, Unread
from ccmsat.formats.read.parse.programs.comments import STRING, code_lines
from ccmsat.formats.read.parse.programs.literals import grids_of
from ccmsat.formats.read.parse.programs.statements import (
    Statement,
    changed_names,
    label_in,
    read_statements,
    stands_free,
)

_SAMPLE = 64
ABOUT_ONE = 1.1
_SLIP = re.compile(r"[-+\d.ij]*\d[-+\d.ij]*")
_LOOSE_NUMBERS = re.compile(r"\s*(?:[\w ]{1,30}[:=])?([-+\d\s,.ij]{5,})")


def unit_share(cells: Iterable[str]) -> float:
    """What share of the first cells could be entries of a code, or such entries mistyped."""
    sample = [(cell, parse_number(cell)) for cell in islice(cells, _SAMPLE)]
    fitting = [abs(number[0]) < ABOUT_ONE if number else bool(_SLIP.fullmatch(cell)) for cell, number in sample]
    return sum(fitting) / max(1, len(sample))


def shaped(grid: Grid, dimensions: list[str]) -> Grid:
    """C lets a flat list fill an array of two dimensions."""
    if grid.flat and len(dimensions) > 1:
        shape = [int(d) for d in dimensions if d.strip().isdecimal()]
        if len(dimensions) != 2 or len(shape) != 2 or prod(shape) != grid.values.size:
            raise InputError(f"{grid.place(0)}: a flat list fills an array of rows; put braces around each row")
        grid.values, grid.flat, grid.lines = grid.values.reshape(shape), False, [grid.lines[0]] * shape[0]
    return grid


def _found_in(statement: Statement, index: int) -> Iterator[Found]:
    literal, line = statement.literals[index], statement.literals[index].opener.line
    before, after = statement.texts[index : index + 2]
    label = label_in(before, first=index == 0)
    name = label.name if label else statement.target()
    code_like = unit_share(literal.cells()) > 0.5
    try:
        grids = [shaped(grid, label.dimensions if label else []) for grid in grids_of(literal)]
    except InputError as error:
        yield Change(name, line)
        yield Unread(name, "no plain numbers", line, str(error), -1 if code_like else 0)
        return
    if label and not statement.in_call[index] and stands_free(after, grids[0]):
        yield Change(name, line, by_literal=True)
        for grid in grids:
            grid.name, grid.places = name, statement.places
            yield grid.heed(statement.remark)
        return
    beside = " ".join((after if label and after.strip() else before).split())[-40:]
    advice = (
        "for a transpose use --codes-in" if after.lstrip().startswith(("'", ".'", ".T")) else "write the values out"
    )
    refusal = f"line {line}: cannot read {beside!r} beside a matrix; {advice}"
    is_argument = statement.in_call[index] and not name
    size = 0 if is_argument or not code_like else grids[0].values.size if grids[0].flat else -1
    yield Change(name, line)
    yield Unread(name, "part of an expression", line, refusal, size)


def _without_literal(statement: Statement) -> Iterator[Found]:
    text = re.sub(STRING, " ", statement.texts[0])
    if (loose := _LOOSE_NUMBERS.fullmatch(text)) and len(cells := split_blanks(loose[1].replace(",", " "))) > 2:
        refusal = f"line {statement.line}: numbers stand outside brackets; bracket them"
        yield Unread(statement.target(), "no brackets", statement.line, refusal, -(unit_share(cells) > 0.5))
    elif name := statement.target():
        yield Unread(name, "no array", statement.line)


def read_source(lines: Iterable[Line], head: Iterable[str]) -> Iterator[Found]:
    """All arrays in a text, and all statements that may change one. `head` holds the first lines."""
    for statement in read_statements(code_lines(lines, head)):
        if statement.defines():
            continue
        yield from (Change(name, statement.line) for name in changed_names(statement))
        for index in range(len(statement.literals)):
            yield from _found_in(statement, index)
        if not statement.literals:
            yield from _without_literal(statement)
