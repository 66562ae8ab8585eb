"""Finding a class that occurs twice among any number, in flat memory.

Canonical forms are packed exactly and dealt into bins by a hash. Past a buffer they wait in a temporary file, and each
bin is then searched by itself.
"""

import tempfile
import threading
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.disk.atomic import naming
from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.kernels.parallel import mapped

_BINS = 1024
_BUFFER_BYTES = 1 << 26
_WORD_BITS = 32
_PLACE_WORDS = 2
_MULTIPLIER, _FOLD, _BIN_SHIFT = 0x3C6EF372FE94F82B, 31, 48  # Any odd multiplier; the fold brings its high bits down.


@kernel
def _pack(digits: np.ndarray, bits: int, records: np.ndarray) -> None:
    """Pack `digits`, forms x exponents of `bits` bits, into `records`, forms x 32-bit words, after their places."""
    per_word = _WORD_BITS // bits
    for m in range(len(digits)):
        for w in range(records.shape[1] - _PLACE_WORDS):
            word = signed(0)
            for i in range(w * per_word, min((w + 1) * per_word, digits.shape[1])):
                word = (word << bits) + signed(digits[m, np.uint64(i)])
            records[m, _PLACE_WORDS + w] = word


@helper
def _hash(records: np.ndarray, row: int) -> int:
    value = signed(0)
    for w in range(_PLACE_WORDS, records.shape[1]):
        value = (value + signed(records[row, w])) * _MULTIPLIER
        value ^= value >> _FOLD
    return value


@kernel
def _deal(records: np.ndarray, starts: np.ndarray, out: np.ndarray) -> None:
    """Sort the records, rows x words, by bin into `out`, keeping their order.

    `starts` is `_BINS` + 1 zeros, and gets the row at which each bin starts.
    """
    for row in range(len(records)):
        starts[(_hash(records, row) >> _BIN_SHIFT) & (_BINS - 1)] += 1
    for number in range(_BINS):
        starts[number + 1] += starts[number]
    for row in range(len(records) - 1, -1, -1):
        number = (_hash(records, row) >> _BIN_SHIFT) & (_BINS - 1)
        starts[number] -= 1
        for w in range(records.shape[1]):
            out[starts[number], w] = records[row, w]


@helper
def _same_class(records: np.ndarray, first: int, second: int) -> bool:
    difference = signed(0)
    for w in range(_PLACE_WORDS, records.shape[1]):
        difference |= signed(records[first, w] ^ records[second, w])
    return difference == 0


@kernel
def _find_earlier(records: np.ndarray, slots: np.ndarray, earlier: np.ndarray) -> None:
    """Give `earlier`, for each of the records (rows x words), the first row that holds its class.

    `slots` is an open hash table of rows: a power of two of them, all -1.
    """
    for row in range(len(records)):
        slot = _hash(records, row) & (len(slots) - 1)
        while slots[slot] >= 0 and not _same_class(records, signed(slots[slot]), row):
            slot = (slot + 1) & (len(slots) - 1)
        if slots[slot] < 0:
            slots[slot] = row
        earlier[row] = slots[slot]


class Repeats:
    """Takes canonical forms with their places in the list. Close it to free its file."""

    def __init__(self, size: Size) -> None:
        self._size, self._bits = size, (size.p - 1).bit_length()
        self._per_word = _WORD_BITS // self._bits
        self._words = _PLACE_WORDS + -(-(size.n - 1) * size.k // self._per_word)
        self._waiting: list[np.ndarray] = []
        self._spills: list[np.ndarray] = []
        """For each spill, the byte at which each bin starts in the file."""
        self._file: BinaryIO | None = None
        self._reading = threading.Lock()

    def records(self, forms: np.ndarray, places: np.ndarray) -> np.ndarray:
        """The records to `add`. Any thread may call this."""
        records = np.empty((len(forms), self._words), np.uint32)
        records[:, :_PLACE_WORDS] = places.astype("<u8").view("<u4").reshape(-1, _PLACE_WORDS)
        _pack(np.ascontiguousarray(forms[:, 1:]).reshape(len(forms), -1), self._bits, records)
        return records

    def add(self, records: np.ndarray) -> None:
        """Take more records in."""
        self._waiting.append(records)
        if sum(part.nbytes for part in self._waiting) > _BUFFER_BYTES:
            self._spill()
        elif len(self._waiting) > _BINS:
            self._waiting = [np.concatenate(self._waiting)]

    def _taken(self) -> np.ndarray:
        records, self._waiting = np.concatenate([np.empty((0, self._words), np.uint32), *self._waiting]), []
        return records

    def _spill(self) -> None:
        records, starts = self._taken(), np.zeros(_BINS + 1, np.int64)
        dealt = np.empty_like(records)
        _deal(records, starts, dealt)
        with naming(f"{tempfile.gettempdir()} (set TMPDIR for another place)"):
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115 (closed by `close`)
            self._spills.append(self._file.tell() + starts * 4 * self._words)
            self._file.write(dealt.data)
            self._file.flush()

    def _bin(self, number: int) -> np.ndarray:
        assert self._file is not None
        data = bytearray()
        with self._reading:
            for starts in self._spills:
                self._file.seek(starts[number])
                data += self._file.read(starts[number + 1] - starts[number])
        return np.frombuffer(data, np.uint32).reshape(-1, self._words)

    def _repeats_in(self, records: np.ndarray) -> np.ndarray:
        earlier = np.empty(len(records), np.int32)
        _find_earlier(records, np.full(2 << len(records).bit_length(), -1, np.int32), earlier)
        again = np.flatnonzero(earlier != np.arange(len(records)))
        return np.hstack([records[earlier[again], :_PLACE_WORDS], records[again]])

    def found(self, jobs: int) -> Iterator[np.ndarray]:
        """Arrays with a row for each repeat, to be read by `unpacked`."""
        if self._file is None:
            return iter([self._repeats_in(self._taken())])
        self._spill()
        return mapped(lambda number: self._repeats_in(self._bin(number)), range(_BINS), jobs)

    def unpacked(self, repeat: np.ndarray) -> tuple[int, int, np.ndarray]:
        """The first place of a class, its place again, and its canonical form."""
        first, again = repeat[: 2 * _PLACE_WORDS].astype("<u4").view("<u8").tolist()
        digits, total = [0] * self._size.k, self._size.n * self._size.k
        for word in repeat[2 * _PLACE_WORDS :].tolist():
            count = min(self._per_word, total - len(digits))
            digits += [(word >> (self._bits * i)) & ((1 << self._bits) - 1) for i in reversed(range(count))]
        return first, again, np.reshape(digits, (self._size.n, self._size.k))

    def close(self) -> None:
        """Delete the temporary file."""
        if self._file is not None:
            self._file.close()
