"""Ternary CCMs, with entries -1, 0 and 1, and the dual-pair theorem.

If A and B are ternary CCMs, (i) exactly one of them is nonzero at each place and (ii) B A^T - A B^T is
diagonally regular, then A + iB is a 4-phase CCM.

>>> a, b = ternary_parts(Matrix([[0, 0, 0, 0], [0, 1, 2, 3]], p=4))
>>> dual_pair_fault(a, b) is None
True
>>> dual_pair(a, b)
Matrix([[0, 0, 0, 0], [0, 1, 2, 3]], p=4)
"""

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.correlation import entries, failing_shifts
from ccmsat.algebra.matrix import Matrix, as_matrix
from ccmsat.errors import InputError


def _ternary(matrix: Matrix | ArrayLike, name: str) -> np.ndarray:
    values = entries(matrix)
    if not np.isin(values, (-1, 0, 1)).all():
        raise InputError(f"{name} is not ternary: its entries must be -1, 0 or 1")
    return values.real.astype(np.int64)


def is_ternary_ccm(matrix: Matrix | ArrayLike) -> bool:
    """Whether a table of -1, 0 and 1 is a CCM. The test is exact, since its correlations are integers.

    Args:
        matrix: An N x K table of -1, 0 and 1.

    Returns:
        Whether the sidelobes cancel.

    Raises:
        InputError: If a table is not ternary, or two differ in shape.
    """
    return not failing_shifts(_ternary(matrix, "the matrix"))


def ternary_parts(matrix: Matrix | ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Split a 4-phase matrix into two ternary ones.

    Args:
        matrix: A 4-phase `Matrix`, or a table of 1, i, -1 and -i.

    Returns:
        Two N x K integer arrays: the real part and the imaginary part.

    Raises:
        InputError: If the matrix is not 4-phase.
    """
    matrix = as_matrix(matrix)
    if 4 % matrix.p:
        raise InputError(f"only a 4-phase matrix has ternary parts, not a {matrix.p}-phase one")
    values = matrix.to_complex()
    return values.real.astype(np.int64), values.imag.astype(np.int64)


def dual_pair_fault(a: Matrix | ArrayLike, b: Matrix | ArrayLike) -> str | None:
    """Test the hypotheses of the dual-pair theorem.

    Args:
        a: An N x K table of -1, 0 and 1.
        b: Another of the same shape.

    Returns:
        The first hypothesis that fails, in words, or None if all hold.

    Raises:
        InputError: If a table is not ternary, or two differ in shape.
    """
    a, b = _ternary(a, "A"), _ternary(b, "B")
    if a.shape != b.shape:
        raise InputError("A is {} x {} but B is {} x {}".format(*a.shape, *b.shape))
    if len(clashes := np.argwhere(abs(a) + abs(b) != 1)):
        return "condition (i) fails: |A| + |B| is not 1 in row {}, column {}".format(*clashes[0] + 1)
    for name, part in (("A", a), ("B", b)):
        if shifts := failing_shifts(part):
            return f"{name} is not a ternary CCM: its sidelobe at shift {shifts[0]} is not zero"
    # With A and B complementary, the diagonals of B A^T - A B^T are all that is left of the sidelobes of A + iB.
    if shifts := failing_shifts(a + 1j * b):
        return f"condition (ii) fails: diagonal {shifts[0]} of B A^T - A B^T does not add up to zero"
    return None


def dual_pair(a: Matrix | ArrayLike, b: Matrix | ArrayLike) -> Matrix:
    """Apply the paper's dual-pair theorem.

    Args:
        a: An N x K table of -1, 0 and 1.
        b: Another of the same shape.

    Returns:
        The 4-phase CCM A + iB.

    Raises:
        InputError: If the theorem does not apply. The message names the hypothesis.
    """
    if fault := dual_pair_fault(a, b):
        raise InputError(fault)
    return Matrix.from_complex(entries(a) + 1j * entries(b), 4)
