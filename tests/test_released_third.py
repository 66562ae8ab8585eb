"""What commit 444175c wrote and took: run folders, formulas, a proof, tables, responses, and the habits of breaks.

The files in data/release3 are frozen. If a test here fails, mend the product; never write them anew.
"""

import shutil

import dratify
import numpy as np
import pytest
import soundfile
from support import DATA, assert_resumes, redone, units

from ccmsat import count_ccms, enumerate_ccms, merge_runs, read_matrices, write_matrices

FROZEN = DATA / "release3"
FILES = FROZEN / "files"
DYNAMIC = {"solver": "sat", "breaks": "dynamic"}
FOLDERS = {
    "odd-whole": ((26, 2, 2), (1, 64), {}),
    "odd-half": ((50, 2, 2), (0, 0), {}),
    "even-whole": ((40, 2, 2), (220, 9728), {}),
    "even-half": ((52, 2, 2), (12, 512), {}),
    "four-whole": ((20, 2, 4), (340, 215040), {}),
    "four-half": ((24, 2, 4), (1056, 786432), {}),
    "dynamic-whole": ((3, 4, 4), (5, 350208), DYNAMIC),
    "dynamic-half": ((5, 4, 4), (133, 67485696), DYNAMIC | {"cubes": "columns"}),
}


def matrices_in(name):
    return [reading.matrix for reading in read_matrices(FILES / name)]


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder_resumes_and_its_units_own_what_they_owned(name, tmp_path):
    size, counts, options = FOLDERS[name]
    folder = shutil.copytree(FROZEN / name, tmp_path / name)
    frozen = units(folder)
    assert_resumes(folder, size, counts, **options)
    assert sorted(merge_runs(folder)) == sorted(enumerate_ccms(*size))
    then, now = redone(frozen, size, **options)
    assert [header for header, _ in then] == [header for header, _ in now]


@pytest.mark.parametrize("solver", ["sat", "cpsat"])
@pytest.mark.parametrize(("habit", "solutions"), [("truth", 346), ("membership", 342), ("columns", 192), ("sets", 45)])
def test_a_break_may_ask_about_exponents_in_pythons_way(habit, solutions, solver):
    totals = count_ccms(3, 4, solver=solver, breaks=f"{FROZEN / 'habits.py'}:{habit}")
    assert (totals.classes, totals.tallies["solutions"]) == (5, solutions)


@pytest.mark.parametrize("habit", ["truth", "membership", "columns", "sets"])
def test_such_a_break_states_the_formula_that_it_stated(habit, tmp_path):
    """A folder refuses any other."""
    folder = shutil.copytree(FROZEN / f"habit-{habit}", tmp_path / habit)
    assert_resumes(folder, (3, 4, 4), (5, 350208), solver="sat", breaks=f"{FROZEN / 'habits.py'}:{habit}")


@pytest.mark.parametrize("name", ["problem.cnf", "problem.icnf"])
def test_the_answers_to_an_exported_formula_decode(name, cli):
    assert cli("decode", FILES / name, FILES / f"{name}.answers").out == (FILES / f"{name}.txt").read_text() != ""


def test_the_proof_checks_and_a_new_one_may_replace_it(cli, tmp_path):
    folder = shutil.copytree(FROZEN / "proof", tmp_path / "proof")
    for _ in ("frozen", "new"):
        result = cli("check-proof", folder)
        assert result.status == 0 and "5 solutions in 5 classes" in result.out and "ccmsat encodes under" in result.out
        formula = dratify.parse_dimacs((folder / "combined.cnf").read_text())
        assert dratify.check_proof(formula, (folder / "proof.drat").read_text()).ok
        assert count_ccms(3, 4, solver="sat", proof=folder).complete


@pytest.mark.parametrize(
    "name",
    ["pair.hex", "pair.mem", "pair.coe", "pair-one.hex", "pair-one.mem", "pair-one.coe", "pairs.hex", "pairs.mem"],
)
def test_a_hardware_table_opens_and_is_written_alike(name, tmp_path):
    matrices = matrices_in("pairs.txt" if name.startswith("pairs") else "pair.txt")
    assert matrices_in(name) == matrices != []
    write_matrices(matrices, tmp_path / name, polarity="1=+1" if "one" in name else "0=+1")
    assert (tmp_path / name).read_bytes() == (FILES / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("response.csv", lambda path: np.loadtxt(path, delimiter=",", skiprows=1)),
        ("response.npy", np.load),
        ("response.wav", lambda path: soundfile.read(path)[0]),
    ],
)
def test_a_recording_gives_the_same_response(name, load, cli, tmp_path):
    assert cli(f"compress --samples-per-chip 2 -o {name}", FILES / "pair.txt", FILES / "room.wav").status == 0
    np.testing.assert_allclose(load(tmp_path / name), load(FILES / name), atol=1e-6)
    if name.endswith(".csv"):
        assert (tmp_path / name).read_text().splitlines()[0] == (FILES / name).read_text().splitlines()[0]
