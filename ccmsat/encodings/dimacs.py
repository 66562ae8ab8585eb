"""DIMACS text of a formula. Comment lines carry the size and the variable map."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from ccmsat import __version__
from ccmsat.algebra.size import Size
from ccmsat.encodings.alphabets import TRUE
from ccmsat.encodings.cnf import Formula

VERSION = 1


def stamp(size: Size) -> str:
    """The words by which an exported formula or model is recognised."""
    return f"ccmsat version {VERSION} n {size.n} k {size.k} p {size.p}"


def is_stamped(path: Path) -> bool:
    """Whether a file starts as `lines` starts one."""
    with suppress(OSError), path.open("rb") as file:
        return file.readline(100).startswith(b"c ccmsat version")
    return False


def clause_lines(variables: int, clauses: Sequence[Sequence[int]]) -> Iterator[str]:
    """The problem line and the clauses."""
    yield f"p cnf {variables} {len(clauses)}\n"
    for clause in clauses:
        yield " ".join(map(str, [*clause, 0])) + "\n"


def _comments(formula: Formula) -> Iterator[str]:
    size = formula.map.size
    yield f"c {stamp(size)}\n"
    yield f"c release {__version__}\n"
    yield "c Each line 'c entry ROW COLUMN EXPONENT LITERALS' says: that entry has that exponent if all hold.\n"
    for index, cubes in enumerate(formula.map.cubes):
        for exponent, cube in enumerate(cubes):
            yield " ".join(map(str, ["c entry", *divmod(index, size.k), exponent, *cube])) + "\n"


def lines(formula: Formula, extra: Sequence[list[int]] = ()) -> Iterator[str]:
    """The whole file, with any `extra` clauses last.

    The entry variables are its *projection*: enumerators and counters tell solutions apart by these alone.
    """
    problem = clause_lines(formula.variables, [*formula.clauses, *extra])
    projection = " ".join(map(str, [*formula.map.variables(), 0]))
    yield from _comments(formula)
    yield "c t pmc\n"
    yield next(problem)
    yield f"c p show {projection}\n"
    yield f"c ind {projection}\n"
    yield from problem


def incremental_lines(formula: Formula, cubes: Iterable[list[int]]) -> Iterator[str]:
    """The iCNF file: the formula, and then each cube's literals as assumptions."""
    yield from _comments(formula)
    yield "p inccnf\n"
    yield from islice(clause_lines(formula.variables, formula.clauses), 1, None)
    rest = iter(cubes)
    for cube in chain([next(rest, [-TRUE])], rest):  # With no cube at all, a solver would take the whole formula.
        yield " ".join(map(str, ["a", *cube, 0])) + "\n"
