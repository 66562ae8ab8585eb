"""Plain lines: CSV, TSV and blank-separated tables, pasted MATLAB displays, and lines of signs or bits.

This finds their cells and headings. Where a table ends, and what its margins are, is for `choose.tables` to say.
"""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from ccmsat.errors import InputError
from ccmsat.formats.numbers import parse_number, split_blanks
from ccmsat.formats.read.grid import Line, Open, Row, remark_in, require_small
from ccmsat.formats.read.parse.data.strings import is_digit_line, is_sign_line, split_label
from ccmsat.formats.read.parse.programs.comments import live_lines

DELIMITERS = {"\t": "TSV", ";": "CSV with semicolons", "|": "a table with bars", ",": "CSV"}
COLUMN_BLOCK = re.compile(r"\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*")
_NO_VALUE = re.compile(r"nan|inf|n/?a|null|none|true|false|#.*", re.IGNORECASE)
_LONG_WORD = re.compile(r"(?<![^\W\d_])(?!exp\b|sqrt\b)[^\W\d_]{3,}")
_SHORT_NAME = re.compile(r'[\s,;|"]*[^\W\d_]\w{0,5}(?:$|[\s,;|":=])')
_BEGINS_WITH_VALUE = re.compile(r'[\s"]*[-+]?(?:[01](?:\.\d*)?[ij]?|[ij])[\s,;|"]')
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
NEXT_MATRIX = "next matrix"
_COMMENT = re.compile(r"(?:^|(?<=\s))(?:[#%](?![A-Z/]{3})|//)")
_DISPLAYED = re.compile(r"\s*(\w{1,60})\s*[=:]\s*")


def cells_in(text: str, delimiter: str | None, number: int) -> list[str]:
    if delimiter is None:
        return [cell.strip('"') for cell in split_blanks(text)]
    try:
        cells = (
            next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            if '"' in text
            else text.split(delimiter)
        )
    except csv.Error as error:
        raise InputError(f"line {number}: {error}; mend its quotes") from None
    return [_DECIMAL_COMMA.sub(".", cell.strip()) if "," in cell else cell.strip() for cell in cells]


def _is_labelled_row(text: str) -> bool:
    """Whether a line is like `Code A: 1 -1 1 1`."""
    label, rest = split_label(text[:2000])
    numbers = [parse_number(cell) for cell in split_blanks(rest.replace(",", " ").rstrip("; "))]
    return bool(label) and len(numbers) > 1 and all(numbers[:-1]) and bool(numbers[-1] or len(text) > 2000)


def is_heading(text: str) -> bool:
    """Whether a line is words without numbers, or starts with a long word and is not mostly numbers."""
    words = [word for word in re.split(r"[\s,;|\"]+", text[:2000]) if word]
    numbers = sum(parse_number(word) is not None or word in ("+", "-") for word in words)
    if (
        _is_labelled_row(text)
        or is_sign_line(text)
        or is_digit_line(text)
        or any(_NO_VALUE.fullmatch(word) for word in words)
    ):
        return False
    if _LONG_WORD.search(text[:2000]) and not _BEGINS_WITH_VALUE.match(text):
        return 2 * numbers <= len(words) + _LONG_WORD.subn("", text[:2000])[1] - 1
    return numbers == 0 and bool(_SHORT_NAME.match(text))


def delimiter_of(lines: list[Line]) -> str | None:
    """The first delimiter that parts cells in most of the first rows, or None for blanks."""
    sample = [text.strip() for _, text in lines[:50]]
    for delimiter in DELIMITERS:
        if 2 * sum(delimiter in text for text in sample) >= len(sample):
            if delimiter == ";" and all(text.find(";") in (-1, len(text) - 1) and " " in text for text in sample):
                return None
            return delimiter
    return None


def is_inner_title(text: str) -> bool:
    """Whether a line among strings of signs is a title."""
    return bool(_LONG_WORD.search(split_label(text[:200])[1])) and is_heading(text)


def without_empty_edges(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop the columns at either side that are empty throughout."""
    if rows[0][1] and all(rows[0][1]) and len({len(cells) for _, cells in rows}) == 1:
        return rows
    filled = [[index for index, cell in enumerate(cells) if cell] for _, cells in rows]
    if not any(filled):
        raise InputError(f"line {rows[0][0]}: found no matrix, only empty cells; fill them in")
    start, stop = min(f[0] for f in filled if f), max(f[-1] for f in filled if f) + 1
    notes += ["an empty column left out"] * (start > 0 or len(rows[0][1]) > stop)
    return [(number, cells[start:stop]) for number, cells in rows]


def side_by_side(lines: list[Line]) -> list[Row]:
    """The rows of a MATLAB display that is wrapped under `Columns 1 through 4`."""
    blocks: list[list[Row]] = []
    for number, text in lines:
        if COLUMN_BLOCK.fullmatch(text):
            blocks.append([])
        else:
            blocks[-1].append((number, split_blanks(text)))
    if len({len(block) for block in blocks}) > 1 or not blocks[0]:
        raise InputError(
            f"line {lines[-1][0]}: ragged: the blocks of columns have different numbers of rows; paste it whole"
        )
    return [(pieces[0][0], [cell for _, cells in pieces for cell in cells]) for pieces in zip(*blocks, strict=True)]


def rows_of(lines: list[Line], delimiter: str | None) -> list[Row]:
    rows, count = [], 0
    for number, text in lines:
        require_small(count + (text.count(delimiter) if delimiter else len(text.split())), f"line {number}")
        rows.append((number, cells_in(text if delimiter else text.rstrip("; "), delimiter, number)))
        count += len(rows[-1][1])
    return rows


@dataclass
class Table(Open):
    """Lines that may hold one table or several, with titles and margins."""

    name: str
    lines: list[Line]
    gaps: list[int]
    """The numbers of the empty lines."""
    remark: str | None
    section: int


def _variables(lines: list[Line]) -> list[tuple[str, list[Line]]]:
    """The parts of a pasted MATLAB session, each under a line such as `a =`."""
    parts: list[tuple[str, list[Line]]] = [("", [])]
    for line in lines:
        if title := _DISPLAYED.fullmatch(line[1]):
            parts.append((title[1], []))
        else:
            parts[-1][1].append(line)
    return [("", lines)] if len(parts) < 3 else [part for part in parts[1:] if part[1]] if not parts[0][1] else parts


def read_tables(lines: Iterable[Line]) -> Iterator[Table]:
    """The tables in plain lines. The comment `# next matrix` parts them."""
    block: list[Line] = []
    gaps: list[int] = []
    remark, matrices = None, 0
    for number, line in chain(live_lines(lines), [(0, f"# {NEXT_MATRIX}")]):
        text, *comments = _COMMENT.split(line, maxsplit=1) if "#" in line or "%" in line or "//" in line else [line]
        comment = "".join(comments).strip(' ,;\t"')
        if comment == NEXT_MATRIX and block:
            yield from (Table(name, part, gaps, remark, matrices) for name, part in _variables(block) if part)
            block, gaps, remark, matrices = [], [], None, matrices + 1
        remark = remark_in(comment) or remark
        if text.strip(' \t,;|"'):
            block.append((number, text))
            require_small(len(block), f"line {number}")
        elif block and (not comments or is_sign_line(block[-1][1])):
            gaps.append(number)
