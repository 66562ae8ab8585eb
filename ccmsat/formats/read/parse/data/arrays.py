"""NumPy's .npy and .npz. Only plain numbers are read; nothing is ever unpickled."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO, NamedTuple, cast

import numpy as np

from ccmsat.errors import CcmError, InputError, TooLargeError
from ccmsat.formats.names import MAT_VERSION, MAX_ARCHIVE_BYTES
from ccmsat.formats.read.grid import Found, Grid, Unread, remark_in, require_small

MAGIC = b"\x93NUMPY"
_MAX_HEADER_BYTES = 10_000


class _NoMatrixError(InputError):
    """An array is sound, but holds no matrix. Its arguments are the refusal, and whether it is a list of none."""


class Header(NamedTuple):
    """What a .npy file says of its array."""

    shape: tuple[int, ...]
    fortran: bool
    dtype: np.dtype
    remark: str | None


def array_grid(array: np.ndarray, form: str, name: str = "") -> Grid:
    """The grid of a vector or a matrix."""
    with np.errstate(all="ignore"):
        table = np.atleast_2d(array).astype(complex)
    return Grid(table, form, likely="values" if array.dtype.kind == "c" else None, flat=array.ndim < 2, name=name)


def read_header(stream: BinaryIO) -> Header:
    """Read from after `MAGIC` up to the values. The header is a Python literal, after which ccmsat may put a remark."""
    try:
        width = 2 if stream.read(2) == b"\x01\x00" else 4
        length = stream.read(width)
        text = stream.read(min(_MAX_HEADER_BYTES, int.from_bytes(length, "little")))
        parse = np.lib.format.read_array_header_1_0 if width == 2 else np.lib.format.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):
            return Header(*parse(io.BytesIO(length + text)), remark_in(text.partition(b"#")[2].decode("latin1")))
    except Exception as error:
        raise InputError(f"the .npy header is damaged ({str(error)[:80]!r}); save the array again") from None


def read_values(stream: BinaryIO, header: Header, shape: tuple[int, ...]) -> np.ndarray:
    """The next values of the array, in this shape."""
    data = stream.read(math.prod(shape) * header.dtype.itemsize)
    if len(data) < math.prod(shape) * header.dtype.itemsize:
        raise InputError("the .npy file is cut short; save the array again")
    values = np.frombuffer(data, header.dtype)
    return values.reshape(shape[::-1]).T if header.fortran else values.reshape(shape)


def _array(stream: BinaryIO, name: str) -> Iterator[Grid]:
    """A vector, a matrix, or matrices x N x K, which streams."""
    header = read_header(stream)
    if header.dtype.kind not in "biufc":
        raise _NoMatrixError(
            f"the array holds {header.dtype}; pickled objects are never read, so save plain numbers", False
        )
    if not 1 <= len(header.shape) <= 3 or min(header.shape) < 1:
        refusal = f"an array of shape {header.shape} holds no matrix; save N x K, or matrices x N x K"
        raise _NoMatrixError(refusal, header.shape[:1] == (0,))
    streams = len(header.shape) == 3 and not header.fortran
    require_small(math.prod(header.shape[streams:]), "the .npy file")
    if streams:
        stack = (read_values(stream, header, header.shape[1:]) for _ in range(header.shape[0]))
    else:
        array = read_values(stream, header, header.shape)
        stack = (matrix for matrix in (array if array.ndim == 3 else [array]))
    for matrix in stack:
        grid = array_grid(matrix, "a NumPy array", name)
        grid.flat |= matrix.shape[1:] == (1,) and bool(name)
        yield grid.heed(header.remark)


def read_npy(stream: BinaryIO) -> Iterator[Found]:
    """All arrays in a stream; saving twice to one open file leaves two."""
    start = stream.read(len(MAGIC))
    while start == MAGIC:
        try:
            yield from _array(stream, "")
        except _NoMatrixError as error:
            yield Unread("the array", "no matrix", None, error.args[0], -1, error.args[1])
        start = stream.read(len(MAGIC))
    if start:
        yield Unread("the bytes after the array", "no array")


def read_archive(stream: BinaryIO) -> io.BytesIO:
    """A whole file that must be held in memory."""
    data = stream.read(MAX_ARCHIVE_BYTES + (1 << 20))
    if stream.read(1):
        raise TooLargeError("the file is past the limit of 1 GB; save the matrices as .npy or JSON Lines")
    return io.BytesIO(data)


def _own_scalars(archive: zipfile.ZipFile) -> dict[str, int]:
    """The version and p, by member, if ccmsat wrote the archive."""
    scalars = {}
    for name in (
        sorted({"ccmsat_version.npy", "p.npy"} & set(archive.namelist()))
        if "ccmsat_version.npy" in archive.namelist()
        else ()
    ):
        with archive.open(name) as stream:
            stream.read(len(MAGIC))
            scalars[name] = int(read_values(cast(BinaryIO, stream), read_header(cast(BinaryIO, stream)), (1,))[0])
    if (version := scalars.get("ccmsat_version.npy", MAT_VERSION)) != MAT_VERSION:
        raise InputError(f"format version {version}; this release reads version {MAT_VERSION}, so upgrade ccmsat")
    return scalars


def _members(archive: zipfile.ZipFile) -> Iterator[Found]:
    if not any(name.endswith(".npy") for name in archive.namelist()):
        raise InputError("this is a zip archive, such as .xlsx; save the table as CSV, or unpack the archive")
    own = _own_scalars(archive)
    for member in (member for member in archive.infolist() if member.filename not in own):
        name = member.filename.removesuffix(".npy")
        if name == member.filename:
            yield Unread(name, "no array")
            continue
        with archive.open(member) as stream:
            try:
                if stream.read(len(MAGIC)) != MAGIC:
                    raise InputError(f"{member.filename} is damaged; save the archive again")
                is_own = own and name == "M"
                for grid in _array(cast(BinaryIO, stream), "" if is_own else name):
                    yield replace(grid, p=own.get("p.npy"), codes_in="columns", entries="values") if is_own else grid
            except _NoMatrixError as error:
                yield Unread(name, "no vector or matrix of numbers", None, f"{name}: {error.args[0]}", 0, error.args[1])


def read_npz(stream: BinaryIO) -> Iterator[Found]:
    """The arrays of a zip archive, by name."""
    try:
        with zipfile.ZipFile(read_archive(stream)) as archive:
            yield from _members(archive)
    except CcmError:
        raise
    except Exception as error:
        raise InputError(
            f"this zip archive, such as .npz or .xlsx, is damaged ({str(error)[:60]!r}); save it again"
        ) from None
