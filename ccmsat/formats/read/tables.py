"""Plain lines: CSV, TSV and blank-separated tables, pasted MATLAB displays, and lines of signs or bits.

A line is passed over as a title or header only if it comes before the data and could not be a row with a
slip in it. Whatever is passed over is named in the grid's notes.
"""

import csv
import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, groupby

from ccmsat.errors import InputError
from ccmsat.formats.read.comments import live_lines
from ccmsat.formats.read.grid import Grid, Line, Row, codes_of, grid_of, remark_in, require_small
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.margins import without_margins
from ccmsat.formats.read.numbers import parse_number, split_blanks
from ccmsat.formats.read.orientation import is_wide
from ccmsat.formats.read.signs import SIGNS, is_digit_line, is_sign_line, read_codes, split_label

_DELIMITERS = {"\t": "TSV", ";": "CSV with semicolons", "|": "a table with bars", ",": "CSV"}
_COLUMN_BLOCK = re.compile(r"\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*")
_NO_VALUE = re.compile(r"nan|inf|n/?a|null|none|true|false|#.*", re.IGNORECASE)
_LONG_WORD = re.compile(r"(?<![^\W\d_])(?!exp\b|sqrt\b)[^\W\d_]{3,}")
_SHORT_NAME = re.compile(r'[\s,;|"]*[^\W\d_]\w{0,5}(?:$|[\s,;|":=])')
_BEGINS_WITH_VALUE = re.compile(r'[\s"]*[-+]?(?:[01](?:\.\d*)?[ij]?|[ij])[\s,;|"]')
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_NEXT_MATRIX = "next matrix"
_COMMENT = re.compile(r"(?:^|(?<=\s))(?:[#%](?![A-Z/]{3})|//)")
_DISPLAYED = re.compile(r"\s*(\w{1,60})\s*[=:]\s*")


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
        raise InputError(f"line {number}: {error}; mend its quotes") from None
    return [_DECIMAL_COMMA.sub(".", cell.strip()) if "," in cell else cell.strip() for cell in cells]


def _is_labelled_row(text: str) -> bool:
    """Whether a line is like `Code A: 1 -1 1 1`."""
    label, rest = split_label(text[:2000])
    numbers = [parse_number(cell) for cell in split_blanks(rest.replace(",", " ").rstrip("; "))]
    return bool(label) and len(numbers) > 1 and all(numbers[:-1]) and bool(numbers[-1] or len(text) > 2000)


def _is_heading(text: str) -> bool:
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
    if rows[0][1] and all(rows[0][1]) and len({len(cells) for _, cells in rows}) == 1:
        return rows
    filled = [[index for index, cell in enumerate(cells) if cell] for _, cells in rows]
    if not any(filled):
        raise InputError(f"line {rows[0][0]}: found no matrix, only empty cells; fill them in")
    start, stop = min(f[0] for f in filled if f), max(f[-1] for f in filled if f) + 1
    notes += ["an empty column left out"] * (start > 0 or len(rows[0][1]) > stop)
    return [(number, cells[start:stop]) for number, cells in rows]


def _without_empty_end(cells: list[str]) -> list[str]:
    """A spreadsheet fills the row of a short code up with empty cells."""
    return cells[: max((index for index, cell in enumerate(cells, 1) if cell), default=1)]


def _side_by_side(lines: list[Line]) -> list[Row]:
    """The rows of a MATLAB display that is wrapped under `Columns 1 through 4`."""
    blocks: list[list[Row]] = []
    for number, text in lines:
        if _COLUMN_BLOCK.fullmatch(text):
            blocks.append([])
        else:
            blocks[-1].append((number, split_blanks(text)))
    if len({len(block) for block in blocks}) > 1 or not blocks[0]:
        raise InputError(
            f"line {lines[-1][0]}: ragged: the blocks of columns have different numbers of rows; paste it whole"
        )
    return [(pieces[0][0], [cell for _, cells in pieces for cell in cells]) for pieces in zip(*blocks, strict=True)]


def _rows(lines: list[Line], delimiter: str | None) -> list[Row]:
    rows, count = [], 0
    for number, text in lines:
        require_small(count + (text.count(delimiter) if delimiter else len(text.split())), f"line {number}")
        rows.append((number, _cells(text if delimiter else text.rstrip("; "), delimiter, number)))
        count += len(rows[-1][1])
    return rows


def _are_row_codes(rows: list[Row], hints: Hints) -> bool:
    """Whether rows of unequal lengths are long codes, with at least two of each length."""
    lengths = Counter(len(cells) for _, cells in rows)
    long = hints.codes_in == "rows" or (hints.codes_in is None and is_wide(min(lengths.values()), max(lengths)))
    return len(lengths) > 1 and min(lengths.values()) > 1 and long and not hints.pad


def _table(lines: list[Line], heading: str | None, hints: Hints) -> Iterator[Grid]:
    labels, texts = zip(*(split_label(text) for _, text in lines), strict=True)
    if labelled := all(labels):
        lines = [(number, text) for (number, _), text in zip(lines, texts, strict=True)]
    delimiter, notes = _delimiter(lines), list[str]()
    form = _DELIMITERS[delimiter] if delimiter else "a blank-separated table"
    rows = _without_empty_edges(_rows(lines, delimiter), notes)
    if hints.pad:
        rows = [(number, _without_empty_end(cells)) for number, cells in rows]
    if not labelled:
        header = _cells(heading, delimiter, lines[0][0]) if heading else None
        rows, labels = without_margins(rows, header, delimiter is not None, hints, notes)
    symbols = set().union(*(cells for _, cells in rows))
    if symbols <= SIGNS.keys() and symbols & {"+", "-"}:
        rows = [(number, [SIGNS[cell] for cell in cells]) for number, cells in rows]
        notes += ["j as -i"] * ("j" in symbols)
    if labelled or _are_row_codes(rows, hints):
        names = labels or [""] * len(rows)
        grids = [replace(grid_of([row], form), flat=True, name=name) for row, name in zip(rows, names, strict=True)]
    else:
        grids = [codes_of(rows, form, hints)]
        grids[0].flat = len(rows) == 1
        grids[0].codes_in = grids[0].codes_in or ("rows" if labels and len(rows[0][1]) > len(rows) else None)
    for grid in grids:
        grid.notes += notes
        yield grid


