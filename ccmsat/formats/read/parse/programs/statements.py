"""Statements: the literals in them, the text around those, and the variables that they name or change."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ccmsat.formats.numbers import parse_number
from ccmsat.formats.read.grid import Grid
from ccmsat.formats.read.parse.programs.literals import SIGN_STRING, Literal, parse_literal
from ccmsat.formats.read.parse.programs.tokens import CLOSERS, CONTINUED, NEWLINE, Token, Tokens, plain_brackets

_LOOK_AHEAD = 200
_KEPT_TEXT = 1000  # Of the text before a literal, or of a statement without one.
_INDEX = r"(?:\([^=;]{0,80}?\)|\[[^=;]{0,80}?\]|\{[^=;]{0,80}?\})"
_PLACE = rf"[^\W\d]\w*+(?:\.\w++|\s?{_INDEX}){{0,4}}"
_ASSIGNMENT = re.compile(rf"(?<![\w.])({_PLACE})\s*(?:(?:[-+*/%^&|@]|\.[*/^]|\*\*|//|<<|>>|:)?=(?!=)|<-|\+\+|--)")
_UNPACKING = re.compile(r"\s*[\[(]?\s*(\w+(?:\s*[, ]\s*\w+)+)\s*[\])]?\s*=(?!=)")
_IN_PLACE = (
    "reverse|sort|append|extend|insert|pop|remove|clear|fill|resize|push|push_back|shift|unshift|splice|put|set|add"
)
MUTATION = re.compile(
    rf"([\w.]+)\.(?:{_IN_PLACE})\(|\bout\s*=\s*(\w+)|\bdel\s+(\w+)"
    r"|(?:shuffle|reverse|sort|fill|rotate|swap|memcpy|memset|memmove|copyto)!?\s*\(\s*(\w+)"
)
_CONTROL = re.compile(r"\s*(?:for|parfor|if|elif|elseif|while|case|switch|assert)\b")
_DEFINITION = re.compile(r"\s*(?:function|def|class)\b")
_GOES_ON = re.compile(r"[=,(+*]\s*$")
_RECORD = re.compile(r"\b(?:struct|dict)$")
_ENDS_A_VALUE = re.compile(r"[\w\])}\u27e7]$")
_LABEL = re.compile(r"(?P<label>.*?)\s*(?:(?<![-+*/%^&|<>=!~@.])=|:=|:|<-|->|=>)\s*|(?P<words>[^-+*/\\^=@~!?|]*?)\s*")
_TYPE_WORDS = re.compile(
    r"#\s*define\b|\b(?:static|const|constexpr|final|public|private|protected|extern|volatile|export|var|let|val|auto|"
    r"(?:un)?signed|u?int\d*(?:_t)?|float|double|short|long|char|byte|complex)\b(?:\s*\[\s*\])*\s*\**(?=\s*\w)"
    r"|[\w:]+<.*>|^\W*\d+[.):]|\b(?:and|return)\b"
)
_AFTER = re.compile(r"\s*(?:$|[,:]|\.(?:\s|$)|(?<=\s)(?!if\b|for\b|in\b)[\w(])|\s*\)(?<=\))\s*$")
_TRANSPOSE = re.compile(r"\s*\.?'")


@dataclass
class Statement:
    """texts[i] comes before literals[i], and the last text after them all."""

    line: int
    places: tuple[int, ...]
    texts: list[str] = field(default_factory=lambda: [""])
    literals: list[Literal] = field(default_factory=list)
    in_call: list[bool] = field(default_factory=list)
    remark: str | None = None

    def defines(self) -> bool:
        """Whether this is the head of a function, whose brackets hold names."""
        return bool(_DEFINITION.match(self.texts[0])) and not re.search(r"\breturn\b", " ".join(self.texts))

    def target(self) -> str:
        """The first variable that the statement assigns to, if any."""
        match = None if _CONTROL.match(text := self.texts[0]) else _ASSIGNMENT.search(text)
        return plain_brackets(match[1]) if match and "(" not in text[: match.start()] else ""


class Label(NamedTuple):
    """What a literal is called, and the dimensions that a C declaration gives it."""

    name: str
    dimensions: list[str]


def label_in(before: str, first: bool) -> Label | None:
    """The label that the text before a literal gives it; None if that text works on the literal."""
    text = plain_brackets(" ".join(before.split()))
    if _CONTROL.match(text) or not (match := _LABEL.fullmatch(text if first else text.removeprefix(","))):
        return None
    label = match["label"] if match["label"] is not None else match["words"]
    if declared := _TYPE_WORDS.search(label):
        label = _TYPE_WORDS.sub(" ", label)
    dimensions = re.findall(r"\[([^\[\]]*)\]", label) if declared else []
    label = re.sub(r"\[.*\]|:.*", "", label) if declared else re.sub(r"^(\w+)\s*:\s*[\w.\[\]]+$", r"\1", label)
    return Label(label.strip(" ,\"'")[:60], dimensions)


def stands_free(after: str, grid: Grid) -> bool:
    """Whether the text after a literal leaves it as it is.

    A vector is the same code when transposed. MATLAB's .' only transposes, but its ' conjugates too.
    """
    mark = _TRANSPOSE.match(after)
    if mark and grid.flat and ("." in mark[0] or not grid.values.imag.any()):
        after = after[mark.end() :]
    return bool(_AFTER.match(after))


def changed_names(statement: Statement) -> Iterator[str]:
    """The variables that a statement changes, other than by assigning a literal to them."""
    whole = plain_brackets(" ".join(statement.texts))
    yield from (next(filter(None, match.groups())) for match in MUTATION.finditer(whole))
    text = plain_brackets(statement.texts[-1])
    if statement.literals and text.lstrip().startswith("="):  # MATLAB's [a, b] = f(a, b).
        yield from (cell for cell in statement.literals[0].cells() if not parse_number(cell))
    elif not statement.literals and (unpacking := _UNPACKING.match(text)) and "," in unpacking[1]:
        yield from re.findall(r"\w+", unpacking[1])
    for match in _ASSIGNMENT.finditer(text):
        is_keyword = match[1].isidentifier() and text.count("(", 0, match.start()) > text.count(")", 0, match.start())
        if not is_keyword:
            yield match[1]


def _starts_a_list(text: str) -> bool:
    """Whether the first text within a bracket is entries, perhaps with a slip, and not a key or a statement."""
    if ":" in text or "=" in text:
        return False
    firsts = [text.split()[0], *text[:_KEPT_TEXT].split(",")[:3]]
    return any(parse_number(word) or SIGN_STRING.fullmatch(word) or word in ("+", "-") for word in firsts)


def _role(opener: Token, before: str, tokens: Tokens) -> str:
    """Whether a bracket starts a `literal`, a `call` or index, or a `block` such as a function body or a record."""
    inside = tokens.first_inside(_LOOK_AHEAD)
    numeric = not inside or _starts_a_list(inside.text)
    if opener.text not in CLOSERS:
        return "literal" if numeric else "call"
    if _RECORD.search(before):
        return "block"
    if opener.kind == "{":
        is_index = _ENDS_A_VALUE.search(before) and inside and inside.kind == "text" and "," not in inside.text
        return (
            "call" if is_index and inside and re.fullmatch(r"\w+", inside.text) else "literal" if numeric else "block"
        )
    if _ENDS_A_VALUE.search(before):
        return "call"
    if inside and inside.kind == "string" and not numeric:
        return "block"
    return "literal" if numeric or opener.kind == "[" else "call"


class _Splitter:
    """Takes a token at a time, and says when the statement ends."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._open: list[str] = []
        self._paragraph = self._block = self._last_line = 0
        self.statement = Statement(0, ())

    def restart(self, line: int) -> None:
        """Begin the next statement."""
        self._paragraph += line > self._last_line + 1
        self.statement = Statement(line, (line, self._paragraph, self._block))

    def ends_at(self, token: Token) -> bool:
        """Take a token in; return whether it ends the statement."""
        statement, text = self.statement, self.statement.texts[-1]
        if token.kind in CLOSERS:
            just_closed = statement.literals and not text
            role = "call" if just_closed else _role(token, text, self._tokens)
            if role == "literal":
                return self._add(parse_literal(token, self._tokens))
            self._open = [*self._open[-_LOOK_AHEAD:], role]
        elif token.kind in CLOSERS.values():
            role = self._open.pop() if self._open else "block" if token.kind == "}" else "call"
        elif token.kind == "string" and SIGN_STRING.fullmatch(token.text):
            return self._add(Literal.of_signs(token))
        elif token.kind == ";" or (token.kind == NEWLINE and not self._goes_on()):
            self._open = [role for role in self._open if role == "block"]
            self._block += bool(_DEFINITION.match(statement.texts[0]))
            self._last_line = token.line if statement.literals or text.strip() else self._last_line
            return True
        else:
            role = "text"
        self._block += role == "block"
        if role != "block":
            added = " " if token.kind in (NEWLINE, CONTINUED) else token.text
            statement.texts[-1] = text[: _KEPT_TEXT // 2] + (text[_KEPT_TEXT // 2 :] + added)[-_KEPT_TEXT // 2 :]
        return role == "block"

    def _goes_on(self) -> bool:
        """After `a =`, and after a comma or an operator within a call."""
        text = self.statement.texts[-1].rstrip()
        return bool(_GOES_ON.search(text)) and ("call" in self._open or (text[-1] == "=" and "==" not in text))

    def _add(self, literal: Literal) -> bool:
        self.statement.literals.append(literal)
        self.statement.in_call.append("call" in self._open)
        self.statement.texts.append("")
        return False


def read_statements(lines: Iterable[tuple[int, str, str | None]]) -> Iterator[Statement]:
    """The statements in lines without comments. A remark goes to the next statement with a literal."""
    tokens = Tokens(lines)
    splitter, fresh, remarked = _Splitter(tokens), True, 0
    for token in tokens:
        if fresh:
            splitter.restart(token.line)
        if fresh := splitter.ends_at(token):
            statement = splitter.statement
            if statement.literals:
                due = [line for line in tokens.remarks if line <= token.line]
                statement.remark = ", ".join(
                    tokens.remarks[line] for line in due if line > remarked or line == token.line
                )
                tokens.remarks = {line: text for line, text in tokens.remarks.items() if line >= token.line}
                remarked = token.line
            if statement.literals or statement.texts[0].strip():
                yield statement
    if not fresh:
        yield splitter.statement
