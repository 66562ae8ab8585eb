"""The options that choose an enumerator, as a user gives them. This is the one list of them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from ccmsat.encodings.model import Break
from ccmsat.errors import InputError, require_choice

SOLVERS = ("native", "cpsat", "sat")
PathLike = str | os.PathLike[str]


def _option(*solvers: str, stated_in: str | None = None) -> Any:
    """An option of some solvers. `stated_in` is the kind of file that may hold it too: `profile` or `recipe`."""
    return field(default=None, metadata={"solvers": solvers, "stated_in": stated_in})


@dataclass(frozen=True)
class SearchOptions:
    """None leaves an option to the profile, to the recipe, or to its default."""

    solver: PathLike = "native"
    """One of `SOLVERS`, or a profile's file."""
    strategy: str | None = _option("native", stated_in="profile")
    backend: str | None = _option("sat", stated_in="profile")
    loop: str | None = _option("cpsat", stated_in="profile")
    encoding: PathLike | None = _option("cpsat", "sat")
    """A recipe's file."""
    breaks: str | Break | Iterable[str | Break] | None = _option("cpsat", "sat", stated_in="recipe")
    cardinality: str | None = _option("sat", stated_in="recipe")
    products: str | None = _option("cpsat", stated_in="recipe")
    cubes: str | None = _option("cpsat", "sat", stated_in="recipe")
    proof: PathLike | None = _option("sat")
    """The folder for a certificate."""

    @classmethod
    def of(cls, **keywords: Any) -> SearchOptions:
        """The options from a user's keywords, of which an unknown one is an `InputError`."""
        return cls.among(sorted(cls.names()), keywords)

    @classmethod
    def among(cls, allowed: Sequence[str], keywords: dict[str, Any]) -> SearchOptions:
        """The same, where only some options apply."""
        for name in keywords:
            require_choice("option", name, allowed)
        return cls(**keywords)

    @classmethod
    def names(cls, stated_in: str | None = None) -> list[str]:
        """All options, or those that a `profile` or a `recipe` may hold."""
        return [option.name for option in fields(cls) if stated_in in (None, option.metadata.get("stated_in"))]

    def given(self, stated_in: str | None = None) -> dict[str, Any]:
        """Those of `names` that are set, with their values."""
        return {name: getattr(self, name) for name in self.names(stated_in) if getattr(self, name) is not None}

    def require_fit(self, solver: str) -> None:
        """Refuse an option that this solver would ignore."""
        for option in fields(self):
            if getattr(self, option.name) is not None:
                require_solver(option.name, option.metadata.get("solvers", SOLVERS), solver)


def require_solver(option: str, wanted: tuple[str, ...], solver: str) -> None:
    """Refuse a solver that is not among those `wanted` by an option."""
    if solver not in wanted:
        those = " or ".join(wanted)
        raise InputError(f"the option '{option}' is for the solver {those}, not for {solver}; change --solver")
