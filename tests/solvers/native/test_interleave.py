import random

import numpy as np
import pytest

from ccmsat import Size, enumerate_ccms
from ccmsat.algebra.canonical import moved, moves, reversal
from ccmsat.solvers.native.interleave import plan as pairs
from ccmsat.solvers.native.interleave.signatures import OuterSidelobe, RootPowers


@pytest.mark.parametrize("size", [(10, 2, 2), (16, 2, 2), (11, 2, 4), (12, 2, 4), (8, 2, 6), (6, 2, 8)], ids=str)
def test_no_signature_changes_the_pairs(size, monkeypatch):
    expected, size = sorted(enumerate_ccms(*size, strategy="rows")), Size(*size)
    signatures = [RootPowers(size, d) for d in range(size.p, 9, size.p) if RootPowers.fits(size, d)]
    for signature in [OuterSidelobe(size), *signatures]:
        monkeypatch.setattr(pairs, "_choose_signature", lambda *_, signature=signature: signature)
        assert sorted(enumerate_ccms(size.n, 2, size.p, strategy="columns-v1")) == expected


@pytest.mark.parametrize("seed", range(12))
def test_signatures_are_invariant(seed):
    rng = random.Random(seed)
    size = Size(rng.randint(3, 14), 2, p := rng.choice([2, 4, 6]))
    column = tuple(rng.randrange(p) for _ in range(size.n))
    images = np.array(
        [way for move in moves(p) for way in (moved(column, move, p), reversal(moved(column, move, p), p))]
    )
    for signature in (OuterSidelobe(size), RootPowers(size, p), RootPowers(size, 2 * p)):
        for values in signature.of_codes(images[:, 0::2], images[:, 1::2]):
            assert len(set(values.diagonal().tolist())) == 1
