import pytest

import ccmsat
from ccmsat import is_ccm
from ccmsat.design.seeds import seeds_in, stored_seeds


def test_stored_seeds_are_ccms():
    assert len(stored_seeds()) > 10 and all(map(is_ccm, stored_seeds()))


@pytest.mark.slow
def test_seeds_regenerate(cli):
    cli("seeds -o seeds.jsonl")
    assert tuple(reading.matrix for reading in ccmsat.read_matrices("seeds.jsonl")) == seeds_in("seeds.jsonl")
