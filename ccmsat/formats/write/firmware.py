"""Codes as firmware wants them, one a row: a C header, bits, and tables for a memory."""

import os
import re
import zlib
from abc import abstractmethod
from math import ceil
from textwrap import fill
from typing import BinaryIO

import numpy as np

from ccmsat.algebra.matrix import as_matrix
from ccmsat.errors import InputError
from ccmsat.formats.names import HEADER_TITLE, POLARITIES, stem_of
from ccmsat.formats.write.base import Writer

_WIDTH = 116


class HeaderWriter(Writer):
    """An array [K][N] for each set, named after the file: of values if they are -1, 0 or 1, else of exponents."""

    def __init__(self, file: BinaryIO, file_name: str) -> None:
        super().__init__(file)
        word = re.sub(r"[^a-z0-9]+", "_", stem_of(file_name).lower()).strip("_")
        self._stem, self._count = f"ccm_{word}" if word else "ccm", 0
        guard = f"{self._stem.upper()}_H"
        if file_name not in ("", f"{word}.h"):  # Other files may give the same word, and one would hide the other.
            guard += f"_{zlib.crc32(os.fsencode(file_name)):08X}"
        self._say(f"{HEADER_TITLE}\n#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>\n")

    def _say(self, text: str) -> None:
        self._file.write(text.encode())

    def _array(self, codes: np.ndarray, p: int | None) -> None:
        self._count += 1
        name, (k, n) = self._stem + f"_{self._count}" * (self._count > 1), codes.shape
        self._say(f"\n#define {name.upper()}_COUNT {k}\n#define {name.upper()}_LENGTH {n}\n")
        if p:
            self._say(f"#define {name.upper()}_PHASES {p}\n/* An entry e stands for exp(2 pi i e / {p}). */\n")
        self._say(f"/* {f'exponents, p={p}' if p else 'values'}, codes in rows */\n")
        self._say(f"static const {'int16_t' if p and p > 128 else 'int8_t'} {name}[{k}][{n}] = {{\n")
        for code in codes.tolist():
            self._say(
                fill(
                    "{" + ", ".join(map(str, code)) + "},",
                    _WIDTH,
                    initial_indent="    ",
                    subsequent_indent="     ",
                    break_on_hyphens=False,
                )
                + "\n"
            )
        self._say("};\n")

    def _write_roots(self, exponents: np.ndarray, p: int) -> None:
        for matrix in exponents.astype(np.int64):
            self._array(*((1 - 2 * matrix.T, None) if p == 2 else (matrix.T, p)))

    def _write_values(self, values: np.ndarray) -> None:
        if np.isin(values, (-1, 0, 1)).all():
            self._array(values.real.T.astype(np.int64), None)
        else:
            self.write(as_matrix(values))

    def finish(self) -> None:
        self._say("\n#endif\n")
        super().finish()


class _BinaryWriter(Writer):
    """Turns each set into K x N bits."""

    def __init__(self, file: BinaryIO, polarity: str | None) -> None:
        super().__init__(file)
        self._plus, self._started = POLARITIES.index(polarity or POLARITIES[0]), False

    @abstractmethod
    def _write_words(self, words: list[str], remark: str) -> None:
        """Write a set, given as a string of 0 and 1 for each code. `remark` tells a reader what they mean."""

    def _write_roots(self, exponents: np.ndarray, p: int) -> None:
        if (2 * exponents.astype(np.int64) % p).any():
            raise InputError("bits hold only the entries +1 and -1; choose another format, or -p 2")
        for matrix in exponents:
            digits = ((matrix.T != 0) ^ bool(self._plus)).astype(np.uint8) + ord("0")
            remark = f"{self._plus} is +1, codes in rows{f', p={p}' * (p > 2)}"
            self._write_words([code.tobytes().decode() for code in digits], remark)
            self._started = True

    def _write_values(self, values: np.ndarray) -> None:
        if not np.isin(values, (-1, 1)).all():
            raise InputError("bits hold only the entries +1 and -1; choose another format")
        self.write(as_matrix(values))


class BitsWriter(_BinaryWriter):
    """A line of 0 and 1 for each code, under a comment that states the polarity."""

    def _write_words(self, words: list[str], remark: str) -> None:
        self._file.write(("# next matrix\n" * self._started + "\n".join([f"# {remark}", *words, ""])).encode())


class MemoryWriter(_BinaryWriter):
    """A word of N bits for each code: `hex` for Verilog's $readmemh, `mem` for its $readmemb, or Xilinx's `coe`."""

    def __init__(self, file: BinaryIO, polarity: str | None, name: str) -> None:
        super().__init__(file, polarity)
        self._name = name

    def _write_words(self, words: list[str], remark: str) -> None:
        n, radix = len(words[0]), 16 if self._name == "hex" else 2
        title = f"ccmsat: {len(words)} x {n} bits in radix {radix}, first chip in the highest bit, {remark}"
        if self._name == "hex":
            words = [f"{int(word, 2):0{ceil(n / 4)}X}" for word in words]
        if self._name != "coe":
            lines = [f"// {title}", *words]
        elif self._started:
            raise InputError("a .coe file holds one set; pick it with convert --index, or choose mem")
        else:
            lines = [
                f"; {title}",
                "memory_initialization_radix=2;",
                "memory_initialization_vector=",
                ",\n".join(words) + ";",
            ]
        self._file.write("\n".join([*lines, ""]).encode())
