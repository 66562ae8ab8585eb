"""`encode` and `decode`: the problem for an outside solver, and its answers as CCMs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from numbers import Integral
from os import PathLike as OsPath
from typing import Any

from ccmsat.algebra.canonical import canonical_form
from ccmsat.algebra.correlation import is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.disk.output import write_text
from ccmsat.disk.textfile import as_path
from ccmsat.encodings import cnf, dimacs
from ccmsat.encodings.exchange import Decoder, exported, model_lines, read_heading
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError, NoCcmError, require_choice
from ccmsat.solvers.formula.cubes import cubes_for, resolved
from ccmsat.solvers.method import Method
from ccmsat.solvers.options import PathLike, SearchOptions
from ccmsat.words import counted, show_as_text


class Problem:
    """The outcome of `encode`. Iterating over it gives the `clauses`, and `str` the text that the command writes."""

    def __init__(self, size: Size, recipe: Recipe, format: str, projection: str | None) -> None:
        self.size, self.format, self._recipe, self._projection = size, format, recipe, projection

    @cached_property
    def formula(self) -> cnf.Formula:
        """The clauses, with the map from variables to entries."""
        if self.format == "cpsat":
            raise InputError("a CP-SAT model has no clauses; encode it in the format dimacs")
        return exported(self.size, self._recipe)

    @property
    def clauses(self) -> list[list[int]]:
        """Lists of literals, as python-sat takes them. Each solution is one model."""
        return [list(map(int, clause)) for clause in self.formula.clauses]

    @property
    def projection(self) -> list[int]:
        """The variables that state the entries."""
        return list(self.formula.map.variables())

    def cubes(self) -> Iterator[list[int]]:
        """The literals of each cube, to be given as assumptions."""
        formula, cubes = self.formula, cubes_for(self._recipe.model(self.size), resolved(self._recipe.cubes, self.size))
        runs = (cubes.of(start, start + cubes.least) for start in range(0, len(cubes.stems), cubes.least))
        return (cube for run in runs for cube in formula.map.literals(cubes.places, run))

    def _lines(self) -> Iterable[str]:
        if self.format == "cpsat":
            return model_lines(self.size, self._recipe)
        if self.format == "icnf":
            return dimacs.incremental_lines(self.formula, self.cubes())
        return dimacs.lines(self.formula, projection=self._projection or "show")

    def write(self, path: PathLike) -> None:
        """Write the file, whole or not at all; `-` is standard output."""
        write_text(self._lines(), as_path(path))

    def __iter__(self) -> Iterator[list[int]]:
        return iter(self.clauses)

    def __str__(self) -> str:
        return "".join(self._lines())

    def __repr__(self) -> str:
        return f"<Problem: {self.size} as {self.format}, with the breaks {','.join(self._recipe.break_names())}>"


def encode(
    n: int, k: int, p: int = 4, *, format: str | None = None, projection: str | None = None, **options: Any
) -> Problem:
    """State the problem for an outside solver.

    Args:
        n: The length of each code.
        k: The number of codes.
        p: The number of phases.
        format: `dimacs`, `icnf` or `cpsat`; by default dimacs, or with cubes icnf.
        projection: How a DIMACS text states the entry variables: `show` (the default), `ind` or `last`.
        **options: `breaks` (names or functions), `encoding`, `cubes`, `cardinality` and `products`.

    Returns:
        A `Problem`.

    Raises:
        InputError: If the size or an option is not valid.
        TooLargeError: If the formula would be too large.

    >>> from pysat.solvers import Solver
    >>> problem = encode(3, 2, breaks="full")
    >>> with Solver(bootstrap_with=problem.clauses) as solver:
    ...     list(decode(problem, solver.enum_models()))
    [Matrix([[0, 0], [0, 1], [2, 0]], p=4)]
    """
    cubed = options.get("cubes") not in (None, "none")
    require_choice("format", name := format or ("icnf" if cubed else "dimacs"), ("dimacs", "icnf", "cpsat"))
    require_choice("projection", projection or "show", ("show", "ind", "last"))
    if cubed and name != "icnf":
        raise InputError(f"the format {name} has no place for cubes; use --format icnf")
    if projection and name != "dimacs":
        raise InputError(f"the format {name} has no place for a projection; use --format dimacs")
    chosen = SearchOptions.among(["encoding", *SearchOptions.names("recipe")], options)
    size, recipe = Size(n, k, p), Method.choose(replace(chosen, solver="cpsat" if name == "cpsat" else "sat")).recipe
    recipe.require_static("a file cannot hold it")
    recipe.review([size])
    return Problem(size, recipe, name, projection)


class Decoding:
    """The verified matrices of some answers, as they come. With `classes`, the canonical form of each new class."""

    def __init__(self, problem: Problem | PathLike, answers: Iterable[Any], classes: bool) -> None:
        if isinstance(problem, Problem):
            self.decoder = Decoder(problem.size, None if problem.format == "cpsat" else problem.formula.map)
        else:
            self.decoder = Decoder(*read_heading(as_path(problem))[:2])
        self._answers, self._classes, self._forms, self._count = answers, classes, set[Matrix](), 0

    def _matrices_of(self, answer: Any) -> Iterable[Matrix]:
        if isinstance(answer, str | OsPath):
            return self.decoder.matrices(as_path(answer))
        values: list[Any] = list(answer) if isinstance(answer, Iterable) else [None]
        if not all(isinstance(value, Integral) for value in values):
            raise InputError(f"an answer is a file or a list of literals, not {answer!r:.60}")
        self.decoder.ended = False
        return [self.decoder.matrix(list(map(int, values)))]

    def __iter__(self) -> Iterator[Matrix]:
        for matrix in chain.from_iterable(map(self._matrices_of, self._answers)):
            self._count += 1
            if not is_ccm(matrix):
                raise NoCcmError(f"the matrix of answer {self._count} is not a CCM")
            if not self._classes:
                yield matrix
            elif (form := canonical_form(matrix)) not in self._forms:
                self._forms.add(form)
                yield form

    def __str__(self) -> str:
        found = counted(self._count, "answer") + f" in {counted(len(self._forms), 'class')}" * self._classes
        end = (
            "reported the end of the list (not checked)" if self.decoder.ended else "did not report the end of the list"
        )
        return f"{self.decoder.size}: verified exactly, {found}; the solver {end}"


class Decoded(list[Matrix]):
    """The outcome of `decode`: a list of matrices."""

    ended: bool
    """Whether the solver's output reported the end of the list. That is not checked."""
    summary: str

    _repr_pretty_ = show_as_text

    def __str__(self) -> str:
        return self.summary


def decode(problem: Problem | PathLike, answers: Any, *, classes: bool = False) -> Decoded:
    """Turn an outside solver's answers into verified CCMs.

    Args:
        problem: What `encode` gave, or the file that it wrote.
        answers: One model as a list of literals, or a file of the solver's output; or any number of those.
        classes: Whether to keep only the canonical form of each class.

    Returns:
        A `Decoded` list.

    Raises:
        InputError: If an answer does not fit the problem, or is no CCM.
        UndecidedError: If a file holds no solution and no verdict.
    """
    given = list(answers) if isinstance(answers, Iterable) and not isinstance(answers, str) else [answers]
    decoding = Decoding(problem, [given] if given and isinstance(given[0], Integral) else given, bool(classes))
    decoding.decoder.ended = bool(given)
    result = Decoded(decoding)
    result.ended, result.summary = decoding.decoder.ended, str(decoding)
    return result
