"""Codes as the words of a memory: our `hex` and `mem`, and .coe files. A word's first chip is its highest bit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Grid, Line, require_rectangle, require_small

TITLE = re.compile(r"\s*(?://|;)\s*ccmsat: ([0-9]{1,7}) x ([0-9]{1,7}) bits in radix (2|16), (.*)")
COE_RADIX = re.compile(r"\s*memory_initialization_radix\s*=\s*([0-9]{1,2})\s*;?", re.IGNORECASE)
_COE_VECTOR = re.compile(r"\s*memory_initialization_vector\s*=", re.IGNORECASE)
_DIGITS = {2: "01", 8: "01234567", 16: "0123456789abcdef"}
WORD = re.compile(r"""[^\s,;|"'`(){}\[\]]+""")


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
        yield replace(grid_of_bits(bits, f"words in radix {radix}", title[4]), flat=False)


def read_coe(lines: Iterator[Line]) -> Iterator[Grid]:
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
        words += [(number, bits_of(word, radix, number)) for word in WORD.findall(data)]
        require_small(len(words), f"line {number}")
        if ended and words:
            yield replace(grid_of_bits(words, "a .coe file", "\n".join(comments)), flat=False, is_memory=True)
            return
    raise InputError("no memory_initialization_vector of words ends with a semicolon; is the file cut short?")
