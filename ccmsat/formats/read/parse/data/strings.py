"""Codes as `++-+`, as `+-ij` (where j is -i), as bits (where 0 is +1) or as exponent digits: one or a set a line."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Grid, Line, joined_vectors, require_small

SIGNS = {"+": "1", "-": "-1", "i": "1i", "j": "-1i", "0": "0"}
_SIGN_VALUES: dict[str, complex] = {"+": 1, "-": -1, "i": 1j, "j": -1j, "0": 0}
_DIGIT_VALUES: dict[str, complex] = {str(digit): digit for digit in range(10)}
_LABEL = re.compile(r"\s*(\w[\w ]{0,30}?)\s*[:=]|\s*()\d{1,9}[.)]\s")
_WORD = re.compile(r"[^\s,;|\"']+")
_SIGN_RUN = re.compile(r"[-+ij0]{3,}|[-+]{2}")
_DIGIT_RUN = re.compile(r"[01]{2}|0[0-9]|[0-9]{3,}")
_ONES_AS_SIGNS = str.maketrans("1()", "+  ")
_SAMPLE = 2000


def split_label(text: str) -> tuple[str, str]:
    """A line's label, if it has one, and the rest."""
    return (label[1] or "", text[label.end() :]) if (label := _LABEL.match(text)) else ("", text)


def _words(text: str) -> list[str]:
    """The runs of symbols in a line, less its label and a leading length."""
    words = _WORD.findall(split_label(text)[1])
    return words[1:] if len(words) > 1 and words[0] == str(len(words[1])) != "1" else words


def _as_signs(text: str) -> str:
    """Ternary codes as their literature prints them, such as (11-, 101), with + for 1."""
    rest = split_label(text)[1]
    return text.removesuffix(rest) + rest.translate(_ONES_AS_SIGNS)


def has_ones_for_plus(text: str) -> bool:
    """Whether a line holds only 1, 0 and -, with a - where no number has one."""
    rest = split_label(text[:_SAMPLE])[1]
    return "1" in rest and bool(re.search(r"[-01]-", rest)) and set(rest) <= set("-01(),; \t")


def is_sign_line(text: str) -> bool:
    """Whether a line is mostly signs, with no digits but 0."""
    if has_ones_for_plus(text):
        return True
    words = _words(text[:_SAMPLE])
    code = "".join(words)
    if len(words) > 1 and all(map(_SIGN_RUN.fullmatch, words)):
        return bool(code.strip("0"))
    if re.search(r"[1-9.]", code) or re.search("[,;|]", text[:_SAMPLE].rstrip(",; ")):
        return False
    if len(words) > 1 and not {"+", "-"} & set(words) and max(map(len, words)) < 3:
        return False
    return bool(code.strip("0")) and 2 * sum(map(code.count, "+-ij0")) > len(code)


def is_digit_line(text: str) -> bool:
    """Whether a line is runs of digits, as no numbers in a table would be."""
    words = _words(text[:_SAMPLE])
    if len(words) > 1:
        telling = any(word[0] == "0" for word in words) or (len(words[0]) > 2 and set("".join(words)) <= {"0", "1"})
        return telling and len(set(map(len, words))) == 1 and all(map(_DIGIT_RUN.fullmatch, words))
    return bool(words and _DIGIT_RUN.fullmatch(words[0]))


def _vector(number: int, code: str, form: str) -> Grid:
    symbols = _SIGN_VALUES if form == "signs" else _DIGIT_VALUES
    if strange := set(code) - symbols.keys():
        index = min(map(code.index, strange))
        raise InputError(f"line {number}, entry {index + 1}: {code[index]!r} is none of {' '.join(symbols)}; mend it")
    if not code:
        raise InputError(f"line {number}: no code follows the label; put it on the same line")
    require_small(len(code), f"line {number}")
    table = np.zeros(128, complex)
    table[[ord(symbol) for symbol in symbols]] = list(symbols.values())
    grid = Grid(table[np.frombuffer(code.encode(), np.uint8)][None], f"{form}, one code a line", [number], flat=True)
    grid.entries = "values" if form == "signs" else None
    grid.likely = {"bits": "bits", "digits": "exponents"}.get(form)
    grid.notes += ["j as -i"] * ("j" in code)
    return grid


class Words:
    """The runs of symbols in one line, which may be codes, or pieces of one. `gaps` are the empty lines."""

    def __init__(self, line: Line, form: str, gaps: Sequence[int]) -> None:
        self.number, self.name, self.words, self.form = line[0], split_label(line[1])[0], _words(line[1]), form
        self._places = self.number, bisect(gaps, self.number)

    def as_code(self) -> Grid:
        """All runs as one vector."""
        return replace(_vector(self.number, "".join(self.words), self.form), name=self.name, places=self._places)

    def as_set(self) -> Grid:
        """Each run as a code."""
        grid = joined_vectors([_vector(self.number, word, self.form) for word in self.words])
        form = f"{self.form}, one set a line (add --codes-in rows if a line is one code)"
        return replace(grid, name=self.name, form=form)


def read_strings(lines: Sequence[Line], gaps: Sequence[int]) -> list[Words]:
    """The lines of one table, which are all in one notation."""
    form = "signs"
    if any(has_ones_for_plus(text) for _, text in lines):
        lines = [(number, _as_signs(text)) for number, text in lines]
    elif is_digit_line(lines[0][1]):
        form = "digits" if any(re.search("[2-9]", "".join(_words(text))) for _, text in lines) else "bits"
    return [Words(line, form, gaps) for line in lines]
