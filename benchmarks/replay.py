"""A plain search for binary Golay pairs of length N = 2n, for odd n. It uses nothing of ccmsat.

Usage: python replay.py N [START STOP]

It prints the supports of the guesses START..STOP-1, by default all 2^((n-1)/2), and any pair on them. Read it beside
"Binary pairs" in docs/lifting.md, whose letters it uses. A whole run meets each support as (x, t) and as (t, x).
So a part of a run prints those lines of supports-N.csv in which x or t has one of its guesses.

Bit k of a guess is x_k + x_(n-1-k). A polynomial over GF(2) is an array whose first axis is its coefficients.
The last axis holds many guesses side by side, eight to a byte, so that ^ and & serve them all at once.
"""

import sys
from itertools import combinations

import numpy as np

AT_ONCE = 1 << 13
ALL = np.uint8(255)


def times(a, b):
    """The product modulo z^len(a) + 1."""
    total = np.zeros_like(b)
    for j in np.flatnonzero(a.any(axis=-1)):
        total ^= a[j] & np.roll(b, j, axis=0)
    return total


def inverse(u):
    """1 / u modulo z^n + 1, and the guesses for which that exists.

    Squaring sends z to z^2. After d squarings, with 2^d = 1 modulo n, u is itself again.
    So 1 / u = u^2 u^4 ... u^(2^(d-1)).
    """
    n, one = len(u), np.zeros_like(u)
    one[0], result, square, power = ALL, one, u, 2
    while power != 1:
        square = square[np.arange(n) * (n + 1) // 2 % n]
        result, power = times(result, square), 2 * power % n
    return result, ~np.bitwise_or.reduce(times(result, u) ^ one)


def local(x, t):
    """The local equations x_k t_k + [(1 + z) x t]_k, for k < n."""
    product = np.zeros_like(x)
    for j in range(len(x)):
        product[j:] ^= x[j] & t[: len(x) - j]
    product[1:] ^= product[:-1].copy()
    return (x & t) ^ product


def folded(x, w, constant=ALL):
    """The t for which S and T meet fold: T = S W modulo J, with t_0 = 0. With constant 0, this maps changes."""
    whole = times(np.concatenate([x ^ constant, x[::-1]]), w)
    return whole[: len(x)] ^ whole[0]


def only_first(flags):
    """Along the first axis, each guess keeps the first of its set flags."""
    seen = np.bitwise_or.accumulate(flags)
    return np.concatenate([seen[:1], seen[1:] ^ seen[:-1]])


def supports(n, guesses):
    """The (x, t) of some guesses that meet the sidelobes modulo 2."""
    m = n // 2
    bits = np.packbits((guesses >> np.arange(m)[:, None]) & 1, axis=1)
    zeros = np.zeros_like(bits[:1])
    reciprocal, is_unit = inverse(~np.concatenate([bits, zeros, bits[::-1]]))  # Of U.
    w = np.zeros((2 * n, bits.shape[1]), np.uint8)
    w[1::2] = np.roll(reciprocal, n - 1, axis=0)  # W = z V(z^2), with V = z^(n-1) / U.

    def point(x, t):
        """x, t, and the sums of the local equations k and n-1-k. Those are linear on the points of a guess."""
        values = local(x, t)
        return np.concatenate([x, t, values[:m] ^ values[:m:-1]])

    x = np.concatenate([np.zeros_like(bits), zeros, bits[::-1]])
    origin, directions = point(x, t := folded(x, w)), []
    for k in range(1, m + 1):
        change = np.zeros_like(x)
        change[[k, n - 1 - k]] = ALL
        directions.append((point(x ^ change, t ^ folded(change, w, 0)) ^ origin) & is_unit)
    directions = np.array(directions)

    for row in range(2 * n, 2 * n + m):  # Spend a direction on each sum. If none is left for it, the last test fails.
        pivot = np.bitwise_xor.reduce(only_first(directions[:, row])[:, None] & directions)
        origin ^= origin[row] & pivot
        directions ^= directions[:, row, None] & pivot

    points = [origin]
    while directions.any():
        first = only_first(np.bitwise_or.reduce(directions, axis=1))[:, None] & directions
        directions ^= first
        direction = np.bitwise_xor.reduce(first)
        points += [known ^ direction for known in points]

    found = set()
    for x, t in ((known[:n], known[n : 2 * n]) for known in points):
        passing = np.unpackbits(is_unit & ~np.bitwise_or.reduce(local(x, t)), count=len(guesses))
        for lane in np.flatnonzero(passing):
            found.add(tuple(sum(int(b) << k for k, b in enumerate(np.unpackbits(v, axis=1)[:, lane])) for v in (x, t)))
    return found


def entries_of(n, x, t):
    """For each quad, the place of its entry and the letter of its code."""
    return [(2 * n - 1 - k if (x >> k) & 1 else k, "F" if ((x ^ t) >> k) & 1 else "G") for k in range(n)]


def signs_of(n, entries):
    """All signs for which the sidelobes of F and G cancel, with +1 for quad 0. Bit k is 1 where quad k is -1."""
    terms = {shift: [] for shift in range(1, 2 * n)}
    for (j, (first, a)), (k, (second, b)) in combinations(enumerate(entries), 2):
        if a == b:
            terms[abs(first - second)].append((1 << j) | (1 << k))
    assert all(len(masks) % 2 == 0 for masks in terms.values())

    def negative(signs, masks):
        return sum((signs & mask).bit_count() & 1 for mask in masks)

    origin, directions = 0, [1 << k for k in range(1, n)]
    for masks in terms.values():  # Half the terms must be -1. Modulo 2, that is linear in the signs.
        odd = [word for word in directions if negative(word, masks) % 2]
        if (negative(origin, masks) - len(masks) // 2) % 2:
            if not odd:
                return []
            origin ^= odd[-1]
        directions = [word ^ odd[-1] if word in odd else word for word in directions if [word] != odd[-1:]]
    left = [origin]
    for masks in reversed(terms.values()):  # Now exactly. A direction joins at the first shift whose terms it changes.
        for word in [word for word in directions if negative(word, masks)]:
            directions.remove(word)
            left += [signs ^ word for signs in left]
        left = [signs for signs in left if 2 * negative(signs, masks) == len(masks)]
    for word in directions:
        left += [signs ^ word for signs in left]
    return left


def pair_of(n, entries, signs):
    """A, B = F + G +- (F* - G*), checked against the definition."""
    codes = {"F": np.zeros(2 * n, int), "G": np.zeros(2 * n, int)}
    for k, (place, letter) in enumerate(entries):
        codes[letter][place] = 1 - 2 * ((signs >> k) & 1)
    pair = [codes["F"] + codes["G"] + sign * (codes["F"] - codes["G"])[::-1] for sign in (1, -1)]
    assert not sum(np.correlate(code, code, "full") for code in pair)[2 * n :].any()
    return " ".join("".join("+" if entry > 0 else "-" for entry in code) for code in pair)


def main(length, start=0, stop=None):
    n = length // 2
    if length % 4 != 2 or n < 3:
        sys.exit("N must be twice an odd number above 1")
    stop = 1 << (n // 2) if stop is None else min(stop, 1 << (n // 2))
    found, pairs = set(), []
    for first in range(start, stop, AT_ONCE):
        found |= {tuple(sorted(words)) for words in supports(n, np.arange(first, min(stop, first + AT_ONCE)))}
    print("x,t,support")
    for x, t in sorted(found):
        entries = entries_of(n, x, t)
        print(f"{x:x},{t:x}," + "".join(dict(entries).get(place, ".") for place in range(length)))
        pairs += [pair_of(n, entries, signs) for signs in signs_of(n, entries)]
    print(
        *pairs, f"guesses {start} to {stop - 1}: {len(found)} supports, {len(pairs)} pairs", sep="\n", file=sys.stderr
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
