"""Up to 64 quadratic equations over GF(2), on the directions of a space: from their values to their coefficients.

A *table* of coefficients is `SLOTS` x `SLOTS` words, with a bit for each equation. Entry [i, j], for j < i, is that of
variable i times variable j, and else 0. Row `LINEAR` holds those of the single variables, and in slot `CONSTANT` the
constant. The *slope* of a variable is what setting it would add to the equations.
"""

import numpy as np

from ccmsat.kernels.jit import helper, signed
from ccmsat.solvers.native.lifting.spaces import FIRST, SECOND, VALUE, project
from ccmsat.solvers.native.simd.bits import lowest_bit
from ccmsat.solvers.native.simd.lanes import WORDS, load, load_several, store, where_set, xor_of_lanes

MAX_VARIABLES = 31
SLOTS = MAX_VARIABLES + 1
LINEAR = CONSTANT = MAX_VARIABLES
FOUR = (0, 0, 0, 0)
"""Tells `load_several` how many."""
_BITS = 1 << np.arange(SLOTS)


@helper
def sample_count(variables: int) -> int:
    """How many `samples` so many variables have. The next one's follow: it alone, and then with each earlier one."""
    return 1 + variables * (variables + 1) // 2


@helper
def samples(space: np.ndarray, variables: int, points: np.ndarray) -> int:
    """List the points with at most two variables set, whose values fix a quadratic function. Returns their number."""
    for row in (FIRST, SECOND):
        points[row, 0] = space[row, 0]
        for variable in range(variables):
            start, alone = sample_count(variable), space[row, 0] ^ space[row, 1 + variable]
            points[row, start] = alone
            for earlier in range(0, variable, WORDS):
                store(points[row], start + 1 + earlier, load(space[row], 1 + earlier) ^ alone)
    return sample_count(variables)


@helper
def _list_products(variables: int, points: np.ndarray) -> int:
    """From the values at the `samples`, put each product's coefficient in the row `FIRST`. Returns their number."""
    values, count = points[VALUE], signed(0)
    for variable in range(variables):
        start = sample_count(variable)
        for earlier in range(variable):
            alone = values[start] ^ values[sample_count(earlier)] ^ values[0]
            points[FIRST, np.uint64(count)] = values[np.uint64(start + 1 + earlier)] ^ alone
            count += 1
    return count


@helper
def curved_equations(variables: int, points: np.ndarray) -> int:
    """From the values at the `samples`, a mask of the equations that hold a product of two variables."""
    curved = signed(0)
    for number in range(_list_products(variables, points)):
        curved |= points[FIRST, number]
    return curved


@helper
def linear_part(variables: int, points: np.ndarray) -> None:
    """From the values at the `samples`, make those at the corners, of the sums of equations that hold no product."""
    values, products = points[VALUE], _list_products(variables, points)
    for variable in range(variables):
        values[1 + variable] = values[sample_count(variable)]
    project(values, variables + 1, points[FIRST], products)


@helper
def tabulate(values: np.ndarray, variables: int, table: np.ndarray) -> None:
    """Fill a table of coefficients with the differences of the values at the `samples`."""
    constant = table[LINEAR, CONSTANT] = values[0]
    for variable in range(variables):
        table[LINEAR, variable] = values[sample_count(variable)] ^ constant
    for variable in range(variables):
        start = sample_count(variable)
        for earlier in range(0, variable, WORDS):
            both = load(values, start + 1 + earlier) ^ load(table[LINEAR], earlier) ^ values[start]
            store(table[variable], earlier, where_set(load(_BITS, earlier) & ((1 << variable) - 1), both))


@helper
def tabulate_part(table: np.ndarray, first: int, count: int, sums: np.ndarray, scratch: np.ndarray) -> None:
    """For each choice of `count` variables from `first` on, sum the terms that hold no other, less the constant.

    This takes one variable at a time. `scratch` gets its slope at each choice of the earlier ones.
    """
    sums[0] = 0
    for variable in range(count):
        scratch[0] = table[LINEAR, first + variable]
        for earlier in range(variable):
            product = table[first + variable, first + earlier]
            for choice in range(0, 1 << earlier, WORDS):
                store(scratch, (1 << earlier) + choice, load(scratch, choice) ^ product)
        for choice in range(0, 1 << variable, WORDS):
            store(sums, (1 << variable) + choice, load(sums, choice) ^ load(scratch, choice))


@helper
def own_equations(table: np.ndarray, first: int, variables: int) -> int:
    """A mask of the equations that hold no variable before `first`."""
    others = signed(0)
    for variable in range(variables):
        for earlier in range(min(variable, first)):
            others |= table[variable, earlier]
    for variable in range(first):
        others |= table[LINEAR, variable]
    return ~others


@helper
def value_at(table: np.ndarray, choice: int, slopes: np.ndarray) -> int:
    """The value where the variables in `choice` are set. `slopes` gets what they add to the first `WORDS` slopes.

    Summing the chosen rows gives each chosen variable its products with the later ones, so each product comes once.
    """
    a, b, c, d = load_several(table, LINEAR * SLOTS, FOUR)
    rest = choice
    while rest:
        row = load_several(table, lowest_bit(rest) * SLOTS, FOUR)
        a, b, c, d, rest = a ^ row[0], b ^ row[1], c ^ row[2], d ^ row[3], rest & (rest - 1)
    store(slopes, 0, a ^ load(table[LINEAR], 0))
    total, bits = a ^ a, load(_BITS, 0)
    for part, words in enumerate((a, b, c, d)):
        total ^= where_set(bits & (choice >> (part * WORDS)), words)
    return table[LINEAR, CONSTANT] ^ xor_of_lanes(total)
