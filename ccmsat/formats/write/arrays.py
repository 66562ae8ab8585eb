"""Writing matrices as one array of complex values: .npy, .npz and .mat."""

import io
import shutil
import tempfile
import zipfile
from typing import IO, BinaryIO

import numpy as np

from ccmsat.algebra.cyclotomic import roots
from ccmsat.disk.atomic import naming
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.names import MAT_VERSION, MAX_ARCHIVE_BYTES
from ccmsat.formats.write.base import BY_COLUMNS, Writer, in_doubt

_NPY_ALIGNMENT = 64


class _ArrayWriter(Writer):
    """Spools complex values to disk, because the header that counts them comes first."""

    _archive: str | None = None
    """The ending, if the reader must hold such a file whole, and so refuses a large one."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file)
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `finish`)
        self._count, self._shape = 0, (0, 0)
        self._phases: set[int | None] = set()
        self._doubtful = False

    def _write_roots(self, exponents: np.ndarray, p: int) -> None:
        self._append(roots(p)[exponents], p)

    def _write_values(self, values: np.ndarray) -> None:
        self._append(values[None], None)

    def _append(self, values: np.ndarray, p: int | None) -> None:
        if self._count and values.shape[1:] != self._shape:
            raise InputError("matrices of different sizes do not fit one array; choose a text format")
        if self._archive and self._spool.tell() + 16 * values.size > MAX_ARCHIVE_BYTES:
            raise TooLargeError(
                f"the matrices are past the limit of 1 GB for a {self._archive} file; choose npy or jsonl"
            )
        self._count, self._shape = self._count + len(values), values.shape[1:]
        self._phases.add(p)
        self._doubtful |= bool(in_doubt(values, 1).any())
        with naming(tempfile.gettempdir()):
            self._spool.write(values.astype("<c16").tobytes())
            self._spool.flush()


def _remarked(header: bytes) -> bytes:
    """A .npy header is ten bytes, the last two a length, and a Python literal, which may have a comment."""
    text = header[10:-1] + f"# {BY_COLUMNS}".encode().ljust(_NPY_ALIGNMENT) + b"\n"
    return header[:8] + len(text).to_bytes(2, "little") + text


class NpyWriter(_ArrayWriter):
    """One complex array: N x K for a single matrix, else matrices x N x K."""

    def _copy_array(self, file: IO[bytes]) -> None:
        shape = self._shape if self._count == 1 else (self._count, *self._shape)
        np.lib.format.write_array_header_1_0(
            header := io.BytesIO(), {"descr": "<c16", "fortran_order": False, "shape": shape}
        )
        file.write(_remarked(header.getvalue()) if self._doubtful else header.getvalue())
        with self._spool:
            self._spool.seek(0)
            shutil.copyfileobj(self._spool, file)

    def finish(self) -> None:
        self._copy_array(self._file)
        super().finish()


class MatWriter(_ArrayWriter):
    """The variables M (N x K, or N x K x matrices), p and ccmsat_version."""

    _archive = ".mat"

    def finish(self) -> None:
        from scipy.io import savemat

        with self._spool:
            self._spool.seek(0)
            stack = np.frombuffer(self._spool.read(), "<c16").reshape(self._count, *self._shape)
        variables: dict[str, object] = {"M": stack[0] if self._count == 1 else stack.transpose(1, 2, 0)}
        if len(self._phases) == 1 and (p := self._phases.pop()):
            variables["p"] = float(p)
        with tempfile.TemporaryFile() as seekable:
            with naming(tempfile.gettempdir()):
                savemat(seekable, variables | {"ccmsat_version": float(MAT_VERSION)})
            seekable.seek(0)
            shutil.copyfileobj(seekable, self._file)
        super().finish()


class NpzWriter(NpyWriter):
    """The arrays M (as in .npy), p and ccmsat_version."""

    _archive = ".npz"

    def finish(self) -> None:
        scalars = {"p": next(iter(self._phases)) if len(self._phases) == 1 else None, "ccmsat_version": MAT_VERSION}
        with tempfile.TemporaryFile() as seekable:
            with naming(tempfile.gettempdir()), zipfile.ZipFile(seekable, "w") as archive:
                with archive.open("M.npy", "w", force_zip64=True) as member:
                    self._copy_array(member)
                for name in (name for name, value in scalars.items() if value):
                    with archive.open(f"{name}.npy", "w") as member:
                        np.save(member, np.array(scalars[name]))
            seekable.seek(0)
            shutil.copyfileobj(seekable, self._file)
        self._file.flush()
