"""The class of each matrix in a stack: its canonical form, its orbit, and the constructions that reach it."""

import json
from typing import NamedTuple

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import require_few_codes
from ccmsat.algebra.symmetry import group_order
from ccmsat.checks.verdict import faults_in
from ccmsat.constructions.coverage import CONSTRUCTIONS, reached
from ccmsat.formats.read.stack import Stack
from ccmsat.release import stamped


class Classified(NamedTuple):
    """The classes of the CCMs, and the faults of the other matrices."""

    classes: Batch
    notes: list[str]
    which: np.ndarray
    """Class m has the note notes[which[m]]."""
    faults: list[str]


def _note(orbit: int, stabiliser: int, reach: dict[str, bool | None], style: str) -> str:
    if style == "jsonl":
        fields = stamped({"orbit_size": orbit, "stabiliser_size": stabiliser} | reach)
        return "," + json.dumps(fields, separators=(",", ":"))[1:-1]
    answers = ", ".join(f"{key} {'yes' if found else 'no'}" for key, found in reach.items() if found is not None)
    return f"  # orbit {orbit}, stabiliser {stabiliser}; {answers or 'too many codes to test constructions'}"


def classified(stack: Stack, style: str | None) -> Classified:
    """Notes are in the `style` text or jsonl; without one, none are made."""
    exponents, p = stack.roots()
    require_few_codes(exponents.shape[2])
    faults = faults_in(stack)
    classes = Batch.canonical(np.delete(exponents, list(faults), axis=0), p)
    if style is None or not len(classes):
        return Classified(classes, [], np.empty(0, np.intp), list(faults.values()))
    (orbits, kinds), reach = classes.orbit_sizes(), reached(classes.exponents, p)
    orbit_of = kinds
    for found in reach.values():
        kinds = 2 * kinds + found
    _, examples, which = np.unique(kinds, return_index=True, return_inverse=True)
    notes = []
    for m in examples:
        orbit = orbits[orbit_of[m]]
        answers = {name: bool(reach[name][m]) if name in reach else None for name in CONSTRUCTIONS}
        notes.append(_note(orbit, group_order(classes.size) // orbit, answers, style))
    return Classified(classes, notes, which, list(faults.values()))
