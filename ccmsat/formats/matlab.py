"""Loading MATLAB's .mat files, of version 4 to 7, whether they hold codes or a recording.

SciPy does the loading, a variable at a time, so that a string or a function handle cannot spoil the others. Its
compiled reader trusts the tags in a file, so those are checked first.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ccmsat.errors import CcmError, InputError, TooLargeError
from ccmsat.formats.names import MAX_ARCHIVE_BYTES

_MAX_DEPTH = 32
_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_DATA_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _OBJECT, _CHAR, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 4, 5, 16, 17
_COMPLEX_FLAG = 0x800
_OWN_PARTS = {_CELL: 3, _STRUCT: 5, _OBJECT: 6, _CHAR: 4, _SPARSE: 6, _FUNCTION: 3, _OPAQUE: 4}
"""How many tagged parts an array of each class has, besides arrays within it and an imaginary part. Numbers have 4."""
_UNREAD = {_OBJECT: "an object", _FUNCTION: "a function handle", _OPAQUE: "a string, date or other object"}
_VERSION_4_KINDS = {
    order + precision + kind for order in (0, 1000) for precision in range(0, 60, 10) for kind in (0, 1, 2)
}


class Opaque(NamedTuple):
    """A value that only MATLAB can open."""

    kind: str


def is_mat(start: bytes) -> bool:
    """Whether these 128 bytes start a .mat file. Version 4 has no signature, only five integers and a name."""
    if start[126:] in (b"IM", b"MI") and (start.startswith(b"MATLAB") or start[124:126] in (b"\0\1", b"\1\0")):
        return True
    for order in "<>" if len(start) > 21 else "":
        kind, rows, columns, imaginary, length = struct.unpack_from(f"{order}5i", start)
        if kind in _VERSION_4_KINDS and min(rows, columns) >= 0 and imaginary in (0, 1) and 1 < length <= 64:
            return start[20:21].isalpha() and start[19 + length : 20 + length] == b"\0"
    return False


def _parts(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the contents of each tagged part. A small one shares eight bytes with its tag."""
    position = 0
    while position < len(data):
        kind, size = struct.unpack_from(f"{order}2I", data, position)
        small, kind = divmod(kind, 1 << 16)
        start, size = (position + 4, small) if small else (position + 8, size)
        if start + size > len(data) or small > 4:
            raise ValueError("it is cut short")
        yield kind, data[start : start + size]
        position = position + 8 if small else start + size + (-size % 8) * (kind != _COMPRESSED)


def _checked(array: memoryview, order: str, depth: int = 0) -> tuple[int, str]:
    """An array's class and name, once its parts are seen to be what its class calls for."""
    parts = list(_parts(array, order))
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    kind = flags & 0xFF
    own = _OWN_PARTS.get(kind, 4) + bool(flags & _COMPLEX_FLAG)
    name = bytes(parts[1 if kind == _OPAQUE else 2][1]).decode("latin1")
    if kind in _UNREAD and not depth:
        return kind, name
    if not 0 < kind <= _OPAQUE or len(parts[0][1]) != 8 or len(parts) < own or depth > _MAX_DEPTH:
        raise ValueError("an array lacks a part")
    if any(t not in _DATA_TYPES for t, _ in parts[:own]) or any(t != _MATRIX for t, _ in parts[own:]):
        raise ValueError("a part has an unknown type")
    shape = [1] if kind == _OPAQUE else np.frombuffer(parts[1][1], f"{order}i4").tolist()
    if min(shape) < 0 or (kind != _SPARSE and math.prod(shape) > len(array)):
        raise ValueError("an array's size is wrong")
    if len(parts) - own != _members(kind, math.prod(shape), parts, order):
        raise ValueError("an array has the wrong number of members")
    for _, inner in parts[own:]:
        if len(inner):
            _checked(inner, order, depth + 1)
    return kind, name


def _members(kind: int, size: int, parts: list[tuple[int, memoryview]], order: str) -> int:
    """How many arrays an array of this class and size holds."""
    if kind in (_STRUCT, _OBJECT):
        (_, width), (_, names) = parts[_OWN_PARTS[kind] - 2 : _OWN_PARTS[kind]]
        return size * (len(names) // struct.unpack(f"{order}I", width)[0])
    return size if kind == _CELL else int(kind in (_FUNCTION, _OPAQUE))


def _inflated(data: memoryview, room: int) -> memoryview:
    inflater = zlib.decompressobj()
    whole = inflater.decompress(data, room + 1)
    if len(whole) > room:
        raise TooLargeError("the .mat file is past the limit of 1 GB; save the matrices as .npy or JSON Lines")
    return memoryview(whole)


def _loaded(data: bytes) -> list[tuple[str, Any]]:
    from scipy.io import loadmat

    with warnings.catch_warnings(action="ignore"):
        return [(name, value) for name, value in loadmat(io.BytesIO(data)).items() if not name.startswith("__")]


def _variables(data: bytes) -> Iterator[tuple[str, Any]]:
    """Each variable's name and value; an `Opaque` for those that only MATLAB can open."""
    if data[_HEADER_BYTES - 2 : _HEADER_BYTES] not in (b"IM", b"MI") or 0 in data[:4]:
        yield from _loaded(data)
        return
    order, room = "<" if data[126:128] == b"IM" else ">", MAX_ARCHIVE_BYTES + (1 << 20)
    if struct.unpack_from(f"{order}H", data, 124)[0] >= 0x200:
        raise InputError("MATLAB's -v7.3 files are not read; save with -v7")
    for tag, array in _parts(memoryview(data)[_HEADER_BYTES:], order):
        if tag == _COMPRESSED:
            tag, array = next(_parts(_inflated(array, room), order))
        room -= len(array)
        kind, name = _checked(array, order)
        if kind in _UNREAD:
            yield name, Opaque(_UNREAD[kind])
        elif name:  # The nameless one is MATLAB's own store for the objects.
            yield from _loaded(data[:_HEADER_BYTES] + struct.pack(f"{order}2I", tag, len(array)) + array)


@contextmanager
def damage_named() -> Iterator[None]:
    """Turn whatever SciPy raises into a refusal."""
    try:
        yield
    except CcmError:
        raise
    except Exception as error:
        raise InputError(f"the .mat file is damaged ({str(error)[:80]!r}); save it again") from None


def variables_of(data: bytes) -> list[tuple[str, Any]]:
    """Each variable's name and value."""
    with damage_named():
        return list(_variables(data))
