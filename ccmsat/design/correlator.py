"""What `analyze` says of a pair's delays and weights."""

from typing import Any

import numpy as np

from ccmsat.algebra.correlation import entries
from ccmsat.algebra.cyclotomic import roots
from ccmsat.algebra.matrix import Matrix, nearest_roots
from ccmsat.constructions.delays import steps_of
from ccmsat.formats.read.stack import Stack
from ccmsat.formats.write.notations import NOTATIONS

_EXACT = 1e-9  # Far below the distance between two roots of unity.
_ENTRIES_A_RATIO = 4
Correlator = dict[str, list[Any]]


def _spelled(values: np.ndarray, p: int | None) -> list[list[str]]:
    """The values as `construct golay --weights` takes them."""
    if p is None:
        return [list(map(NOTATIONS["text"].number, row)) for row in values.round(9).tolist()]
    names = np.array([NOTATIONS["text"].root(e, p) for e in range(p)])
    return names[nearest_roots(values, p)[0]].tolist()


def correlators(stack: Stack) -> list[Correlator | None]:
    """For each pair, its steps, or None if there are none.

    Used as a filter, the steps answer an impulse with the pair. So the matched filter has the steps of the pair's
    conjugate reversal: the same delays, with `correlator_weights`.
    """
    first, n = stack.first, stack.first.shape[0]
    if n & (n - 1) or not entries(first.content).all():
        return [None] * len(stack)
    p = first.content.p if isinstance(first.content, Matrix) else None
    pairs = roots(p)[stack.roots()[0]] if p else entries(first.content)[None]
    tolerance = _EXACT if p else _EXACT + _ENTRIES_A_RATIO * first.tolerance
    steps, matched = steps_of(pairs, tolerance), steps_of(pairs[:, ::-1].conj(), tolerance)
    fields = {
        "delays": steps.delays.tolist(),
        "weights": _spelled(steps.weights, p),
        "factors": _spelled(steps.factors, p),
        "correlator_weights": _spelled(matched.weights, p),
        "correlator_factors": _spelled(matched.factors, p),
    }
    return [
        {name: rows[m] for name, rows in fields.items()} if exist else None
        for m, exist in enumerate(steps.exist.tolist())
    ]


def correlator_text(found: Correlator | None) -> str:
    """The same in words."""
    if found is None:
        return "delays and weights: none build this pair\n"
    text = {name: ",".join(map(str, values)) or "(no step)" for name, values in found.items()}
    return (
        "delays: {delays}\n"
        "weights of the pair: {weights}; the codes times {factors}\n"
        "weights of its correlator: {correlator_weights}; the outputs times {correlator_factors}\n"
    ).format_map(text)