def _paragraphs(lines: list[Line], gaps: list[int], hints: Hints) -> list[list[Line]]:
    """The lines parted at headings, and at empty lines if each part has several long rows or a width of its own."""
    parts = [list(part) for _, part in groupby(lines, lambda line: bisect(gaps, line[0]))] if gaps else [lines]
    if len(parts) == 1 or min(map(len, parts)) < 2:
        return [lines]
    delimiter = _delimiter(lines)
    widths = [len(_cells(part[-1][1], delimiter, part[-1][0])) for part in parts]
    titled = all(_is_heading(part[0][1]) for part in parts)
    long = hints.codes_in == "rows" or (not hints.codes_in and all(map(is_wide, map(len, parts), widths)))
    return parts if titled or long or (len(set(widths)) > 1 and not hints.pad) else [lines]


def _grids(lines: list[Line], gaps: list[int], hints: Hints) -> Iterator[Grid]:
    start = 0
    while start < len(lines) and _is_heading(lines[start][1]) and not _COLUMN_BLOCK.fullmatch(lines[start][1]):
        start += 1
    if start == len(lines):
        raise InputError(
            f"line {lines[0][0]}: found no matrix, only text such as {lines[0][1].strip()[:40]!r}; "
            "write the codes out, such as a = [1 1 1 -1] or one ++-+ a line"
        )
    if start and not hints.header and (delimiter := _delimiter(lines[start:])):
        above, first = (_cells(text, delimiter, number) for number, text in lines[start - 1 : start + 1])
        start -= len(above) == len(first) and any(map(parse_number, above))  # A row with a word in it is no header.
    notes = [f"line {number} as a heading" for number, _ in lines[:start][:5]]
    grids: Iterable[Grid]
    if _COLUMN_BLOCK.fullmatch(lines[start][1]):
        grids = [grid_of(_side_by_side(lines[start:]), "a MATLAB display")]
        grids[0].flat = len(grids[0].values) == 1
    elif is_sign_line(lines[start][1]) or is_digit_line(lines[start][1]):
        titles = {
            number
            for number, text in lines[start:]
            if _LONG_WORD.search(split_label(text[:200])[1]) and _is_heading(text)
        }
        notes += [f"line {number} as a heading" for number in sorted(titles)[:5]]
        grids = read_codes([line for line in lines[start:] if line[0] not in titles], sorted([*gaps, *titles]), hints)
    else:
        inner = [gap for gap in gaps if lines[start][0] < gap < lines[-1][0]]
        notes += [f"empty line {gap} as no break (write '# {_NEXT_MATRIX}' for one)" for gap in inner[:1]]
        grids = _table(lines[start:], lines[start - 1][1] if start else None, hints)
    for grid in grids:
        grid.notes = notes + grid.notes
        yield grid


def _variables(lines: list[Line]) -> list[tuple[str, list[Line]]]:
    """The parts of a pasted MATLAB session, each under a line such as `a =`."""
    parts: list[tuple[str, list[Line]]] = [("", [])]
    for line in lines:
        if title := _DISPLAYED.fullmatch(line[1]):
            parts.append((title[1], []))
        else:
            parts[-1][1].append(line)
    return [("", lines)] if len(parts) < 3 else [part for part in parts[1:] if part[1]] if not parts[0][1] else parts


def _block(lines: list[Line], gaps: list[int], remark: str | None, hints: Hints) -> Iterator[Grid]:
    for name, part in _variables(lines):
        plain = not any(_COLUMN_BLOCK.fullmatch(text) or is_sign_line(text) for _, text in part[:5])
        for paragraph in _paragraphs(part, gaps, hints) if plain and part else filter(None, [part]):
            grids = list(_grids(paragraph, gaps, hints))
            for grid in grids:
                grid.name = grid.name or name
                whole = grid.flat and len(grids) > 1
                yield replace(grid.heed(remark), flat=True) if whole else grid.heed(remark)


def read_tables(lines: Iterable[Line], hints: Hints) -> Iterator[Grid]:
    """The tables in plain lines. The comment `# next matrix` parts them."""
    block: list[Line] = []
    gaps: list[int] = []
    remark, matrices = None, 0
    for number, line in chain(live_lines(lines), [(0, f"# {_NEXT_MATRIX}")]):
        text, *comments = _COMMENT.split(line, maxsplit=1) if "#" in line or "%" in line or "//" in line else [line]
        comment = "".join(comments).strip(' ,;\t"')
        if comment == _NEXT_MATRIX and block:
            for grid in _block(block, gaps, remark, hints):
                grid.section = matrices
                yield grid
            block, gaps, remark, matrices = [], [], None, matrices + 1
        remark = remark_in(comment) or remark
        if text.strip(' \t,;|"'):
            block.append((number, text))
            require_small(len(block), f"line {number}")
        elif block and (not comments or is_sign_line(block[-1][1])):
            gaps.append(number)
