"""The files of a proof folder, which shows that a formula has no solution beyond those listed.

A proof from one solve is the four `SINGLE_FILES`. A proof by cubes is the formula and its *parts*: one for each unit,
and the *cover*, which shows that every solution extends some cube. A part is DRAT text, gzipped. Its comments say what
it refutes, and the last is the SHA-256 of all the lines before it.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ccmsat.disk.output import open_output
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings.answers import integers
from ccmsat.encodings.cnf import one_of
from ccmsat.encodings.dimacs import terminated
from ccmsat.errors import InputError

VERSION = 1
FORMULA, COMBINED, BLOCKING, STEPS = SINGLE_FILES = ("formula.cnf", "combined.cnf", "blocking.cnf", "proof.drat")
COVER = "cover.drat.gz"
_TITLE = re.compile(r"c ccmsat proof version ([0-9]{1,9}) units ([0-9]{1,5}) formula ([0-9a-f]{64})")


def unit_name(unit: int) -> str:
    """The name of a unit's part."""
    return f"unit-{unit:05}.drat.gz"


def parts_in(folder: Path) -> list[Path]:
    """The files that are named like parts."""
    return sorted([*folder.glob(COVER), *folder.glob("unit-*.drat.gz")])


def has_unit(folder: Path, unit: int) -> bool:
    """Whether the files that a unit writes are there. The first unit writes the cover too."""
    if (folder / STEPS).exists():
        return unit == 0
    return all((folder / name).exists() for name in (FORMULA, unit_name(unit), *[COVER] * (unit == 0)))


def digest_of(lines: Iterable[str]) -> str:
    """The SHA-256 of lines, each ended by a newline."""
    digest = hashlib.sha256()
    for line in lines:
        digest.update(f"{line}\n".encode())
    return digest.hexdigest()


@dataclass(frozen=True)
class Part:
    """What a part refutes, together with the formula."""

    formula: str
    """The digest of the formula's file."""
    units: int
    cubes: list[list[int]]
    blocking: list[list[int]] | None
    """A clause for each solution under the cubes. None in the cover."""

    def clauses(self, variables: int) -> list[list[int]]:
        """Those that join a formula with so many variables: that no cube holds, or one does with a new solution."""
        if self.blocking is None:
            return [[-x for x in cube] for cube in self.cubes]
        return self.blocking + one_of(self.cubes, variables)

    def write(self, path: Path, steps: list[str]) -> None:
        """Write the part with its DRAT steps, whole or not at all."""
        lines = [f"c ccmsat proof version {VERSION} units {self.units} formula {self.formula}"]
        lines += [terminated(cube, "c cube ").rstrip() for cube in self.cubes]
        lines += [terminated(clause, "c blocking ").rstrip() for clause in self.blocking or ()]
        lines += steps
        with open_output(path) as output:
            output.file.write("\n".join([*lines, f"c sha256 {digest_of(lines)}\n"]).encode())

    @classmethod
    def read(cls, path: Path) -> tuple[Part, list[str]]:
        """A part and its DRAT steps. Refuses one that is not as it was written."""
        *lines, seal = list(file_lines(path)) or [""]
        title = _TITLE.fullmatch(lines[0]) if lines else None
        if not title or seal != f"c sha256 {digest_of(lines)}":
            raise InputError(f"{path} is cut short or altered")
        if int(title[1]) != VERSION:
            raise InputError(f"{path} has format version {title[1]}; this release reads version {VERSION}")

        def listed(start: str) -> list[list[int]]:
            numbered = ((number, line) for number, line in enumerate(lines, 1) if line.startswith(start))
            return [[x for x in integers(line.split()[2:], path, number) if x] for number, line in numbered]

        blocking = None if path.name == COVER else listed("c blocking ")
        return cls(title[3], int(title[2]), listed("c cube "), blocking), [x for x in lines if not x.startswith("c")]
