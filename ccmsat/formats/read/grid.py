"""A matrix as it stands in a file, before anyone decides what its numbers mean."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

import numpy as np

from ccmsat.algebra.size import MAX_ENTRIES
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.numbers import parse_number
from ccmsat.words import counted

MAX_NESTING = 8
_LISTED = 8

Line = tuple[int, str]
"""A line's number and its text."""
Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells."""
_STATEMENT = r"p\s*=\s*[0-9]{1,6}|values|exponents|[01] is \+1|codes in (?:rows|columns)"
_ORBIT = re.compile(r"(?:^|[#,] )\s*orbit(?: size)?[ =:]+([0-9]{1,4000})\s*(?:$|[,;])")
_REMARK = re.compile(rf'\s*((?:(?:{_STATEMENT})[\s,;"]*){{1,3}})(?:#.*)?')


@dataclass
class Grid:
    """Numbers in rows, and what the file says about them."""

    values: np.ndarray
    form: str
    """The notation, in words."""
    lines: Sequence[int] = ()
    """The line of each row, in a text file."""
    decimals: int = 0
    """The most digits after a decimal point."""
    p: int | None = None
    entries: str | None = None
    """`values` or `exponents`, if the file settles that."""
    likely: str | None = None
    """The same, if the notation only suggests it."""
    codes_in: str | None = None
    """`rows` or `columns`, if the file shows which."""
    flat: bool = False
    """Whether this is a lone vector, which is more likely a code than K codes of length 1."""
    remarked: bool = False
    notes: list[str] = field(default_factory=list)
    name: str = ""
    """The variable or label, if there is one."""
    places: tuple[int, ...] = ()
    """Numbers of the line, paragraph and block that a vector stands in. Sets may end where one changes."""
    section: int = 0
    """How many times the file has said `next matrix` before. No set reaches across that."""
    padding: np.ndarray | None = None
    """Which entries only fill a short code up."""
    ragged: str = ""
    """The refusal of that padding, unless the user wants it."""
    is_memory: bool = False
    """Whether the rows are the words of a memory, which may be codes or chips."""
    orbit_size: object = None
    """As the file states it."""

    @property
    def is_bits(self) -> bool:
        """Whether the notation suggests bits, of either polarity."""
        return self.likely in ("bits", "inverted bits")

    def heed(self, remark: str | None) -> "Grid":
        """Take in a remark. One on the entries also says that the grid is a whole matrix as it stands."""
        if orbit := _ORBIT.search(remark or ""):
            self.orbit_size = int(orbit[1])
        for statement in re.findall(_STATEMENT, remark or ""):
            if statement.startswith("codes in"):
                self.codes_in = statement.split()[-1]
                self.flat &= self.codes_in == "rows"
            elif statement.endswith("+1"):
                self.likely = "bits" if statement[0] == "0" else "inverted bits"
            elif statement in ("values", "exponents"):
                self.entries, self.flat, self.remarked = statement, False, statement == "values"
            else:
                self.p, self.flat, self.remarked = int(statement.partition("=")[2]), False, True
        return self

    def place(self, row: int, column: int | None = None) -> str:
        """Where an entry stands, for a message."""
        where = f"line {self.lines[row]}" if self.lines else f"row {row + 1}"
        if self.lines and self.lines.count(self.lines[row]) > 1 and column is not None:
            where += f", row {row + 1}"
        return where if column is None else f"{where}, entry {column + 1}"


@dataclass(frozen=True)
class Unread:
    """Something in a file that gives no grid."""

    name: str
    why: str
    line: int | None = None
    refusal: str | None = None
    """The error to raise if it may be meant as a code: if it is asked for, or nothing else is found."""
    size: int = 0
    """It is also taken to be meant if it has as many entries as an array that is read; -1 means always."""
    is_empty_list: bool = False


@dataclass(frozen=True)
class Change:
    """A statement that assigns to a variable, or to part of one."""

    name: str
    line: int
    by_literal: bool = False


class Open:
    """What a parser yields where the layout depends on the hints. `choose.layout` makes grids of it."""


Found = Grid | Unread | Change


def is_wide(rows: int, columns: int) -> bool:
    """Whether the columns could be doubted to be the codes."""
    return columns > 2 * rows


def require_small(count: int, where: str) -> None:
    """Refuse a matrix with too many entries."""
    if count > MAX_ENTRIES:
        raise TooLargeError(f"{where}: a matrix is past the limit of {MAX_ENTRIES:,} entries; keep each set apart")


def remark_in(comment: str) -> str | None:
    """The remarks `p=4`, `values`, `exponents`, `0 is +1` and `codes in rows`, if that is what a comment says.

    An orbit size, as `classify` notes it, is one more.
    """
    remarks = [match[1]] if (match := _REMARK.fullmatch(comment)) else []
    if "orbit" in comment and (orbit := _ORBIT.search(comment)):
        remarks.append(f"orbit {orbit[1]}")
    return ", ".join(remarks) or None


def raggedness(lengths: Iterable[tuple[int, int]], what: str = "row") -> str:
    """Given each row's line and length, the refusal of rows of different lengths; empty if they are alike."""
    rows = list(lengths)
    for index, (line, length) in enumerate(rows, 1):
        if length != rows[0][1]:
            return (
                f"line {line}: ragged: {what} {index} has {counted(length, 'entry')}, but {what} 1 has {rows[0][1]}; "
                "mend it, or add --pad if these are codes of unequal lengths"
            )
    return ""


