"""Handing a problem to an outside solver, and reading its answer back."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size, require_searchable
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import cnf, dimacs
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError, UndecidedError

_STAMP = re.compile(r"\s*([c#])\s+ccmsat version (\d{1,9}) n (\d{1,4}) k (\d{1,4}) p (\d{1,4})\s*")
_SATISFIABLE = ("SAT", "SATISFIABLE")
_UNSATISFIABLE = ("UNSAT", "UNSATISFIABLE")
_NO_ANSWER = ("UNKNOWN", "INDET", "INDETERMINATE", "INTERRUPTED", "TIMEOUT")
_REMARKS = re.compile(r'"(?:[^"\\\n]|\\.)*"|#.*')
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")


def problem_lines(size: Size, recipe: Recipe, name: str) -> Iterator[str]:
    """A `dimacs` formula, or a `cpsat` model in the text form of its protocol buffer."""
    require_searchable(size)
    if name == "dimacs":
        return dimacs.lines(cnf.encode(size, recipe))
    from ccmsat.encodings.cpsat import Program

    (program := Program(size, recipe)).branch_outside_in()
    return iter([f"# {dimacs.stamp(size)}\n", str(program.model.proto)])


def _integers(words: list[str], path: Path, number: int) -> list[int]:
    for word in words:
        if not _INTEGER.fullmatch(word):
            raise InputError(f"{path}: line {number}: {word[:40]!r} is not a whole number")
    return list(map(int, words))


def _read_problem(path: Path) -> tuple[Size, cnf.VariableMap | None]:
    """The size of an exported problem, and its variable map if it is a formula."""
    lines = ((number, line) for number, line in enumerate(file_lines(path), 1) if line.strip())
    if not (stamp := next(filter(None, (_STAMP.fullmatch(line) for _, line in lines)), None)):
        raise InputError(f"{path} was not written by 'ccmsat encode': its ccmsat comment line is missing")
    if int(stamp[2]) != dimacs.VERSION:
        raise InputError(f"{path} has format version {stamp[2]}; this release reads version {dimacs.VERSION}")
    size = Size(*map(int, stamp.groups()[2:]))
    require_searchable(size)
    if stamp[1] == "#":
        return size, None
    cubes = defaultdict(list)
    for number, line in lines:
        if (words := line.split())[:2] == ["c", "entry"]:
            values = _integers(words[2:], path, number)
            cubes[tuple(values[:3])] = values[3:]
    table = [[cubes[i, c, e] for e in range(size.p)] for i in range(size.n) for c in range(size.k)]
    if not all(map(all, table)):
        raise InputError(f"{path}: the variable map is incomplete")
    return size, cnf.VariableMap(size, table)


def _read_assignment(path: Path) -> list[int] | None:
    """The literals of a SAT answer in competition or MiniSat form; None for unsatisfiable.

    An assignment counts before any verdict: a solver that was asked for more ends with "unsatisfiable" or "unknown".
    """
    literals: list[int] = []
    verdicts: dict[str, str] = {}
    for number, line in enumerate(file_lines(path), 1):
        words = line.split()
        if not words or words[0] == "c":
            continue
        verdict = words[-1].upper()
        if verdict in _SATISFIABLE:
            verdicts["yes"] = line
        elif verdict in _UNSATISFIABLE:
            verdicts["no"] = line
        elif verdict in _NO_ANSWER or words[0] == "s":
            verdicts["open"] = line
        else:
            literals += _integers(words[1:] if words[0] == "v" else words, path, number)
    if "open" in verdicts and "yes" not in verdicts:
        raise UndecidedError(f"{path}: the solver gave no answer: {verdicts['open'].strip()[:40]!r}")
    if not any(literals):
        if verdicts.keys() == {"no"}:
            return None
        if "yes" in verdicts:
            raise UndecidedError(f"{path} says satisfiable, but holds no assignment")
        raise UndecidedError(f"{path} holds no assignment and no verdict of unsatisfiable")
    if clash := set(filter(None, literals)) & {-x for x in literals}:
        raise InputError(f"{path} makes variable {max(clash)} both true and false; decode one answer at a time")
    return literals


def _read_response(path: Path, size: Size) -> Matrix | None:
    """The matrix in the text form of a CpSolverResponse, on one line or many; None for infeasible."""
    text = _REMARKS.sub("", "\n".join(file_lines(path)))
    lists = re.findall(r"\bsolution\s*:\s*(\[[^\]]*\]|[-+]?\w+)", text)
    values = [int(value) for found in lists for value in _INTEGER.findall(found)][: size.n * size.k]
    if not values:
        if set(re.findall(r"\bstatus\s*:\s*(\w+)", text)) == {"INFEASIBLE"}:
            return None
        raise UndecidedError(f"{path} holds no CP-SAT solution and no verdict of infeasible")
    if len(values) < size.n * size.k or not all(0 <= value < size.p for value in values):
        raise InputError(f"{path} does not start with the {size.n * size.k} exponents of a {size} matrix")
    return Matrix(np.reshape(values, (size.n, size.k)), size.p)


def decode(problem: Path, answer: Path) -> Matrix | None:
    """The matrix, not yet verified, in an outside solver's answer; None if the answer is that there is none."""
    size, variables = _read_problem(problem)
    if variables is None:
        return _read_response(answer, size)
    literals = _read_assignment(answer)
    return None if literals is None else variables.decode(literals)
