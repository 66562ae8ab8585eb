"""The way out for any program: the plain literal after a name, whatever else the file holds.

Nothing is known here of the language but how an assignment looks. So the statement reader goes first, and this is tried
only where that refuses a file for which names were given.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

from ccmsat.errors import InputError
from ccmsat.formats.read.comments import code_lines
from ccmsat.formats.read.grid import Grid, Line, listed
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.literals import SIGN_STRING, Literal, grids_of, parse_literal
from ccmsat.formats.read.source import shaped
from ccmsat.formats.read.statements import MUTATION, stands_free
from ccmsat.formats.read.tokens import CLOSERS, CONTINUED, NEWLINE, Tokens

CodeLine = tuple[int, str, str | None]
_BRACKETED = r"\[[^=]{0,200}?\]|\([^=]{0,200}?\)"
_DIMENSIONS = r"(?P<dimensions>(?:\s*\[[\w *+]{0,40}\])*)"
_TYPE = rf"(?:\s*:(?:[^=,\[\](){{}}]|{_BRACKETED}){{1,200}}?)?"
_ASSIGNS = r"\s*(?::=|=>|=(?!=)|<-)"
_DECORATION = re.compile(r"\s*(?:[!#&@](?=[\[({]))?")


def _start_of(name: str) -> str:
    return rf"(?<!\w){re.escape(name)}(?!\w)[\"']?"


def _code(lines: Sequence[Line]) -> list[CodeLine]:
    """The lines without comments, as far as those can be told."""
    code: list[CodeLine] = []
    with suppress(InputError):
        code.extend(code_lines(lines, (text for _, text in lines)))
    return code


def _literal_in(rest: Iterator[CodeLine], dimensions: str, hints: Hints) -> list[Grid]:
    """The grids of the literal with which some lines start; none if they start with anything else, or work on it."""
    tokens = Tokens(rest)
    first = next((token for token in tokens if token.text.strip() and token.kind != CONTINUED), None)
    if first and first.kind in CLOSERS:
        literal = parse_literal(first, tokens)
    elif first and SIGN_STRING.fullmatch(first.text):
        literal = Literal.of_signs(first)
    else:
        return []
    grids = [shaped(grid, re.findall(r"\[(.*?)\]", dimensions)) for grid in grids_of(literal, hints)]
    after = next(tokens, None)
    ends = after is None or after.kind in (NEWLINE, ";", *CLOSERS.values())
    is_index = after is not None and after.kind in CLOSERS
    if ends or (after and not is_index and stands_free(after.text, grids[0])):
        return [grid.heed(", ".join(tokens.remarks.values())) for grid in grids]
    return []


def _first_literal(code: list[CodeLine], name: str, hints: Hints) -> tuple[int, int, list[Grid]] | None:
    """The index of the line on which the name first gets a plain literal, the place after it, and the grids."""
    assignment = re.compile(rf"{_start_of(name)}{_DIMENSIONS}(?:{_TYPE}{_ASSIGNS}|\s*:)")
    for index, (number, text, remark) in enumerate(code):
        for match in assignment.finditer(text):
            start = _DECORATION.match(text, match.end()).end()  # type: ignore[union-attr]
            remarks = ", ".join(
                filter(None, [code[index - 1][2] if index and not code[index - 1][1].strip() else None, remark])
            )
            rest = chain([(number, text[start:], remarks)], (code[later] for later in range(index + 1, len(code))))
            if grids := _literal_in(rest, match["dimensions"], hints):
                return index, match.end(), grids
    return None


def _changes(text: str, name: str) -> bool:
    """Whether a line assigns to the name or to a part of it, or changes it in place."""
    part = rf"(?:\.\w+|\s*(?:{_BRACKETED}|\{{[^=]{{0,200}}?\}}))*"
    others = r"(?:\s*,\s*\w+)*\s*[\])]?"
    assigned = re.search(
        rf"{_start_of(name)}{part}(?:{_TYPE}|{others})\s*[-+*/%^&|.]{{0,2}}(?:{_ASSIGNS}|\+\+|--)", text
    )
    return bool(assigned) or any(name in match.groups() for match in MUTATION.finditer(text))


def named_literals(lines: Sequence[Line], hints: Hints, notice: Callable[[str], None]) -> list[Grid] | None:
    """The first plain literal of each of the names; None if a name has none. Raises if that literal is faulty."""
    code, found, notices = _code(lines), [], []
    for name in hints.names:
        if (first := _first_literal(code, name, hints)) is None:
            return None
        index, place, grids = first
        for grid in grids:
            grid.name = name
        found.append((index, place, grids))
        later = [(code[index][0], code[index][1][place:], None), *code[index + 1 :]]
        if again := [number for number, text, _ in later if _changes(text, name)]:
            notices.append(
                f"took {name} as it stands on line {code[index][0]}; it is assigned again on line {listed(again)}, "
                "and programs are never run"
            )
    for text in notices:
        notice(text)
    return [grid for *_, grids in sorted(found, key=lambda item: item[:2]) for grid in grids]
