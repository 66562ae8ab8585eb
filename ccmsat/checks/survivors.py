"""The *survivors* of a class: its members that meet some breaks. They are found without a solver.

A member is an image of the canonical form, an order of that image's columns, and a direction and a phase for each. The
walk places the columns one by one, for many classes at once, and drops a start as soon as it fails a break.

>>> from ccmsat.encodings.recipe import Recipe
>>> pair = np.array([[[0, 0], [0, 1], [2, 0]]])
>>> Survivors(Recipe(breaks=()).breaks_on(Size(3, 2, 4)), pair).counts(lambda tested: None).tolist()
[128]
"""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import product
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.canonical import distinct_moves
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline
from ccmsat.encodings.evaluation import admitted, allowed_values, in_groups
from ccmsat.encodings.model import Model
from ccmsat.errors import UndecidedError
from ccmsat.runs.options import RunOptions
from ccmsat.runs.search import enumeration_by
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.registry import search_for

_AT_ONCE = 1 << 15
_LATE = "the time ran out before every class was looked at"
Tick = Callable[[int], None]
"""Told often how many more starts have been tested. It may raise, to stop the walk."""


def watching(deadline: Deadline) -> Tick:
    """The tick that stops a walk at a deadline."""

    def tick(_tested: int) -> None:
        if deadline.passed:
            raise UndecidedError(_LATE)

    return tick


def all_forms(
    size: Size, jobs: int | None, deadline: Deadline, progress: Callable[[float], None]
) -> Generator[np.ndarray, None, None]:
    """The canonical forms of all classes, from the native search, in arrays fit for a walk. Raises if it ends early."""
    method = Method(strategy=search_for("auto", size).name) if size.k > 1 else Method()  # Never the hopeless rows.
    run = enumeration_by(
        method, size, RunOptions(time_limit=deadline, jobs=jobs, progress=lambda done, _: progress(done))
    )
    with closing(run.batches()) as batches:
        yield from map(np.concatenate, in_groups((batch.exponents for batch in batches), _AT_ONCE))
    if not run.totals.complete:
        raise UndecidedError(_LATE)


def _distinct(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The place of the first of each distinct row, and for each row the number of its own among those."""
    rows = np.ascontiguousarray(rows)
    return np.unique(rows.view(f"V{rows[0].nbytes}")[:, 0], return_index=True, return_inverse=True)[1:]


class _Starts(NamedTuple):
    """Members of which the first c columns are placed."""

    image: np.ndarray
    taken: np.ndarray
    """Starts x K: which of the image's columns are placed."""
    entries: np.ndarray
    """Starts x c N, column by column."""

    def only(self, rows: np.ndarray | slice) -> "_Starts":
        return _Starts(*(field[rows] for field in self))


class Survivors:
    """Walks through the orbits of classes x N x K canonical forms. It meets each survivor once."""

    def __init__(self, model: Model, forms: np.ndarray) -> None:
        self._model, self._forms = model, forms
        self._phases = [allowed_values(model, c) for c in range(model.k)]
        self._wanted = np.ones(len(forms), bool)

    def _list_images(self) -> None:
        """Number the codes of the wanted classes' images. An image is then K x 2 numbers: each column both ways."""
        n, k, p = self._model.n, self._model.k, self._model.p
        classes, moves = np.flatnonzero(self._wanted), np.array(distinct_moves(p))
        columns = self._forms[classes].transpose(0, 2, 1).reshape(-1, n)
        first, column_numbers = _distinct(columns)
        moved = (columns[first, None].astype(np.int32) * moves[:, :1] + moves[:, 1:] * np.arange(n)) % p
        both = np.stack([moved, (moved[..., -1:] - moved[..., ::-1]) % p], axis=2).astype(np.uint8).reshape(-1, n)
        first, numbers = _distinct(both)
        self._codes = both[first]
        numbers = np.sort(numbers.reshape(-1, len(moves), 2).astype(np.int32))[column_numbers]
        images = numbers.reshape(len(classes), k, len(moves), 2).transpose(2, 0, 1, 3).reshape(-1, k, 2)
        images = np.take_along_axis(images, np.argsort(images[..., :1], axis=1), axis=1)
        kept = np.sort(_distinct(images[..., 0])[0])  # By move, so that neighbours are of different classes.
        self._images, self._class_of = images[kept], classes[kept % len(classes)]

    def _longer(self, starts: _Starts, c: int) -> Iterator[_Starts]:
        """Every way to place column c, for the classes that are still wanted. Equal columns are taken in order."""
        images = self._images[starts.image]
        for source, direction, phase in product(range(self._model.k), range(2), self._phases[c]):
            fits = self._wanted[self._class_of[starts.image]] & ~starts.taken[:, source]
            if source:
                fits &= starts.taken[:, source - 1] | (images[:, source, 0] != images[:, source - 1, 0])
            if direction:
                fits &= images[:, source, 0] != images[:, source, 1]
            image, taken, entries = starts.only(fits)
            taken[:, source] = True
            column = (self._codes[images[fits, source, direction]] + phase) % self._model.p
            yield _Starts(image, taken, np.hstack([entries, column.astype(np.uint8)]))

    def _walk(self, starts: _Starts, c: int, tick: Tick) -> Iterator[np.ndarray]:
        """The class of each survivor that extends one of the starts, which have c columns."""
        n, k = self._model.n, self._model.k
        if c == k:
            yield self._class_of[starts.image]
            return
        places = [i * k + placed for placed in range(c + 1) for i in range(n)]
        for group in in_groups(self._longer(starts, c), _AT_ONCE, lambda part: len(part.image)):
            longer = _Starts(*map(np.concatenate, zip(*group, strict=True)))
            tick(len(longer.image))
            if len(rows := admitted(self._model, longer.entries, places)):
                yield from self._walk(longer.only(rows), c + 1, tick)

    def _survivors(self, tick: Tick) -> Iterator[np.ndarray]:
        if not self._wanted.any():
            return
        self._list_images()
        count = len(self._images)
        empty = _Starts(np.arange(count), np.zeros((count, self._model.k), bool), np.empty((count, 0), np.uint8))
        for start in range(0, count, _AT_ONCE):
            yield from self._walk(empty.only(slice(start, start + _AT_ONCE)), 0, tick)

    def counts(self, tick: Tick) -> np.ndarray:
        """How many survivors each class has."""
        counts = np.zeros(len(self._forms), np.int64)
        for classes in self._survivors(tick):
            counts += np.bincount(classes, minlength=len(counts))
        return counts

    def lost(self, tick: Tick) -> np.ndarray:
        """The canonical forms of the classes that have none. A class is left at its first."""
        entries = self._forms.reshape(len(self._forms), -1)
        self._wanted[admitted(self._model, entries, range(entries.shape[1]))] = False
        for classes in self._survivors(tick):
            self._wanted[classes] = False
            if not self._wanted.any():
                break
        return self._forms[self._wanted]
