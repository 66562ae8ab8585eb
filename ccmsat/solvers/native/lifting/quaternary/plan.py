"""The search `lifting` for 4-phase pairs, as a plan."""

import threading
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.size import Size
from ccmsat.solvers.native.common.overflow import all_found
from ccmsat.solvers.native.lifting.candidates import ZERO_WIDTH
from ccmsat.solvers.native.lifting.exact import PAIR_WIDTH, empty_trail
from ccmsat.solvers.native.lifting.plan import Found, LiftingPlan, Part, bits_of, ranges
from ccmsat.solvers.native.lifting.quaternary.digits import FRAME_WIDTH, HALF, LOW_HALF, TAU, Conditions, D, E
from ccmsat.solvers.native.lifting.quaternary.frames import list_frames
from ccmsat.solvers.native.lifting.quaternary.signs import list_families, list_pairs
from ccmsat.solvers.native.lifting.quaternary.types import (
    REAL_SIGN_DIGIT,
    SIGN_DIGIT,
    Buffers,
    list_real_types,
    list_types,
)
from ccmsat.solvers.native.lifting.spaces import FAMILY_WIDTH, FIRST, OWNER, SECOND, family_count

_AT_ONCE = 1 << 12
_TYPES_AT_ONCE = 1 << 16
_POINT_BITS_AT_ONCE = 33  # Of about N/2 - 3 a frame. So many points take a tenth of a second.


