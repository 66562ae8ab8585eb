"""One code a line, as `++-+`, as `+-ij` (where j is -i), as bits (where 0 is +1) or as exponent digits."""

import re
from collections.abc import Sequence

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Grid, Line, require_rectangle, require_small

SIGNS = {"+": "1", "-": "-1", "i": "1i", "j": "-1i", "0": "0"}
_SIGN_VALUES: dict[str, complex] = {"+": 1, "-": -1, "i": 1j, "j": -1j, "0": 0}
_BIT_VALUES: dict[str, complex] = {"0": 1, "1": -1}
_DIGIT_VALUES: dict[str, complex] = {str(digit): digit for digit in range(10)}
_LABEL = re.compile(r"\s*[A-Za-z]\w{0,20}\s*[:=]")


def _unlabelled(text: str) -> str:
    return text[label.end() :] if (label := _LABEL.match(text)) else text


def _code(text: str) -> str:
    """A line without its label, quotes and blanks."""
    return "".join(_unlabelled(text).split()).strip("\"'")


def is_sign_line(text: str) -> bool:
    """Whether a line is mostly signs, with no digits but 0."""
    code = _code(text)
    words = _unlabelled(text).split()
    if re.search(r"[1-9.,;]", code) or (len(words) > 1 and not {"+", "-"} & set(words) and max(map(len, words)) < 3):
        return False
    return bool(code.strip("0")) and 2 * sum(map(code.count, "+-ij0")) > len(code)


def is_digit_line(text: str) -> bool:
    """Whether a line is one run of digits, as no number in a table would be."""
    return bool(re.fullmatch(r"[01]{2}|0[0-9]|[0-9]{3,}", _unlabelled(text).strip().strip("\"'")))


def read_codes(lines: Sequence[Line]) -> Grid:
    """The matrix whose codes are these lines."""
    codes = [(number, _code(text)) for number, text in lines]
    require_small(sum(len(code) for _, code in codes), f"line {lines[0][0]}")
    used = set().union(*(code for _, code in codes))
    form, symbols = "signs", _SIGN_VALUES
    if is_digit_line(lines[0][1]):
        form, symbols = ("digits", _DIGIT_VALUES) if used & set("23456789") else ("bits", _BIT_VALUES)
    for number, code in codes:
        if strange := set(code) - symbols.keys():
            index = min(map(code.index, strange))
            raise InputError(f"line {number}, entry {index + 1}: {code[index]!r} is none of {' '.join(symbols)}")
    require_rectangle(((number, len(code)) for number, code in codes), "code")
    values = np.array([[symbols[symbol] for symbol in code] for _, code in codes], complex)
    entries = "exponents" if form == "digits" else "values"
    grid = Grid(values, f"{form}, one code a line", [number for number, _ in codes], entries=entries, codes_in="rows")
    grid.notes += ["j as -i"] * ("j" in used)
    return grid
