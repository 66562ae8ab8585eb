"""The bit-sliced elimination and the sieve against a plain elimination, lane by lane."""

import numpy as np
import pytest

from ccmsat.kernels.jit import kernel
from ccmsat.solvers.native.bitsliced.sieve import Sieve, sift
from ccmsat.solvers.native.bitsliced.systems import ROW, System, eliminate
from ccmsat.solvers.native.simd.planes import LANES, empty_planes, planes_of, put


@kernel
def solve(system, equations, unknowns, solvable):
    put(solvable, 0, eliminate(system, equations, unknowns))


def lanes_of(planes):
    return np.unpackbits(planes.view(np.uint8), axis=1, bitorder="little")


def rank(rows):
    basis = []
    for row in rows:
        word = int("0" + "".join(map(str, row)), 2)
        for other in basis:
            word = min(word, word ^ other)
        basis += [word] * (word > 0)
    return len(basis)


@pytest.mark.parametrize("density", [0.5, 0.08])
@pytest.mark.parametrize(
    ("equations", "unknowns"), [(0, 0), (0, 3), (3, 0), (1, 1), (5, 9), (14, 6), (21, 21), (28, 15), (49, 49)]
)
def test_each_lane_gets_the_solutions_of_its_own_system(equations, unknowns, density):
    rng, width = np.random.default_rng(equations + unknowns), unknowns + 1
    bits = (rng.random((equations, width, LANES)) < density).astype(np.uint8)
    bits[:, -1, ::2] = bits[:, : unknowns // 2, ::2].sum(axis=1) % 2  # Half the lanes are solvable for sure.
    system, solvable = System.empty(), empty_planes(1)
    for planes in system:
        planes[:] = rng.integers(-(2**63), 2**63, planes.shape)  # What an earlier system left.
    places = (np.arange(ROW)[:, None] * ROW + np.arange(width)).ravel()
    system.equations[places[: equations * width]] = planes_of(bits.reshape(-1, LANES))
    solve(system, equations, unknowns, solvable)
    pivots, bound = (
        lanes_of(system.pivots[places[: unknowns * width]]).reshape(-1, width, LANES),
        lanes_of(system.bound),
    )
    for lane in rng.choice(LANES, 60, replace=False):
        rows = bits[..., lane]
        assert bound[:unknowns, lane].sum() == rank(rows[:, :-1])
        assert lanes_of(solvable)[0, lane] == (rank(rows) == rank(rows[:, :-1]))
        if lanes_of(solvable)[0, lane]:
            values = np.append(rng.integers(0, 2, unknowns), 1)
            for j in np.flatnonzero(bound[:unknowns, lane])[::-1]:
                values[j] = pivots[j, j + 1 :, lane] @ values[j + 1 :] % 2
            assert not (rows @ values % 2).any()


@kernel
def sifted(sieve, columns, tested, bits, tail, choices):
    return sift(sieve, columns, tested, bits, tail, choices)


@pytest.mark.parametrize("dtype", [np.int32, np.int64])
@pytest.mark.parametrize(
    ("columns", "tested", "bits"), [(0, 0, 2), (1, 1, 0), (3, 1, 4), (6, 6, 6), (7, 2, 8), (9, 1, 8)]
)
def test_the_sieve_passes_the_choices_that_make_a_tested_column_dependent(columns, tested, bits, dtype):
    """The terms have few equations, so that many choices pass. Those beyond a lane's room are ignored."""
    rng, room = np.random.default_rng(columns), np.iinfo(dtype).bits - 1
    sieve, choices, places = Sieve.empty(9, 8, dtype), np.zeros(256, np.int64), np.array([*range(7), room - 1, room])
    terms = rng.integers(0, 2, (columns, 1 + bits, len(places)))
    sieve.terms[: 1 + bits, :columns] = (terms @ (1 << places)).T
    expected = []
    for choice in range(1 << bits):
        words = terms[..., :-1].transpose(0, 2, 1) @ ((2 * choice + 1) >> np.arange(1 + bits) & 1) % 2
        expected += [choice] * (rank(words) < rank(words[: columns - tested]) + tested)
    assert sorted(choices[: sifted(sieve, columns, tested, bits, (0, 1), choices)]) == expected
    blocks_tell = bits - 2 >= len(sieve.has_bit)
    wanted = [choice for choice in expected if not blocks_tell or choice >> (bits - 2) in (1, 2)]
    assert sorted(choices[: sifted(sieve, columns, tested, bits, (2, 0b0110), choices)]) == wanted
