"""The column table: every form that can stand in a CCM, grouped by its outermost sidelobes."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from ccmsat.algebra.canonical import distinct_moves
from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.size import Size
from ccmsat.errors import TooLargeError
from ccmsat.kernels.parallel import mapped
from ccmsat.solvers.machine import require_memory
from ccmsat.solvers.native.common import codes, packing
from ccmsat.solvers.native.common.spectra import Spectra, bit_reversal, spread
from ccmsat.solvers.native.simd.small_integers import LANES, aligned_rows, tiled

FULL_POWER = 127  # The largest signed byte.
COLUMN_BITS = 32  # The code, the number and the rank of a column each fit this many.
_SIEVE_FREQUENCIES = 128
_ROUNDING_MARGIN = 0.01  # Single precision errs by far less, so the stored power never exceeds the true one.
_BYTES_PER_FORM = 150  # Powers, tiles, hash and traits, with the copies made while sorting.
_BYTES_PER_IMAGE = 12  # Both directions and the lesser of them.
_CHUNK = 1 << 14
_SAMPLE = 2000
T = TypeVar("T")


class Groups(NamedTuple):
    """The forms that agree at the outermost shifts, by ascending key. A key packs those sidelobes exactly."""

    keys: np.ndarray
    sizes: np.ndarray
    image_keys: np.ndarray
    """Groups x moves: the key after each move."""
    of_form: np.ndarray
    """The group of each form, in the order of `Forms.codes`."""

    def ranks(self) -> np.ndarray:
        """An order on the groups, small ones first, that no move changes."""
        return _dense_ranks(self.sizes, _dense_ranks(0, self.image_keys.min(axis=1)))


class Table(NamedTuple):
    """What the kernels read. Columns are numbered group by group."""

    keys: np.ndarray
    """Of each group, ascending."""
    starts: np.ndarray
    """Group g holds the columns starts[g] .. starts[g + 1] - 1."""
    mirror: np.ndarray
    """Each number below some 2^B with its B bits reversed. A group is sorted by mirror[hash mod 2^B], so for any
    b <= B the columns whose hashes agree modulo 2^b stand together."""
    runs: np.ndarray
    """Groups x (2^B + 1): where each value of that mirrored hash starts."""
    group_ranks: np.ndarray
    """As `Groups.ranks` gives them."""
    power: np.ndarray
    """Columns x `LANES`: the power at so many frequencies, rounded down, with N K as `FULL_POWER`."""
    tiles: np.ndarray
    """The same bytes, as `tiled` arranges them."""
    hashes: np.ndarray
    """Of each column's sidelobes. The hash of a sum is the sum of the hashes."""
    exact: np.ndarray
    """Columns x words: the sidelobes, packed so that K columns cancel just if their words do."""
    images: np.ndarray
    """Columns x moves: the code of the form after each move."""
    traits: np.ndarray
    """Columns x 5, indexed by the constants below."""


RANK = 0  # An order on the columns that refines `group_ranks` and that no move changes.
LABEL = 1  # The exponent of the last entry, which decides the last sidelobe.
MIRRORED = 2  # Whether the column equals its own shifted conjugate reversal.
LEAD_CODE = 3  # The least of its images.
LEAD_MOVE = 4  # The move that gives it, or the number of moves if several do.
_TRAITS = 5


def _frequencies(count: int, p: int) -> np.ndarray:
    """Evenly spread frequencies; real codes have even spectra, so half the circle serves."""
    return (spread(count) + 0.5 / count) / (2 if p == 2 else 1)


def _surviving_share(size: Size) -> float:
    """About what share of all columns stays within N K, from a sample. It serves only to refuse a size early."""
    sample = roots(size.p)[np.random.default_rng(0).integers(size.p, size=(_SAMPLE, size.n))]
    peaks = abs(np.fft.fft(sample, _SIEVE_FREQUENCIES)).max(axis=1) ** 2
    return (np.count_nonzero(peaks <= size.n * size.k) + 1) / (_SAMPLE + 1)


