"""Judging a matrix that was read from a file, and saying in one line what is wrong with it."""

import numpy as np

from ccmsat.algebra.correlation import entries, failing_shifts, nonzero_sidelobes
from ccmsat.algebra.matrix import Matrix
from ccmsat.errors import InputError
from ccmsat.formats.read.grid import is_wide
from ccmsat.formats.read.interpret import Reading, transposed
from ccmsat.formats.read.stack import Stack
from ccmsat.words import counted

_SHOWN_SHIFTS = 8
_MAX_TOLERANCE = 0.5


def _is_exact(reading: Reading) -> bool:
    """Roots of unity are, and so are Gaussian integers."""
    return isinstance(reading.content, Matrix) or np.array_equal(reading.content, np.rint(reading.content))


def sidelobe_tolerance(reading: Reading) -> float:
    """0 for exact alphabets. Else the most that N K products, each off by twice the tolerance, can add up to."""
    n, k = reading.shape
    return 0.0 if _is_exact(reading) else min(_MAX_TOLERANCE, 2 * reading.tolerance * n * k)


def standard_of(reading: Reading) -> str:
    """How strictly the matrix is judged, in words."""
    if _is_exact(reading):
        return "exact"
    return f"tolerance {reading.tolerance:g} an entry, {sidelobe_tolerance(reading):.3g} a sidelobe"


def codes_in_words(n: int, k: int) -> str:
    """What a verdict is about, so that a wrong orientation shows."""
    return f"{counted(k, 'code')} of length {n}"


def _show(value: complex) -> str:
    real, imaginary = round(value.real, 7) + 0.0, round(value.imag, 7) + 0.0
    if imaginary == 0:
        return f"{real:.6g}"
    return f"{imaginary:.6g}i" if real == 0 else f"{real:.6g}{imaginary:+.6g}i"


def _transpose_tells(n: int, k: int) -> bool:
    """Whether it means anything that the transpose is a CCM. Many short codes are complementary by chance."""
    return k > 1 and (k >= n or (k > 2 and not is_wide(k, n)))


def _failing_shifts(reading: Reading) -> list[int]:
    """Refuses a matrix of zeros, which has no sidelobes only because it has no codes."""
    if not isinstance(reading.content, Matrix) and not reading.content.any():
        raise InputError(f"{reading.name}: every entry is 0, so there is no code; if these are exponents, give -p")
    return failing_shifts(reading.content, sidelobe_tolerance(reading))


def fault_of(reading: Reading) -> str | None:
    """None for a CCM; else the offending shifts with their sums, and a hint if the transpose is a CCM."""
    tolerance, (n, k) = sidelobe_tolerance(reading), reading.shape
    if not (shifts := _failing_shifts(reading)):
        return None
    values = entries(reading.content)
    text = ", ".join(
        f"shift {j} sums to {_show(complex(np.vdot(values[j:], values[:-j])))}" for j in shifts[:_SHOWN_SHIFTS]
    )
    if (more := len(shifts) - _SHOWN_SHIFTS) > 0:
        text += ", and 1 more shift fails" if more == 1 else f", and {more} more shifts fail"
    if _transpose_tells(n, k) and not failing_shifts(transposed(reading.content), tolerance):
        other = "rows" if reading.codes_in == "columns" else "columns"
        text += f"; but its transpose is one: if the codes are in {other}, add --codes-in {other}"
    return f"{reading.name}: not a CCM ({standard_of(reading)}): {text}; read as {codes_in_words(n, k)}"


def failing(stack: Stack) -> np.ndarray:
    """Matrices x (N - 1): which sidelobes fail."""
    if stack.exponents is not None:
        return nonzero_sidelobes(*stack.roots())
    shifts = _failing_shifts(stack.first)
    return np.isin(np.arange(1, stack.first.shape[0]), shifts)[None]


def faults_in(stack: Stack) -> dict[int, str]:
    """The fault of each matrix that has one, by its place in the stack."""
    return {index: str(fault_of(stack[index])) for index in np.flatnonzero(failing(stack).any(axis=1)).tolist()}
