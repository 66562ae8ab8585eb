"""Settling what a parser left open."""

from collections.abc import Iterable, Iterator

import numpy as np

from ccmsat.formats.read.choose.hardware import found_in_design
from ccmsat.formats.read.choose.tables import grids_in
from ccmsat.formats.read.grid import Change, Found, Grid, Open, Unread
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.parse.data.tables import Table
from ccmsat.formats.read.parse.programs.hardware import Design
from ccmsat.formats.read.parse.programs.hexadecimal import LoneLine
from ccmsat.formats.read.parse.programs.variables import ABOUT_ONE


def _settled(grid: Grid, hints: Hints) -> Iterator[Found]:
    """Padding must be asked for. Many narrow words of a memory are taken to hold one chip of each code."""
    if grid.is_memory and grid.codes_in is None and hints.codes_in is None and len(grid.values) > 1:
        is_deep = len(grid.values) > grid.values.shape[1]
        grid.codes_in, other = ("columns", "rows") if is_deep else ("rows", "columns")
        grid.notes.append(f"a word as {'one chip of each code' if is_deep else 'a code'} (else add --codes-in {other})")
    if grid.padding is None or not grid.ragged or (hints.pad and hints.codes_in != "columns"):
        yield grid
        return
    filling = f"{grid.place(0)}: ragged: --pad fills up rows, so drop --codes-in columns or write the zeros"
    is_code = np.mean(abs(grid.values[~grid.padding]) < ABOUT_ONE) > 0.5
    yield Change(grid.name, grid.lines[0])
    yield Unread(grid.name, "no plain numbers", grid.lines[0], filling if hints.pad else grid.ragged, -int(is_code))


def laid_out(items: Iterable[Found | Open], hints: Hints) -> Iterator[Found]:
    """Each item, or the grids that it stands for."""
    for item in items:
        if isinstance(item, Table):
            yield from laid_out(grids_in(item, hints), hints)
        elif isinstance(item, Design):
            yield from laid_out(found_in_design(item, hints), hints)
        elif isinstance(item, LoneLine):
            yield from [item.whole] if hints.codes_in else item.words
        elif isinstance(item, Grid):
            yield from _settled(item, hints)
        elif isinstance(item, Change) or (isinstance(item, Unread) and not (item.is_empty_list and hints.may_be_empty)):
            yield item
