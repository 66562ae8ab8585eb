"""Codes as the words of a memory: our `hex`, `mem` and `coe`, other .coe files, and bare hexadecimal.

The first chip of a word is its highest bit.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.read.comments import code_lines
from ccmsat.formats.read.grid import Grid, Line, require_rectangle, require_small
from ccmsat.formats.read.hints import Hints

TITLE = re.compile(r"\s*(?://|;)\s*ccmsat: ([0-9]{1,7}) x ([0-9]{1,7}) bits in radix (2|16), (.*)")
COE_RADIX = re.compile(r"\s*memory_initialization_radix\s*=\s*([0-9]{1,2})\s*;?", re.IGNORECASE)
LOOKS_HEX = re.compile(r"\b0[xX][0-9A-Fa-f]{2}|\b(?=\w{0,64}[0-9])(?=\w{0,64}[A-Fa-f])[0-9A-Fa-f]{4,}\b|\b[A-F]{4,}\b")
_COE_VECTOR = re.compile(r"\s*memory_initialization_vector\s*=", re.IGNORECASE)
_DIGITS = {2: "01", 8: "01234567", 16: "0123456789abcdef"}
_WORD = re.compile(r"""[^\s,;|"'`(){}\[\]]+""")
_BULLET = re.compile(r"^\s*(?:[-*]|[0-9]{1,3}[.)])\s")


def bits_of(word: str, radix: int, line: int, width: int | None = None) -> str:
    """The 0s and 1s of a word: as many as its digits hold, or `width`."""
    digits = word.replace("_", "").lower()
    if not digits or digits.strip(_DIGITS[radix]):
        raise InputError(f"line {line}: {word[:40]!r} is no number in radix {radix}; mend it")
    width = len(digits) * (radix.bit_length() - 1) if width is None else width
    require_small(width, f"line {line}")
    if len(bits := f"{int(digits, radix):0{width}b}") > width:
        raise InputError(f"line {line}: {word[:40]!r} does not fit {width} bits; mend it")
    return bits


def grid_of_bits(words: Sequence[Line], form: str, remark: str | None) -> Grid:
    """A row for each word. 0 is +1, unless the remark says otherwise."""
    require_rectangle(((line, len(bits)) for line, bits in words), "word")
    require_small(len(words) * len(words[0][1]), f"line {words[0][0]}")
    digits = np.frombuffer("".join(bits for _, bits in words).encode(), np.uint8) - ord("0")
    values = digits.reshape(len(words), -1).astype(complex)
    return Grid(values, form, [line for line, _ in words], likely="bits", flat=len(words) == 1).heed(remark)


def table_of_bits(words: Sequence[Line], form: str, remark: str | None, hints: Hints) -> Grid:
    """Words whose layout the file does not state. Many narrow words are taken to hold one chip of each code."""
    grid = grid_of_bits(words, form, remark)
    if grid.codes_in is None and hints.codes_in is None and len(words) > 1:
        is_deep = len(words) > len(words[0][1])
        grid.codes_in, other = ("columns", "rows") if is_deep else ("rows", "columns")
        grid.notes.append(f"a word as {'one chip of each code' if is_deep else 'a code'} (else add --codes-in {other})")
    return grid


def read_memory(lines: Iterator[Line]) -> Iterator[Grid]:
    """Our `hex` and `mem`: for each set, a title and as many words as it states."""
    filled = (line for line in lines if TITLE.match(line[1]) or line[1].partition("//")[0].strip())
    for number, text in filled:
        if not (title := TITLE.match(text)) or not (k := int(title[1])):
            raise InputError(f"line {number}: no title announces this word; mend the count in the title")
        n, radix = int(title[2]), int(title[3])
        require_small(n * k, f"line {number}")
        words = [(line, word.partition("//")[0].strip()) for line, word in islice(filled, k)]
        digits = len(f"{2**n - 1:{'b' if radix == 2 else 'x'}}")
        if len(words) < k or any(len(word.replace("_", "")) != digits for _, word in words):
            raise InputError(f"line {number}: {k} words of {digits} digits should follow; is the file cut short?")
        bits = [(line, bits_of(word, radix, line, n)) for line, word in words]
        grid = grid_of_bits(bits, f"words in radix {radix}", title[4])
        grid.flat = False
        yield grid


def read_coe(lines: Iterator[Line], hints: Hints) -> Iterator[Grid]:
    """Xilinx's coefficient file, in which a semicolon ends a statement and starts a comment."""
    radix, comments = None, []
    for number, text in lines:
        if stated := COE_RADIX.match(text):
            radix, text = int(stated[1]), text[stated.end() :]
        if start := _COE_VECTOR.match(text):
            lines = chain([(number, text[start.end() :])], lines)
            break
        comments.append(text)
    if radix not in _DIGITS:
        raise InputError("a .coe file is read in radix 2, 8 or 16, stated before the vector; write the words so")
    words: list[Line] = []
    for number, text in lines:
        data, ended, _ = text.partition(";")
        words += [(number, bits_of(word, radix, number)) for word in _WORD.findall(data)]
        require_small(len(words), f"line {number}")
        if ended and words:
            grid = table_of_bits(words, "a .coe file", "\n".join(comments), hints)
            grid.flat = False
            yield grid
            return
    raise InputError("no memory_initialization_vector of words ends with a semicolon; is the file cut short?")


def read_hex(lines: Iterable[Line], head: Sequence[str], hints: Hints) -> Iterator[Grid]:
    """A code for each label, with the lines below it; without labels, for each line, or each word of a lone line."""
    codes: list[tuple[str, list[Line]]] = []
    remark, length = None, 0
    for number, text, said in code_lines(lines, head):
        remark = said or remark
        label, _, rest = _BULLET.sub("", text).replace("=", ":").rpartition(":")
        words = [(number, bits_of(re.sub("^0[xX]", "", word), 16, number)) for word in _WORD.findall(rest)]
        require_small(length := length + sum(len(bits) for _, bits in words), f"line {number}")
        if label or (words and not (codes and codes[-1][0])):
            codes.append((_name_in(label), []))
        if words:
            codes[-1][1].extend(words)
    codes = [code for code in codes if code[1]]
    if len(codes) == 1 and len(codes[0][1]) > 1 and not codes[0][0] and hints.codes_in is None:
        codes = [("", [word]) for word in codes[0][1]]
    for name, words in codes:
        grid = grid_of_bits([(words[0][0], "".join(bits for _, bits in words))], "hexadecimal", remark)
        grid.name = name
        yield grid


def _name_in(label: str) -> str:
    """The name in a label or a declaration, such as `const uint8_t ga[4]`."""
    return " ".join(re.findall(r"\w+", re.sub(r"\[[^\]]*\]", "", label))[-2:])
