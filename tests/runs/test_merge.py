import pytest

from ccmsat import RunError, Size, count_ccms, enumerate_ccms, merge_runs
from ccmsat.runs import threads
from ccmsat.runs.shards import units_of
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.buckets import ownership
from ccmsat.solvers.native.common import packing


@pytest.mark.parametrize(
    ("size", "count"),
    [
        ("-n 8 -k 4", 3),
        ("-n 12 -k 2", 2),
        ("-n 20 -k 2", 3),
        ("-n 17 -k 3 -p 3", 2),
        ("-n 5 -k 4 --strategy rows", 2),
        ("-n 3 -k 4", 3),
    ],
)
def test_shards_merge_into_the_unbroken_run(cli, size, count):
    parts = [cli(f"enumerate {size} --shard {i}/{count} --run-dir s{i}").out.splitlines() for i in range(count)]
    whole = cli(f"enumerate {size}").out
    assert sorted(line for part in parts for line in part) == sorted(whole.splitlines())
    folders = [f"s{i}" for i in reversed(range(count))]
    assert cli("merge", *folders).out == whole
    assert cli("merge --json", *folders).out == cli(f"enumerate {size} --json").out
    assert f"missing shards: 0/{count}" in cli("merge", *folders[:-1]).error
    assert f"shard 0/{count} is doubled (s0 and s0)" in cli("merge s0", *folders).error


def test_merge_refuses_other_searches(tmp_path):
    for name, (n, shard) in {"a": (5, (0, 2)), "b": (6, (1, 2)), "c": (5, (1, 3))}.items():
        assert count_ccms(n, 4, shard=shard, run_dir=tmp_path / name).as_dict()["shard"] == "{}/{}".format(*shard)
    for other, cause in {"b": "6 x 4", "c": "different splits", "d": "no run folder"}.items():
        with pytest.raises(RunError, match=cause):
            merge_runs([tmp_path / "a", tmp_path / other])


def test_counting_a_merge_does_not_disturb_its_listing(tmp_path, monkeypatch):
    expected = list(enumerate_ccms(8, 4, run_dir=tmp_path))
    monkeypatch.setattr(threads, "_MAX_HELD_BYTES", 1)
    merged = merge_runs([tmp_path])
    listing = iter(merged)
    first = next(listing)
    assert merged.count().classes == len(expected)
    assert [first, *listing] == expected


def test_shards_are_balanced():
    weights = Method().plan(Size(10, 4, 4)).weights
    loads = [weights[units_of(weights.tolist(), (i, 8))].sum() for i in range(8)]
    assert sum(loads) == weights.sum() and max(loads) < 1.05 * min(loads)


@pytest.mark.parametrize("change", ["hash", "ownership"])
def test_shards_made_under_other_rules_never_merge(change, tmp_path, monkeypatch):
    count_ccms(8, 4, shard=(0, 2), run_dir=tmp_path / "a")
    if change == "hash":
        monkeypatch.setattr(packing, "scrambled", lambda count, scrambled=packing.scrambled: scrambled(count) * 3)
    else:
        monkeypatch.setattr(ownership, "RULE_VERSION", 2)
    count_ccms(8, 4, shard=(1, 2), run_dir=tmp_path / "b")
    with pytest.raises(RunError, match="different splits"):
        merge_runs([tmp_path / "a", tmp_path / "b"])


def test_shards_of_two_releases_name_the_way_out(tmp_path):
    for i, strategy in enumerate(["columns-v1", "columns"]):
        count_ccms(18, 2, shard=(i, 2), strategy=strategy, run_dir=tmp_path / str(i))
    with pytest.raises(RunError, match="by pair-index and by interleave; name one"):
        merge_runs([tmp_path / "0", tmp_path / "1"])
