"""Deciding what a grid's numbers mean: exponents, roots of unity, ternary values or arbitrary phases."""

from dataclasses import dataclass, replace
from math import lcm

import numpy as np

from ccmsat.algebra.matrix import MAX_INFERRED_PHASES, Matrix, infer_phases, nearest_roots
from ccmsat.algebra.size import phase_count
from ccmsat.errors import InputError
from ccmsat.formats.read.choose.orientation import Orientation
from ccmsat.formats.read.grid import Grid, listed
from ccmsat.formats.read.hints import Hints

_FINEST, _COARSEST = 6, 3  # Decimals: the default tolerance lies between 1e-6 and 1e-3.
_ROUNDING = 1e-12
_SHOWN_LINES = 1000
INFERRED = "p inferred"


@dataclass(frozen=True)
class Reading:
    """One matrix from a file, with the codes as columns, and how it was read."""

    content: Matrix | np.ndarray
    """A `Matrix` for roots of unity, an integer array if ternary, else a complex array."""
    source: str
    line: int | None
    how: str
    codes_in: str
    tolerance: float
    """How far an entry may lie from its true value."""
    orbit_size: object = None
    """The size of the class, if the file states one."""

    @property
    def name(self) -> str:
        """The file, and the line on which the matrix starts."""
        return self.source if self.line is None else f"{self.source}:{self.line}"

    @property
    def shape(self) -> tuple[int, ...]:
        """(N, K)."""
        return (self.content.n, self.content.k) if isinstance(self.content, Matrix) else self.content.shape

    @property
    def kind(self) -> str:
        """The alphabet in a word, such as `4-phase`, `ternary` or `unimodular`."""
        if isinstance(self.content, Matrix):
            return f"{self.content.p}-phase"
        if self.content.dtype.kind == "i":
            return "ternary"
        return "unimodular" if self.content.all() else "zero-padded"

    @property
    def matrix(self) -> Matrix:
        """The content, which must be p-phase."""
        if not isinstance(self.content, Matrix):
            hint = (
                f"; a p above {MAX_INFERRED_PHASES} needs -p"
                if self.kind == "unimodular"
                else "; try verify or analyze"
            )
            raise InputError(f"{self.name}: this needs roots of unity, but the matrix is {self.kind}{hint}")
        return self.content


def _refuse(grid: Grid, bad: np.ndarray, fault: str) -> None:
    """Raise for the first entry marked `bad`, if there is one."""
    if bad.any():
        row, column = np.argwhere(bad)[0]
        value = complex(grid.values[row, column])
        shown = f"{value.real:g}" if value.imag == 0 else f"{value:g}".replace("j", "i")
        lines = (
            sorted({grid.lines[row] for row in np.flatnonzero(bad.any(axis=1))[:_SHOWN_LINES]}) if grid.lines else []
        )
        others = f"; lines {listed(lines)} hold such entries" if len(lines) > 1 else ""
        raise InputError(f"{grid.place(row, column)}: {shown} {fault}{others}")


def _are_exponents(grid: Grid, hints: Hints) -> bool:
    if grid.entries and hints.entries not in (None, grid.entries):
        raise InputError(f"{grid.place(0)}: this notation holds {grid.entries}; drop --entries {hints.entries}")
    if meaning := hints.entries or grid.entries or grid.likely or ("values" if hints.ternary else None):
        return meaning == "exponents"
    values = grid.values
    if (values != np.rint(values.real)).any() or (abs(values) == 1).all():
        return False
    if (values.real < 0).any():
        if hints.p and (values == 0).any():
            _refuse(
                grid, values.real < 0, "is ambiguous beside 0: drop -p if this is ternary, or add --entries exponents"
            )
        if hints.header is None and len(values) > 2 and values[0].tolist() == [0, 1] and values[1:].all():
            raise InputError(f"{grid.place(0)}: ambiguous: add --header if this row is one, else --no-header")
        return False
    if not (hints.p or grid.p):
        _refuse(grid, values.real > 1, "is not on the unit circle; if these are exponents, give -p")
        if values.any():
            _refuse(grid, values == 0, "is ambiguous: give -p 2 for bits, or --entries values for a ternary matrix")
    return bool(hints.p or grid.p)


