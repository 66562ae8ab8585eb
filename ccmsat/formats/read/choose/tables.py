"""The layout of plain lines: where one table ends, and what its titles and margins are.

A line is passed over as a title or header only if it comes before the data and could not be a row with a slip in it.
A *margin* is a header that counts the columns, or a first column that numbers or names the rows. Whatever is passed
over is named in the grid's notes.
"""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ccmsat.errors import InputError
from ccmsat.formats.numbers import parse_number
from ccmsat.formats.read.grid import Grid, Line, Row, codes_of, grid_of, is_wide
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.parse.data import strings, tables
from ccmsat.formats.read.parse.data.tables import COLUMN_BLOCK, cells_in, delimiter_of, is_heading

_INDEX_TITLE = re.compile(
    r"|#|n|i|k|t|id|idx|ind|index|row|no\.?|nr\.?|pos|position|chip|sample|unnamed.*", re.IGNORECASE
)
_ROW_NAME = re.compile(r"[^\W\d][\w ]*")


def _counts_up(cells: list[str]) -> bool:
    return any(all(cell in (f"{i}", f"{i}.0") for i, cell in enumerate(cells, first)) for first in (0, 1))


def _cannot_be_data(count: list[str], others: list[list[str]], hints: Hints) -> bool:
    """Whether cells that count 0, 1, 2, ... are out of place among the others, or are no exponents."""
    top = float(count[-1])
    if hints.entries == "exponents":
        numbers = filter(None, (parse_number(cell) for cells in others for cell in cells))
        return top >= (hints.p or 0) and all(abs(value) < (hints.p or 0) for value, _ in numbers)
    if any("-" in cell or "j" in cell or "i" in cell for cells in others for cell in cells):
        return top > 1
    return hints.p is not None and top >= hints.p


def _has_header(rows: list[Row], titled: bool, delimited: bool, hints: Hints, notes: list[str]) -> bool:
    """Whether the first row is a header, as pandas writes one. Refuses where that cannot be told."""
    line, top = rows[0]
    if titled or len(rows) < 2:
        return False
    if hints.header is not None:
        return hints.header
    if top[:2] == ["", "0"] and _counts_up(top[1:]):
        return True
    if len(top) < 2 or not _counts_up(top):
        return False
    if _cannot_be_data(top, [cells for _, cells in rows[1:]], hints):
        return True
    if hints.p and delimited and top[0] == "0" and not hints.entries:
        raise InputError(
            f"line {line}: ambiguous: add --header if this row is one, as pandas writes it, else --no-header"
        )
    notes += [f"line {line} as data (add --header if it is one)"] * bool(hints.p or hints.entries)
    return False


def _has_index(rows: list[Row], header: list[str] | None, hints: Hints, notes: list[str]) -> bool:
    first = [cells[0] for _, cells in rows]
    if len(rows) < 2 or not _counts_up(first):
        return False
    if header and (len(header) < len(rows[0][1]) or _INDEX_TITLE.fullmatch(header[0])):
        return True
    if _cannot_be_data(first, [cells[1:] for _, cells in rows], hints):
        return True
    notes += ["the first column as a code (delete it if it numbers the rows)"] * (len(rows) > 2 or first[0] == "1")
    return False


def _without_margins(
    rows: list[Row], header: list[str] | None, delimited: bool, hints: Hints, notes: list[str]
) -> tuple[list[Row], tuple[str, ...]]:
    """The rows that hold data, and their names if they have any. `header` is the line of words above them."""
    header = header if header and len(header) > 1 and 0 <= len(rows[0][1]) - len(header) <= (not delimited) else None
    if _has_header(rows, header is not None, delimited, hints, notes):
        notes.append(f"line {rows[0][0]} as a header")
        header, rows = rows[0][1], rows[1:]
    if min(len(cells) for _, cells in rows) < 2:
        return rows, ()
    names = tuple(cells[0] for _, cells in rows)
    if len(rows) > 1 and all(_ROW_NAME.fullmatch(name) and not parse_number(name) for name in names):
        notes.append("the first column as names")
    elif _has_index(rows, header, hints, notes):
        notes.append("the first column as row numbers")
        names = ()
    else:
        return rows, ()
    return [(number, cells[1:]) for number, cells in rows], names


def _are_row_codes(rows: list[Row], hints: Hints) -> bool:
    """Whether rows of unequal lengths are long codes, with at least two of each length."""
    lengths = Counter(len(cells) for _, cells in rows)
    long = hints.codes_in == "rows" or (hints.codes_in is None and is_wide(min(lengths.values()), max(lengths)))
    return len(lengths) > 1 and min(lengths.values()) > 1 and long and not hints.pad


