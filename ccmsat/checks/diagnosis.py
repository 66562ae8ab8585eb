"""Why a matrix is no CCM: which chips are wrong, or what else it is."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ccmsat.algebra.correlation import entries, failing_shifts
from ccmsat.algebra.matrix import Matrix
from ccmsat.checks.repair import Change, repairs
from ccmsat.checks.verdict import sidelobe_tolerance
from ccmsat.checks.weighted import not_cancelling, weighted_failing_shifts
from ccmsat.errors import TooLargeError
from ccmsat.formats.read.interpret import Reading
from ccmsat.formats.write.notations import NOTATIONS

_MOST_REPAIRS = 8
_NOTABLE_ZONE = 4  # A few sidelobes cancel by chance. Fewer than this are named only if they are a quarter of all.


@dataclass(frozen=True)
class Diagnosis:
    """All that is known of a matrix that is no CCM."""

    n: int
    p: int | None
    repairs: list[list[Change]] | None
    """None if no search was made: the entries are no roots of unity, or `unsearched` gives the limit."""
    unsearched: str | None
    periodic: bool
    zone: int
    """The sidelobes cancel at all shifts from 1 to this."""
    samples_per_chip: int | None
    turyn_weights: list[int] | None

    def _factor(self, change: Change) -> str:
        return NOTATIONS["text"].root(change.turn, self.p or 1)

    def _repair_in_words(self, repair: list[Change]) -> str:
        verbs = ["negated" if self._factor(c) == "-1" else f"multiplied by {self._factor(c)}" for c in repair]
        return " and ".join(
            f"chip {c.chip + 1} of code {c.code + 1} is {v}" for c, v in zip(repair, verbs, strict=True)
        )

    def findings(self) -> list[str]:
        """A phrase for each finding."""
        found = []
        if self.samples_per_chip:
            found.append(
                f"a CCM of length {self.n // self.samples_per_chip} with {self.samples_per_chip} samples a chip"
            )
        if self.turyn_weights:
            found.append(f"of Turyn's type: complementary with --weights {','.join(map(str, self.turyn_weights))}")
        if self.periodic:
            found.append("periodically complementary: the periodic sidelobes cancel")
        if self.zone >= min(_NOTABLE_ZONE, self.n / 4):
            found.append(f"complementary up to shift {self.zone}")
        if self.repairs:
            count = f"{len(self.repairs)}{' or more' * (len(self.repairs) == _MOST_REPAIRS)}"
            others = f" (one of {count} such repairs)" * (len(self.repairs) > 1)
            found.append(f"a CCM if {self._repair_in_words(self.repairs[0])}{others}")
        if self.unsearched:
            found.append(f"wrong chips were not looked for: {self.unsearched}")
        return found

    def as_dict(self) -> dict[str, Any]:
        """The same for JSON, with codes and chips counted from 1."""
        mended = [
            [{"code": c.code + 1, "chip": c.chip + 1, "factor": self._factor(c)} for c in repair]
            for repair in self.repairs or []
        ]
        return {
            "repairs": None if self.repairs is None else mended,
            "periodic": self.periodic,
            "complementary_up_to": self.zone,
            "samples_per_chip": self.samples_per_chip,
            "turyn_weights": self.turyn_weights,
        }


def _periodic_sums(lobes: np.ndarray) -> np.ndarray:
    """The periodic sidelobe at shift j is A(j) + conj(A(N - j))."""
    summed = lobes.sum(axis=1)
    return summed + np.roll(summed[::-1], 1).conj()


def _samples_per_chip(reading: Reading) -> int | None:
    """The number of times that each chip of a shorter CCM is repeated, if the matrix is of that kind."""
    content, values = reading.content, entries(reading.content)
    edges = np.flatnonzero((values[1:] != values[:-1]).any(axis=1)) + 1
    if not len(edges) or (samples := int(np.gcd.reduce([*edges, len(values)]))) == 1:
        return None
    chips = Matrix(content.exponents[::samples], content.p) if isinstance(content, Matrix) else content[::samples]
    return None if failing_shifts(chips, sidelobe_tolerance(replace(reading, content=chips))) else samples


def _turyn_weights(reading: Reading) -> list[int] | None:
    """Turyn-type codes are binary, of lengths n, n, n, n - 1. The short one and one other count twice."""
    values = entries(reading.content)
    zeros = np.argwhere(values == 0)
    if values.shape[1] != 4 or len(zeros) != 1 or zeros[0, 0] not in (0, len(values) - 1) or values.imag.any():
        return None
    short = zeros[0, 1]
    choices = ([2 if c in (short, other) else 1 for c in range(4)] for other in (3, 2, 1, 0) if other != short)
    return next((weights for weights in choices if not weighted_failing_shifts(reading, weights)), None)


def diagnose(reading: Reading, first_failing: int) -> Diagnosis:
    """The diagnosis of a matrix whose sidelobes first fail to cancel at this shift."""
    p, found, unsearched = None, None, None
    if isinstance(reading.content, Matrix):
        p = reading.content.p
        try:
            found = repairs(reading.content, _MOST_REPAIRS)
        except TooLargeError as error:
            unsearched = str(error)
    return Diagnosis(
        n=reading.shape[0],
        p=p,
        repairs=found,
        unsearched=unsearched,
        periodic=not not_cancelling(reading, _periodic_sums),
        zone=first_failing - 1,
        samples_per_chip=_samples_per_chip(reading),
        turyn_weights=_turyn_weights(reading),
    )
