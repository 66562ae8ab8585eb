"""The way out for any program: the plain literal after a name, whatever else the file holds.

Nothing is known here of the language but how an assignment looks. So the statement reader goes first, and this is tried
only where that refuses a file for which names were given.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from ccmsat.errors import InputError
from ccmsat.formats.read.choose.layout import laid_out
from ccmsat.formats.read.choose.sets import by_branch
from ccmsat.formats.read.grid import Grid, Line, Unread, listed
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.parse.programs.comments import code_lines
from ccmsat.formats.read.parse.programs.literals import SIGN_STRING, Literal, grids_of, parse_literal
from ccmsat.formats.read.parse.programs.statements import MUTATION, stands_free
from ccmsat.formats.read.parse.programs.tokens import CLOSERS, CONTINUED, NEWLINE, Tokens
from ccmsat.formats.read.parse.programs.variables import shaped, unit_share

CodeLine = tuple[int, str, str | None]
_BRACKETED = r"\[[^=]{0,200}?\]|\([^=]{0,200}?\)"
_DIMENSIONS = r"(?P<dimensions>(?:\s*\[[\w *+]{0,40}\])*)"
_TYPE = rf"(?:\s*:(?:[^=,\[\](){{}}]|{_BRACKETED}){{1,200}}?)?"
_ASSIGNS = r"\s*(?::=|=>|=(?!=)|<-)"
_DECORATION = re.compile(r"\s*(?:[!#&@](?=[\[({]))?")


def _start_of(name: str) -> str:
    return rf"(?<!\w){re.escape(name)}(?!\w)[\"']?"


def _literal_in(rest: Iterator[CodeLine], dimensions: str, is_first: bool, hints: Hints) -> list[Grid]:
    """The grids of the literal with which some lines start; none if they start with anything else, or work on it."""
    tokens = Tokens(rest)
    first = next((token for token in tokens if token.text.strip() and token.kind != CONTINUED), None)
    if first and first.kind in CLOSERS:
        literal = parse_literal(first, tokens)
    elif first and SIGN_STRING.fullmatch(first.text):
        literal = Literal.of_signs(first)
    else:
        return []
    cells = list(literal.cells())
    is_code = set(cells) - {"0"} and (unit_share(cells) > 0.5 or (hints.p and all(map(str.isdecimal, cells))))
    if not (is_first or is_code):
        return []
    items = list(laid_out((shaped(grid, re.findall(r"\[(.*?)\]", dimensions)) for grid in grids_of(literal)), hints))
    if refusal := next((item.refusal for item in items if isinstance(item, Unread)), None):
        raise InputError(refusal)
    grids = [item for item in items if isinstance(item, Grid)]
    after = next(tokens, None)
    ends = after is None or after.kind in (NEWLINE, ";", *CLOSERS.values())
    is_index = after is not None and after.kind in CLOSERS
    if ends or (after and not is_index and stands_free(after.text, grids[0])):
        return [grid.heed(", ".join(tokens.remarks.values())) for grid in grids]
    return []


def _literals(code: list[CodeLine], name: str, hints: Hints) -> Iterator[tuple[int, int, list[Grid]]]:
    """Each plain literal that the name gets: the index of its line, the place of its start, and its grids.

    After the first, only those count that look like codes.
    """
    assignment, is_first = re.compile(rf"{_start_of(name)}{_DIMENSIONS}(?:{_TYPE}{_ASSIGNS}|\s*:)"), True
    for index, (number, text, remark) in enumerate(code):
        for match in assignment.finditer(text):
            start = _DECORATION.match(text, match.end()).end()  # type: ignore[union-attr]
            above = code[index - 1][2] if index and not code[index - 1][1].strip() else None
            rest = chain(
                [(number, text[start:], ", ".join(filter(None, [above, remark])))], islice(code, index + 1, None)
            )
            if grids := _literal_in(rest, match["dimensions"], is_first, hints):
                yield index, match.end(), [replace(grid, name=name) for grid in grids]
                is_first = False


def _changes(text: str, name: str) -> bool:
    """Whether a line assigns to the name or to a part of it, or changes it in place."""
    part = rf"(?:\.\w+|\s*(?:{_BRACKETED}|\{{[^=]{{0,200}}?\}}))*"
    others = r"(?:\s*,\s*\w+)*\s*[\])]?"
    assigned = re.search(
        rf"{_start_of(name)}{part}(?:{_TYPE}|{others})\s*[-+*/%^&|.]{{0,2}}(?:{_ASSIGNS}|\+\+|--)", text
    )
    return bool(assigned) or any(name in match.groups() for match in MUTATION.finditer(text))


def named_literals(lines: Sequence[Line], hints: Hints, notice: Callable[[str], None]) -> list[Grid] | None:
    """The plain literals of the names; None if a name has none. Raises if such a literal is faulty."""
    code: list[CodeLine] = []
    with suppress(InputError):  # As far as the comments can be told.
        code.extend(code_lines(lines, (text for _, text in lines)))
    found = {name: list(_literals(code, name, hints)) for name in hints.names}
    if not all(found.values()):
        return None
    in_order = sorted(found.items(), key=lambda item: item[1][0][:2])
    codes = {name: [grid for *_, grids in literals for grid in grids] for name, literals in in_order}
    grids = by_branch(codes) if any(literals[1:] for literals in found.values()) else list(chain(*codes.values()))
    for name, literals in found.items():
        read = {index: place for index, place, _ in literals}
        later = enumerate(code[min(read) :], min(read))
        if again := [number for index, (number, text, _) in later if _changes(text[read.get(index, 0) :], name)]:
            notice(
                f"took {name} as it stands on line {listed(code[index][0] for index in read)}; "
                f"it is assigned again on line {listed(again)}, and programs are never run"
            )
    return grids
