import dratify
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import COUNTS, limit_files, posix, spawn

from ccmsat import count_ccms


@pytest.mark.parametrize("size", [(4, 4, 4), (5, 3, 3), (3, 2, 4), (4, 3, 3), (2, 3, 4)], ids=str)
def test_an_independent_checker_accepts_the_proof_and_needs_every_solution(size, tmp_path):
    totals = count_ccms(*size, solver="sat", breaks="full", proof=tmp_path)
    formula, blocking, combined = (
        CNF(from_file=tmp_path / f"{n}.cnf").clauses for n in ("formula", "blocking", "combined")
    )
    assert combined == formula + blocking and len(blocking) == totals.classes == COUNTS[size][0]
    proof = (tmp_path / "proof.drat").read_text()
    assert dratify.check_proof(dratify.parse_dimacs((tmp_path / "combined.cnf").read_text()), proof).ok
    if blocking:
        weaker = CNF(from_clauses=combined[:-1]).to_dimacs()
        assert not dratify.check_proof(dratify.parse_dimacs(weaker), proof).ok


def test_a_cut_run_writes_no_proof(tmp_path):
    assert not count_ccms(4, 4, solver="sat", proof=tmp_path, limit=3).complete
    assert list(tmp_path.iterdir()) == []


@posix
def test_a_proof_that_could_not_be_written_whole_is_an_error(tmp_path):
    """The formula's files are far smaller than the limit."""
    run = spawn("enumerate -n 5 -k 4 --solver sat --count --proof", tmp_path, preexec_fn=limit_files(200_000))
    out, errors = run.communicate()
    assert (run.returncode, out, list(tmp_path.iterdir())) == (2, "", []) and "cut short" in errors


def test_a_gap_in_the_middle_of_a_proof_is_an_error(cli, monkeypatch):
    whole = Solver.get_proof
    monkeypatch.setattr(Solver, "get_proof", lambda solver: whole(solver)[:9] + whole(solver)[-9:])
    assert "cut short" in cli("enumerate -n 4 -k 4 --solver sat --count --proof proof").error
