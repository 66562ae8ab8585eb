"""A plain search for 4-phase Golay pairs of length N, one guess at a time. It uses nothing of ccmsat.

Usage: python replay_quaternary.py N GUESS...

Guess g stands for d = 2g. For each of its frames, this prints the numbers of types, of families and of pairs. Read it
beside "4-phase pairs" in docs/lifting.md, whose letters it uses. Real frames are out of its reach at great lengths.

A *point* is an integer with a field of 32 bits for each of the seven bits of a quad, and quad k at bit k of the field.
A *space* is an origin and a list of directions.
"""

import sys
from itertools import combinations

import numpy as np

D, E, TAU, P, SIGMA, GAMMA, SIGN = range(0, 7 * 32, 32)
AT_ONCE = 20  # Dimensions.


def pair_of(n, point):
    """2 x N exponents."""
    bits = np.unpackbits(np.frombuffer(point.to_bytes(28, "little"), np.uint8), bitorder="little")
    d, e, tau, p, sigma, gamma, s = bits.reshape(7, 32)[:, : (n + 1) // 2].astype(int)
    left = [p + 2 * (s ^ sigma), (p ^ d) + 2 * s]
    right = [(p ^ e) + 2 * (s ^ sigma ^ gamma ^ tau), (p ^ d ^ e) + 2 * (s ^ gamma)]
    return np.hstack([left, np.array(right)[:, : n // 2][:, ::-1]])


def point_of(n, pair):
    """The reverse of `pair_of`."""
    (p, q), (h, s), (far_p, _), (far_h, far_s) = pair % 2, pair // 2 % 2, pair[:, ::-1] % 2, pair[:, ::-1] // 2 % 2
    fields = np.array([p ^ q, p ^ far_p, h ^ far_h ^ s ^ far_s, p, h ^ s, s ^ far_s, s])[:, : (n + 1) // 2]
    return sum(int(bit) << (32 * field + k) for (field, k), bit in np.ndenumerate(fields))


def sidelobes(n, point):
    values = np.array([1, 1j, -1, -1j])[pair_of(n, point)]
    return sum(np.correlate(code, code, "full") for code in values)[n:]


def digit(n, j, point):
    """A word with digit j of each sidelobe."""
    sums = sidelobes(n, point)
    parts = (sums.imag if j % 2 else sums.real + sums.imag).astype(np.int64)
    return int((((parts >> (j // 2)) & 1) << np.arange(n - 1)).sum())


def field(start, first, stop):
    return [1 << (start + k) for k in range(first, stop)]


def basis_of(words):
    basis = []
    for word in words:
        basis += filter(None, [reduced(word, basis)])
    return basis


def reduced(word, basis):
    for other in basis:
        word = min(word, word ^ other)
    return word


def solved(function, origin, directions):
    """The space on which an affine function is 0, or None. Each point carries its value above its own bits."""
    above, constant = 7 * 32, function(origin)
    basis = basis_of((function(origin ^ word) ^ constant) << above | word for word in directions)
    origin = reduced(constant << above | origin, [word for word in basis if word >> above])
    return None if origin >> above else (origin, [word for word in basis if not word >> above])


def points(origin, directions):
    found = [origin]
    for word in directions:
        found += [point ^ word for point in found]
    return found


def zeros(function, origin, directions):
    """The points at which a quadratic function is 0. Its values at all of them follow from its second differences."""
    low, high = directions[:AT_ONCE], directions[AT_ONCE:]
    first = [function(origin ^ word) ^ function(origin) for word in low]
    second = {
        (i, j): function(origin ^ low[i] ^ low[j]) ^ function(origin) ^ first[i] ^ first[j]
        for i, j in combinations(range(len(low)), 2)
    }
    products = np.zeros(1, np.int64)
    for j in range(len(low)):
        products = np.concatenate([products, products ^ all_sums(0, [second[i, j] for i in range(j)])])
    for start in points(origin, high):
        constant = function(start)
        values = products ^ all_sums(constant, [function(start ^ word) ^ constant for word in low])
        for choice in np.flatnonzero(values == 0).tolist():
            point = start
            for i, word in enumerate(low):
                point ^= word * ((choice >> i) & 1)
            yield point


def all_sums(constant, words):
    sums = np.full(1 << len(words), constant)
    for i, word in enumerate(words):
        np.bitwise_xor(sums[: 1 << i], word, out=sums[1 << i : 2 << i])
    return sums


def frames(n, guess):
    """Those that meet digit 2. For even N, multiplying row k by i^k gives e_0 = 0."""
    space = solved(lambda point: digit(n, 2, point), 2 * guess, field(E, 1 - n % 2, n // 2) + field(TAU, 0, n // 2))
    return points(*space) if space else []


def open_types(n, frame):
    """Directions for the types, without one for each shift that the six symmetries make."""
    pair, rows = pair_of(n, frame), np.arange(n) * (2 - n % 2)
    images = [pair + np.array([[0], [2]]), pair + 1, -pair, pair[::-1], -pair[:, ::-1], pair + rows]
    shifts = basis_of((point_of(n, image) ^ frame) % (1 << SIGN) for image in images)
    assert not any(shift % (1 << P) for shift in shifts), "a symmetry has changed the frame"
    every = field(P, 0, (n + 1) // 2) + field(SIGMA, 0, (n + 1) // 2) + field(GAMMA, 0, n // 2)
    return [word for word in every if reduced(word, shifts) == word]


def stages(n, frame):
    """The types of a frame, its families, and its pairs."""
    signs, space = field(SIGN, 1, (n + 1) // 2), solved(lambda point: digit(n, 3, point), frame, open_types(n, frame))
    if space is None:
        return [], [], []
    changes = basis_of(digit(n, 4, space[0] ^ sign) ^ digit(n, 4, space[0]) for sign in signs)
    types = list(zeros(lambda point: reduced(digit(n, 4, point), changes), *space))
    spaces = (solved(lambda point: digit(n, 4, point), origin, signs) for origin in types)
    families = list(filter(None, (solved(lambda point: digit(n, 5, point), *space) for space in spaces)))
    return types, families, [point for family in families for point in points(*family) if not sidelobes(n, point).any()]


def main(n, *guesses):
    print("d,e,tau,types,families,pairs")
    for frame in (frame for guess in guesses for frame in frames(n, guess)):
        words = (f"{(frame >> start) % (1 << 32):x}" for start in (D, E, TAU))
        print(*words, *map(len, stages(n, frame)), sep=",")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
