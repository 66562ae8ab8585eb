"""The walk through quadratic equations against a test of every point."""

import numpy as np
import pytest

from ccmsat.kernels.jit import helper, kernel, signed
from ccmsat.solvers.native.common.overflow import all_found
from ccmsat.solvers.native.lifting.candidates import ZERO_WIDTH
from ccmsat.solvers.native.lifting.coefficients import linear_part, samples
from ccmsat.solvers.native.lifting.exhaustive import Walker, exhausting
from ccmsat.solvers.native.lifting.spaces import EMPTY, FIRST, VALUE, empty_space, restrict


@helper
def evaluate(table, points, count):
    """Bit 0 of a point is always set, so the table holds the constant and the linear terms too."""
    for number in range(count):
        point, value = points[FIRST, number], 0
        for i in range(len(table)):
            for j in range(i + 1):
                value ^= table[i, j] * ((point >> i) & (point >> j) & 1)
        points[VALUE, number] = value


add_all_zeros = exhausting(evaluate)


@kernel
def list_zeros(table, narrow, space, walker, out):
    dimension = len(table) - 1
    if narrow:
        evaluate(table, walker.points, samples(space, dimension, walker.points))
        linear_part(dimension, walker.points)
        dimension = restrict(space, dimension, walker.points)
    return 0 if dimension == EMPTY else add_all_zeros(table, space, dimension, signed(0), walker, out, signed(0))


def random_table(dimension, rng):
    """Equation e holds only the first few variables if e is small. The last two have a linear sum."""
    equations = max(2, dimension - 6)
    table = np.tril(rng.integers(0, 1 << equations, (dimension + 1, dimension + 1)))
    for equation in range(equations // 3):
        table[3 + 2 * equation :] &= ~(1 << equation)
    last, products = equations - 1, table[1:, 1:]
    products ^= np.tril((products >> last) ^ ((products >> (last - 1)) & 1), -1) << last
    return table


def plain_zeros(table):
    values = table[0, :1]
    for i in range(1, len(table)):
        slopes = table[i, :1] ^ table[i, i]
        for j in range(1, i):
            slopes = np.concatenate([slopes, slopes ^ table[i, j]])
        values = np.concatenate([values, values ^ slopes])
    return (2 * np.flatnonzero(values == 0) + 1).tolist()


@pytest.mark.parametrize("dimension", range(23))
def test_the_zeros_are_all_found_each_once(dimension):
    rng, walker, space = np.random.default_rng(dimension), Walker.empty(), empty_space()
    for narrow in (False, True) * 3:
        table = random_table(dimension, rng)

        def search(out, table=table, narrow=narrow):
            space[FIRST, : dimension + 1] = 1 << np.arange(dimension + 1)
            return list_zeros(table, narrow, space, walker, out)

        assert sorted(all_found(search, ZERO_WIDTH)[:, FIRST].tolist()) == plain_zeros(table)
