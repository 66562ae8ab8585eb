"""Proofs by cubes, and `check-proof`. A proof with any part missing, cut, altered or forged must fail."""

import gzip
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from support import COUNTS, UNSOUND, units

from ccmsat import count_ccms
from ccmsat.checks import proof
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import proofs
from ccmsat.solvers.formula import plan

LINE = "enumerate -n 4 -k 4 -p 2 --solver sat --cubes rows --count"


class InProcess:
    """Stands in for the helpers, whose start would take most of the time."""

    def __init__(self, work):
        self.items = work

    def close(self):
        pass


@pytest.fixture(autouse=True)
def in_process(request, monkeypatch):
    if "processes" not in request.node.name:
        monkeypatch.setattr(proof, "Helpers", InProcess)
        monkeypatch.setattr(plan, "Helpers", InProcess)


@pytest.fixture
def cubed(cli):
    """The parts of the proof in p that hold a solution."""
    assert cli(f"{LINE} --proof p").status == cli("check-proof p").status == 0
    return [path for path in proofs.parts_in(Path("p")) if proofs.Part.read(path)[0].blocking]


def failure(cli, folder="p"):
    result = cli(f"check-proof {folder}")
    assert result.status == 1 and result.out.endswith("FAILED: nothing is proved\n") and "proved: e" not in result.out
    return result.out


def test_a_proof_in_processes(cli):
    totals = json.loads(cli("enumerate -n 4 -k 4 --solver sat --cubes rows --proof p --json -j 2").out)
    report = json.loads(cli("check-proof p --json -j 2").out)
    assert report["verdict"] == "proved" and report["parts"] == len(proofs.parts_in(Path("p"))) > 10
    assert all(report[key] == totals[key] for key in ("solutions", "classes", "matrices"))
    assert cli("check-proof p --time-limit 0.01").status == 3


@pytest.mark.parametrize("cubes", ["none", "rows"])
@pytest.mark.parametrize("size", [(3, 4, 4), (4, 3, 3), (2, 3, 4), (1, 2, 2), (7, 2, 4), (3, 1, 2)], ids=str)
def test_the_check_gives_the_counts(cli, size, cubes):
    totals = count_ccms(*size, solver="sat", cubes=cubes, proof="p", encoding="textbook")
    report = json.loads(cli("check-proof p --json").out)
    assert (report["classes"], report["matrices"]) == (totals.classes, totals.matrices) == COUNTS.get(size, (0, 0))
    assert report["breaks"] == "normalise,progressive,order,reversal,first"


def test_a_custom_break_is_named_as_not_proved(cli):
    Path("mine.py").write_text(UNSOUND)
    cli(f"{LINE} --break default,mine.py:flat --proof p")
    assert "not proved: that the formula is one of ccmsat's" in cli("check-proof p").out


@pytest.mark.parametrize("cubes", ["none", "rows"])
@pytest.mark.parametrize("harm", ["delete", "empty", "cut", "alter"])
def test_harm_to_any_file_fails_the_proof(cli, cubes, harm):
    cli(f"{LINE.replace('rows', cubes)} --proof p")
    paths = sorted(Path("p").iterdir())
    for path in [*paths[:3], paths[-1]]:
        whole = path.read_bytes()
        text = gzip.decompress(whole) if path.suffix == ".gz" else whole
        altered = b"0\n" if path.name == "proof.drat" else b" 1".join(text.rsplit(b" ", 1))
        path.write_bytes({"cut": whole[: len(whole) // 2], "alter": altered}.get(harm, b""))
        if harm == "delete":
            path.unlink()
        failure(cli)
        path.write_bytes(whole)
    assert cli("check-proof p").status == 0


@pytest.mark.parametrize(
    ("forge", "cause"),
    [
        (lambda part: replace(part, blocking=part.blocking[1:]), "does not refute"),
        (lambda part: replace(part, blocking=[clause[:3] for clause in part.blocking]), "not that of one CCM"),
        (lambda part: replace(part, blocking=[*part.blocking, [-1]]), "not that of one CCM"),
        (lambda part: replace(part, blocking=[*part.blocking, list(map(abs, part.blocking[0]))]), "of one CCM"),
        (lambda part: replace(part, cubes=[], blocking=[]), "no unit holds"),
        (lambda part: replace(part, cubes=[[*cube, 10**6] for cube in part.cubes]), "variable that the formula lacks"),
        (lambda part: replace(part, formula="0" * 64), "another formula"),
    ],
)
def test_a_forged_part_with_a_right_seal_fails(cli, cubed, forge, cause):
    part, steps = proofs.Part.read(cubed[0])
    forge(part).write(cubed[0], steps)
    assert cause in failure(cli)


def test_a_part_cannot_stand_in_for_another(cli, cubed):
    shutil.copy(cubed[0], cubed[1])
    assert "no unit holds" in failure(cli)


def test_a_cover_that_leaves_a_solution_out_fails(cli, cubed):
    cover, steps = proofs.Part.read(path := Path("p", proofs.COVER))
    lost = proofs.Part.read(cubed[0])[0].cubes
    replace(cover, cubes=[cube for cube in cover.cubes if cube not in lost]).write(path, steps)
    assert "does not refute" in failure(cli)


def test_a_formula_that_was_made_easier_fails_even_with_new_seals(cli, cubed):
    formula = Path("p", proofs.FORMULA)
    formula.write_text(formula.read_text().replace("\n1 0\n", "\n-1 0\n"))
    for path in proofs.parts_in(Path("p")):
        part, steps = proofs.Part.read(path)
        replace(part, formula=proofs.digest_of(file_lines(formula))).write(path, steps)
    assert "formula.cnf is altered" in failure(cli)


def test_a_run_folder_resumes_its_proof(cli):
    line = f"{LINE} --run-dir run"
    whole = cli(line).out
    assert cli(f"{line} --proof p").out == whole and cli("check-proof p").status == 0
    cover, first, second, *rest = proofs.parts_in(Path("p"))
    kept = {path: path.stat().st_mtime_ns for path in rest[1:]}
    for path in (cover, second, units("run")[2]):
        path.unlink()
    assert cli(f"{line} --proof p").out == whole and cli("check-proof p").status == 0 and first.exists()
    assert kept == {path: path.stat().st_mtime_ns for path in kept} != {}


def test_shards_write_one_proof_and_a_cut_run_none(cli):
    cli(f"{LINE} --proof p --shard 0/2")
    assert "is missing" in failure(cli)
    cli(f"{LINE} --proof p --shard 1/2")
    assert cli("check-proof p").status == 0


def test_no_proof_is_lost_to_another(cli, cubed):
    cli(f"{LINE.replace('rows', 'none')} --proof single")
    before = {path: path.read_bytes() for path in Path().glob("*/*")}
    assert "would be lost" in cli(f"{LINE} --proof p --break full").error
    assert "would be lost" in cli(f"{LINE} --proof single").error
    assert "would be lost" in cli(f"{LINE.replace('rows', 'none')} --proof p").error
    assert before == {path: path.read_bytes() for path in Path().glob("*/*")}
    assert "holds no proof" in cli("check-proof .").error and "holds no proof" in cli("check-proof gone").error
