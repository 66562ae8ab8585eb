"""A formula with its cubes, for an outside solver."""

from collections.abc import Iterator

from ccmsat.algebra.size import Size
from ccmsat.encodings import dimacs
from ccmsat.encodings.exchange import exported
from ccmsat.encodings.recipe import Recipe
from ccmsat.solvers.formula.cubes import cubes_for, resolved


def icnf_lines(size: Size, recipe: Recipe) -> Iterator[str]:
    """The lines of the iCNF file."""
    formula, cubes = exported(size, recipe), cubes_for(recipe.model(size), resolved(recipe.cubes, size))
    runs = (cubes.of(start, start + cubes.least) for start in range(0, len(cubes.stems), cubes.least))
    return dimacs.incremental_lines(formula, (cube for run in runs for cube in formula.map.literals(cubes.places, run)))
