import json
import random
from math import comb

import numpy as np
import pytest
from support import COUNTS, READABLE, ROOT, brute_force, imports_of, random_matrix

from ccmsat import Matrix, Size, audit, count_ccms, enumerate_ccms, write_matrices
from ccmsat.algebra.symmetry import scrambled
from ccmsat.checks.audit import auditor, repeats
from ccmsat.checks.audit.recount import counter, slicing, tallies
from ccmsat.checks.audit.recount.slicing import Slicing
from ccmsat.solvers.method import Method

TINY = [(1, 1, 2), (1, 2, 3), (1, 3, 4), (2, 1, 3), (2, 2, 2), (4, 2, 2), (3, 4, 2), (2, 6, 2), (2, 8, 2), (3, 3, 3)]
TINY += [(3, 2, 4), (2, 4, 4), (2, 3, 6), (3, 2, 6), (3, 2, 8), (2, 2, 10), (2, 5, 3), (3, 5, 2)]


def recounted(size, seed=0):
    cut = Slicing.of(Size(*size), seed)
    count = counter.slice_counter(cut, 2, lambda: None)
    return cut.total([count(cut.residue(number)) for number in range(1, cut.slices + 1)])


@pytest.fixture
def fine_slices(monkeypatch):
    monkeypatch.setattr(slicing, "_GOOD_SLICE", 8)


@pytest.fixture
def sampling(monkeypatch):
    """Time runs out after a given number of slices."""

    def after(count):
        monkeypatch.setattr(auditor._Ledger, "seconds", property(lambda self: 1e9 * (len(self.counts) >= count)))

    return after


@pytest.mark.parametrize("size", TINY, ids=str)
def test_the_count_is_that_of_a_brute_force(size, fine_slices):
    expected = sum(map(len, brute_force(*size)))
    assert recounted(size) == recounted(size, 1) == counter.plain_total(Size(*size), lambda: None) == expected


@pytest.mark.parametrize(
    "size", [(7, 4, 4), (12, 4, 2), (11, 2, 4), (20, 2, 2), (7, 3, 3), (4, 6, 4), (4, 4, 8)], ids=str
)
def test_known_counts(size):
    assert recounted(size) == COUNTS[size][1]


def test_the_count_does_not_trust_its_hash(monkeypatch):
    def useless(cut, terms=tallies.key_terms):
        return np.dstack([np.zeros((cut.size.n, cut.size.p), np.int64), terms(cut)])

    monkeypatch.setattr(counter, "key_terms", useless)
    assert recounted((4, 4, 4)) == COUNTS[4, 4, 4][1]


def test_the_count_shares_nothing_with_the_searches():
    allowed = ("algebra.size.", "algebra.cyclotomic.", "checks.audit.recount.", "errors.", "kernels.")
    imported = imports_of(ROOT / "ccmsat/checks/audit/recount")
    assert imported and all(name.removeprefix("ccmsat.").startswith(allowed) for name in imported)
    assert not [name for name in imports_of(ROOT / "ccmsat/checks/audit") if name.startswith("ccmsat.solvers")]


def test_very_many_codes():
    assert audit(enumerate_ccms(2, 128, 2)).counted == 2**128 * comb(128, 64)
    assert audit([Matrix([[0] * 100], 3)]).complete


@pytest.mark.parametrize("ending", ["jsonl", "txt", "npy", "csv.gz"])
def test_dropping_doubling_and_swapping_one_class(cli, ending):
    rng = random.Random(1)
    classes = [scrambled(matrix, rng) for matrix in enumerate_ccms(5, 4)]
    twin = scrambled(classes[7], rng)

    def audited(matrices):
        write_matrices(matrices, f"list.{ending}")
        return cli(f"audit list.{ending}")

    assert audited(classes)[:2] == (
        0,
        "4-phase 5 x 4: complete: 133 classes, whose orbits hold all 67485696 CCMs, counted afresh\n",
    )
    for matrices, fault in [
        (classes[1:], "of the 67485696 CCMs are missing, which is at least 1 class"),
        ([*classes, twin], "the same class as"),
        ([*classes[:-1], twin], "the same class as"),
        ([*classes[:-1], random_matrix(rng, 5, 4, 4)], "not a CCM: [["),
    ]:
        result = audited(matrices)
        assert result.status == 1 and fault in result.out


def test_a_wrong_orbit_size_is_named_with_its_line(cli):
    lines = cli("enumerate -n 4 -k 4 --format jsonl").out.splitlines()
    lines[4] = json.dumps(json.loads(lines[4]) | {"orbit_size": 7})
    result = cli("audit -", stdin="\n".join(lines))
    assert result.status == 1 and result.out.startswith("line 5: the orbit size is ")


def test_sizes_and_phases(cli, tmp_path):
    (tmp_path / "none.txt").touch()
    assert cli("audit none.txt -n 7 -k 2 -p 4").status == 0
    assert cli("audit none.txt -n 8 -k 2 -p 4").status == 1
    assert "give -n" in cli("audit none.txt").error
    (tmp_path / "two.txt").write_text("++-+ +++-\n++ij ++ji\n")
    assert cli("audit two.txt").out.startswith("4-phase 4 x 2: complete")
    assert "one size" in cli("audit -", stdin="++-+ +++-\n++ +-\n").error
    assert audit(list(enumerate_ccms(20, 2, 2)), time_limit=100).complete


def test_repeats_are_found_on_disk_too(monkeypatch):
    monkeypatch.setattr(repeats, "_BUFFER_BYTES", 1000)
    classes = list(enumerate_ccms(6, 4))
    faults = audit([*classes, classes[99]]).faults
    assert faults[0].startswith("matrix 1449: the same class as matrix 100: ") and len(faults) == 2


