"""Bare hexadecimal, and tables of it in C and like languages. A word's first chip is its highest bit."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Grid, Line, Open, require_small
from ccmsat.formats.read.parse.data.memories import WORD, bits_of, grid_of_bits
from ccmsat.formats.read.parse.programs.comments import code_lines

LOOKS_HEX = re.compile(r"\b0[xX][0-9A-Fa-f]{2}|\b(?=\w{0,64}[0-9])(?=\w{0,64}[A-Fa-f])[0-9A-Fa-f]{4,}\b|\b[A-F]{4,}\b")
_BULLET = re.compile(r"^\s*(?:[-*]|[0-9]{1,3}[.)])\s")
_TYPE = re.compile(r"\b(?:u?int|u)(8|16|32|64)(?:_t)?\b|\b(?:char|byte)\b", re.IGNORECASE)
_BYTE = 8


@dataclass
class LoneLine(Open):
    """The only line of a text, whose words may be codes or pieces of one."""

    words: list[Grid]
    whole: Grid


def _code(label: str, words: list[Line], longest: int, remark: str | None) -> Grid:
    """A programmer may drop leading zeros, and mix in decimal numbers. So 0x6 is as long as the words beside it.

    That is a byte in a table of bytes. Other types count only if the file's `longest` word fills them.
    """
    typed = _TYPE.search(label)
    held = int(typed[1] or _BYTE) if typed else 0
    prefixed = [word[2:].replace("_", "") for _, word in words if word[:2].lower() == "0x"]
    width = max([4 * len(digits) for digits in prefixed] + [held * (held in (_BYTE, longest))]) if prefixed else None
    bits, notes = "", []
    for line, word in words:
        if prefixed and word[:2].lower() != "0x" and not re.fullmatch("[0-9]", word):
            raise InputError(f"line {line}: ambiguous: {word[:40]!r} stands among words with 0x; write it so too")
        bits += bits_of(digits := re.sub("^0[xX]", "", word), 16, line, width)
        notes += [f"{word} as {width} chips"] * (width not in (None, 4 * len(digits)) or (held or width) != width)
    name = " ".join(re.findall(r"\w+", re.sub(r"\[[^\]]*\]", "", label))[-2:])
    return replace(grid_of_bits([(words[0][0], bits)], "hexadecimal", remark), name=name, notes=notes[:1] * bool(width))


def read_hex(lines: Iterable[Line], head: Sequence[str]) -> Iterator[Grid | LoneLine]:
    """A code for each label, with the lines below it; without labels, for each line."""
    codes: list[tuple[str, list[Line]]] = []
    remark, length = None, 0
    for number, text, said in code_lines(lines, head):
        remark = said or remark
        label, _, rest = _BULLET.sub("", text).replace("=", ":").rpartition(":")
        words = [(number, word) for word in WORD.findall(rest)]
        require_small(length := length + sum(len(word) for _, word in words), f"line {number}")
        if label or (words and not (codes and codes[-1][0])):
            codes.append((label, []))
        if words:
            codes[-1][1].extend(words)
    codes = [code for code in codes if code[1]]
    longest = max((4 * len(word[2:]) for _, words in codes for _, word in words), default=0)
    for label, words in codes:
        whole = _code(label, words, longest, remark)
        is_lone = len(codes) == 1 and len(words) > 1 and not label
        yield LoneLine([_code("", [word], longest, remark) for word in words], whole) if is_lone else whole
