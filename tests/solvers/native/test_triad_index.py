import numpy as np
import pytest

from ccmsat import Size, enumerate_ccms
from ccmsat.solvers.native.common import overflow
from ccmsat.solvers.native.index import bitmap, flat
from ccmsat.solvers.native.simd.bit_rows import PEAKS
from ccmsat.solvers.native.triad_index import index, plan
from ccmsat.solvers.native.triad_index.plan import TriadIndexPlan


@pytest.mark.parametrize("d", [3, 6])
@pytest.mark.parametrize("n", range(6, 16))
def test_the_classes_are_those_of_the_other_searches(n, d, monkeypatch):
    monkeypatch.setattr(plan, "_LEAST_UNIT", 1)
    search = TriadIndexPlan(Size(n, 3, 3), 2, d)
    found = sorted(matrix for unit in range(len(search.weights)) for batch in search.run(unit) for matrix in batch)
    assert found == sorted(enumerate_ccms(n, 3, 3, strategy="rows" if n < 10 else "columns-v1"))


@pytest.mark.parametrize("n", [7, 11])
def test_the_index_agrees_with_the_plain_test_on_every_pair_of_codes(n):
    search = TriadIndexPlan(Size(n, 3, 3), 1, 3)
    entries, waves = search._entries, np.exp(2j * np.pi * np.outer(np.arange(n), flat.frequencies(1)))
    codes, runs = search._kinds.cells.codes(entries[:, PEAKS:]), np.array([[0, len(entries)]])
    for move, spectra in zip(search._moves, search._spectra, strict=True):
        first, second = (abs(np.exp(2j * np.pi * c / 3) @ waves) ** 2 for c in (codes, move(codes, 3)))
        peaks = np.array([(row + second).max(axis=1) for row in first]) / (3 * n)
        how = (search._spectra[0], spectra), np.float32(search._limit), bitmap.IndexBuffers.empty(index.ROWS)
        found = overflow.all_found(lambda out, how=how: index.fitting_pairs(entries, runs, entries, *how, out), 2)
        kept = np.zeros(peaks.shape, bool)
        kept[*found.T] = True
        assert kept[peaks <= 1.0005].all() and not kept[peaks > 1.002].any() and kept.any()
