import json

import pytest
from support import UNSOUND

from ccmsat import Size, count_ccms
from ccmsat.checks import crosscheck
from ccmsat.solvers.options import SearchOptions


def test_crosscheck_agrees(cli):
    result = cli("crosscheck -n 4 -k 4")
    assert result.status == 0 and result.out.count("24 classes") == 4


def test_crosscheck_catches_an_unsound_break_with_the_class_it_loses(cli, tmp_path):
    (tmp_path / "wrong.py").write_text(UNSOUND)
    (tmp_path / "wrong.toml").write_text("breaks = ['full', 'wrong.py:flat']")
    result = cli("crosscheck -n 3 -k 4 --encoding wrong.toml")
    assert result.status == 1
    assert "sat: 1 missing; witness: [[1, 1, 1, 1], [1, i, -1, -i], [1, -1, 1, -1]]" in result.out


def test_crosscheck_compares_sets_not_sizes():
    size = Size(3, 4, 4)
    good, bad = crosscheck.run_methods(size, ["columns", "rows"], SearchOptions(), None, None)
    del bad.found[min(bad.found)]
    bad.found[bytes(12)] = 1
    assert [(d.method, d.fault[:9]) for d in crosscheck.differences(size, [good, bad])] == [
        ("rows", "1 missing"),
        ("rows", "1 extra ("),
    ]


def test_crosscheck_never_counts_a_time_out_as_agreement(cli):
    count_ccms(4, 4)
    result = cli("crosscheck -n 7 -k 4 --methods columns,sat --cubes none --time-limit 1.5 --json")
    assert (result.status, json.loads(result.out)["verdict"]) == (3, "undecided")


def test_a_custom_break_is_always_held_against_a_method_without_it(cli, tmp_path):
    (tmp_path / "wrong.py").write_text(UNSOUND)
    line = "-n 3 -k 4 --break full,wrong.py:flat"
    assert cli(f"crosscheck {line} --methods sat,cpsat").status == 1
    assert "untested" in cli(f"crosscheck {line} --methods columns,rows").error
    assert "assumes that no class is lost to the custom break flat" in cli(f"enumerate {line} --solver sat --count").out
    assert "flat" in json.loads(cli(f"enumerate {line} --solver sat --json").out)["assumes"]


def test_ranges_give_the_smallest_size_at_which_a_class_is_lost(cli, tmp_path):
    (tmp_path / "wrong.py").write_text(UNSOUND)
    line = "crosscheck -n 2..4 -k 2,4 -p 2,4 --methods columns,sat"
    assert cli(line).out.endswith("verdict: agree\n")
    report = json.loads(cli(f"{line} --break normalise,progressive,wrong.py:flat --json").out)
    assert (report["verdict"], report["smallest"]) == ("disagree", {"n": 2, "k": 2, "p": 2})


@pytest.mark.parametrize(
    "line",
    [
        "-n 2..7 -k 3 -p 3,6 --methods buckets,triad-index",
        "-n 1..10 -k 2 -p 2,4,6 --methods interleave,pair-index,rows",
    ],
)
def test_searches_are_held_against_each_other_by_name(cli, line):
    report = json.loads(cli(f"crosscheck {line} --json").out)
    assert report["verdict"] == "agree"
    assert all(name == totals["search"] for name, totals in report["sizes"][-1]["methods"].items())


def test_a_search_is_not_held_against_itself(cli):
    assert "the same search, buckets" in cli("crosscheck -n 4 -k 4 --methods columns,buckets").error
    assert "serves K = 2, not 4-phase 4 x 4" in cli("crosscheck -n 4 -k 2,4 --methods rows,interleave").error


def test_millions_of_sizes_are_refused_at_once(cli):
    assert "4,177,920 sizes" in cli("crosscheck -n 1-64 -k 1-256 -p 2-256").error
