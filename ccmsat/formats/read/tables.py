"""Plain lines: CSV, TSV and blank-separated tables, pasted MATLAB displays, and lines of signs or bits.

A line is passed over as a title or header only if it comes before the data and could not be a row with a
slip in it. Whatever is passed over is named in the grid's notes.
"""

import csv
import re
from collections.abc import Iterable, Iterator

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Grid, Line, Row, grid_of, remark_in, require_small
from ccmsat.formats.read.numbers import parse_number, split_blanks
from ccmsat.formats.read.signs import SIGNS, is_digit_line, is_sign_line, read_codes

_DELIMITERS = {"\t": "TSV", ";": "CSV with semicolons", "|": "a table with bars", ",": "CSV"}
_COLUMN_BLOCK = re.compile(r"\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*")
_NO_VALUE = re.compile(r"nan|inf|n/?a|null|none|true|false|#.*", re.IGNORECASE)
_LONG_WORD = re.compile(r"(?<![^\W\d_])(?!exp\b|sqrt\b)[^\W\d_]{3,}")
_SHORT_NAME = re.compile(r'[\s,;|"]*[^\W\d_]\w{0,5}(?:$|[\s,;|":=])')
_BEGINS_WITH_VALUE = re.compile(r'[\s"]*[-+]?(?:[01](?:\.\d*)?[ij]?|[ij])[\s,;|"]')
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_NEXT_MATRIX = "next matrix"


def _cells(text: str, delimiter: str | None, number: int) -> list[str]:
    if delimiter is None:
        return [cell.strip('"') for cell in split_blanks(text)]
    try:
        cells = (
            next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            if '"' in text
            else text.split(delimiter)
        )
    except csv.Error as error:
        raise InputError(f"line {number}: {error}") from None
    return [_DECIMAL_COMMA.sub(".", cell.strip()) if "," in cell else cell.strip() for cell in cells]


def _is_heading(text: str) -> bool:
    """Whether a line is words without numbers, or starts with a long word and is not mostly numbers."""
    words = [word for word in re.split(r"[\s,;|\"]+", text[:2000]) if word]
    numbers = sum(parse_number(word) is not None or word in ("+", "-") for word in words)
    if is_sign_line(text) or is_digit_line(text) or any(_NO_VALUE.fullmatch(word) for word in words):
        return False
    if _LONG_WORD.search(text[:2000]) and not _BEGINS_WITH_VALUE.match(text):
        return 2 * numbers <= len(words) + _LONG_WORD.subn("", text[:2000])[1] - 1
    return numbers == 0 and bool(_SHORT_NAME.match(text))


def _delimiter(lines: list[Line]) -> str | None:
    """The first delimiter that parts cells in most of the first rows, or None for blanks."""
    sample = [text.strip() for _, text in lines[:50]]
    for delimiter in _DELIMITERS:
        if 2 * sum(delimiter in text for text in sample) >= len(sample):
            if delimiter == ";" and all(text.find(";") in (-1, len(text) - 1) and " " in text for text in sample):
                return None
            return delimiter
    return None