def _from_exponents(grid: Grid, hints: Hints) -> Matrix:
    if (p := grid.p or hints.p) is None:
        raise InputError(f"{grid.place(0)}: these are exponents, so give -p")
    values = grid.values.real
    _refuse(grid, grid.values != np.rint(values), "is no whole number, so no exponent; for values add --entries values")
    # Told outright that these are exponents, take them modulo p. Otherwise a stray one suggests a wrong p.
    _refuse(
        grid,
        abs(values) > 1e15 if hints.entries else (values < 0) | (values >= p),
        f"is no exponent in 0..{p - 1}; check -p, or add --entries exponents to reduce it",
    )
    matrix = Matrix(values.astype(np.int64) % p, p)
    if hints.p in (None, p):
        return matrix
    exponents, factor = matrix.exponents * (lcm(p, hints.p) // p), lcm(p, hints.p) // hints.p
    _refuse(grid, exponents % factor != 0, f"is an exponent modulo {p} that gives no {hints.p}-phase value; drop -p")
    return Matrix(exponents // factor, hints.p)


def _from_values(grid: Grid, hints: Hints, tolerance: float) -> tuple[Matrix | np.ndarray, list[str]]:
    values = grid.values
    if (values == 0).any() and np.isin(values, (-1, 0, 1)).all():
        return values.real.astype(np.int64), []
    off = abs(abs(values) - 1) > tolerance
    if "values" in (hints.entries, grid.entries) and (values == 0).any():
        off &= values != 0
    _refuse(grid, off, f"is not on the unit circle (tolerance {tolerance:g}); scale it, or widen --tolerance")
    p = (hints.p or grid.p or infer_phases(values, tolerance)) if values.all() else None
    if p is None:
        return values, []
    exponents, distance = nearest_roots(values, phase_count(p))
    _refuse(
        grid, distance > tolerance, f"is no {p}-phase value (tolerance {tolerance:g}); check -p, or widen --tolerance"
    )
    notes = [] if hints.p or grid.p else [INFERRED]
    return Matrix(exponents, p), notes + [f"rounded to roots within tolerance {tolerance:g}"] * int(
        distance.max() > _ROUNDING
    )


def transposed(content: Matrix | np.ndarray) -> Matrix | np.ndarray:
    """The same entries with rows and columns exchanged."""
    return Matrix(content.exponents.T, content.p) if isinstance(content, Matrix) else content.T


def _without_padding(content: Matrix | np.ndarray, padding: np.ndarray) -> np.ndarray:
    values = np.where(padding, 0, content.to_complex() if isinstance(content, Matrix) else content)
    return values.real.astype(np.int64) if np.isin(values, (-1, 0, 1)).all() else values


def interpret(grid: Grid, hints: Hints, orientation: Orientation, source: str) -> Reading:
    """The matrix that a grid stands for."""
    _refuse(grid, ~np.isfinite(grid.values), "is not a finite number; mend it")
    tolerance = 10.0 ** -(grid.decimals if _COARSEST <= grid.decimals <= _FINEST else _FINEST)
    tolerance = tolerance if hints.tolerance is None else max(hints.tolerance, _ROUNDING)
    content: Matrix | np.ndarray
    if hints.entries == "hex":
        if not grid.is_bits:
            raise InputError("this file holds numbers, and no hexadecimal text; drop --entries hex")
        hints = replace(hints, entries=None)
    if grid.is_bits and not hints.entries:
        doubt = [f"not as exponents modulo {hints.p} (add --entries exponents for that)"] * (
            (hints.p or 2) > 2 and not grid.p
        )
        plus = int(grid.likely != "bits")
        _refuse(grid, ~np.isin(grid.values, (0, 1)), "is no bit; mend it")
        values = np.where(grid.values == plus, 1 + 0j, -1)
        grid = replace(grid, values=values, likely="values", notes=[*grid.notes, f"{plus} as +1", *doubt])
    if _are_exponents(grid, hints):
        content, notes = _from_exponents(grid, hints), ["exponents"]
    else:
        content, notes = _from_values(grid, hints, tolerance)
    starts_at_one = not any(column[0] for column in content.columns) if isinstance(content, Matrix) else None
    codes_in, doubts = orientation.of(grid, starts_at_one)
    if grid.padding is not None:
        tolerance = _ROUNDING if isinstance(content, Matrix) else tolerance
        content = _without_padding(content, grid.padding)
    how = ", ".join([grid.form, f"codes in {codes_in}", *doubts, *notes, *grid.notes])
    content, line = transposed(content) if codes_in == "rows" else content, grid.lines[0] if grid.lines else None
    return Reading(content, source, line, how, codes_in, tolerance, grid.orbit_size)
