"""What commit 42c060b wrote: run folders, audits' ledgers and the formats that it added.

The files in data/edition2 are frozen. If a test here fails, mend the product; never write them anew.
"""

import json
import shutil
import wave

import pytest
from support import COUNTS, DATA, DESCENDING, PAIR, assert_resumes, redone, units

from ccmsat import Matrix, RunError, audit, count_ccms, enumerate_ccms, merge_runs, read_matrices, write_matrices
from ccmsat.checks.audit.recount.slicing import Slicing
from ccmsat.runs.folder import Folder
from ccmsat.runs.records import read_record

FROZEN = DATA / "edition2"
FILES = FROZEN / "files"


def copied(name, tmp_path):
    return shutil.copytree(FROZEN / name, tmp_path / name)


def matrices_in(name):
    return [reading.matrix for reading in read_matrices(FILES / name)]


@pytest.mark.parametrize(
    ("name", "size", "counts"),
    [
        ("pairs", (24, 2, 4), (1056, 786432)),
        ("binary-pairs", (40, 2, 2), (220, 9728)),
        ("short-pairs", (16, 2, 4), (204, 106496)),
        ("triads", (17, 3, 3), (25, 155520)),
        ("fine-triads", (18, 3, 3), (1485, 6586272)),
        ("short-triads", (11, 3, 3), (64, 443232)),
        pytest.param("sliced-triads", (11, 3, 6), (6939, 758782080), marks=pytest.mark.slow),
    ],
)
def test_a_folder_resumes_and_its_units_own_what_they_owned(name, size, counts, tmp_path):
    folder = copied(name, tmp_path)
    frozen = units(folder)
    assert_resumes(folder, size, counts)
    then, now = redone(frozen, size)
    assert then == now


@pytest.mark.parametrize(
    ("name", "size", "options"),
    [
        ("sat-columns", (5, 4, 4), {"solver": "sat", "cubes": "columns"}),
        ("sat-rows", (4, 4, 4), {"solver": "sat", "cubes": "rows"}),
        ("sat-pairs", (16, 2, 4), {"solver": "sat"}),
        (
            "sat-custom",
            (4, 4, 4),
            {"solver": "sat", "cubes": "rows", "breaks": "normalise,reversal,mine.py:descending"},
        ),
        ("cpsat-columns", (5, 4, 4), {"solver": "cpsat", "cubes": "columns"}),
    ],
)
def test_a_solvers_folder_resumes_and_lists_every_class_once(name, size, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(DESCENDING)
    folder = copied(name, tmp_path)
    assert_resumes(folder, size, COUNTS[size], **options)
    assert sorted(merge_runs(folder)) == sorted(enumerate_ccms(*size))


def test_a_shard_merges_with_one_that_is_run_today(tmp_path):
    count_ccms(20, 2, shard=(1, 2), strategy="columns", run_dir=tmp_path)
    totals = merge_runs([FROZEN / "pair-shard", tmp_path]).count()
    assert (totals.classes, totals.matrices) == COUNTS[20, 2, 4]


@pytest.mark.parametrize(("name", "size"), [("audited", (14, 4, 2)), ("audited-pairs", (12, 2, 4))])
def test_an_audit_goes_on_from_its_ledger(name, size, tmp_path, monkeypatch):
    folder, asked = copied(name, tmp_path), []
    counted = read_record(folder / "audit")[0]["counts"]
    monkeypatch.setattr(Slicing, "residue", lambda self, number: asked.append(number) or number % self.slices)
    outcome = audit(folder, time_limit=600)
    assert (outcome.status, outcome.counted) == ("complete", COUNTS[size][1])
    assert min(asked) == len(counted) + 1 > 1


@pytest.mark.parametrize("name", ["classes.npz", "classes.h", "classes.jsonl.gz", "classified.txt", "classified.jsonl"])
def test_lists_of_classes_open(name):
    assert sorted(matrices_in(name)) == sorted(enumerate_ccms(4, 4))


@pytest.mark.parametrize("name", ["pairs.bits", "pairs-one.bits", "pairs.h"])
def test_binary_lists_open(name):
    assert sorted(matrices_in(name)) == sorted(enumerate_ccms(8, 2, 2))


@pytest.mark.parametrize("ending", ["npz", "h", "bits"])
def test_matrices_with_many_short_codes_keep_their_orientation(ending):
    records = map(json.loads, (FILES / "wide.jsonl").read_text().splitlines())
    assert matrices_in(f"wide.{ending}") == [Matrix(record["exponents"], 2) for record in records] != []


@pytest.mark.parametrize(
    ("name", "style"),
    [("pair.wav", {"samples_per_chip": 2}), ("carrier.wav", {"samples_per_chip": 8, "carrier": 12000})],
)
def test_the_same_options_give_the_same_sound(name, style, tmp_path):
    write_matrices(PAIR, tmp_path / name, **style)
    with wave.open(str(FILES / name)) as then, wave.open(str(tmp_path / name)) as now:
        assert then.getparams() == now.getparams() and then.readframes(999) == now.readframes(999)


def test_the_same_options_give_the_same_recording(tmp_path):
    write_matrices(PAIR, tmp_path / "pair.sigmf-meta", samples_per_chip=2)
    then, now = (json.loads((folder / "pair.sigmf-meta").read_text()) for folder in (FILES, tmp_path))
    assert then["annotations"] == now["annotations"]
    assert (FILES / "pair.sigmf-data").read_bytes() == (tmp_path / "pair.sigmf-data").read_bytes()


@pytest.mark.parametrize("name", ["problem.cnf", "problem.icnf"])
def test_an_answer_to_an_exported_formula_decodes(name, cli):
    from pysat.solvers import Solver

    lines = [line for line in (FILES / name).read_text().splitlines() if line[0] not in "cpa"]
    with Solver(bootstrap_with=[list(map(int, line.split()[:-1])) for line in lines]) as solver:
        assert solver.solve()
        answer = f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n"
    assert cli("decode", FILES / name, "-", stdin=answer).out == (FILES / "pair.txt").read_text()


@pytest.mark.parametrize(
    ("folder", "search"),
    [
        ("version1/pairs", "interleave"),
        ("version1/triads", "whole-buckets"),
        ("version1/columns", "buckets"),
        ("version1/rows", "rows"),
        ("edition2/short-pairs", "interleave"),
        ("edition2/pairs", "pair-index"),
        ("edition2/triads", "triad-index"),
        ("edition2/sliced-triads", "buckets"),
        ("edition2/sat-rows", "sat"),
    ],
)
def test_an_edition_stands_for_a_search(folder, search):
    assert Folder(DATA / folder).manifest().split.search == search


def test_a_folder_resumes_under_its_searchs_name_and_no_other(tmp_path):
    folder = copied("short-triads", tmp_path)
    with pytest.raises(RunError, match="by whole-buckets, not by triad-index"):
        count_ccms(11, 3, 3, run_dir=folder, strategy="triad-index")
    assert_resumes(folder, (11, 3, 3), (64, 443232), strategy="buckets")
