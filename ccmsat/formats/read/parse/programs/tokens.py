"""Cutting source text into brackets, separators, strings and the text between them."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ccmsat.formats.numbers import parse_number, split_blanks
from ccmsat.formats.read.parse.programs.comments import STRING

CLOSERS = {"[": "]", "{": "}", "(": ")"}
NEWLINE, CONTINUED = "\n", "..."

_WRAPPERS = (
    r"(?:\w+\.)?(?:array|asarray|matrix|tensor|vstack|asList)|List\.of|list|tuple|c"
    r"|complex|double|single|sparse|int(?:8|16|32|64)"
)
"""Functions that leave the numbers of a literal as they are."""
_TYPE = r"(?:np\.)?(?:int|float|complex)\d*"
_FLAT = r"[^(),;\[\]{}\"']"
_TOKEN = re.compile(
    rf"(?P<wrapper>(?<![\w.])(?:{_WRAPPERS})\((?=\s*(?:[\[{{(]|$|[-+]?[\d.]+[ij]?\s*,|\w+\.\w+\()))"
    rf"|(?P<group>\((?:{_FLAT}|\({_FLAT}{{0,100}}\)){{0,2000}}+\))"
    rf"|{STRING}|\.\.\.|[\[\]{{}}();]"
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"\\hphantom\{\w*\}|\\\\|\$|&(?!=)|^\s*(?:Out|In ?)\[\d+\](?::?=|:)|^\s*>>>? ": " ",
        r"^(\s*[\w.]+)\s*:\s*[A-Za-z_][\w.]*\[[^=]{0,400}\]\s*(?==)": r"\1 ",  # Python's type annotations.
        r"Exp\[([^\[\]]{0,100})\]": r"exp(\1)",
        r"(?<![\w.])[cC]omplex[(\[]\s*([-+]?[\d.]+)\s*,\s*\+?(-?[\d.]+)\s*[)\]]": r"(\1+\2j)",
        rf",\s*(?:dtype\s*=\s*[\w.'\"]+|{_TYPE})\s*(?=\))|\.astype\({_TYPE}\)": "",
        r"\bnew\s+[\w.]+(?:\s*\[\s*\])+|\bvec!": " ",
        r"\\\s*$": CONTINUED,
    }.items()
]
_DIMENSIONS = re.compile(r"(?<=\w)(?:\s*\[[\w *+]{0,40}\])+(?=\s*(?:\w+\s*)?(?:=|\{))")
_WORDY = re.compile(r"[A-Za-hk-z\\$&>]")


class Token(NamedTuple):
    """`kind` is a bracket, `;`, `NEWLINE`, `CONTINUED`, `string` or `text`."""

    kind: str
    text: str
    line: int


def _is_blank_separated_list(group: str) -> bool:
    cells = split_blanks(group[1:-1])
    return len(cells) > 2 and all(map(parse_number, cells))


def _tokens_of(number: int, line: str) -> Iterator[Token]:
    if _WORDY.search(line):
        for pattern, replacement in _REWRITES:
            line = pattern.sub(replacement, line)
        line = _DIMENSIONS.sub(lambda match: match[0].strip().replace("[", "\u27e6").replace("]", "\u27e7"), line)
    position = 0
    for match in _TOKEN.finditer(line):
        if match["group"] and not _is_blank_separated_list(match[0]):
            continue  # Such as (1+0j) or exp(2i*pi/8): part of the text.
        if match.start() > position:
            yield Token("text", line[position : match.start()], number)
        position, text = match.end(), match[0]
        if match["group"]:
            yield from (Token(*pair, number) for pair in (("(", "("), ("text", text[1:-1]), (")", ")")))
        elif text == CONTINUED:
            yield Token(CONTINUED, line[position:], number)
            return
        else:
            yield Token("(" if match["wrapper"] else "string" if text[0] in "\"'" else text, text, number)
    if position < len(line):
        yield Token("text", line[position:], number)
    yield Token(NEWLINE, NEWLINE, number)


def plain_brackets(text: str) -> str:
    """Text with the brackets of indices and dimensions, which tokens keep apart from those of lists, restored."""
    return text.replace("\u27e6", "[").replace("\u27e7", "]")


class Tokens:
    """An iterator that can look ahead. `remarks` holds those of the lines read so far, by line."""

    def __init__(self, lines: Iterable[tuple[int, str, str | None]]) -> None:
        self.remarks: dict[int, str] = {}
        self._ahead: deque[Token] = deque()
        self._source = self._read(lines)

    def _read(self, lines: Iterable[tuple[int, str, str | None]]) -> Iterator[Token]:
        for number, text, remark in lines:
            if remark:
                self.remarks[number] = remark
            yield from _tokens_of(number, text)

    def __iter__(self) -> "Tokens":
        return self

    def __next__(self) -> Token:
        return self._ahead.popleft() if self._ahead else next(self._source)

    def first_inside(self, limit: int) -> Token | None:
        """The next token that is no blank and no opening bracket, if it comes within `limit` tokens."""
        for index in range(limit):
            if index == len(self._ahead):
                if (token := next(self._source, None)) is None:
                    break
                self._ahead.append(token)
            token = self._ahead[index]
            if token.kind not in (*CLOSERS, NEWLINE, CONTINUED) and token.text.strip():
                return token
        return None
