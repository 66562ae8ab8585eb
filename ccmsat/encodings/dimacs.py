"""DIMACS text of a formula. Comment lines carry the size, what made the formula, and the variable map."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from ccmsat import __version__
from ccmsat.algebra.size import Size
from ccmsat.encodings.alphabets import TRUE
from ccmsat.encodings.answers import integers
from ccmsat.encodings.cnf import Formula
from ccmsat.errors import InputError

VERSION = 1
_PROBLEM = re.compile(r"\s*p\s+cnf\s+([0-9]{1,9})\s+([0-9]{1,9})\s*")


def heading(size: Size, breaks: Sequence[str], encoding: dict[str, str]) -> list[str]:
    """The first comments of an exported formula or model. It is recognised by the very first, its *stamp*."""
    return [
        f"ccmsat version {VERSION} n {size.n} k {size.k} p {size.p}",
        f"release {__version__}",
        "breaks " + (",".join(re.sub(r"[^\w:<>]", "_", name, flags=re.ASCII) for name in breaks) or "none"),
        "encoding " + " ".join(f"{key}={value}" for key, value in encoding.items()),
    ]


def is_stamped(path: Path) -> bool:
    """Whether a file starts as `lines` starts one."""
    with suppress(OSError), path.open("rb") as file:
        return file.readline(100).startswith(b"c ccmsat version")
    return False


def terminated(literals: Iterable[int], start: str = "") -> str:
    """A line of literals, ended by 0."""
    return start + " ".join(map(str, [*literals, 0])) + "\n"


def clause_lines(variables: int, clauses: Sequence[Sequence[int]]) -> Iterator[str]:
    """The problem line and the clauses."""
    yield f"p cnf {variables} {len(clauses)}\n"
    yield from map(terminated, clauses)


def _comments(formula: Formula) -> Iterator[str]:
    size, recipe = formula.map.size, formula.recipe
    encoding = {"alphabet": recipe.alphabet, "cardinality": recipe.cardinality}
    yield from (f"c {line}\n" for line in heading(size, recipe.break_names(), encoding))
    yield "c Each line 'c entry ROW COLUMN EXPONENT LITERALS' says: that entry has that exponent if all hold.\n"
    for index, cubes in enumerate(formula.map.cubes):
        for exponent, cube in enumerate(cubes):
            yield " ".join(map(str, ["c entry", *divmod(index, size.k), exponent, *cube])) + "\n"


def lines(formula: Formula, extra: Sequence[list[int]] = (), projection: str = "show") -> Iterator[str]:
    """The whole file, with any `extra` clauses last.

    The entry variables are its *projection*: enumerators and counters tell solutions apart by these alone. It is stated
    once, since CryptoMiniSat and Ganak refuse a second. No comment stands among the clauses, where march_cu would fail.
    """
    stated = terminated(formula.map.variables(), "c ind " if projection == "ind" else "c p show ")
    yield from _comments(formula)
    yield "c t pmc\n"
    if projection != "last":
        yield stated
    yield from clause_lines(formula.variables, [*formula.clauses, *extra])
    if projection == "last":
        yield stated


def incremental_lines(formula: Formula, cubes: Iterable[list[int]]) -> Iterator[str]:
    """The iCNF file: the formula, and then each cube's literals as assumptions."""
    yield from _comments(formula)
    yield "p inccnf\n"
    yield from islice(clause_lines(formula.variables, formula.clauses), 1, None)
    rest = iter(cubes)
    for cube in chain([next(rest, [-TRUE])], rest):  # With no cube at all, a solver would take the whole formula.
        yield terminated(cube, "a ")


def read_clauses(text: Iterable[str], source: object) -> tuple[int, list[list[int]]]:
    """The number of variables and the clauses of a DIMACS text. Refuses one that is not whole."""
    problem, clauses, clause = None, [], list[int]()
    for number, line in enumerate(text, 1):
        if problem is None:
            problem = _PROBLEM.fullmatch(line)
        elif not line.lstrip().startswith("c"):
            for literal in integers(line.split(), source, number):
                if literal:
                    clause.append(literal)
                else:
                    clauses.append(clause)
                    clause = []
    if problem is None:
        raise InputError(f"{source} has no line 'p cnf'")
    if clause or len(clauses) != int(problem[2]):
        raise InputError(f"{source} promises {problem[2]} clauses, but holds {len(clauses)} whole ones")
    if any(abs(literal) > int(problem[1]) for literal in chain.from_iterable(clauses)):
        raise InputError(f"{source} has more than the {problem[1]} variables that it promises")
    return int(problem[1]), clauses
