"""What Verilog and VHDL assign. Only literals are read, and a word's leftmost bit is its first chip."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from ccmsat.disk.textfile import MAX_LINE
from ccmsat.errors import TooLargeError
from ccmsat.formats.read.grid import Line, Open, remark_in
from ccmsat.formats.read.parse.data.memories import bits_of
from ccmsat.formats.read.parse.programs.widths import Widths

_IS_VHDL = re.compile(r"(?i)\b(?:std_u?logic_vector|bit_vector)\b|\b(?:constant|signal)\s+\w+\s*:|\bx\"[0-9a-f_]+\"")
_LIST_OF_ENTRIES = re.compile(r"[({\[]\s*[-+]?[01]\s*,\s*[-+]?[01]\s*[,)}\]]")
_UNDEFINED = re.compile("[xzu?-]", re.IGNORECASE)
_OTHER_COMMENT = re.compile(r"(?:%|#(?!\s*\()).*")
_MACRO = re.compile(r"`define[ \t]+(\w+)[ \t]+((?:.*\\\n)*.*)")
_REPLICATION = re.compile(r"\{\s*([0-9]{1,4})\s*\{([^{}]*)\}\s*\}")
_NUMBER = re.compile(
    r"""(?i)[\s(]*(?:([0-9]{1,4})?\s*(?:'s?d\s*|d")|[\w(]*to_\w+\()??"""
    r"""([0-9][0-9_]{0,999})"?(?:,\s*([0-9]{1,4}))?[\s)]*"""
)
_RADIX = {"b": 2, "o": 8, "h": 16, "x": 16}
_MAX_TARGET = 300


class Language(NamedTuple):
    """Patterns."""

    name: str
    literal: str
    comment: str
    assigns: str
    target: str
    """Finds the name and any index at the end of what stands before an assignment."""
    glue: str
    """What may stand between the literals of a plain value."""
    table: str
    """Shows that the literals are the words of an array, and not pieces of one word."""


_VERILOG = Language(
    "Verilog",
    r"(?i)(?:\b(?P<size>[0-9]{1,7})\s*|(?<![\w']))'s?(?P<base>[boh])\s*"
    r"(?P<digits>(?(size)[0-9a-fxz?_]+|[0-9a-f_]{2,}))(?![\w'])",
    r"//.*|/\*[\s\S]*?(?:\*/|\Z)",
    r"(?<![=!<>])<?=(?!=)",
    r"(\w+)\s*((?:\[[^\]]*\]\s*)*)$",
    r"[\s,{}')\\]*",
    r"'\{",
)
_VHDL = Language(
    "VHDL",
    r"""(?i)(?<![\w"])(?P<size>[0-9]{1,7})?(?P<base>[box])?"(?P<digits>(?(base)[0-9a-fxzu_-]+|[01]+))\"""",
    r"--.*|/\*[\s\S]*?(?:\*/|\Z)",
    r"[:<]=",
    r"(\w+)\s*(?::\s*\w[\w.\s]*(?:\([^:;]*\))?\s*|(\([^()]*\))\s*)?$",
    r"[\s,&()]*",
    ",",
)


def language_of(head: Sequence[str]) -> Language | None:
    """The language of a text that has such literals, unless it also lists entries, which are then the codes."""
    text = _OTHER_COMMENT.sub("", "\n".join(head))
    language = _VHDL if _IS_VHDL.search(text) else _VERILOG
    code = re.sub(language.comment, "", text)
    has_literal = any(
        found["size"] or language is _VHDL or ":0]" in code for found in re.finditer(language.literal, code)
    )
    has_literal |= bool(re.search(r"\b[0-9]+'d[0-9]+;", code))
    return language if has_literal and not _LIST_OF_ENTRIES.search(code) else None


@dataclass(frozen=True)
class Assignment:
    """A value for a variable or a macro."""

    variable: str
    index: str
    line: int
    value: str
    words: list[Line]
    """The line and the bits of each literal in the value."""
    width: int | None
    """Of the target, or of each of its words; None if the text does not tell."""
    is_plain: bool
    is_table: bool = False
    is_decimal: bool = False

    @property
    def name(self) -> str:
        """The variable, with an index but not with a range."""
        return self.variable + ("" if ":" in self.index else self.index)

    @property
    def bits(self) -> str:
        """Those of all literals."""
        return "".join(bits for _, bits in self.words)


class Design(Open):
    """A whole text."""

    def __init__(self, lines: Iterable[Line], language: Language) -> None:
        self.form, self._language, held, length = f"{language.name} literals", language, [], 0
        for line in lines:
            held.append(line)
            if (length := length + len(line[1]) + 1) > MAX_LINE:
                raise TooLargeError(f"{language.name} is read up to {MAX_LINE:,} characters; copy the codes out")
        text = "\n".join(line for _, line in held)
        self._first, self._starts = held[0][0], list(accumulate(len(line) + 1 for _, line in held))
        remarks = (remark_in(comment.strip("-/* ")) for comment in re.findall(language.comment, text))
        self.remark = next(filter(None, remarks), None)
        text = re.sub(language.comment, lambda comment: re.sub(".", " ", comment[0]), text)
        self._text = _MACRO.sub(lambda macro: f";{macro[1]}={macro[2]};".rjust(len(macro[0])), text)
        self._widths = Widths(self._text)
        self.assignments = _with_arrays_joined(self._assignments())

    def _assignment(self, variable: str, index: str, place: int, value: str) -> Assignment:
        """The `value` starts at this `place` in the text."""
        language, line = self._language, self._first + bisect(self._starts, place)
        width, written = self._widths.of(variable, index, place), value
        if (number := _NUMBER.fullmatch(value)) and (size := int(number[1] or number[3] or width or 0)):
            bits = f"{int(number[2].replace('_', '')):0{size}b}"
            return Assignment(variable, index, line, value, [(line, bits)], width, True, is_decimal=True)
        while (copies := _REPLICATION.search(value)) and len(value) + int(copies[1]) * len(copies[2]) < MAX_LINE // 64:
            value = value.replace(copies[0], ",".join([copies[2]] * int(copies[1])), 1)
        literals, rest, words = list(re.finditer(language.literal, value)), re.sub(language.literal, "", value), []
        for literal in literals:
            at = self._first + bisect(self._starts, place + min(literal.start(), len(written)))
            size = int(literal["size"] or (width or 0 if language is _VERILOG else 0))
            digits, radix = _UNDEFINED.sub("0", literal["digits"]), _RADIX[(literal["base"] or "b").lower()]
            is_cut = not literal["size"] and len(bits_of(digits, radix, at).lstrip("0")) > size
            words.append((at, bits_of(digits, radix, at, None if is_cut else size or None)))
        is_plain = bool(literals and re.fullmatch(language.glue, rest))
        is_plain &= not any(_UNDEFINED.search(literal["digits"]) for literal in literals)
        is_table = len(literals) > 1 and bool(re.search(language.table, rest))
        return Assignment(variable, index, line, written, words, width, is_plain, is_table)

    def _assignments(self) -> Iterator[Assignment]:
        """A value runs to a semicolon, or to the next assignment's target, as in a list of parameters.

        In a text without assignments, each literal stands for one.
        """
        language, text = self._language, self._text
        if not (signs := list(re.finditer(language.assigns, text))):
            for number, literal in enumerate(re.finditer(language.literal, text), 1):
                yield self._assignment(f"literal {number}", "", literal.start(), literal[0])
        for sign, following in zip(signs, [*signs[1:], None], strict=False):
            limit = following.start() if following else len(text)
            if (end := text.find(";", sign.end(), limit)) < 0:
                end = comma if following and (comma := text.rfind(",", sign.end(), limit)) > 0 else limit
            value = re.sub(r"\)\s*\(.*", "", text[sign.end() : end], flags=re.DOTALL)  # Ports follow parameters.
            if target := re.compile(language.target).search(text, max(0, sign.start() - _MAX_TARGET), sign.start()):
                yield self._assignment(target[1], "".join((target[2] or "").split()), sign.end(), value)


def _with_arrays_joined(assignments: Iterable[Assignment]) -> list[Assignment]:
    """Statements that fill an array word by word, from index 0 on, become one."""
    by_variable: dict[str, list[Assignment]] = {}
    for found in assignments:
        by_variable.setdefault(found.variable, []).append(found)
    joined = []
    for parts in by_variable.values():
        by_index = {part.index[1:-1]: part for part in parts}
        if len(parts) > 1 and by_index.keys() == set(map(str, range(len(parts)))):
            words = [(part.line, part.bits) for part in (by_index[str(i)] for i in range(len(parts)))]
            is_plain, is_decimal = all(part.is_plain for part in parts), all(part.is_decimal for part in parts)
            parts = [replace(parts[0], index="", words=words, is_plain=is_plain, is_table=True, is_decimal=is_decimal)]
        joined += parts
    return joined
