"""Whether a grid has its codes in rows or in columns.

Read by columns, a pair written as two rows is N codes of length 2, which are complementary as soon as the rows are
orthogonal. So a wide grid is read by columns only on evidence, and never without a word.
"""

import numpy as np

from ccmsat.algebra.correlation import is_ccm
from ccmsat.formats.read.grid import Grid, is_wide
from ccmsat.formats.read.hints import Hints

_TELLING_ROWS = 8  # With this many rows, columns are not complementary by chance.
_TOLERANCE = 1e-6
_COLUMNS_GUESSED = "which is a guess (if the codes are the rows, add --codes-in rows)"


def _complementary_by_design(values: np.ndarray) -> bool:
    """Orthogonal rows make the columns complementary too, so they prove nothing."""
    if len(values) < _TELLING_ROWS or not np.isfinite(values).all():
        return False
    return is_ccm(values, _TOLERANCE) and abs(np.triu(values @ values.conj().T, 1)).max() > _TOLERANCE


class Orientation:
    """Decides for the grids of one file. A wide grid follows an earlier one of its shape that was read by columns."""

    def __init__(self, hints: Hints) -> None:
        self._hints = hints
        self._by_columns: set[tuple[int, ...]] = set()

    def _is_expected(self, shape: tuple[int, ...]) -> bool:
        return all(wanted in (None, length) for wanted, length in zip(self._hints.shape, shape, strict=True))

    def of(self, grid: Grid, first_row_is_one: bool | None = None) -> tuple[str, list[str]]:
        """`rows` or `columns`, and a note if that is a guess."""
        shape = grid.values.shape
        if stated := self._hints.codes_in or grid.codes_in:
            return stated, []
        by_columns, by_rows = self._is_expected(shape), self._is_expected(shape[::-1])
        if by_columns != by_rows:
            return "columns" if by_columns else "rows", []
        if grid.flat:
            return "rows" if shape[0] == 1 else "columns", []
        if first_row_is_one is None:
            first_row_is_one = bool((grid.values[0] == (0 if grid.entries == "exponents" else 1)).all())
        if not is_wide(*shape):
            return "columns", [_COLUMNS_GUESSED] * (shape[1] > shape[0] and not first_row_is_one)
        if first_row_is_one or grid.remarked or shape in self._by_columns or _complementary_by_design(grid.values):
            self._by_columns.add(shape)
            return "columns", [_COLUMNS_GUESSED]
        return "rows", ["which is a guess (if the codes are the columns, add --codes-in columns)"]
