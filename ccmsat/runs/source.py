"""Where the results of units come from. Threads, run folders and clusters share this one interface."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from ccmsat.runs.totals import Part
from ccmsat.solvers.plan import Plan


class Split(NamedTuple):
    """How a search is cut into units. The fields are those of its `Plan`."""

    search: str
    method: str
    fingerprint: str
    weights: list[int]
    formula: str = ""
    assumes: str | None = None

    def has_units_of(self, other: "Split") -> bool:
        """Whether two splits are the same but for the name: at some sizes two searches are one."""
        return self._replace(search=other.search) == other


class Source(Protocol):
    """Gives the parts of any unit, from any thread."""

    split: Split

    def parts(self, unit: int) -> Iterator[Part]:
        """Yield often, if only empty parts. The unit is complete once the iterator ends by itself."""


class LocalSource:
    """Searches in this process."""

    def __init__(self, plan: Plan, listing: bool) -> None:
        self.plan, self._listing = plan, listing
        self.split = Split(
            plan.search, plan.method, plan.fingerprint(), plan.weights.tolist(), plan.formula, plan.assumes
        )

    def parts(self, unit: int) -> Iterator[Part]:
        for batch in self.plan.run(unit):
            yield Part.of(batch, self._listing)
