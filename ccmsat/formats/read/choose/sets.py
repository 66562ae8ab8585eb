"""Gathering vectors into sets of codes.

Vectors are parted wherever the file suggests several sets, because two broken sets together can pass as one.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from ccmsat.errors import InputError
from ccmsat.formats.read.choose.orientation import Orientation
from ccmsat.formats.read.grid import Grid, joined_vectors, listed, require_small
from ccmsat.formats.read.hints import Hints

_SEAMS: list[Callable[[Grid], Hashable]] = [
    lambda vector: vector.places[:1],
    lambda vector: vector.places[1:2],
    lambda vector: vector.places[2:],
    lambda vector: tuple(re.findall(r"\d+", vector.name)[:1]),
]
"""A set may be a line, a paragraph, a block, or names that share a number, as a1 and b1 do."""


def _is_keyed(vector: Grid) -> bool:
    """Whether its name is its length."""
    return vector.name == str(vector.values.size)


def _ragged(vectors: list[Grid]) -> InputError:
    odd = next(vector for vector in vectors if vector.values.size != vectors[0].values.size)
    lengths = listed(f"{v.values.size} ({v.name})" if v.name else v.values.size for v in vectors)
    picking = ", or pick some with --name" if odd.name else ""
    advice = f"add --pad to fill them up with zeros{picking}"
    if _is_keyed(odd):
        advice = "they are keyed by length, so give each its partners"
    return InputError(
        (f"{odd.place(0)}: " if odd.lines else "") + f"ragged: the codes have the lengths {lengths}; {advice}"
    )


def _is_by_length(vectors: list[Grid], hints: Hints) -> bool:
    """Whether these are one code for each length, as in {4: [...], 8: [...]}. The other codes stand elsewhere."""
    is_keyed = all(map(_is_keyed, vectors))
    return 1 < len(vectors) == len({vector.values.size for vector in vectors}) and (is_keyed or not hints.pad)


def _parted(vectors: list[Grid], hints: Hints) -> list[list[Grid]]:
    """A seam counts only if it leaves no code alone. Vectors that were asked for by name are parted only by length."""
    for seam in () if hints.names else _SEAMS:
        parts = [list(part) for _, part in groupby(vectors, seam)]
        if len(parts) > 1 and min(map(len, parts)) > 1 and not any(_is_by_length(part, hints) for part in parts):
            return [final for part in parts for final in _parted(part, hints)]
    by_length: dict[int, list[Grid]] = {}
    for vector in vectors:
        length = 0 if hints.pad and not _is_keyed(vector) else vector.values.size
        by_length.setdefault(length, []).append(vector)
    if len(by_length) > 1 and min(map(len, by_length.values())) == 1:
        raise _ragged(vectors)
    return list(by_length.values())


def _sets(vectors: list[Grid], hints: Hints, several: bool) -> Iterator[Grid]:
    parts = _parted(vectors, hints) if vectors else []
    for part in parts:
        grid = joined_vectors(part)
        if names := [vector.name for vector in part if vector.name]:
            grid.notes.append(f"{listed(names)} as one set" if len(part) > 1 else f"{names[0]} alone")
        if several or len(parts) > 1:
            lengths = " with --pad" * (len({vector.values.size for vector in vectors}) > 1 and not hints.pad)
            grid.notes.append(f"one of several sets (--join{lengths} makes them one)")
        yield grid


def gathered(grids: Iterable[Grid], hints: Hints) -> Iterator[Grid]:
    """Matrices as they are, and the vectors between them as sets. A name that comes again starts a new set."""
    vectors: list[Grid] = []
    names: set[str] = set()
    entries, again = 0, False
    for grid in grids:
        firsts = [*vectors[:2], grid][:2] if hints.names[1:] else vectors[: len(names)]
        is_new = grid.name in names and not _is_by_length(firsts, hints)
        if is_new and len(vectors) == 1 and hints.names[1:]:
            raise InputError(f"{grid.place(0)}: {grid.name} gets a second code before its partner; keep sets together")
        if not grid.flat or is_new or (vectors and vectors[-1].section != grid.section):
            again |= grid.flat
            yield from _sets(vectors, hints, again)
            vectors, names, entries = [], set(), 0
        if grid.flat:
            vectors.append(grid)
            names |= {grid.name} - {""}
            require_small(entries := entries + grid.values.size, grid.place(0))
        else:
            grid.notes += [f"named {grid.name}"] * (grid.name not in ("", "M"))
            yield grid
    yield from _sets(vectors, hints, again)


def by_branch(codes: dict[str, list[Grid]]) -> list[Grid]:
    """The first code of each name, then the second of each, and so on. A program's branches give a name several."""
    if len(set(map(len, codes.values()))) > 1:
        name, most = max(codes.items(), key=lambda item: len(item[1]))
        lines = listed(grid.lines[0] for grid in most)
        raise InputError(f"{name} gets codes on the lines {lines}, and its partners fewer; keep one branch, or mend it")
    return [grid for branch in zip(*codes.values(), strict=True) for grid in branch]


def joined(grids: Iterable[Grid], hints: Hints) -> Grid:
    """All codes of all grids as one set."""
    vectors: list[Grid] = []
    orientation, entries = Orientation(hints), 0
    for grid in grids:
        require_small(entries := entries + grid.values.size, "with --join")
        if grid.flat or 1 in grid.values.shape:
            vectors.append(grid)
            continue
        codes_in, notes = orientation.of(grid)
        codes = grid.values if codes_in == "rows" else grid.values.T
        for index, code in enumerate(codes):
            real = code if grid.padding is None else code[~grid.padding[index]]
            vectors.append(replace(grid, values=real[None], notes=[*grid.notes, *notes]))
    if not hints.pad and len({vector.values.size for vector in vectors}) > 1:
        raise _ragged(vectors)
    grid = joined_vectors(vectors)
    return replace(
        grid, codes_in="rows" if len(vectors) > 1 else None, notes=[*grid.notes, "all joined"], orbit_size=None
    )
