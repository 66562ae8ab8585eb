"""Reading one number by pattern. Text is never evaluated.

>>> parse_number("0.7071 - 0.7071i")
((0.7071-0.7071j), 4)
>>> parse_number("-I"), parse_number("2+2")
((-1j, 0), None)
>>> split_blanks("1 -1i  0 -1i  1 + 0i")
['1', '-1i', '0-1i', '1+0i']
"""

import cmath
import math
import re
import unicodedata
from functools import lru_cache

_REAL = r"(?:[0-9]{1,40}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:e[+-]?[0-9]{1,3})?"
_COMPLEX = re.compile(rf"(?:([+-]?{_REAL})(?=[+-]|$))?(?:([+-]?)(?:({_REAL})\*?)?([ij]))?")
_WRAPPER = re.compile(
    r"(?:(?:np|numpy)\.(?:complex|float|int)[0-9]+|(?=.*[ij]|\(-))\((.*)\)"
)  # Not (1), which may mean -1.
_TURN = re.compile(r"e\((-?[0-9]{1,9})/([1-9][0-9]{0,8})\)")
_EXPONENTIAL = re.compile(r"(?:exp|e\^)([({].*[)}])")
_FACTOR = re.compile(rf"{_REAL}|pi|[ij]")
_BLANK_IN_NUMBER = re.compile(r"[0-9.]\s+[0-9.]")
_DECIMALS = re.compile(r"\.([0-9]*)(?:e([+-]?[0-9]+))?")
_WORD = re.compile(r"(?:[^\s(]|\((?:[^()]{0,200})\)|\()+")
_C_SUFFIX = re.compile(r"(?<=[0-9.])[fl]$")
_MAX_LENGTH = 200
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
    | dict.fromkeys("\u201c\u201d", '"')
)
_SUPERSCRIPT = re.compile("[\u00b2\u00b3\u00b9\u2070-\u209f]")  # Normalising would make digits of them.


def plain_text(text: str) -> str:
    """With typographic minus signs, blanks and digits made plain."""
    return text if text.isascii() else unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("?", text)).translate(_PLAIN)


def _exponential(argument: str) -> complex | None:
    """exp of a product of numbers, pi and one i, perhaps over a number."""
    text = re.sub(r"\\cdot|[\\(){}*]", " ", argument).strip()
    numerator, _, denominator = text.removeprefix("-").partition("/")
    factors = _FACTOR.findall(numerator)
    if _FACTOR.sub("", numerator).strip() or factors.count("i") + factors.count("j") != 1:
        return None
    if "/" in text and not (re.fullmatch(_REAL, denominator.strip()) and float(denominator)):
        return None
    angle = math.prod(math.pi if f == "pi" else float(f) for f in factors if f not in ("i", "j"))
    angle *= (-1 if text.startswith("-") else 1) / float(denominator or 1)
    return cmath.exp(1j * angle) if math.isfinite(angle) else None


@lru_cache(maxsize=1 << 12)
def parse_number(text: str) -> tuple[complex, int] | None:
    """The value and the most decimals shown, or None if the text is no finite number."""
    if len(text) > _MAX_LENGTH:
        return None
    text = _C_SUFFIX.sub("", text.strip().lower().replace("*^", "e")).replace("im", "i")
    if match := _TURN.fullmatch(text):
        return cmath.exp(2j * math.pi * int(match[1]) / int(match[2])), 0
    if match := _EXPONENTIAL.fullmatch(text):
        return None if (value := _exponential(match[1])) is None else (value, 0)
    if _BLANK_IN_NUMBER.search(text):
        return None
    text = "".join(text.split())
    text = wrapped[1] if (wrapped := _WRAPPER.fullmatch(text)) else text
    if not text or not (match := _COMPLEX.fullmatch(text.replace("+-", "-"))):
        return None
    real, sign, imaginary, unit = match.groups()
    value = complex(float(real or 0), float(sign + (imaginary or "1")) if unit else 0)
    decimals = max((len(digits) - int(power or 0) for digits, power in _DECIMALS.findall(text)), default=0)
    return (value, decimals) if cmath.isfinite(value) else None


def _belong_together(first: str, second: str) -> bool:
    """Whether `first` is a real part and `second` its imaginary part, not two entries of modulus 1."""
    if second[0] not in "+-" or second[-1] not in "ijIJ" or first[-1] in "ijIJ)":
        return False
    real, imaginary = parse_number(first), parse_number(second)
    if real is None or imaginary is None or imaginary[0].real:
        return False
    return min(abs(real[0]), abs(imaginary[0])) < 0.9


def split_blanks(text: str) -> list[str]:
    """Split at blanks, except those inside one number, as in `0.7071 + 0.7071i` or `1.   +0.j`."""
    cells: list[str] = []
    for word in _WORD.findall(text) if "(" in text else text.split():
        if (
            cells
            and (word in ("+", "-", "*") or cells[-1][-1] in "+-*" or _belong_together(cells[-1], word))
            and len(cells[-1]) <= _MAX_LENGTH
        ):
            cells[-1] += word
        elif cells and word == "I" and cells[-1][-1] in "0123456789." and "." in cells[-1]:
            cells[-1] += word  # Mathematica writes a product as 0.7071 I.
        else:
            cells.append(word)
    return cells
