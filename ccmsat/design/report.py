"""The figures of merit of a stack of matrices, as `analyze` prints them. Each distinct code is worked out once."""

import json
import math
from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np

from ccmsat.algebra.correlation import autocorrelation, entries
from ccmsat.algebra.cyclotomic import roots
from ccmsat.checks.orthogonality import crossings
from ccmsat.checks.verdict import codes_in_words, faults_in
from ccmsat.design import metrics
from ccmsat.design.correlator import Correlator, correlator_text, correlators
from ccmsat.formats.read.interpret import Reading
from ccmsat.formats.read.stack import Stack
from ccmsat.formats.write.reports import render
from ccmsat.release import stamped


@dataclass(frozen=True)
class _Figures:
    codes: list[dict[str, float | None]]
    which: list[list[int]]
    """For each matrix, the place of each of its codes in `codes`."""
    cross: list[float]
    levels: list[list[float]]
    """For each matrix and theta, in dB."""
    steps: list[Correlator | None]
    """For each matrix, if they are pairs."""


def _finite(value: float) -> float | None:
    """JSON has no infinity; a figure that is infinite or undefined becomes None."""
    return value if math.isfinite(value) else None


def _distinct_codes(stack: Stack) -> tuple[np.ndarray, np.ndarray]:
    """The values of the distinct codes, as columns, and for matrices x K the column of each."""
    n, k = stack.first.shape
    if len(stack) == 1:
        return entries(stack.first.content), np.arange(k)[None]
    exponents, p = stack.roots()
    codes = np.ascontiguousarray(exponents.transpose(0, 2, 1)).reshape(-1, n)
    _, first, which = np.unique(codes.view(f"V{codes[0].nbytes}")[:, 0], return_index=True, return_inverse=True)
    return roots(p)[codes[first].T], which.reshape(-1, k)


def _figures(stack: Stack, thetas: Sequence[float]) -> _Figures:
    values, which = _distinct_codes(stack)
    columns = {
        "peak_sidelobe": metrics.peak_sidelobes(values).tolist(),
        "merit_factor": metrics.merit_factors(values).tolist(),
        "pmepr": metrics.envelope_ratios(values).tolist(),
    }
    codes = [dict(zip(columns, map(_finite, row), strict=True)) for row in zip(*columns.values(), strict=True)]
    levels = metrics.decibels(metrics.train_sidelobes(autocorrelation(values).T[which], thetas))
    steps = correlators(stack) if stack.first.shape[1] == 2 else []
    return _Figures(codes, which.tolist(), metrics.cross_peaks(values.T, which).tolist(), levels.tolist(), steps)


def _as_json(stack: Stack, figures: _Figures, thetas: Sequence[float], faulty: Container[int]) -> str:
    (n, k), codes, lines = stack.first.shape, [json.dumps(code) for code in figures.codes], []
    doppler = ", ".join(f'{{"radians_per_pulse": {theta!r}, "peak_sidelobe_db": %s}}' for theta in thetas)
    ending = json.dumps(stamped({})).removeprefix("{")
    for m, (which, cross, levels) in enumerate(zip(figures.which, figures.cross, figures.levels, strict=True)):
        steps = f'"steps": {json.dumps(figures.steps[m])}, ' if k == 2 else ""
        lines.append(
            f'{{"n": {n}, "k": {k}, "ccm": {"false" if m in faulty else "true"}, '
            f'"codes": [{", ".join([codes[c] for c in which])}], '
            f'"peak_cross_correlation": {cross if k > 1 else "null"}, {steps}'
            f'"doppler": [{doppler % tuple([db if math.isfinite(db) else "null" for db in levels])}], {ending}\n'
        )
    return "".join(lines)


def _as_text(stack: Stack, figures: _Figures, thetas: Sequence[float], faulty: Container[int]) -> str:
    first, (n, k), lines = stack.first, stack.first.shape, []
    head, *codes = render(figures.codes, "table").splitlines(keepends=True)
    title = f"{first.kind} {n} x {k}, %s CCM: {codes_in_words(n, k)}\ncode  {head}"
    numbers = [f"{c:4}  " for c in range(1, k + 1)]
    doppler = "radians_per_pulse  peak_sidelobe_db\n" + "".join(f"{theta:17.4g}  %16s\n" for theta in thetas)
    for m, (line, which) in enumerate(zip(stack.lines, figures.which, strict=True)):
        lines.append(f"{first.source}{f':{line}' if line else ''}: {title % ('not a' if m in faulty else 'a')}")
        lines += [number + codes[c] for number, c in zip(numbers, which, strict=True)]
        if k > 1:
            lines.append(f"peak cross-correlation: {figures.cross[m]:.4g}\n")
            lines.append(doppler % tuple([f"{db:.4g}" if math.isfinite(db) else "-" for db in figures.levels[m]]))
        if k == 2:
            lines.append(correlator_text(figures.steps[m]))
    return "".join(lines)


def analysis(stack: Stack, thetas: Sequence[float], as_json: bool) -> tuple[str, list[str]]:
    """The report, and the faults of the matrices that are no CCMs."""
    metrics.require_few_cross_terms(*stack.first.shape)
    faults = faults_in(stack)
    return (_as_json if as_json else _as_text)(stack, _figures(stack, thetas), thetas, faults), list(faults.values())


def cross_report(sets: list[Reading], as_json: bool) -> str:
    """The peak summed cross-correlation of every two sets, also in dB against the peak N K of one."""
    n, k = sets[0].shape
    rows = [
        {
            "first": c.first,
            "second": c.second,
            "peak": c.peak,
            "peak_db": _finite(float(metrics.decibels(c.peak / (n * k)))),
        }
        for c in crossings(sets)
    ]
    return (
        json.dumps(stamped({"summed_cross_correlation": rows})) + "\n"
        if as_json
        else "summed cross-correlation:\n" + render(rows, "table")
    )
