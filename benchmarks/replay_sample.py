"""Hold random guesses of the 4-phase search against replay_quaternary.py.

Usage: python benchmarks/replay_sample.py GUESSES N...

Every frame that the plain script finds must be listed by the search, from its own guess or from its partner's. Both
must then count the same types, families and pairs on it. Real frames are left out.

At an even length few guesses have any other frame, and those have hundreds. So a guess gives at most 8 frames to the
comparison, and each random guess brings along the next one on which the search finds a type.
"""

import random
import sys
from collections.abc import Iterable

import numpy as np
import replay_quaternary as plain

from ccmsat.solvers.native.lifting.quaternary.plan import Stages
from ccmsat.solvers.native.lifting.spaces import family_count

MOST_FRAMES, WINDOW = 8, 256


def words_of(frame: int) -> list[int]:
    return [(frame >> start) % (1 << 32) for start in (plain.D, plain.E, plain.TAU)]


def some_frames(n: int, guess: int, search: Stages) -> list[int]:
    """Those with a type come first, by the search's word."""
    frames = [frame for frame in plain.frames(n, guess) if n % 2 or words_of(frame)[0] not in (0, words_of(frame)[1])]
    frames = random.Random(guess).sample(frames, min(len(frames), MOST_FRAMES**2))
    return sorted(frames, key=lambda frame: not len(search.types(np.array([words_of(frame)])).points))[:MOST_FRAMES]


def next_with_a_type(n: int, guess: int) -> list[int]:
    """That guess, unless there is none."""
    search, stop = Stages(n), 1 << ((n - 1) // 2)
    for start in range(guess, stop, WINDOW):
        frames = search.frames(start, min(stop, start + WINDOW))
        for frame in frames[(frames[:, 0] != frames[:, 1]) & (frames[:, 0] != 0)][:MOST_FRAMES]:
            if len(search.types(frame[None]).points):
                return [int(frame[0]) // 2]
    return []


def replayed(n: int, guesses: Iterable[int]) -> list[int]:
    """The frames, types, families and pairs that were compared."""
    search, totals = Stages(n), np.zeros(4, int)
    for frame in (frame for guess in guesses for frame in some_frames(n, guess, search)):
        d, e, tau = words_of(frame)
        partner = d ^ e ^ ((1 << ((n + 1) // 2)) - 1) * (e & 1)
        listed = [row for word in {d, partner} for row in search.frames(word // 2, word // 2 + 1).tolist()]
        assert [row[1] for row in listed].count(e) == 1, f"the frame {d:x}, {e:x} is not listed once"
        types = search.types(np.array([[d, e, tau]]))
        families = search.families(types)
        counts = [len(types.points), family_count(families), len(search.pairs(types, families))]
        assert counts == list(map(len, plain.stages(n, frame))), f"the counts of the frame {d:x}, {e:x} differ"
        totals += [1, *counts]
    return totals.tolist()


def main(count: int, *lengths: int) -> None:
    print("n,guesses,of,frames,types,families,pairs")
    for n in lengths:
        every = range(1 << ((n - 1) // 2))
        guesses = random.Random(n).sample(every, count)
        guesses = sorted({*guesses, *(later for guess in guesses for later in next_with_a_type(n, guess))})
        print(n, len(guesses), len(every), *replayed(n, guesses), sep=",", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