def _numbers(lines: list[Line], heading: str | None, hints: Hints, notes: list[str]) -> list[Grid]:
    labels, texts = zip(*(strings.split_label(text) for _, text in lines), strict=True)
    if labelled := all(labels):
        lines = [(number, text) for (number, _), text in zip(lines, texts, strict=True)]
    delimiter = delimiter_of(lines)
    form = tables.DELIMITERS[delimiter] if delimiter else "a blank-separated table"
    rows = tables.without_empty_edges(tables.rows_of(lines, delimiter), notes)
    if hints.pad:  # A spreadsheet fills the row of a short code up with empty cells.
        rows = [(line, cells[: max((i for i, cell in enumerate(cells, 1) if cell), default=1)]) for line, cells in rows]
    if not labelled:
        header = cells_in(heading, delimiter, lines[0][0]) if heading else None
        rows, labels = _without_margins(rows, header, delimiter is not None, hints, notes)
    symbols = set().union(*(cells for _, cells in rows))
    if symbols <= strings.SIGNS.keys() and symbols & {"+", "-"}:
        rows = [(number, [strings.SIGNS[cell] for cell in cells]) for number, cells in rows]
        notes += ["j as -i"] * ("j" in symbols)
    if labelled or _are_row_codes(rows, hints):
        names = labels or [""] * len(rows)
        return [replace(grid_of([row], form), flat=True, name=name) for row, name in zip(rows, names, strict=True)]
    grid = (codes_of if hints.pad else grid_of)(rows, form)
    codes_in = grid.codes_in or ("rows" if labels and len(rows[0][1]) > len(rows) else None)
    return [replace(grid, flat=len(rows) == 1, codes_in=codes_in)]


def _string(line: strings.Words, hints: Hints) -> Grid:
    """A line of several equally long words is a set."""
    lengths = set(map(len, line.words))
    is_set = len(line.words) > 1 and max(lengths) > 1 and (len(lengths) == 1 or hints.pad) and hints.codes_in is None
    return line.as_set() if is_set else line.as_code()


def _paragraphs(lines: list[Line], gaps: list[int], hints: Hints) -> list[list[Line]]:
    """The lines parted at headings, and at empty lines if each part has several long rows or a width of its own."""
    parts = [list(part) for _, part in groupby(lines, lambda line: bisect(gaps, line[0]))] if gaps else [lines]
    is_plain = not any(COLUMN_BLOCK.fullmatch(text) or strings.is_sign_line(text) for _, text in lines[:5])
    if len(parts) == 1 or min(map(len, parts)) < 2 or not is_plain:
        return [lines]
    delimiter = delimiter_of(lines)
    widths = [len(cells_in(part[-1][1], delimiter, part[-1][0])) for part in parts]
    titled = all(is_heading(part[0][1]) for part in parts)
    long = hints.codes_in == "rows" or (not hints.codes_in and all(map(is_wide, map(len, parts), widths)))
    return parts if titled or long or (len(set(widths)) > 1 and not hints.pad) else [lines]


def _first_row(lines: list[Line], hints: Hints) -> int:
    """How many lines are headings."""
    start = next((i for i, (_, text) in enumerate(lines) if not is_heading(text) or COLUMN_BLOCK.fullmatch(text)), -1)
    if start < 0:
        raise InputError(
            f"line {lines[0][0]}: found no matrix, only text such as {lines[0][1].strip()[:40]!r}; "
            "write the codes out, such as a = [1 1 1 -1] or one ++-+ a line"
        )
    if start and not hints.header and (delimiter := delimiter_of(lines[start:])):
        above, first = (cells_in(text, delimiter, number) for number, text in lines[start - 1 : start + 1])
        start -= len(above) == len(first) and any(map(parse_number, above))  # A row with a word in it is no header.
    return start


def _grids(lines: list[Line], gaps: list[int], hints: Hints) -> list[Grid]:
    start, later_notes = _first_row(lines, hints), list[str]()
    body, notes = lines[start:], [f"line {number} as a heading" for number, _ in lines[:start][:5]]
    if COLUMN_BLOCK.fullmatch(body[0][1]):
        grids = [grid_of(tables.side_by_side(body), "a MATLAB display")]
        grids[0].flat = len(grids[0].values) == 1
    elif strings.is_sign_line(body[0][1]) or strings.is_digit_line(body[0][1]):
        titles = {number for number, text in body if tables.is_inner_title(text)}
        notes += [f"line {number} as a heading" for number in sorted(titles)[:5]]
        found = strings.read_strings([line for line in body if line[0] not in titles], sorted([*gaps, *titles]))
        grids = [_string(line, hints) for line in found]
    else:
        inner = [gap for gap in gaps if body[0][0] < gap < body[-1][0]]
        notes += [f"empty line {gap} as no break (write '# {tables.NEXT_MATRIX}' for one)" for gap in inner[:1]]
        grids = _numbers(body, lines[start - 1][1] if start else None, hints, later_notes)
    return [replace(grid, notes=[*notes, *grid.notes, *later_notes]) for grid in grids]


def grids_in(table: tables.Table, hints: Hints) -> Iterator[Grid]:
    """The matrices and vectors that some lines hold."""
    for paragraph in _paragraphs(table.lines, table.gaps, hints):
        for grid in (grids := _grids(paragraph, table.gaps, hints)):
            stays_flat = grid.flat and len(grids) > 1
            grid.heed(table.remark)
            yield replace(grid, name=grid.name or table.name, flat=grid.flat or stays_flat, section=table.section)
