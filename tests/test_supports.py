"""The shipped supports, checked with nothing of the search. docs/lifting.md says what they are.

A support's entries are numbered from the outside in. Entry 0 is +1, and bit i - 1 of a word is the sign of entry i.
A term is the mask of its two entries.
"""

import csv
import gzip
from importlib.resources import files
from itertools import combinations, product

import numpy as np
import pytest


def shipped(length):
    plain, packed = (files("ccmsat") / "data" / f"supports-{length}.{ending}" for ending in ("csv", "csv.gz"))
    text = plain.read_text() if plain.is_file() else gzip.decompress(packed.read_bytes()).decode()
    return [row["support"] for row in csv.DictReader(text.splitlines())]


def entries_of(support):
    entries = [(place, code) for place, code in enumerate(support) if code != "."]
    return sorted(entries, key=lambda entry: min(entry[0], len(support) - 1 - entry[0]))


def terms_by_shift(support):
    """The longest shift comes first."""
    terms = {}
    for (i, (first, a)), (j, (second, b)) in combinations(enumerate(entries_of(support)), 2):
        if a == b:
            terms.setdefault(abs(second - first), []).append(((1 << i) | (1 << j)) >> 1)
    return [terms[shift] for shift in sorted(terms, reverse=True)]


def negative(word, term):
    return (word & term).bit_count() == 1


def family_of(shifts, codes):
    """The signs with F and G starting at +1 that make half the terms of each shift -1, modulo 2.

    They are an origin plus any sum of directions. Returns those, or None.
    """
    origin, directions = 0, [1 << (i - 1) for i, code in enumerate(codes) if i != codes.index(code)]
    for terms in shifts:
        odd = [word for word in directions if sum(negative(word, term) for term in terms) % 2]
        if (sum(negative(origin, term) for term in terms) - len(terms) // 2) % 2:
            if not odd:
                return None
            origin ^= odd[-1]
        if odd:
            directions = [word ^ odd[-1] if word in odd else word for word in directions if word != odd[-1]]
    return origin, directions


def count_signs(support):
    """How many signs of the family cancel exactly. A direction joins at the first shift of which it changes a term."""
    shifts = terms_by_shift(support)
    family = family_of(shifts, [code for _, code in entries_of(support)])
    if family is None:
        return 0
    origin, directions = family
    signs = np.array([origin], object)
    for terms in shifts:
        for word in [word for word in directions if any(negative(word, term) for term in terms)]:
            directions.remove(word)
            signs = np.concatenate([signs, signs ^ word])
        signs = signs[2 * sum(np.bitwise_count(signs & term) == 1 for term in terms) == len(terms)]
    return len(signs)


COUNTS = {106: 51, 122: 67, 130: 46, 136: 18854, 146: 72, 148: 667, 164: 2629}


@pytest.mark.parametrize("most", [100, pytest.param(10**6, marks=pytest.mark.slow)])
@pytest.mark.parametrize("length", COUNTS)
def test_each_support_meets_the_equations_modulo_2_and_has_no_signs(length, most):
    supports = shipped(length)
    assert len(set(supports)) == COUNTS[length]
    for support in supports[:: 1 + len(supports) // most]:
        assert len(support) == length
        assert all((a == ".") != (b == ".") for a, b in zip(support, support[::-1], strict=True))
        assert all(len(terms) % 2 == 0 for terms in terms_by_shift(support))
        assert count_signs(support) == 0


@pytest.mark.parametrize("support", ["GGGFGGGFGGGF.F............", "GGG.F.F...", "GF..F.GF..", "GFGFGFGF........"])
def test_the_same_check_counts_as_a_trial_of_all_signs_does(support):
    in_f, in_g = (np.array([code == letter for code in support]) for letter in "FG")
    choices, count = [(0,) if code == "." else (1, -1) for code in support], 0
    for signs in map(np.array, product(*choices)):
        total = sum(np.correlate(signs * where, signs * where, "full") for where in (in_f, in_g))
        count += not total[len(support) :].any()
    assert 4 * count_signs(support) == count > 0


def test_the_same_check_finds_the_signs_of_a_product_of_length_100():
    ten, gap = "GFGFFGGFGF", "." * 10
    assert count_signs(ten + gap + ten + gap + gap + ten + ten + gap + ten + gap) > 0
