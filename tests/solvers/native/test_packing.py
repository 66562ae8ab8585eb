import numpy as np
import pytest
from support import exact_sidelobes

from ccmsat import Matrix
from ccmsat.solvers.native.common import codes, packing


@pytest.mark.parametrize(("n", "p"), [(9, 4), (6, 12), (20, 2), (5, 30)])
def test_exact_words_part_exactly_the_columns_whose_sidelobes_differ(n, p):
    numbers = np.random.default_rng(n).integers(0, min(3000, p ** (n - 1)), 400)
    words = packing.evaluate(numbers, packing.exact_terms(n, p, range(1, n), 2))
    lobes = [exact_sidelobes(Matrix.from_columns([c], p)).tobytes() for c in codes.digits(numbers, n, p)]
    assert len(set(lobes)) == len(set(map(bytes, words))) == len(set(zip(lobes, map(bytes, words), strict=True)))