def exponents_of(length: int, frames: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Points x N x 2: the pairs that some rows of `FIRST`, `SECOND` and `OWNER` stand for."""
    quads = (length + 1) // 2
    d, e, tau = (bits_of(frames[points[:, OWNER], column], quads) for column in (D, E, TAU))
    sigma, gamma = (bits_of(points[:, column], quads) for column in (FIRST, SECOND))
    p, signs = (bits_of(points[:, column] >> HALF, quads) for column in (FIRST, SECOND))
    left = np.stack([p + 2 * (signs ^ sigma), (p ^ d) + 2 * signs], axis=2)
    right = np.stack([(p ^ e) + 2 * (signs ^ sigma ^ gamma ^ tau), (p ^ d ^ e) + 2 * (signs ^ gamma)], axis=2)
    return np.concatenate([left, right[:, : length // 2][:, ::-1]], axis=1)


class Types(NamedTuple):
    """What stage 2 found."""

    frames: np.ndarray
    points: np.ndarray
    """A list of zeros, whose owners are rows of the frames."""
    digit: int
    """The sign digit."""

    def slices(self) -> Iterator["Types"]:
        """For the later stages, since a few frames of an even length have millions of types."""
        for first, last in ranges(0, len(self.points), _TYPES_AT_ONCE):
            yield self._replace(points=self.points[first:last])


def _owned_by_sigma(types: Types) -> Types:
    """For the frame d = e = 0. Reversing B adds p + gamma to sigma, and the sigma with 0 at its first bit owns."""
    sigma, p = types.points[:, FIRST] & LOW_HALF, (types.points[:, FIRST] >> HALF) & LOW_HALF
    gap = p ^ types.points[:, SECOND]
    return types._replace(points=types.points[(sigma & gap & -gap) == 0])


class Stages(threading.local):
    """The stages for one length. Each thread sees buffers of its own."""

    def __init__(self, length: int, with_sums: bool = False) -> None:
        self._length, self._buffers, self._trail = length, Buffers.empty(), empty_trail()
        self._power = (length & -length).bit_length() if with_sums else 0

    def _conditions(self, sign_digit: int = SIGN_DIGIT) -> Conditions:
        return Conditions(self._length, self._power, sign_digit - SIGN_DIGIT)

    def frames(self, start: int, stop: int) -> np.ndarray:
        """The frames that a range of guesses owns."""
        scratch = self._buffers.space, self._buffers.points
        return all_found(partial(list_frames, self._conditions(), start, stop, *scratch), FRAME_WIDTH)

    def types(self, frames: np.ndarray) -> Types:
        """Stage 2, for any frames."""
        search = partial(list_types, self._conditions(), frames, self._buffers)
        return Types(frames, all_found(search, ZERO_WIDTH), SIGN_DIGIT)

    def real_types(self, frames: np.ndarray, start: int = 0, stop: int = 1 << HALF) -> Types:
        """Stage 2, for real frames and a range of their sigmas."""
        search = partial(list_real_types, self._conditions(REAL_SIGN_DIGIT), frames, start, stop, self._buffers)
        return Types(frames, all_found(search, ZERO_WIDTH), REAL_SIGN_DIGIT)

    def families(self, types: Types) -> np.ndarray:
        """Stage 3."""
        given = self._conditions(types.digit), types.frames, types.digit, types.points
        return all_found(partial(list_families, *given, self._buffers), FAMILY_WIDTH)

    def pairs(self, types: Types, families: np.ndarray) -> np.ndarray:
        """The points of those types' families that are pairs."""
        given = self._conditions(types.digit), types.frames, types.digit, families
        return all_found(partial(list_pairs, *given, self._buffers, self._trail), PAIR_WIDTH)


class QuaternaryPlan(LiftingPlan):
    """The guesses are the d. For even N, the one frame with d = e = 0 is so large that its sigmas are guessed too."""

    def __init__(self, size: Size, with_sums: bool = False) -> None:
        self._stages = Stages(size.n, with_sums)
        super().__init__(size)

    def _parts(self) -> list[Part]:
        bits = (self.size.n - 1) // 2
        if self.size.n % 2:
            return [Part(bits, self._by_frames)]
        return [Part(bits, self._by_frames), Part(bits, self._by_sigmas)]

    def _frame_tally(self, frames: int) -> Found:
        return Found(np.empty((0, self.size.n, 2)), {"frames": frames, "types": 0, "families": 0})

    def _found(self, types: Types) -> Found:
        families = self._stages.families(types)
        pairs = exponents_of(self.size.n, types.frames, self._stages.pairs(types, families))
        return Found(pairs, {"types": len(types.points), "families": family_count(families)})

    def _in_steps(self, stage: Callable[[np.ndarray], Types], frames: np.ndarray, each: float) -> Iterator[Found]:
        """The pairs on some frames, whose stage 2 is given. A frame stands for `each` guesses."""
        step = min(_AT_ONCE, 1 << (_POINT_BITS_AT_ONCE - self.size.n // 2))
        for first, last in ranges(0, len(frames), step):
            yield from map(self._found, stage(frames[first:last]).slices())
            yield Found(np.empty((0, self.size.n, 2)), {}, each * (last - first))

    def _by_frames(self, start: int, stop: int) -> Iterator[Found]:
        for guesses in ranges(start, stop, _AT_ONCE):
            frames = self._stages.frames(*guesses)
            real = frames[:0]
            if self.size.n % 2 == 0:
                # Where e = d, the partner is 0: reversing B makes the frame real. That adds e to tau.
                is_real = frames[:, D] == frames[:, E]
                real, frames = frames[is_real & (frames[:, E] != 0)], frames[~is_real]
                real[:, D], real[:, TAU] = 0, real[:, TAU] ^ real[:, E]
            yield self._frame_tally(len(real) + len(frames))
            each = (guesses[1] - guesses[0]) / max(1, len(real) + len(frames))
            yield from self._in_steps(self._stages.real_types, real, each)
            yield from self._in_steps(self._stages.types, frames, each)

    def _by_sigmas(self, start: int, stop: int) -> Iterator[Found]:
        """Guess g stands for sigma = 2g."""
        frames = np.array([[0, 0, (1 << (self.size.n // 2)) - 1]])  # As in a binary pair, each quad multiplies to -1.
        for first, last in ranges(start, stop, _AT_ONCE):
            yield self._frame_tally(1 if first == 0 else 0)
            for types in self._stages.real_types(frames, first, last).slices():
                yield self._found(_owned_by_sigma(types))
