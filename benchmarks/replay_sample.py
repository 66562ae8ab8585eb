"""Hold random guesses of the 4-phase search against replay_quaternary.py.

Usage: python benchmarks/replay_sample.py GUESSES N...

Every frame that the plain script finds must be listed by the search, from its own guess or from its partner's. Both
must then count the same types, families and pairs on it. Real frames are left out.
"""

import random
import sys
from collections.abc import Iterable

import numpy as np
import replay_quaternary as plain

from ccmsat.solvers.native.lifting.quaternary.plan import Stages
from ccmsat.solvers.native.lifting.spaces import family_count


def replayed(n: int, guesses: Iterable[int]) -> list[int]:
    """The frames, types, families and pairs that were compared."""
    search, totals = Stages(n), np.zeros(4, int)
    for frame in (frame for guess in guesses for frame in plain.frames(n, guess)):
        d, e, tau = ((frame >> start) % (1 << 32) for start in (plain.D, plain.E, plain.TAU))
        if n % 2 == 0 and d in (0, e):
            continue
        partner = d ^ e ^ ((1 << ((n + 1) // 2)) - 1) * (e & 1)
        listed = [row for word in {d, partner} for row in search.frames(word // 2, word // 2 + 1).tolist()]
        assert [row[1] for row in listed].count(e) == 1, f"the frame {d:x}, {e:x} is not listed once"
        types = search.types(np.array([[d, e, tau]]))
        families = search.families(types)
        counts = [len(types.points), family_count(families), len(search.pairs(types.frames, families))]
        assert counts == list(map(len, plain.stages(n, frame))), f"the counts of the frame {d:x}, {e:x} differ"
        totals += [1, *counts]
    return totals.tolist()


def main(count: int, *lengths: int) -> None:
    print("n,guesses,of,frames,types,families,pairs")
    for n in lengths:
        every = range(1 << ((n - 1) // 2))
        print(n, count, len(every), *replayed(n, random.Random(n).sample(every, count)), sep=",", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
