"""The shipped supports of lengths 106 and 122, checked with nothing of the search. docs/lifting.md says what they are.

Bit i of a word is the sign of a support's i-th entry. A term is the mask of its two entries.
"""

import csv
from importlib.resources import files
from itertools import combinations

import numpy as np
import pytest


def shipped(length):
    rows = csv.DictReader((files("ccmsat") / "data" / f"supports-{length}.csv").read_text().splitlines())
    return [row["support"] for row in rows]


def terms_by_shift(support):
    entries, terms = [(place, code) for place, code in enumerate(support) if code != "."], {}
    for (i, (first, a)), (j, (second, b)) in combinations(enumerate(entries), 2):
        if a == b:
            terms.setdefault(second - first, []).append((1 << i) | (1 << j))
    return list(terms.values())


def has_signs(support):
    """Half the terms of each shift must be -1. Modulo 2 that is linear, and what it leaves is tried one by one."""
    shifts, codes = terms_by_shift(support), support.replace(".", "")
    words = [0, *(1 << i for i, code in enumerate(codes) if i != codes.index(code))]  # F and G start with +1.
    for terms in shifts:
        odd = [sum((word & term).bit_count() for term in terms) % 2 for word in words]
        odd[0] ^= len(terms) // 2 % 2
        if odd[0] and not any(odd[1:]):
            return False
        pivot = next((word for word, is_odd in zip(words[1:], odd[1:], strict=True) if is_odd), 0)
        origin, *others = (word ^ pivot * is_odd for word, is_odd in zip(words, odd, strict=True))
        words = [origin, *filter(None, others)]
    low, high = (span(part) for part in (words[1:17], words[17:]))
    for signs in (low ^ word ^ words[0] for word in high):
        for terms in shifts:
            signs = signs[sum(np.bitwise_count(signs & term) == 1 for term in terms) == len(terms) // 2]
            if not len(signs):
                break
        else:
            return True
    return False


def span(words):
    return np.zeros(1, int) if not words else np.bitwise_xor.outer(span(words[1:]), [0, words[0]]).ravel()


@pytest.mark.parametrize(("length", "count"), [(106, 51), pytest.param(122, 67, marks=pytest.mark.slow)])
def test_each_support_meets_the_equations_modulo_2_and_has_no_signs(length, count):
    assert len(set(shipped(length))) == count
    for support in shipped(length):
        assert len(support) == length
        assert all((a == ".") != (b == ".") for a, b in zip(support, support[::-1], strict=True))
        assert all(len(terms) % 2 == 0 for terms in terms_by_shift(support))
        assert not has_signs(support)


def test_the_same_check_finds_signs_at_length_26():
    assert has_signs("GGGFGGGFGGGF.F............")
