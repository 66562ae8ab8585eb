"""A family of named DIMACS instances, with a table of their solution counts.

The counts come from the native search and the survivors of its classes, so no SAT solver has a part in them.
"""

import csv
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from ccmsat.algebra.size import Size, require_searchable
from ccmsat.checks.survivors import Survivors, all_forms, watching
from ccmsat.clock import Deadline
from ccmsat.disk.atomic import replacing
from ccmsat.disk.textfile import file_lines
from ccmsat.encodings import dimacs
from ccmsat.encodings.exchange import exported
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError, TooLargeError, UndecidedError
from ccmsat.formats.write.reports import render
from ccmsat.runs.search import count_ccms

TABLE = "instances.csv"
_COLUMNS = ["file", "n", "k", "p", "breaks", "variables", "clauses", "solutions", "classes"]


def label_of(text: str) -> str:
    """A recipe's name or a list of breaks, as a part of a file's name.

    >>> label_of("recipes/mine.toml"), label_of("default,ideas/mine.py:flat")
    ('mine', 'default+flat')
    """
    words = (Path(part.strip().rpartition(".py:")[2]).name.removesuffix(".toml") for part in text.split(","))
    return "+".join(re.sub(r"[^\w.-]", "_", word) for word in words)


def _name(size: Size, label: str) -> str:
    return f"ccm-p{size.p}-n{size.n}-k{size.k}-{label}.cnf"


def _known(size: Size, recipe: Recipe, jobs: int | None, deadline: Deadline) -> dict[str, int | None]:
    """The formula's solutions and the classes that they fall into, or None for both if they cannot be had in time."""
    with suppress(TooLargeError, UndecidedError):
        if not recipe.breaks:
            if (totals := count_ccms(size.n, size.k, size.p, jobs=jobs, time_limit=deadline)).complete:
                return {"solutions": totals.matrices, "classes": totals.classes}
        else:
            model, solutions, classes = recipe.breaks_on(size), 0, 0
            with closing(all_forms(size, jobs, deadline, lambda _done: None)) as arrays:
                for counts in (Survivors(model, forms).counts(watching(deadline)) for forms in arrays):
                    solutions, classes = solutions + int(counts.sum()), classes + int((counts > 0).sum())
            return {"solutions": solutions, "classes": classes}
    return {"solutions": None, "classes": None}


def _earlier_rows(table: Path) -> dict[str, dict[str, Any]]:
    """Those of a family that the folder already holds."""
    if not table.exists():
        return {}
    reader = csv.DictReader(file_lines(table))
    if reader.fieldnames != _COLUMNS:
        raise InputError(f"{table} is not a table of instances, and would be lost; name another folder")
    return {row["file"]: row for row in reader}


def write_instances(
    folder: Path,
    sizes: Sequence[Size],
    recipes: Mapping[str, Recipe],
    projection: str,
    time_limit: float,
    jobs: int | None,
    progress: Callable[[float, str], None],
) -> list[dict[str, Any]]:
    """Write an instance for each size and each labelled recipe, and return their rows. The table follows each file."""
    instances = {_name(size, label): (size, recipe) for size in sizes for label, recipe in recipes.items()}
    for name, (size, recipe) in instances.items():
        require_searchable(size)
        recipe.require_encodable(size)
        if (folder / name).exists() and not dimacs.is_stamped(folder / name):
            raise InputError(f"{folder / name} is not one of our formulas, and would be lost; name another folder")
    rows = _earlier_rows(folder / TABLE)
    for done, (name, (size, recipe)) in enumerate(instances.items()):
        progress(done / len(instances), name)
        known, formula = _known(size, recipe, jobs, Deadline.after(time_limit)), exported(size, recipe)
        figures = {"variables": formula.variables, "clauses": len(formula.clauses), **known}
        rows[name] = {"file": name, **vars(size), "breaks": "+".join(recipe.break_names()) or "none", **figures}
        folder.mkdir(parents=True, exist_ok=True)
        with replacing(folder / TABLE) as table, replacing(folder / name) as file:
            file.writelines(line.encode() for line in dimacs.lines(formula, projection=projection))
            table.write(render(list(rows.values()), "csv").encode())
    return [rows[name] for name in instances]
