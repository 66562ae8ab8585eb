"""Bit and hexadecimal literals in Verilog and VHDL. Nothing is evaluated, and a word's leftmost bit is its first chip.

A design holds many constants. Unless names are given, the codes are taken to be the widest that are assigned.
"""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from ccmsat.disk.textfile import MAX_LINE
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.read.grid import Found, Grid, Line, Unread, remark_in
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.words import bits_of, grid_of_bits, table_of_bits

_VERILOG = r"\b(?P<size>[0-9]{1,7})\s*'s?(?P<base>[boh])\s*(?P<digits>[0-9a-fxz?_]+)(?![\w'])"
_VHDL = r'''(?<![\w"])(?P<size>[0-9]{1,7})?(?P<base>[box])?"(?P<digits>(?(base)[0-9a-fxzu_-]+|[01]+))"'''
_IS_VHDL = re.compile(
    r"\b(?:std_u?logic_vector|bit_vector)\b|\b(?:constant|signal)\s+\w+\s*:|\bx\"[0-9a-f_]+\"", re.IGNORECASE
)
_LIST_OF_ENTRIES = re.compile(r"[({\[]\s*[-+]?[01]\s*,\s*[-+]?[01]\s*[,)}\]]")
_UNDEFINED = re.compile("[xzu?-]", re.IGNORECASE)
_OTHER_COMMENT = re.compile(r"(?:%|#(?!\s*\()).*")
_RADIX = {"b": 2, "o": 8, "h": 16, "x": 16}
_MAX_TARGET = 300
_SHORTEST_FILLER = 5  # From this width on, a word of only 0s or only 1s is a reset value or a mask.


@dataclass(frozen=True)
class Language:
    name: str
    literal: re.Pattern[str]
    comment: re.Pattern[str]
    assigns: re.Pattern[str]
    target: re.Pattern[str]
    """Finds the name and any index at the end of what stands before an assignment."""
    glue: re.Pattern[str]
    """What may stand between the literals of a plain value."""
    table: re.Pattern[str]
    """Shows that the literals are the words of an array, and not pieces of one word."""


_VERILOG_LANGUAGE = Language(
    "Verilog",
    re.compile(_VERILOG, re.IGNORECASE),
    re.compile(r"//.*|/\*[\s\S]*?(?:\*/|\Z)"),
    re.compile(r"(?<![=!<>])<?=(?!=)"),
    re.compile(r"(\w+)\s*((?:\[[^\]]*\]\s*)*)$"),
    re.compile(r"[\s,{}')]*"),
    re.compile(r"'\{"),
)
_VHDL_LANGUAGE = Language(
    "VHDL",
    re.compile(_VHDL, re.IGNORECASE),
    re.compile(r"--.*|/\*[\s\S]*?(?:\*/|\Z)"),
    re.compile(r"[:<]="),
    re.compile(r"(\w+)\s*(?::\s*\w[\w.\s]*(?:\([^:;]*\))?\s*|(\([^()]*\))\s*)?$"),
    re.compile(r"[\s,&()]*"),
    re.compile(","),
)


def language_of(head: Sequence[str]) -> Language | None:
    """The language of a text that has such literals, unless it also lists entries, which are then the codes."""
    text = _OTHER_COMMENT.sub("", "\n".join(head))
    language = _VHDL_LANGUAGE if _IS_VHDL.search(text) else _VERILOG_LANGUAGE
    code = language.comment.sub("", text)
    return language if language.literal.search(code) and not _LIST_OF_ENTRIES.search(code) else None


@dataclass(frozen=True)
class _Assignment:
    variable: str
    index: str
    line: int
    words: list[Line]
    """The line and the bits of each literal in the value."""
    is_plain: bool
    is_table: bool

    @property
    def name(self) -> str:
        return self.variable + ("" if ":" in self.index else self.index)

    @property
    def bits(self) -> str:
        return "".join(bits for _, bits in self.words)

    @property
    def is_filler(self) -> bool:
        return len(self.bits) < 2 or (len(self.bits) >= _SHORTEST_FILLER and len(set(self.bits)) == 1)