def require_rectangle(lengths: Iterable[tuple[int, int]], what: str = "row") -> None:
    """Refuse such rows."""
    if refusal := raggedness(lengths, what):
        raise InputError(refusal)


def _parsed(rows: Sequence[Row]) -> dict[str, tuple[complex, int]]:
    """Each distinct cell's value and decimals."""
    known = {cell: parse_number(cell) for cell in set().union(*(cells for _, cells in rows))}
    for line, cells in rows if None in known.values() else ():
        for index, cell in enumerate(cells, 1):
            if known[cell] is None:
                fault = f"{cell[:40]!r} is not a number" if cell else "it is empty"
                raise InputError(f"line {line}, entry {index}: {fault}; write a value such as -1, 1i or 0.5+0.866i")
    return {cell: number for cell, number in known.items() if number}


def grid_of(rows: Sequence[Row], form: str) -> Grid:
    """Parse rows of cells."""
    require_rectangle((line, len(cells)) for line, cells in rows)
    known = _parsed(rows)
    bare = {cell.lstrip("+-") for cell in known}
    if {"i", "j"} <= bare:
        line = next(line for line, cells in rows if any(cell.lstrip("+-") == "j" for cell in cells))
        raise InputError(f"line {line}: ambiguous: beside i, a bare j may mean i or -i; write 1j or -1j")
    value_of = {cell: value for cell, (value, _) in known.items()}
    values = np.fromiter(map(value_of.get, chain.from_iterable(cells for _, cells in rows)), complex)
    lines = [line for line, _ in rows]
    grid = Grid(values.reshape(len(rows), -1), form, lines, max(digits for _, digits in known.values()))
    grid.notes += ["j as +i"] * ("j" in bare)
    return grid


def codes_of(rows: Sequence[Row], form: str) -> Grid:
    """Like `grid_of`, but rows of unequal lengths are codes, which are padded for now."""
    if not (ragged := raggedness((line, len(cells)) for line, cells in rows)):
        return grid_of(rows, form)
    return replace(joined_vectors([grid_of([row], form) for row in rows]), ragged=ragged)


def _agreed(vectors: Sequence[Grid], part: str) -> Any:
    if len(stated := {getattr(vector, part) for vector in vectors} - {None}) > 1:
        raise InputError(f"the codes differ in {part} ({' and '.join(sorted(map(str, stated)))}); write them alike")
    return stated.pop() if stated else None


def joined_vectors(vectors: Sequence[Grid]) -> Grid:
    """Vectors as the codes of one matrix. Short ones are filled up with a copy of their last entry, and marked."""
    if len(vectors) == 1:
        return vectors[0]
    lengths = np.array([vector.values.size for vector in vectors])
    require_small(len(vectors) * int(lengths.max()), vectors[0].place(0))
    values = np.array([np.pad(v.values.ravel(), (0, lengths.max() - v.values.size), "edge") for v in vectors])
    form = vectors[0].form + ", one code a vector" * (not vectors[0].form.endswith("a line"))
    lines = [vector.lines[0] for vector in vectors] if all(vector.lines for vector in vectors) else []
    grid = Grid(values, form, lines, max(vector.decimals for vector in vectors), codes_in="rows")
    grid.p, grid.entries, grid.likely = (_agreed(vectors, part) for part in ("p", "entries", "likely"))
    grid.notes = list(dict.fromkeys(note for vector in vectors for note in vector.notes))
    if lengths.min() < lengths.max():
        grid.padding = np.arange(lengths.max()) >= lengths[:, None]
        grid.notes.append(f"lengths {listed(lengths)} padded with zeros")
    return grid


def listed(items: Iterable[object]) -> str:
    """The first few items, for a message."""
    texts = [str(item) for item in items]
    return ", ".join(texts[:_LISTED]) + (f" and {len(texts) - _LISTED} more" if len(texts) > _LISTED else "")
