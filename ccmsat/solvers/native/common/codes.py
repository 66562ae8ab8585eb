"""Columns as integers: the exponents are the digits in base p, first row first, so order is lexicographic."""

import numpy as np

from ccmsat.kernels.jit import helper, kernel


@helper
def unpack(code: int, p: int, column: np.ndarray) -> None:
    """Write the digits of `code` to `column`."""
    for i in range(len(column) - 1, -1, -1):
        column[i] = code % p
        code //= p


@helper
def wrap(value: int, p: int) -> int:
    """`value` modulo p for -p <= value < 2p, without a division."""
    value = value + p if value < 0 else value
    return value - p if value >= p else value


@helper
def moved_codes(column: np.ndarray, p: int, sign: int, step: int) -> tuple[int, int]:
    """The codes of the column after the move (sign, step), and of the conjugate reversal of that."""
    last = len(column) - 1
    forward = backward = ramp = 0
    for i in range(1, last + 1):
        ramp = wrap(ramp + step, p)
        forward = forward * p + wrap(wrap(sign * (column[i] - column[0]), p) + ramp, p)
        backward = backward * p + wrap(wrap(sign * (column[last] - column[last - i]), p) + ramp, p)
    return forward, backward


@kernel
def _moved_codes_of_all(codes: np.ndarray, p: int, moves: np.ndarray, column: np.ndarray, out: np.ndarray) -> None:
    """Fill `out`, 2 x codes x moves, with the code after each move and with that of its conjugate reversal.

    `moves` is moves x 2, a sign and a step each. `column` is scratch for N exponents.
    """
    for c in range(len(codes)):
        unpack(codes[c], p, column)
        for m in range(len(moves)):
            out[0, c, m], out[1, c, m] = moved_codes(column, p, moves[m, 0], moves[m, 1])


def images(codes: np.ndarray, n: int, p: int, moves: list[tuple[int, int]]) -> np.ndarray:
    """`moved_codes` for every code and move, as a 2 x codes x moves array."""
    out = np.empty((2, len(codes), len(moves)), np.uint32)
    _moved_codes_of_all(codes.astype(np.int64), p, np.array(moves), np.empty(n, np.int64), out)
    return out


@kernel
def _spell(codes: np.ndarray, p: int, out: np.ndarray) -> None:
    """Fill `out`, matrices x N x K exponents, from `codes`, which is matrices x K."""
    for m in range(len(codes)):
        for c in range(codes.shape[1]):
            unpack(codes[m, c], p, out[m, :, c])


def matrices(codes: np.ndarray, n: int, p: int) -> np.ndarray:
    """The matrices x N x K exponents, from the K codes of each."""
    out = np.empty((len(codes), n, codes.shape[1]), np.uint8)
    _spell(codes, p, out)
    return out


def digits(codes: np.ndarray, n: int, p: int) -> np.ndarray:
    """The codes x N exponents."""
    return matrices(codes.reshape(-1, 1), n, p)[:, :, 0]
