"""Sizes that finished searches found empty, so that `find` answers at once. No search ever consults them."""

import csv
from functools import cache
from importlib.resources import files

from ccmsat.algebra.size import Size


@cache
def empty_sizes() -> dict[Size, str]:
    """Each size, and who says so."""
    rows = csv.DictReader((files("ccmsat") / "data" / "empty-sizes.csv").read_text("utf-8").splitlines())
    return {Size(int(row["n"]), int(row["k"]), int(row["p"])): row["source"] for row in rows}


def known_empty(size: Size) -> str | None:
    """Why there is no CCM, if a search of this size has shown it. One over a multiple of p includes these."""
    for empty, source in empty_sizes().items():
        if (empty.n, empty.k, empty.p % size.p) == (size.n, size.k, 0):
            return f"an exhaustive search{f' over {empty.p} phases' * (empty.p != size.p)} found none ({source})"
    return None