class Forms:
    """The sorted codes of the forms whose power can stay within N K, a set closed under the moves."""

    def __init__(self, size: Size, jobs: int = 1) -> None:
        n, p = size.n, size.p
        self.size, self._jobs = size, jobs
        self._exact_terms = packing.exact_terms(n, p, range(1, n), size.k)
        bytes_each = _BYTES_PER_FORM + 2 * p * _BYTES_PER_IMAGE + self._exact_terms[0, 0].nbytes
        require_memory(f"the column table of {size}", p ** (n - 1) // 2 * bytes_each * _surviving_share(size))
        if p ** (n - 1) > (1 << COLUMN_BITS):
            raise TooLargeError(f"{size} is past the column table's limit of p^(N-1) <= 2^32")
        # Every column has an image that starts (0, 0), so those few are sifted and then moved.
        flat = Spectra(np.arange(n), p, _frequencies(_SIEVE_FREQUENCIES, p)).sift(p ** max(0, n - 2), n * size.k, jobs)

        def led_orbits(part: slice) -> np.ndarray:
            forms = codes.images(flat[part], n, p, distinct_moves(p)).min(axis=0)
            return forms[forms.min(axis=1) == flat[part]].ravel()

        orbits = self._in_chunks(led_orbits, len(flat))
        every = np.sort(np.concatenate([np.empty(0, np.uint32), *orbits]))
        self.codes = every[np.diff(every, prepend=np.int64(-1)) > 0].astype(np.int64)
        require_memory(f"the column table of {size}", len(self.codes) * bytes_each)

    def _in_chunks(self, work: Callable[[slice], T], count: int) -> Iterator[T]:
        return mapped(work, (slice(start, start + _CHUNK) for start in range(0, count, _CHUNK)), self._jobs)

    def _fill(self, out: np.ndarray, rows: Callable[[slice], np.ndarray]) -> np.ndarray:
        """Set `out` chunk by chunk, on all threads."""

        def fill(part: slice) -> None:
            out[part] = rows(part)

        list(self._in_chunks(fill, len(out)))
        return out

    def grouped(self, depth: int) -> Groups | None:
        """Group by the `depth` outermost shifts; None if their sidelobes do not fit one key."""
        n, p = self.size.n, self.size.p
        terms = packing.exact_terms(n, p, range(n - depth, n), self.size.k + 1)
        if terms.shape[2] > 1 and (self.size.k, depth) == (4, 1):
            # The coordinates of a large p overflow, but here the key need only tell opposite last sidelobes.
            terms = np.zeros((n, p, 1), np.int64)
            terms[-1, :, 0] = np.outer([1, -1], np.arange(1, p // 2 + 1)).ravel()
        if terms.shape[2] > 1:
            return None
        # Those shifts see only the first and last `depth` entries: evaluate one column for each such rim.
        inner = max(0, n - 2 * depth)
        rims = self.codes // p ** (depth + inner) * p**depth + self.codes % p**depth
        sample = np.full(p ** (n - 1 - inner) if depth else 1, -1)
        sample[rims] = self.codes
        present = np.flatnonzero(sample >= 0)
        values = packing.evaluate(sample[present], terms)[:, 0]
        keys, first, group = np.unique(values, return_index=True, return_inverse=True)
        images = codes.images(sample[present[first]], n, p, distinct_moves(p))[0]
        image_keys = packing.evaluate(images.ravel(), terms).reshape(images.shape)
        sample[present] = group
        of_form = sample[rims]
        return Groups(keys, np.bincount(of_form, minlength=len(keys)), image_keys, of_form)

    def table(self, groups: Groups, bits: int) -> Table:
        """Lay the forms out for the kernels, so that buckets can be sliced by up to `bits` bits of the hash."""
        n, p = self.size.n, self.size.p
        terms, count = np.dstack([packing.hash_terms(n, p), self._exact_terms]), len(self.codes)
        values = self._fill(
            np.empty((count, terms.shape[2]), np.int64), lambda at: packing.evaluate(self.codes[at], terms)
        )
        mirror = bit_reversal(bits)
        places = (groups.of_form << bits) + mirror[values[:, 0] & (len(mirror) - 1)]
        order = np.argsort(places, kind="stable")
        bounds = np.add.outer(np.arange(len(groups.keys)) << bits, np.arange(len(mirror) + 1))
        runs = np.searchsorted(places[order], bounds).astype(np.uint32)
        ordered, hashes, exact = self.codes[order], values[order, 0], np.ascontiguousarray(values[order, 1:])
        del values, places, order
        images, traits = self._images_and_traits(ordered)
        group_ranks = groups.ranks()
        traits[:, RANK] = _dense_ranks(np.repeat(group_ranks, groups.sizes), traits[:, LEAD_CODE])
        starts = np.concatenate([[0], np.cumsum(groups.sizes)])
        power = self._power(ordered)
        return Table(groups.keys, starts, mirror, runs, group_ranks, power, tiled(power), hashes, exact, images, traits)

    def _images_and_traits(self, ordered: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """All traits but the rank."""
        n, p, moves = self.size.n, self.size.p, distinct_moves(self.size.p)
        traits = np.empty((len(ordered), _TRAITS), np.uint32)

        def images_of(part: slice) -> np.ndarray:
            forward, backward = codes.images(ordered[part], n, p, moves)
            images = np.minimum(forward, backward)
            traits[part, LEAD_CODE] = lead = images.min(axis=1)
            shared = (images == lead[:, None]).sum(axis=1) > 1
            traits[part, LEAD_MOVE] = np.where(shared, len(moves), images.argmin(axis=1))
            traits[part, LABEL], traits[part, MIRRORED] = ordered[part] % p, forward[:, 0] == backward[:, 0]
            return images

        return self._fill(np.empty((len(ordered), len(moves)), np.uint32), images_of), traits

    def _power(self, ordered: np.ndarray) -> np.ndarray:
        n, p = self.size.n, self.size.p
        spectra = Spectra(np.arange(n), p, _frequencies(LANES, p))

        def rounded(part: slice) -> np.ndarray:
            parts = np.square(spectra.at(ordered[part]))
            scaled = (parts[:, 0] + parts[:, 1]) * (FULL_POWER / (n * self.size.k))
            return np.clip(scaled - _ROUNDING_MARGIN, 0, FULL_POWER)

        return self._fill(aligned_rows(len(ordered)), rounded)


def _dense_ranks(major: np.ndarray | int, minor: np.ndarray) -> np.ndarray:
    """Number the distinct pairs (major, minor) in order. Unless `major` is 0, `minor` lies in 0..2^32-1."""
    return np.unique((np.asarray(major, np.int64) << COLUMN_BITS) + minor, return_inverse=True)[1]
