"""Handing a problem to an outside solver, and reading its answers back."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size, require_searchable
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import cnf, dimacs
from ccmsat.encodings.answers import CpSatAnswers, SatAnswers, integers
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError

_STAMP = re.compile(r"\s*([c#])\s+ccmsat version (\d{1,9}) n (\d{1,4}) k (\d{1,4}) p (\d{1,4})\s*")


def exported(size: Size, recipe: Recipe) -> cnf.Formula:
    """The formula for outside tools. Each solution is one model, so they count rightly even without the projection."""
    require_searchable(size)
    return cnf.encode(size, recipe, functional=True)


def model_lines(size: Size, recipe: Recipe) -> list[str]:
    """The CP-SAT model, in the text form of its protocol buffer."""
    from ccmsat.encodings.cpsat import Program

    require_searchable(size)
    (program := Program(size, recipe)).branch_outside_in()
    heading = dimacs.heading(size, recipe.break_names(), {"alphabet": recipe.alphabet, "products": recipe.products})
    return [*(f"# {line}\n" for line in heading), str(program.model.proto)]


def read_heading(path: Path) -> tuple[Size, cnf.VariableMap | None, dict[str, str]]:
    """The size of an exported problem. For a formula also its variable map, and what it says of its origin."""
    lines = ((number, line) for number, line in enumerate(file_lines(path), 1) if line.strip())
    if not (stamp := next(filter(None, (_STAMP.fullmatch(line) for _, line in lines)), None)):
        raise InputError(f"{path} was not written by 'ccmsat encode': its ccmsat comment line is missing")
    if int(stamp[2]) != dimacs.VERSION:
        raise InputError(f"{path} has format version {stamp[2]}; this release reads version {dimacs.VERSION}")
    size = Size(*map(int, stamp.groups()[2:]))
    require_searchable(size)
    if stamp[1] == "#":
        return size, None, {}
    cubes, about = defaultdict(list), {}
    for number, line in lines:
        if (words := line.split())[:2] == ["c", "entry"]:
            values = integers(words[2:], path, number)
            cubes[tuple(values[:3])] = values[3:]
        elif words[0] == "c" and words[1:2] in (["release"], ["breaks"], ["encoding"]):
            about[words[1]] = " ".join(words[2:])
    table = [[cubes[i, c, e] for e in range(size.p)] for i in range(size.n) for c in range(size.k)]
    if not all(map(all, table)):
        raise InputError(f"{path}: the variable map is incomplete")
    return size, cnf.VariableMap(size, table), about


class Decoder:
    """Reads answers to a formula with these `variables`, or without any to a CP-SAT model."""

    def __init__(self, size: Size, variables: cnf.VariableMap | None) -> None:
        self.size, self._variables = size, variables
        self.ended = True
        """Whether every file that was read to its end reported the end of its list."""
        self.gave_up = False
        """Whether any says that the solver was stopped."""

    def matrices(self, path: Path) -> Iterator[Matrix]:
        """The matrices, not yet verified, in a solver's output."""
        answers = (SatAnswers if self._variables else CpSatAnswers)(file_lines(path), path)
        for number, values in enumerate(answers, 1):
            try:
                matrix = self.matrix(values)
            except InputError as error:
                raise InputError(f"{path}: answer {number}: {error}") from error
            yield matrix
        self.ended &= answers.ended
        self.gave_up |= answers.gave_up

    def matrix(self, values: list[int]) -> Matrix:
        """The matrix of one answer."""
        if self._variables:
            return self._variables.decode(values)
        n, k, p = self.size.n, self.size.k, self.size.p
        if len(values) < n * k or not all(0 <= value < p for value in values[: n * k]):
            raise InputError(f"the solution does not start with the {n * k} exponents of a {self.size} matrix")
        return Matrix(np.reshape(values[: n * k], (n, k)), p)
