"""Cubes: values for some entries, such that every solution of the formula extends exactly one.

Candidates are dropped only by the model's own constraints, whatever its breaks, and for `columns` by the spectral
filter: the powers of the codes of a CCM add up to N K at every frequency.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import log2

import numpy as np

from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.size import Size
from ccmsat.encodings.evaluation import admitted, allowed_values
from ccmsat.encodings.model import Model
from ccmsat.errors import TooLargeError
from ccmsat.solvers.rounding import SLACK

_WORTH_CUBES = 26  # In bits of the entries below the first row. A smaller search ends before a process has started.
_ENOUGH_ROW_CUBES = 2000
_MAX_COLUMNS = 1 << 18
_MAX_PAIR_BITS = 44
_MAX_STEMS = 3_000_000
_MAX_DEPTH = 3
_FREQUENCIES = 64
_LEADING_PEAKS = 6
_AT_ONCE = 1 << 18
_TESTS_A_UNIT = 1_000_000
_GOOD_UNITS = 400
_CUBES_A_UNIT = 100


def _has_columns(size: Size) -> bool:
    bits = (size.n - 1) * log2(size.p)
    return size.k > 1 and size.n > 1 and bits <= (_MAX_PAIR_BITS if size.k == 2 else log2(_MAX_COLUMNS))


def resolved(kind: str, size: Size) -> str:
    """What `auto` stands for. It depends on the size alone, as the units must."""
    if kind != "auto":
        return "none" if size.n == 1 or size.k == 1 else kind
    if (size.n - 1) * size.k * log2(size.p) <= _WORTH_CUBES:
        return "none"
    return "columns" if _has_columns(size) else "rows"


def _powers(columns: np.ndarray, p: int) -> np.ndarray:
    """Columns x frequencies."""
    turns = (np.arange(_FREQUENCIES) + 0.5) / _FREQUENCIES
    waves = np.exp(2j * np.pi * np.outer(np.arange(columns.shape[1]), turns))
    return (abs(roots(p)[columns] @ waves) ** 2).astype(np.float32)


def _column_places(size: Size, count: int, first: int = 0) -> list[int]:
    return [i * size.k + c for c in range(first, first + count) for i in range(size.n)]


def _pieces(count: int, step: int = _AT_ONCE) -> Iterator[slice]:
    return (slice(start, start + step) for start in range(0, count, step))


def _with_phases(model: Model, c: int, columns: np.ndarray) -> np.ndarray:
    """The multiples of columns that start at 0 which column c may be."""
    found = [np.empty((0, model.n), np.uint8)]
    for phase in allowed_values(model, c):
        shifted = ((columns + phase) % model.p).astype(np.uint8)
        found.append(shifted[admitted(model, shifted, _column_places(model.size, 1, c))])
    return np.concatenate(found)


def _flat_columns(size: Size) -> Iterator[np.ndarray]:
    """Arrays that between them hold every column from exponent 0 whose power can stay within N K, perhaps twice."""
    n, p = size.n, size.p
    if p ** (n - 1) <= _MAX_COLUMNS:
        for piece in _pieces(p ** (n - 1), _AT_ONCE // _FREQUENCIES):
            columns = np.arange(p ** (n - 1))[piece, None] // p ** np.arange(n - 1, -1, -1) % p
            yield columns[_powers(columns, p).max(axis=1) <= n * size.k * SLACK]
    else:
        from ccmsat.solvers.native.pair_index.plan import every_flat_code

        yield from every_flat_code(size)


def _candidates(model: Model, c: int) -> np.ndarray:
    found = np.concatenate(
        [np.empty((0, model.n), np.uint8), *(_with_phases(model, c, part) for part in _flat_columns(model.size))]
    )
    return np.unique(found.view(f"V{model.n}")).view(np.uint8).reshape(-1, model.n)


class _Extender:
    """Extends leading columns by the next, in all ways whose powers fit."""

    def __init__(self, model: Model, c: int) -> None:
        self._model, self._c, self.columns = model, c, _candidates(model, c)
        self._powers = np.ascontiguousarray(_powers(self.columns, model.p).T)

    def _partners(self, room: np.ndarray) -> np.ndarray:
        first, *peaks = np.argpartition(room, _LEADING_PEAKS)[:_LEADING_PEAKS]
        alive = np.flatnonzero(self._powers[first] <= room[first])
        for f in peaks:
            alive = alive[self._powers[f, alive] <= room[f]]
        return alive[(self._powers[:, alive] <= room[:, None]).all(axis=0)]

    def __call__(self, stems: np.ndarray) -> np.ndarray:
        n, k, p = self._model.n, self._model.k, self._model.p
        used = _powers(stems.reshape(-1, n), p).reshape(len(stems), self._c, _FREQUENCIES).sum(axis=1)
        partners = [np.empty(0, np.intp), *map(self._partners, np.float32(n * k * SLACK) - used)]
        longer = np.hstack(
            [np.repeat(stems, list(map(len, partners[1:])), axis=0), self.columns[np.concatenate(partners)]]
        )
        return longer[admitted(self._model, longer, _column_places(self._model.size, self._c + 1))]


@dataclass(frozen=True)
class Cubes:
    """The cubes, as the `stems` that they grow from. A unit is a run of stems."""

    places: list[int]
    """The entries i K + c that a cube gives, in its order."""
    stems: np.ndarray
    extend: _Extender | None = None
    """Gives the cubes of some stems, which may be too many to list beforehand. Without it the stems are the cubes."""
    least: int = 1
    """The fewest stems that are worth a unit."""

    def of(self, start: int, stop: int) -> np.ndarray:
        """The cubes of some stems."""
        return self.extend(self.stems[start:stop]) if self.extend else self.stems[start:stop]


def _by_rows(model: Model) -> Cubes:
    """Entry by entry from the outside in, where each row completes a shift."""
    rows = sorted(range(model.n), key=lambda i: (min(i, model.n - 1 - i), i))[:-1]
    places: list[int] = []
    cubes = np.empty((1, 0), np.uint8)
    for place in (i * model.k + c for i in rows for c in range(model.k)):
        if len(cubes) >= _ENOUGH_ROW_CUBES and (place % model.k == 0 or len(cubes) * model.p > _MAX_STEMS // 100):
            break
        places.append(place)
        cubes = np.column_stack(
            [cubes.repeat(model.p, axis=0), np.tile(np.arange(model.p, dtype=np.uint8), len(cubes))]
        )
        cubes = cubes[admitted(model, cubes, places)]
    return Cubes(places, cubes, least=max(1, min(_CUBES_A_UNIT // 10, len(cubes) // 8)))


def _by_columns(model: Model) -> Cubes:
    """All columns but the last, up to `_MAX_DEPTH`."""
    size = model.size
    if not _has_columns(size):
        raise TooLargeError(f"{size} has too many columns to list; use --cubes rows")
    stems, depth = _candidates(model, 0), min(size.k - 1, _MAX_DEPTH)
    for c in range(1, depth):
        extend = _Extender(model, c)
        tests = len(stems) * len(extend.columns)
        if c == depth - 1 or tests > 20 * _MAX_STEMS:
            return Cubes(
                _column_places(size, c + 1), stems, extend, _stems_a_unit(len(stems), len(extend.columns), size.k)
            )
        step = 1 + _AT_ONCE // (1 + len(extend.columns))
        stems = np.concatenate(
            [np.empty((0, size.n * (c + 1)), np.uint8), *(extend(stems[piece]) for piece in _pieces(len(stems), step))]
        )
    return Cubes(_column_places(size, 1), stems, least=_CUBES_A_UNIT)


def _stems_a_unit(stems: int, columns: int, k: int) -> int:
    """Enough to pay for loading a solver. With up to four codes few columns fit a stem; with more, most do."""
    tests = _TESTS_A_UNIT if k <= 4 else _CUBES_A_UNIT
    return 1 + min(_CUBES_A_UNIT + stems // _GOOD_UNITS, tests // (1 + columns))


def cubes_for(model: Model, kind: str) -> Cubes:
    """The cubes `none`, which is one that fixes nothing, `rows` or `columns`."""
    if kind == "none":
        return Cubes([], np.empty((1, 0), np.uint8))
    return _by_rows(model) if kind == "rows" else _by_columns(model)
