"""Bracketed literals: the paper's, Python's, NumPy's, JSON's, C's, Mathematica's and MATLAB's."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.numbers import parse_number, split_blanks
from ccmsat.formats.read.grid import MAX_NESTING, Grid, Row, codes_of, is_wide, require_small
from ccmsat.formats.read.parse.data.strings import SIGNS
from ccmsat.formats.read.parse.programs.tokens import CLOSERS, CONTINUED, NEWLINE, Token, Tokens

SIGN_STRING = re.compile(r"""["'](?=.*[-+])[-+ij]{2,}["']""")
_BARE_SIGNS = re.compile(r"[-+\s,]*[-+][\s,]*")
_EMPTY_LIST_COST = 100  # In entries. No matrix holds one, so many need not be waited for.
_TOKENS_AN_ENTRY = 5  # At most, as in a line [1], of one entry.


@dataclass
class Literal:
    """A bracket and what it holds: rows of cells, or lists."""

    opener: Token
    rows: list[Row] = field(default_factory=list)
    lists: list["Literal"] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    """How many lists came before each semicolon."""
    fault: str | None = None
    row_open: bool = False
    comma_pending: bool = False

    @classmethod
    def of_signs(cls, string: Token) -> "Literal":
        """A string such as "++-+"."""
        return cls(string, [(string.line, [SIGNS[sign] for sign in string.text[1:-1]])])

    def cells(self) -> Iterator[str]:
        """All cells, at any depth."""
        for _, cells in self.rows:
            yield from cells
        for inner in self.lists:
            yield from inner.cells()

    def add_text(self, line: int, text: str) -> int:
        """Take the text between two brackets or semicolons; return the number of cells in it."""
        if _BARE_SIGNS.fullmatch(text) and text.count("+") + text.count("-") > 1:
            text = re.sub("[-+]", r" \g<0>1 ", text)
        count, listed = 0, "," in text
        for index, piece in enumerate(text.split(",")):
            if index and self.comma_pending:
                self.fault = self.fault or f"line {line}: an entry is missing between two commas; fill it in"
            cells = [piece.strip()] if listed and parse_number(piece) else split_blanks(piece)
            self.comma_pending = (bool(index) or self.comma_pending) and not cells
            if cells and not self.row_open:
                self.rows.append((line, []))
                self.row_open = True
            if cells:
                self.rows[-1][1].extend(cells)
                count += len(cells)
        return count

    def end_row(self) -> None:
        """Have the next cell start a row."""
        self.row_open = self.comma_pending = False


def _closed(node: Literal, closer: Token) -> Literal:
    """A finished list. Parentheses around one list, and the 0 of complex(list, 0), are dropped."""
    if CLOSERS[node.opener.kind] != closer.kind:
        raise InputError(f"line {closer.line}: {closer.text!r} closes no bracket; match the brackets up")
    if node.opener.text == "complex(":
        if len(node.lists) == 1 and [parse_number(c) for _, cells in node.rows for c in cells] in ([], [(0, 0)]):
            return node.lists[0]
        node.fault = f"line {closer.line}: real and imaginary parts are not read apart; write entries such as 1i"
    return node.lists[0] if closer.kind == ")" and len(node.lists) == 1 and not (node.rows or node.fault) else node


def parse_literal(opener: Token, tokens: Tokens) -> Literal:
    """Read on to the bracket that closes `opener`."""
    stack, count = [Literal(opener)], 0
    for seen, token in enumerate(tokens):
        node = stack[-1]
        require_small(seen // _TOKENS_AN_ENTRY, f"line {token.line}")
        require_small(count := count + (token.text.count(",") if token.kind == "text" else 0), f"line {token.line}")
        if token.kind in CLOSERS:
            if len(stack) == MAX_NESTING:
                raise TooLargeError(
                    f"line {token.line}: brackets are nested past the limit of {MAX_NESTING}; flatten them"
                )
            stack.append(Literal(token))
        elif token.kind in CLOSERS.values():
            done = _closed(stack.pop(), token)
            count += 0 if done.rows or done.lists else _EMPTY_LIST_COST
            if not stack:
                return done
            stack[-1].lists.append(done)
            stack[-1].comma_pending = False
        elif token.kind == ";":
            node.end_row()
            node.breaks.append(len(node.lists))
        elif token.kind == NEWLINE:
            # In a MATLAB literal a line end is a row end; in a nested list it is just a blank.
            if [n.opener.kind for n in stack].count("[") == 1 and node.opener.kind == "[" and not node.comma_pending:
                node.end_row()
        elif token.kind == CONTINUED:
            if "]" in token.text or (node.lists and node.opener.kind == "["):
                raise InputError(f"line {token.line}: the print-out is abbreviated by '...'; save the whole array")
        elif token.kind == "string" and SIGN_STRING.fullmatch(token.text):
            node.lists.append(Literal.of_signs(token))
            node.comma_pending = False
        else:
            cells = node.add_text(token.line, token.text if token.kind == "text" else token.text.replace(",", ""))
            count += max(0, cells - token.text.count(","))
    raise InputError(f"line {stack[-1].opener.line}: {stack[-1].opener.kind!r} is never closed; is the file cut short?")


def _sets_of_rows(node: Literal) -> list[list[Literal]]:
    """The lists of a node: all together, or for a MATLAB cell array of several columns, row by row."""
    bounds = sorted({0, *node.breaks, len(node.lists)})
    rows = [node.lists[start:stop] for start, stop in pairwise(bounds)]
    if len(rows) in (1, len(node.lists)):
        return [node.lists]
    if node.opener.kind != "{":
        raise InputError(f"line {node.opener.line}: block matrices are not read; write the matrix out")
    return rows


def _is_vector(node: Literal) -> bool:
    return not node.lists and len(node.rows) == 1


def _take_tuples_as_codes(grid: Grid) -> None:
    """A tuple is a code. Only very many short ones, as zip(a, b) gives them, are rather the rows of a matrix."""
    count, length = grid.values.shape
    if not is_wide(length, count):
        grid.codes_in = "rows"
    if count > length > 1:
        grid.notes.append("tuples that could be codes or rows (--codes-in settles it)")


def grids_of(node: Literal) -> Iterator[Grid]:
    """The matrices or the vector that a literal holds."""
    form = {"{": "braces", "(": "a tuple", "string": "signs"}.get(node.opener.kind)
    if fault := next(filter(None, (n.fault for n in (node, *node.lists))), None):
        raise InputError(fault)
    if node.rows and node.lists:
        line, cells = node.rows[0]
        raise InputError(
            f"line {line}: {cells[0][:40]!r} is not a number, or stands where a row should; write plain rows"
        )
    if node.rows:
        grid = codes_of(node.rows, form or ("a MATLAB literal" if len(node.rows) > 1 else "a list"))
        grid.flat = len(node.rows) == 1 or all(len(cells) == 1 for _, cells in node.rows)
        yield grid
    elif not node.lists:
        raise InputError(f"line {node.opener.line}: a list is empty; fill it or delete it")
    elif all(map(_is_vector, node.lists)):
        for members in _sets_of_rows(node):
            grid = codes_of([inner.rows[0] for inner in members], form or "nested lists")
            if members[0].opener.kind == "(":
                _take_tuples_as_codes(grid)
            elif node.opener.kind != members[0].opener.kind:
                grid.codes_in = "rows"  # A cell array or a tuple of vectors, or a list of sign strings.
            yield grid
    elif node.opener.kind == "[" and any(len(inner.rows) > 1 for inner in node.lists):
        raise InputError(f"line {node.opener.line}: block matrices are not read; write the matrix out")
    elif any(map(_is_vector, node.lists)):
        raise InputError(f"line {node.opener.line}: some rows are nested deeper than others; nest them alike")
    else:
        for inner in node.lists:
            yield from grids_of(inner)
