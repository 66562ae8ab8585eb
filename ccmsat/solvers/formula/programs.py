"""Running an outside program on a formula: a solver, or a preprocessor that breaks symmetries by itself."""

import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import replace

from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import dimacs
from ccmsat.encodings.cnf import Formula
from ccmsat.errors import InputError, MissingProgramError, RunError
from ccmsat.solvers.processes import scratch_folder

INPUT, OUTPUT = "{input}", "{output}"


def require_installed(command: Sequence[str]) -> None:
    """Refuse a command whose program cannot be run."""
    if not shutil.which(command[0]):
        raise MissingProgramError(f"the profile's program {command[0]} is not installed, or may not be run")


def run_on(formula: Formula, command: Sequence[str], statuses: Sequence[int]) -> tuple[int, list[str]]:
    """In a helper: the program's status, which must be among `statuses`, and the lines that it wrote.

    The formula's file is its standard input, and takes the place of the word `INPUT`, or else is its last argument.
    It writes to standard output, or to the file that takes the place of `OUTPUT`.
    """
    files = {INPUT: scratch_folder() / "formula.cnf", OUTPUT: scratch_folder() / "output.cnf"}
    words = [str(files.get(word, word)) for word in (command if INPUT in command else [*command, INPUT])]
    try:
        files[OUTPUT].unlink(missing_ok=True)
        files[INPUT].write_bytes("".join(dimacs.lines(formula)).encode())
        with files[INPUT].open("rb") as file:
            run = subprocess.run(words, stdin=file, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise RunError(f"cannot run {command[0]}: {error.strerror}") from error
    if run.returncode not in statuses:
        how = f"signal {-run.returncode}" if run.returncode < 0 else f"status {run.returncode}"
        raise RunError(": ".join([f"{command[0]} ended with {how}", *run.stderr.strip().splitlines()[-1:]])[:300])
    if OUTPUT not in command:
        return run.returncode, run.stdout.splitlines()
    return run.returncode, list(file_lines(files[OUTPUT])) if files[OUTPUT].exists() else []


def preprocessed(formula: Formula, command: Sequence[str]) -> Formula:
    """The formula with the clauses that a preprocessor adds. Its own all stay, so every solution is still a CCM."""
    try:
        variables, clauses = dimacs.read_clauses(run_on(formula, command, [0])[1], f"the output of {command[0]}")
    except InputError as error:
        raise RunError(str(error)) from error
    own = set(map(frozenset, formula.clauses))
    added = [clause for clause in clauses if frozenset(clause) not in own]
    return replace(formula, variables=max(variables, formula.variables), clauses=formula.clauses + added)
