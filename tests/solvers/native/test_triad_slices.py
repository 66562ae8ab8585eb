import shutil

import numpy as np
import pytest
from support import COUNTS, DATA, assert_resumes

from ccmsat import Size, enumerate_ccms
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.buckets import triad_slices
from ccmsat.solvers.native.buckets.table import Forms


@pytest.fixture(autouse=True)
def every_search_is_long(monkeypatch):
    monkeypatch.setattr(triad_slices, "_LONG_SEARCH", 1)


@pytest.mark.parametrize("size", [(3, 3, 3), (9, 3, 3), (12, 3, 3), (6, 3, 6), (3, 3, 12)], ids=str)
def test_slices_change_no_class(size):
    sliced, whole = (Method(strategy=name).plan(Size(*size)) for name in ("buckets", "whole-buckets"))
    assert sliced.fingerprint() != whole.fingerprint()
    assert sorted(enumerate_ccms(*size)) == sorted(enumerate_ccms(*size, strategy="columns-v1")) != []


def test_the_halves_tried_are_those_of_a_plain_count():
    groups = Forms(Size(8, 3, 3)).grouped(2)
    keys, ranks = groups.keys[groups.of_form], groups.ranks()[groups.of_form]
    sums, highest = np.add.outer(keys, keys), np.maximum.outer(ranks, ranks)
    plain = [
        ((sums == -key) & (highest <= rank)).sum() // 2 for key, rank in zip(groups.keys, groups.ranks(), strict=True)
    ]
    assert triad_slices._halves_tried(groups, groups.keys).tolist() == plain and any(plain)


def test_the_split_stays_what_stored_runs_have():
    assert Method().plan(Size(9, 3, 6)).fingerprint() == "029b4f4e69cf75d6"


def test_a_folder_of_version_1_keeps_its_split(tmp_path):
    folder = shutil.copytree(DATA / "version1" / "triads", tmp_path / "run")
    assert_resumes(folder, (13, 3, 3), COUNTS[13, 3, 3])
