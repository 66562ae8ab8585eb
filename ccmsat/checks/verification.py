"""What `verify` prints for the matrices of a file, in words or as JSON."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.checks.diagnosis import Diagnosis, diagnose
from ccmsat.checks.verdict import codes_in_words, failing, fault_of, sidelobe_tolerance, standard_of
from ccmsat.checks.weighted import weighted_failing_shifts
from ccmsat.formats.read.grid import listed
from ccmsat.formats.read.interpret import Reading
from ccmsat.formats.read.stack import Stack
from ccmsat.release import stamped

_MOST_DIAGNOSES = 100
"""Of a file. A diagnosis costs far more than a verdict, and a long list may fail throughout."""


class Verification:
    """The verdicts on one file. With `weights`, a matrix passes if the weighted sum of its sidelobes is 0."""

    def __init__(self, weights: Sequence[int] | None) -> None:
        self._weights, self._diagnosed = weights, 0
        self.failed = 0

    def _diagnosis(self, stack: Stack, index: int, bad: np.ndarray) -> Diagnosis | None:
        self._diagnosed += 1
        return diagnose(stack[index], int(bad[index].argmax()) + 1) if self._diagnosed <= _MOST_DIAGNOSES else None

    def _claim(self) -> str:
        return f"complementary with the weights {','.join(map(str, self._weights))}" if self._weights else "a CCM"

    def _weighted_fault(self, reading: Reading, weights: Sequence[int]) -> Iterator[str]:
        if shifts := weighted_failing_shifts(reading, weights):
            self.failed += 1
            yield (
                f"{reading.name}: not {self._claim()} ({standard_of(reading)}): failing shifts {listed(shifts)}; "
                f"read as {codes_in_words(*reading.shape)}\n"
            )

    def _faults(self, stack: Stack) -> Iterator[str]:
        bad = failing(stack)
        if self._weights:
            for reading in stack:
                yield from self._weighted_fault(reading, self._weights)
            return
        for index in np.flatnonzero(bad.any(axis=1)).tolist():
            self.failed += 1
            yield f"{fault_of(stack[index])}\n"
            if diagnosis := self._diagnosis(stack, index, bad):
                yield from (f"  {finding}\n" for finding in diagnosis.findings())

    def in_words(self, stacks: Iterable[Stack]) -> Iterator[str]:
        """A line for each matrix that fails, with its diagnosis below, and one that sums the file up."""
        total = 0
        standards: dict[str, None] = {}
        shapes: dict[str, None] = {}
        for stack in stacks:
            standards[standard_of(stack.first)] = shapes[codes_in_words(*stack.first.shape)] = None
            yield from self._faults(stack)
            total += len(stack)
        if total > 1 or total > self.failed:
            many = f"{total - self.failed} of {total} matrices are {self._claim() if self._weights else 'CCMs'}"
            result = self._claim() if total == 1 else many
            yield f"{stack.first.source}: {result} ({'; '.join(standards)}): {listed(shapes)}\n"

    def _fields(self, stack: Stack, index: int, bad: np.ndarray) -> dict[str, Any]:
        shifts = (np.flatnonzero(bad[index]) + 1).tolist()
        fields: dict[str, Any] = {"ccm": not shifts, "failing_shifts": shifts}
        if shifts:
            fields["diagnosis"] = diagnosis.as_dict() if (diagnosis := self._diagnosis(stack, index, bad)) else None
        if self._weights:
            shifts = weighted_failing_shifts(stack[index], self._weights)
            fields["weighted"] = {"weights": self._weights, "complementary": not shifts, "failing_shifts": shifts}
        self.failed += bool(shifts)
        return fields

    def in_json(self, stacks: Iterable[Stack]) -> Iterator[str]:
        """An object a line for each matrix. Plain CCMs share all their text but the line's number."""
        for stack in stacks:
            first, (n, k), bad = stack.first, stack.first.shape, failing(stack)
            p = first.content.p if isinstance(first.content, Matrix) else None
            shared = {"file": first.source, "codes_in": first.codes_in, "n": n, "k": k, "p": p}
            start = json.dumps(stamped(shared | {"tolerance": sidelobe_tolerance(first)})).removesuffix("}")
            verdicts = ['"ccm": true, "failing_shifts": []}'] * len(stack)
            for index in np.flatnonzero(bad.any(axis=1) | bool(self._weights)).tolist():
                verdicts[index] = json.dumps(self._fields(stack, index, bad)).removeprefix("{")
            yield "".join(
                f'{start}, "line": {line or "null"}, {verdict}\n'
                for line, verdict in zip(stack.lines, verdicts, strict=True)
            )
