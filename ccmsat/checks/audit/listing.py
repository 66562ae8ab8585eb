"""Checking a list by itself: every matrix a CCM, every stated orbit size right, and no class twice."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.batch import Batch, exponent_type
from ccmsat.algebra.canonical import orbit_size
from ccmsat.algebra.correlation import nonzero_sidelobes
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import MAX_SEARCH, Size
from ccmsat.checks.audit.repeats import Repeats
from ccmsat.checks.audit.sidelobes import Inspector
from ccmsat.formats.write.writers import as_text
from ccmsat.kernels.parallel import mapped

_SHOWN_FAULTS = 10
_SHOWN_LENGTH = 400


class Piece(NamedTuple):
    """Some matrices of a list."""

    exponents: np.ndarray
    places: np.ndarray
    """Their lines, or their numbers in the list."""
    orbit_sizes: Sequence[object] = ()
    """As a file states them, None where it does not."""
    fixing: np.ndarray | None = None
    """As a search states them."""


@dataclass
class Listing:
    """What is known of a list."""

    classes: int = 0
    matrices: int = 0
    members: np.ndarray | None = None
    """As `Inspector.inspect` gives them, added up."""
    touched: list[tuple[int, float]] = field(default_factory=list)
    """For some pieces: their number of classes, and in how many slices one lies."""
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    """The first few of each kind."""

    def blame(self, kind: str, count: int, examples: Iterable[str]) -> None:
        """Note `count` more faults of a kind."""
        self.faults += islice(examples, max(0, _SHOWN_FAULTS - self.counts[kind]))
        if count:
            self.counts[kind] += count


class _Checked(NamedTuple):
    piece: Piece
    classes: Batch
    no_ccms: np.ndarray
    misstated: np.ndarray
    matrices: int
    members: np.ndarray
    records: np.ndarray


def _shown(exponents: np.ndarray, p: int) -> str:
    text = as_text(Matrix(exponents, p))
    return text if len(text) <= _SHOWN_LENGTH else text[:_SHOWN_LENGTH] + " ..."


def _misstated(piece: Piece, classes: Batch) -> np.ndarray:
    if piece.fixing is not None:
        return np.flatnonzero((piece.fixing != classes.fixing) & (piece.fixing > 0) & (classes.fixing > 0))
    if not any(size is not None for size in piece.orbit_sizes):
        return np.empty(0, np.intp)
    sizes, which = classes.orbit_sizes()
    stated = np.fromiter(piece.orbit_sizes, object, len(which))
    doubtful = np.flatnonzero(stated != np.array(sizes, object)[which])
    return np.array([m for m in doubtful if stated[m] not in (None, str(sizes[which[m]]))], np.intp)


class _Checker:
    def __init__(self, size: Size, inspector: Inspector, repeats: Repeats, noun: str) -> None:
        self._size, self._inspector, self._repeats, self._noun = size, inspector, repeats, noun
        self.listing = Listing()

    def check(self, piece: Piece) -> _Checked:
        """The work on one piece, for any thread."""
        p = self._size.p
        exponents = np.require(piece.exponents, exponent_type(p), ["C", "W"])
        classes = Batch.canonical(exponents, p, compiled=True)
        if self._size.n <= MAX_SEARCH.n:
            faulty, members = self._inspector.inspect(exponents, classes.fixing)
        else:
            faulty, members = np.asarray(nonzero_sidelobes(exponents, p).any(axis=1)), np.zeros(1, np.int64)
        records = self._repeats.records(classes.exponents, piece.places)
        wrong = _misstated(piece, classes)
        return _Checked(piece, classes, np.flatnonzero(faulty), wrong, classes.matrix_count(), members, records)

    def take(self, checked: _Checked) -> None:
        """Add a checked piece up."""
        listing, piece, p = self.listing, checked.piece, self._size.p

        def named(m: int, fault: str) -> str:
            return f"{self._noun} {piece.places[m]}: {fault}: {_shown(piece.exponents[m], p)}"

        def true_size(m: int) -> str:
            return f"the orbit size is {orbit_size(Matrix(piece.exponents[m], p))}, not as stated"

        listing.blame("not a CCM", len(checked.no_ccms), (named(m, "not a CCM") for m in checked.no_ccms))
        listing.blame("wrong orbit size", len(checked.misstated), (named(m, true_size(m)) for m in checked.misstated))
        # Pieces are looked at ever more rarely, so that this costs little and still spans the list.
        if self._inspector.choices and listing.classes >= sum(count for count, _ in listing.touched):
            count = max(len(checked.classes), listing.classes // 4)
            listing.touched.append((count, self._inspector.slices_touched(checked.classes.exponents)))
        listing.classes += len(checked.classes)
        listing.matrices += checked.matrices
        listing.members = checked.members if listing.members is None else listing.members + checked.members
        self._repeats.add(checked.records)

    def name_repeat(self, repeat: np.ndarray) -> str:
        """One repeated class in words."""
        first, again, form = self._repeats.unpacked(repeat)
        return f"{self._noun} {again}: the same class as {self._noun} {first}: {_shown(form, self._size.p)}"


def check_list(
    pieces: Iterable[Piece],
    size: Size,
    inspector: Inspector,
    noun: str,
    jobs: int,
    progress: Callable[[float, str], None],
) -> Listing:
    """Go through a list once. `noun` says what the places count."""
    with closing(Repeats(size)) as repeats:
        checker = _Checker(size, inspector, repeats, noun)
        for checked in mapped(checker.check, pieces, jobs):
            checker.take(checked)
        for found in repeats.found(jobs):
            progress(1.0, "looking for repeats")
            checker.listing.blame("repeated class", len(found), map(checker.name_repeat, found))
    return checker.listing