class _Source:
    """A whole text, with its comments blanked."""

    def __init__(self, lines: Iterable[Line], language: Language) -> None:
        self._language, held, length = language, [], 0
        for line in lines:
            held.append(line)
            if (length := length + len(line[1]) + 1) > MAX_LINE:
                raise TooLargeError(f"{language.name} is read up to {MAX_LINE:,} characters; copy the codes out")
        text = "\n".join(line for _, line in held)
        self._first, self._starts = held[0][0], list(accumulate(len(line) + 1 for _, line in held))
        remarks = (remark_in(comment.strip("-/* ")) for comment in language.comment.findall(text))
        self.remark = next(filter(None, remarks), None)
        self._text = language.comment.sub(lambda comment: " " * len(comment[0]), text)

    def _line(self, place: int) -> int:
        return self._first + bisect(self._starts, place)

    def _word(self, literal: re.Match[str]) -> Line:
        line, radix = self._line(literal.start()), _RADIX[(literal["base"] or "b").lower()]
        return line, bits_of(
            _UNDEFINED.sub("0", literal["digits"]), radix, line, int(literal["size"]) if literal["size"] else None
        )

    def assignments(self) -> Iterator[_Assignment]:
        """A value runs to a semicolon, or to the next assignment's target, as in a list of parameters.

        In a text without assignments, each literal stands for one.
        """
        language, text = self._language, self._text
        if not (signs := list(language.assigns.finditer(text))):
            for number, literal in enumerate(language.literal.finditer(text), 1):
                word, is_defined = self._word(literal), not _UNDEFINED.search(literal["digits"])
                yield _Assignment(f"literal {number}", "", word[0], [word], is_defined, False)
        for sign, following in zip(signs, [*signs[1:], None], strict=False):
            target = language.target.search(text, max(0, sign.start() - _MAX_TARGET), sign.start())
            limit = following.start() if following else len(text)
            if (end := text.find(";", sign.end(), limit)) < 0:
                end = comma if following and (comma := text.rfind(",", sign.end(), limit)) > 0 else limit
            value = re.sub(r"\)\s*\(.*", "", text[sign.end() : end], flags=re.DOTALL)  # Ports follow parameters.
            rest = language.literal.sub("", value)
            literals = list(language.literal.finditer(text, sign.end(), sign.end() + len(value)))
            is_plain = bool(literals and language.glue.fullmatch(rest))
            if target:
                yield _Assignment(
                    target[1],
                    "".join((target[2] or "").split()),
                    self._line(sign.start()),
                    list(map(self._word, literals)),
                    is_plain and not any(_UNDEFINED.search(literal["digits"]) for literal in literals),
                    len(literals) > 1 and bool(language.table.search(rest)),
                )


def _with_arrays_joined(assignments: Iterable[_Assignment]) -> list[_Assignment]:
    """Statements that fill an array word by word, from index 0 on, become one."""
    by_variable: dict[str, list[_Assignment]] = {}
    for found in assignments:
        by_variable.setdefault(found.variable, []).append(found)
    joined = []
    for parts in by_variable.values():
        by_index = {part.index[1:-1]: part for part in parts}
        if len(parts) > 1 and by_index.keys() == set(map(str, range(len(parts)))):
            words = [(part.line, part.bits) for part in (by_index[str(i)] for i in range(len(parts)))]
            parts = [replace(parts[0], index="", words=words, is_plain=all(p.is_plain for p in parts), is_table=True)]
        joined += parts
    return joined


def _grid(found: _Assignment, is_alone: bool, form: str, remark: str | None, hints: Hints) -> Grid:
    """An array of words is a set if it stands alone. Each of several arrays is one code, unless the user says more."""
    if found.is_table and (is_alone or hints.codes_in):
        grid = table_of_bits(found.words, form, remark, hints)
    else:
        grid = grid_of_bits([(found.line, found.bits)], form, remark)
        grid.notes += ["an array's words as one code (if each is a code, add --codes-in rows)"] * found.is_table
    grid.name = found.name
    return grid


def read_hdl(lines: Iterable[Line], language: Language, hints: Hints) -> Iterator[Found]:
    """The codes, and what is passed over."""
    source = _Source(lines, language)
    every = _with_arrays_joined(source.assignments())
    wanted = [a for a in every if {a.name, a.variable} & set(hints.names)] or [a for a in every if not a.is_filler]
    widest = max((len(a.bits) for a in wanted), default=0)
    least = 1 if hints.names else widest - widest // 2 if hints.pad else widest
    taken: dict[str, _Assignment] = {}
    for found in wanted:
        if found.is_plain and len(found.bits) >= least:
            taken.setdefault(found.name, found)
    if len(taken) > widest and not hints.names:  # Many short codes are complementary by chance.
        raise InputError(f"{len(taken)} constants of only {widest} bits may be no codes; pick the codes with --name")
    whole = {found.variable for found in taken.values() if found.name == found.variable}
    again = set()
    for found in every:
        if taken.get(found.name) is found:
            continue
        if found.name in taken or found.variable in whole:
            if not hints.names:
                raise InputError(f"line {found.line}: {found.variable} is assigned more than once; keep one value")
            again.add(found.variable)
        elif found.words:
            is_doubtful = not found.is_plain and not found.is_filler and len(found.bits) >= least
            refusal = f"line {found.line}: the value of {found.name} is no plain literal; write its bits out"
            yield Unread(found.name, "not as wide, or no code", found.line, refusal if is_doubtful else None, -1)
    for found in taken.values():
        grid = _grid(found, len(taken) == 1, f"{language.name} literals", source.remark, hints)
        grid.notes += [f"the first literal of {found.variable}, which is assigned again"] * (found.variable in again)
        yield grid
