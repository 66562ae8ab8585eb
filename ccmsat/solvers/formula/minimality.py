"""Whether some symmetry makes a partial matrix smaller, whatever its unknown entries turn out to be.

Matrices compare column by column, and the canonical form is the least of its class. A *source* is a column of the
matrix, forwards or conjugate-reversed, after a move (sign, step) and shifted to start at 0. A symmetry takes one move,
and fills each place with a source of another column. A *witness* is a set of known entries that alone shows the result
to be smaller. So no canonical form has these entries, and a clause may say so.

Every witness is sound. For a matrix without unknown entries the test is also complete: it finds a witness unless the
matrix is its canonical form.

Arrays: `matrix` is N x K exponents, or UNKNOWN; `witness` is N x K flags; `taken` is K flags.
"""

import numpy as np

from ccmsat.kernels.jit import helper, kernel

UNKNOWN = -1
_LESS, _EQUAL, _NEITHER = range(3)
_FORWARDS, _REVERSED = range(2)


@helper
def _rows_read(n: int, direction: int, i: int) -> tuple[int, int]:
    """Entry i of a source is sign * (column[a] - column[b]) + step * i for these rows a and b."""
    return (i, 0) if direction == _FORWARDS else (n - 1, n - 1 - i)


@helper
def _compare(matrix: np.ndarray, p: int, move: tuple[int, int], source: tuple[int, int], place: int) -> tuple[int, int]:
    """How a source (column, direction) compares with the column at `place`, and how many rows decide that."""
    n, (sign, step), (column, direction) = len(matrix), move, source
    for i in range(n):
        entry = 0
        if i > 0:
            a, b = _rows_read(n, direction, i)
            if matrix[a, column] == UNKNOWN or matrix[b, column] == UNKNOWN:
                return _NEITHER, i
            entry = (sign * (matrix[a, column] - matrix[b, column]) + step * i) % p
        if entry != matrix[i, place]:  # UNKNOWN lies below every entry.
            return (_LESS if entry < matrix[i, place] else _NEITHER), i + 1
    return _EQUAL, n


@helper
def _mark(witness: np.ndarray, source: tuple[int, int], place: int, rows: int) -> None:
    """Flag the entries that a comparison of so many rows has read."""
    column, direction = source
    witness[0, place] = True
    for i in range(1, rows):
        a, b = _rows_read(len(witness), direction, i)
        witness[i, place] = witness[a, column] = witness[b, column] = True


@helper
def _best_source(
    matrix: np.ndarray, p: int, move: tuple[int, int], place: int, taken: np.ndarray
) -> tuple[int, tuple[int, int], int]:
    """Outcome, source and rows: of the source soonest seen to be less than the column at `place`, else an equal one."""
    best, best_source, best_rows = _NEITHER, (0, 0), 0
    for column in range(len(taken)):
        if not taken[column]:
            for direction in range(_FORWARDS, _REVERSED + 1):
                outcome, rows = _compare(matrix, p, move, (column, direction), place)
                if outcome < best or (outcome == best and rows < best_rows):
                    best, best_source, best_rows = outcome, (column, direction), rows
    return best, best_source, best_rows


@helper
def _smaller_without_move(matrix: np.ndarray, p: int, witness: np.ndarray, taken: np.ndarray) -> bool:
    """Shift, reverse or swap. The columns before the place stay as they are, so they need not be known."""
    taken[:] = False
    for place in range(len(taken)):
        outcome, source, rows = _best_source(matrix, p, (1, 0), place, taken)
        if outcome == _LESS:
            witness[:] = False
            _mark(witness, source, place, rows)
            return True
        taken[place] = True
    return False


@helper
def _smaller_after(matrix: np.ndarray, p: int, move: tuple[int, int], witness: np.ndarray, taken: np.ndarray) -> bool:
    """Fill the places in turn with equal sources, until one can be filled with a smaller.

    Which equal source is taken does not matter, since columns with an equal source have the same two sources.
    """
    taken[:] = False
    witness[:] = False
    for place in range(len(taken)):
        outcome, source, rows = _best_source(matrix, p, move, place, taken)
        if outcome == _NEITHER:
            return False
        _mark(witness, source, place, rows)
        if outcome == _LESS:
            return True
        taken[source[0]] = True
    return False


@kernel
def find_witness(matrix: np.ndarray, p: int, witness: np.ndarray, taken: np.ndarray) -> bool:
    """Whether there is a witness, which is then in `witness`."""
    if _smaller_without_move(matrix, p, witness, taken):
        return True
    for number in range(1, 2 * p):
        move = (1 if number < p else -1, number % p)
        if _smaller_after(matrix, p, move, witness, taken):
            return True
    return False


@kernel
def read_entries(values: np.ndarray, cubes: np.ndarray, matrix: np.ndarray) -> None:
    """Fill `matrix` from a partial assignment.

    values[v] is the true literal of variable v, or 0. `cubes` is N x K x p x L: the literals that spell each exponent.
    """
    n, k, p, length = cubes.shape
    for i in range(n):
        for c in range(k):
            matrix[i, c] = UNKNOWN
            for e in range(p):
                holds = True
                for j in range(length):
                    holds &= values[abs(cubes[i, c, e, j])] == cubes[i, c, e, j]
                if holds:
                    matrix[i, c] = e
