"""The arrays in a .mat file, with its cells, structs and sparse matrices."""

import math
from collections.abc import Iterator
from itertools import count
from typing import Any, BinaryIO

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.matlab import Opaque, damage_named, variables_of
from ccmsat.formats.names import MAT_VERSION
from ccmsat.formats.read.grid import Found, Unread, require_small
from ccmsat.formats.read.parse.data.arrays import array_grid, read_archive


def _found_in(name: str, value: Any, scopes: Iterator[int], scope: int) -> Iterator[Found]:
    """The arrays of one variable. The vectors of one cell row, or of one struct, are one set."""
    if hasattr(value, "toarray"):
        require_small(math.prod(value.shape), f"the variable {name}")
        value = value.tocsc()
        value.check_format()
        value = value.toarray()
    if isinstance(value, Opaque):
        yield Unread(name, value.kind)
    elif type(value) is not np.ndarray or value.size == 0 or value.dtype.kind in "US":
        yield Unread(name, "no numbers")
    elif value.dtype.kind in "OV":
        by_row = value.dtype.kind == "O" and value.ndim == 2 and min(value.shape) > 1
        places = [next(scopes) for _ in range(value.size)]
        for number, index in enumerate(np.ndindex(value.shape)):
            subscript = ",".join(str(i + 1) for i in index) if by_row else str(number + 1)
            for field in value.dtype.names or ():
                member = f"{name}({subscript}).{field}" if value.size > 1 else f"{name}.{field}"
                yield from _found_in(member, value[index][field], scopes, places[number])
            if value.dtype.kind == "O":
                yield from _found_in(f"{name}{{{subscript}}}", value[index], scopes, places[index[0] * by_row])
    elif value.size == 1 or value.ndim > 3:
        refusal = f"the variable {name} of shape {value.shape} holds no matrix; save N x K, or N x K x matrices"
        yield Unread(name, "one number" if value.size == 1 else "too many dimensions", refusal=refusal)
    else:
        require_small(math.prod(value.shape[:2]), f"the variable {name}")
        for matrix in (
            [value.ravel()] if value.ndim == 2 and 1 in value.shape else np.atleast_3d(value).transpose(2, 0, 1)
        ):
            grid = array_grid(matrix, "a .mat file", name)
            grid.places = (scope,) * 3
            yield grid


def _own_matrices(variables: dict[str, Any]) -> Iterator[Found]:
    """What ccmsat wrote: M holds the codes in columns, whatever its shape."""
    if (version := variables.pop("ccmsat_version").item()) != MAT_VERSION:
        raise InputError(f"format version {version}; this release reads version {MAT_VERSION}, so upgrade ccmsat")
    p = variables.pop("p", np.zeros(1)).item()
    stack = np.atleast_3d(variables.pop("M"))
    require_small(math.prod(stack.shape[:2]), "the variable M")
    for matrix in stack.transpose(2, 0, 1) if stack.size else ():
        grid = array_grid(matrix, "a .mat file", "M")
        grid.p, grid.codes_in, grid.entries = int(p) if p in range(2, 1 << 16) else None, "columns", "values"
        yield grid


def read_mat(stream: BinaryIO) -> Iterator[Found]:
    """Each vector, matrix and N x K x matrices array, at any depth."""
    variables, scopes = variables_of(read_archive(stream).getvalue()), count(1)
    with damage_named():
        if {"ccmsat_version", "M"} <= (others := dict(variables)).keys():
            yield from _own_matrices(others)
            variables = list(others.items())
        for name, value in variables:
            yield from _found_in(name, value, scopes, 0)
