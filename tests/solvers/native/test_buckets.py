from itertools import product

import numpy as np
import pytest

from ccmsat import Size, count_ccms, enumerate_ccms
from ccmsat.algebra.canonical import form
from ccmsat.solvers.native.buckets import buckets
from ccmsat.solvers.native.buckets.table import FULL_POWER, Forms, _surviving_share
from ccmsat.solvers.native.common import codes


@pytest.mark.parametrize(
    "size", [(6, 4, 4), (12, 4, 2), (7, 3, 3), (4, 6, 4), (6, 8, 2), (3, 5, 6), (4, 4, 8)], ids=str
)
def test_no_depth_of_key_or_slicing_changes_the_classes(size, monkeypatch):
    """Small sizes would use one whole bucket, so force the cuts that large ones get."""
    expected = sorted(enumerate_ccms(*size))
    choose = buckets._buckets
    for depth, bits in product((1, 2, 3), (0, 3)):
        calls = iter(range(int(size[1] == 4), 99))
        monkeypatch.setattr(buckets, "_planning_cost", lambda *_: -1)
        monkeypatch.setattr(buckets, "_cost", lambda *_, calls=calls, depth=depth: abs(next(calls) - depth))
        extra = bits * (size[1] > 3)
        monkeypatch.setattr(
            buckets, "_buckets", lambda *a, extra=extra: (b := choose(*a))._replace(bits=b.bits + extra)
        )
        assert sorted(enumerate_ccms(*size)) == expected


@pytest.mark.parametrize("size", [Size(7, 3, 3), Size(11, 4, 2), Size(6, 4, 4), Size(5, 3, 6)], ids=str)
def test_the_spectrum_drops_and_overstates_nothing(size):
    n, k, p = size.n, size.k, size.p
    columns = np.array([c for c in product([0], *[range(p)] * (n - 1)) if form(c, p) == c])
    power = abs(np.fft.fft(np.exp(2j * np.pi * columns / p), 1536)) ** 2
    possible = columns[power.max(axis=1) <= n * k + 1e-9] @ p ** np.arange(n)[::-1]
    forms = Forms(size)
    assert set(possible.tolist()) <= set(forms.codes.tolist()) and len(forms.codes) < len(columns)
    assert _surviving_share(size) == pytest.approx(len(forms.codes) / len(columns), rel=0.25)
    table = forms.table(forms.grouped(1), 0)
    values = np.exp(2j * np.pi * codes.digits(table.images[:, 0].astype(np.int64), n, p) / p)
    frequencies = (np.arange(32) + 0.5) / (64 if p == 2 else 32)
    true = abs(values @ np.exp(2j * np.pi * np.outer(np.arange(n), frequencies))) ** 2 * FULL_POWER / (n * k)
    assert (np.sort(table.power) <= np.sort(true)).all()


@pytest.mark.parametrize("p", [52, 64, 210, 256])
def test_four_codes_over_many_phases(p):
    """The second row is two opposite pairs, and a class is the angle between them."""
    totals = count_ccms(2, 4, p)
    assert (totals.classes, totals.matrices) == (p // 4 + 1, p**4 * 3 * p * (p - 1))


@pytest.mark.slow
def test_a_key_too_wide_for_one_integer():
    assert sorted(enumerate_ccms(3, 4, 52)) == sorted(enumerate_ccms(3, 4, 52, strategy="rows"))
