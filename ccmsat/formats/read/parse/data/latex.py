"""LaTeX arrays and matrix environments. The text around them is passed over."""

import re
from collections.abc import Iterable, Iterator

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Grid, Line, Row, codes_of, remark_in, require_small
from ccmsat.formats.read.parse.data.strings import SIGNS

_NAME = r"\{(?:array|tabular|[pbvBV]?matrix\*?|smallmatrix)\}"
BEGIN = re.compile(rf"\\begin{_NAME}(?:\[\w\])?")
_TOKEN = re.compile(rf"({BEGIN.pattern}|\\end{_NAME}|\\\\(?:\[[\w.]*\])?|&)")
_ALIGNMENT = re.compile(r"\s*\{(?:[lcr| ]|\*\{\d+\}\{[lcr]\})*\}")
_DECORATION = re.compile(r"\\(?:h?phantom\{-\}|hline|[,;! ])|[$~]")
_UNIT = re.compile(r"\\math(?:rm|bf|it)\{([ije])\}|\\([ij])math")
_POWER = re.compile(r"\s*(?:\\right\s*[)\]])?\s*\^")


def _grid(rows: list[Row], remark: str | None) -> Grid:
    rows = [(line, [_UNIT.sub(r"\1\2", _DECORATION.sub("", cell)).strip() for cell in cells]) for line, cells in rows]
    rows = [row for row in rows if row[1] != [""]]
    if not rows:
        raise InputError("a LaTeX array is empty; fill it or delete it")
    # Hadamard matrices are often set with a bare minus for -1.
    rows = [(line, [SIGNS[cell] if cell in ("+", "-") else cell for cell in cells]) for line, cells in rows]
    grid = codes_of(rows, "a LaTeX array")
    grid.flat = len(rows) == 1
    return grid.heed(remark)


def read_latex(lines: Iterable[Line]) -> Iterator[Grid]:
    """The matrices in LaTeX source."""
    rows: list[Row] | None = None
    remark, opened, count, previous = None, 0, 0, ""
    for number, line in lines:
        text, _, comment = line.partition("%")
        remark = remark_in(comment) or remark
        for token in _TOKEN.split(text):
            if token.startswith("\\begin") and BEGIN.fullmatch(token):
                if rows is not None:
                    raise InputError(f"line {number}: nested arrays are not read; write the matrix out")
                rows, opened, count = [(number, [""])], number, 0
            elif rows is None:
                if previous.startswith("\\end") and _POWER.match(token):
                    raise InputError(f"line {number}: cannot read a power of a matrix; for a transpose use --codes-in")
            elif token.startswith("\\end"):
                yield _grid(rows, remark)
                rows, remark = None, None
            elif token.startswith("\\\\"):
                rows.append((number, [""]))
            elif token == "&":
                rows[-1][1].append("")
            elif token.strip():
                alignment = _ALIGNMENT.match(token) if previous.startswith("\\begin") else None
                cells = rows[-1][1]
                rows[-1] = (number if cells == [""] else rows[-1][0]), cells
                cells[-1] = (cells[-1] + " " + token[alignment.end() if alignment else 0 :]).strip()[:1000]
            count += rows is not None and token[:2] in ("&", "\\\\")
            require_small(count, f"line {number}")
            previous = token
    if rows is not None:
        raise InputError(f"line {opened}: the array is never ended; add its \\end")
