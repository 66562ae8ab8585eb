"""What all writers of matrices share."""

from abc import ABC, abstractmethod
from typing import BinaryIO

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.matrix import Matrix
from ccmsat.formats.read.choose.orientation import is_wide

BY_COLUMNS = "codes in columns"


class Writer(ABC):
    """Takes matrices one call after another. The output is whole after `finish`."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def write_batch(self, batch: Batch) -> None:
        """Write the matrices of a search."""
        self._write_roots(batch.exponents, batch.size.p)

    def write_stack(self, exponents: np.ndarray, p: int) -> None:
        """Write any matrices x N x K exponents."""
        self._write_roots(exponents, p)

    def write(self, matrix: Matrix | np.ndarray) -> None:
        """Write a p-phase matrix, or any N x K array of values."""
        if isinstance(matrix, Matrix):
            self.write_stack(matrix.exponents[None], matrix.p)
        else:
            self._write_values(matrix.astype(complex))

    def finish(self) -> None:
        """Write whatever had to wait for the last matrix."""
        self._file.flush()

    @abstractmethod
    def _write_roots(self, exponents: np.ndarray, p: int) -> None: ...

    @abstractmethod
    def _write_values(self, values: np.ndarray) -> None: ...


def in_doubt(stack: np.ndarray, one: int) -> np.ndarray:
    """Which matrices a reader would take by rows: wide ones whose first row is not all ones."""
    return (stack[:, 0] != one).any(axis=1) if is_wide(*stack.shape[1:]) else np.zeros(len(stack), bool)