@pytest.mark.parametrize("size", [(6, 4, 4), (9, 4, 2), (7, 3, 3), (10, 2, 4), (3, 6, 4), (3, 5, 6)], ids=str)
def test_every_slice_of_a_whole_list_agrees(size, fine_slices, sampling):
    sampling(Slicing.of(Size(*size), 0).slices - 1)
    outcome = audit(enumerate_ccms(*size))
    assert (outcome.status, outcome.complete) == ("sampled", False) and "NOT A PROOF" in str(outcome)


def test_a_sample_catches_a_lost_unit(cli, monkeypatch, sampling):
    sampling(8)
    line = "enumerate -n 9 -k 4 --audit --json"
    result = cli(line)
    report = json.loads(result.out)["audit"]
    assert (result.status, report["status"]) == (3, "sampled") and report["share"] < 0.02
    plan = Method().plan(Size(9, 4, 4))
    lost, run = int(plan.weights.argmax()), type(plan).run
    assert sum(map(len, plan.run(lost))) > report["detectable"]
    monkeypatch.setattr(type(plan), "run", lambda self, unit: iter(()) if unit == lost else run(self, unit))
    result = cli("enumerate -n 9 -k 4 --audit -o all.npy")
    assert result.status == 1 and "sampled slices lack" in result.err and "all.npy.partial" in result.err


def test_the_stated_loss_is_caught_as_often_as_stated(fine_slices, sampling):
    sampling(2)
    classes, rng = list(enumerate_ccms(6, 4)), random.Random(3)
    loss = audit(classes).detectable
    assert 2 < loss < 100
    caught = [audit(rng.sample(classes, len(classes) - loss), seed=seed).status == "faulty" for seed in range(40)]
    assert sum(caught) >= 38


def test_a_handful_of_pairs_gets_no_promise(fine_slices, sampling):
    sampling(1)
    assert "could go unseen" in str(audit(enumerate_ccms(13, 2)))


def test_run_folders(cli, monkeypatch, sampling):
    line = "enumerate -n 8 -k 4 --count --audit --run-dir run"

    def add_five(ledger, count):
        ledger.counts.append(count)
        if len(ledger.counts) == 5:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(auditor._Ledger, "add", add_five)
        assert cli(line).status == 130
    asked = []
    monkeypatch.setattr(Slicing, "residue", lambda self, number: asked.append(number) or number % self.slices)
    result = cli(line)
    assert result.status == 0 and "units are done" in result.err and min(asked) == 6
    assert cli("audit run").status == 0
    count_ccms(4, 4, run_dir="counts")
    assert "counts only" in cli("audit counts").error
    assert "whole list" in cli("enumerate -n 4 -k 4 --audit --limit 3").error


@pytest.mark.parametrize("blanks", ["\n" * 200, " " * 5000 + "\n", "\ufeff" + "\r\n" * 100])
def test_a_list_after_many_blanks_is_not_taken_for_empty(cli, tmp_path, blanks):
    (tmp_path / "right.txt").write_text(blanks + cli("enumerate -n 3 -k 2").out)
    (tmp_path / "wrong.txt").write_text(blanks + "[[1, 1], [1, 1], [1, -1]]\n")
    result = cli("audit right.txt -n 3 -k 2 -p 4")
    assert result.status == 0 and "right.txt: read 4-phase 3 x 2 from nested lists, codes in columns" in result.err
    assert cli("audit wrong.txt -n 3 -k 2 -p 2").status == 1


@pytest.mark.parametrize("name", [*READABLE, "bits"])
def test_an_empty_list_in_each_of_our_formats(cli, name):
    cli(f"enumerate -n 6 -k 2 -p 2 --format {name} -o none")
    assert cli("audit none -n 6 -k 2 -p 2").status == 0 and cli("audit none -n 4 -k 2 -p 2").status == 1
    assert "give -n, -k and -p" in cli("audit none").error and cli("verify none").status == 2


@pytest.mark.parametrize(
    ("text", "status"), [("", 0), ("\n# none\n", 0), ("[ ]\n", 0), ("the run failed\n", 2), ("a = f(6)", 2)]
)
def test_only_a_pipe_that_holds_nothing_is_an_empty_list(cli, text, status):
    assert cli("audit - -n 6 -k 2 -p 2", stdin=text).status == status


def test_a_stated_size_tells_rows_from_columns(cli):
    wide = "[[-1, 1, 1, 1, 1, 1], [-1, 1, 1, -1, -1, -1]]"
    assert [cli(f"audit - {flags}", stdin=wide).status for flags in ("-n 2 -k 6", "-n 2", "-k 6")] == [0, 0, 0]
    result = cli("audit -", stdin=wide)
    assert result.status == 1 and "which is a guess (if the codes are the columns" in result.err


@pytest.mark.parametrize("name", READABLE)
def test_a_cut_list_is_never_called_complete_for_fewer_phases(cli, name):
    cli(f"enumerate -n 4 -k 2 --limit 1 --format {name} -o cut")
    result = cli("audit cut.partial")
    assert result.status == 1 or "cut short" in result.error


@pytest.mark.parametrize("size", ["-n 4 -k 2", "-n 5 -k 4"])
def test_the_orbit_sizes_in_classifys_text_are_checked(cli, size):
    text = cli("classify -", stdin=cli(f"enumerate {size}").out).out
    assert cli("audit -", stdin=text).status == 0
    result = cli("audit -", stdin=text.replace("orbit ", "orbit 1", 1))
    assert result.status == 1 and "wrong orbit size: 1" in result.out