def _without_empty_edges(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop the columns at either side that are empty throughout."""
    filled = [[index for index, cell in enumerate(cells) if cell] for _, cells in rows]
    start, stop = min(f[0] for f in filled if f), max(f[-1] for f in filled if f) + 1
    notes += ["an empty column left out"] * (start > 0 or len(rows[0][1]) > stop)
    return [(number, cells[start:stop]) for number, cells in rows]


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(i) for i in range(first, first + len(cells))] for first in (0, 1))


def _without_numbering(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop a header and an index that count 0, 1, 2, ..., as pandas writes them, where they cannot be data."""
    header = rows[0][1]
    signed = any("-" in cell or "j" in cell for _, cells in rows[1:] for cell in cells)
    indexed = len(rows) > 1 and header[:2] == ["", "0"] and _counts_up([cells[0] for _, cells in rows[1:]])
    if indexed or (signed and len(header) > 1 and header != ["0", "1"] and _counts_up(header)):
        notes.append(f"line {rows[0][0]} as a header")
        rows = rows[1:]
    index = [cells[0] for _, cells in rows]
    if min(len(cells) for _, cells in rows) > 1 and (indexed or (signed and len(rows) > 2)) and _counts_up(index):
        notes.append("the first column as row numbers")
        rows = [(number, cells[1:]) for number, cells in rows]
    return rows


def _side_by_side(lines: list[Line]) -> list[Row]:
    """The rows of a MATLAB display that is wrapped under `Columns 1 through 4`."""
    blocks: list[list[Row]] = []
    for number, text in lines:
        if _COLUMN_BLOCK.fullmatch(text):
            blocks.append([])
        else:
            blocks[-1].append((number, split_blanks(text)))
    if len({len(block) for block in blocks}) > 1 or not blocks[0]:
        raise InputError(f"line {lines[-1][0]}: ragged: the blocks of columns have different numbers of rows")
    return [(pieces[0][0], [cell for _, cells in pieces for cell in cells]) for pieces in zip(*blocks, strict=True)]


def _table(lines: list[Line], notes: list[str]) -> Grid:
    if _COLUMN_BLOCK.fullmatch(lines[0][1]):
        return grid_of(_side_by_side(lines), "a MATLAB display")
    if is_sign_line(lines[0][1]) or is_digit_line(lines[0][1]):
        return read_codes(lines)
    delimiter, rows, count = _delimiter(lines), [], 0
    for number, text in lines:
        require_small(count + (text.count(delimiter) if delimiter else len(text.split())), f"line {number}")
        rows.append((number, _cells(text if delimiter else text.rstrip("; "), delimiter, number)))
        count += len(rows[-1][1])
    rows = _without_numbering(_without_empty_edges(rows, notes), notes)
    symbols = {cell for _, cells in rows for cell in cells}
    if symbols <= SIGNS.keys() and symbols & {"+", "-"}:
        rows = [(number, [SIGNS[cell] for cell in cells]) for number, cells in rows]
        notes += ["j as -i"] * ("j" in symbols)
    grid = grid_of(rows, _DELIMITERS[delimiter] if delimiter else "a blank-separated table")
    grid.flat = len(rows) == 1
    return grid


def _grid(lines: list[Line], remark: str | None, gaps: list[int]) -> Grid:
    start = 0
    while start < len(lines) and _is_heading(lines[start][1]) and not _COLUMN_BLOCK.fullmatch(lines[start][1]):
        start += 1
    if start == len(lines):
        raise InputError(f"line {lines[0][0]}: found no matrix, only text such as {lines[0][1].strip()[:40]!r}")
    if start and (delimiter := _delimiter(lines[start:])):
        above, first = (_cells(text, delimiter, number) for number, text in lines[start - 1 : start + 1])
        start -= len(above) == len(first) and any(map(parse_number, above))  # A row with a word in it is no header.
    notes = [f"line {number} as a heading" for number, _ in lines[:start][:5]]
    grid = _table(lines[start:], notes)
    if inner := [gap for gap in gaps if lines[start][0] < gap < lines[-1][0] and grid.form != "a MATLAB display"]:
        notes.append(f"empty line {inner[0]} as no break")
    grid.notes = notes + grid.notes
    return grid.heed(remark)


def read_tables(lines: Iterable[Line]) -> Iterator[Grid]:
    """The table in plain lines; or several, parted by the comment `# next matrix`."""
    block: list[Line] = []
    gaps: list[int] = []
    remark = None
    for number, line in lines:
        text, *comments = re.split(r"(?:^|(?<=\s))[#%](?![A-Z/]{3})", line, maxsplit=1)
        comment = "".join(comments).strip(' ,;\t"')
        if comment == _NEXT_MATRIX and block:
            yield _grid(block, remark, gaps)
            block, gaps, remark = [], [], None
        remark = remark_in(comment) or remark
        if text.strip(' \t,;|"'):
            block.append((number, text))
            require_small(len(block), f"line {number}")
        elif block and not comments and len(gaps) < 100:
            gaps.append(number)
    if block:
        yield _grid(block, remark, gaps)
