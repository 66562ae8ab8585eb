"""Judging symmetry breaks without solving under them. They are *sound* at a size if every class keeps a member.

Two questions are asked, the cheap one first.

1. Does every canonical form meet the breaks? A yes proves them. A no proves nothing: the matrix that shows it need
   be no CCM, and a class may keep another member.
2. Does every class keep a member? This takes the classes from the native search, and so ends where that does.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from math import log2
from typing import Any

import numpy as np

from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import Size
from ccmsat.checks.crosscheck import Numbers, Progress, smallest_first
from ccmsat.checks.strength import Strength, strength_of
from ccmsat.checks.survivors import Survivors, all_forms, watching
from ccmsat.clock import Deadline, Stopwatch
from ccmsat.encodings.breaks import dynamic, full
from ccmsat.encodings.model import Break, Model
from ccmsat.encodings.recipe import Recipe
from ccmsat.errors import InputError, TooLargeError, UndecidedError
from ccmsat.formats.write.writers import as_text
from ccmsat.release import stamped
from ccmsat.runs.threads import in_background
from ccmsat.solvers.formula.implication import canonical_forms_meet
from ccmsat.solvers.method import Method
from ccmsat.solvers.options import PathLike, SearchOptions
from ccmsat.words import counted

BY_FORMS, BY_ORBITS = "canonical forms", "orbits"
_SHARE_OF_THE_FIRST = 0.5  # Of the time limit.
_QUICK_BITS, _QUICK_PAIR_BITS = 56, 80  # Of the entries below the first row. So many are classified in seconds.
_STRENGTH_SECONDS = 60


@dataclass(frozen=True)
class Judgement:
    """The breaks at one size."""

    size: Size
    verdict: str
    """`sound`, `unsound` or `undecided`."""
    question: str | None
    """The one that gave the verdict."""
    reason: str
    lost: Matrix | None = None
    """The canonical form of a class that keeps no member."""
    seconds: float = 0
    strength: Strength | None = None
    unmeasured: str | None = None
    """Why sound breaks have no strength, at a size that has classes."""

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints for the size."""
        strength = self.strength and vars(self.strength) | {"size": vars(self.strength.size)}
        fields = vars(self) | {"lost": self.lost and self.lost.exponents.tolist(), "strength": strength}
        return vars(fields.pop("size")) | fields

    def __str__(self) -> str:
        how = f", by the {self.question}" if self.question else ""
        line = f"{self.size}: {self.verdict}{how}: {self.reason}" + (f": {as_text(self.lost)}" if self.lost else "")
        strength = f"strength: not measured: {self.unmeasured}" if self.unmeasured else self.strength
        return line + (f"\n  {strength}" if strength else "")


class Judge:
    """Judges one recipe's breaks, size by size. `progress` gets the fraction done of the present step, and its name."""

    def __init__(self, recipe: Recipe, jobs: int | None, progress: Callable[[float, str], None]) -> None:
        self._recipe = replace(recipe, breaks=tuple(full if b is dynamic else b for b in recipe.breaks))
        self._jobs, self._progress = jobs, progress
        self._strengths: dict[Size, Strength | None] = {}

    def __call__(self, size: Size, time_limit: float | None) -> Judgement:
        watch, deadline = Stopwatch(), Deadline.after(time_limit)
        try:
            judgement = self._verdict(self._recipe.breaks_on(size), deadline)
        except (TooLargeError, UndecidedError) as error:
            judgement = Judgement(size, "undecided", None, str(error))
        judgement = replace(judgement, seconds=round(watch.seconds, 3))
        if judgement.verdict == "sound":
            try:
                deadline = min(deadline, Deadline.after(_STRENGTH_SECONDS))
                return replace(judgement, strength=self._strength_near(judgement, deadline))
            except (InputError, TooLargeError, UndecidedError) as error:  # A break may refuse another length.
                return replace(judgement, unmeasured=str(error))
        return judgement

    def _verdict(self, model: Model, deadline: Deadline) -> Judgement:
        size, classes = model.size, 0
        if self._forms_meet(model, deadline.share(_SHARE_OF_THE_FIRST)):
            return Judgement(size, "sound", BY_FORMS, "every canonical form meets the breaks, CCM or not")
        with closing(self._classes(size, deadline)) as arrays:
            for forms in arrays:
                if len(lost := Survivors(model, forms).lost(watching(deadline))):
                    return Judgement(size, "unsound", BY_ORBITS, "a class keeps no member", Matrix(lost[0], size.p))
                classes += len(forms)
        reason = f"every class keeps a member ({counted(classes, 'class')})" if classes else "there is no CCM to lose"
        return Judgement(size, "sound", BY_ORBITS, reason)

    def _forms_meet(self, model: Model, deadline: Deadline) -> bool:
        """The first question. False also if it is too large or takes too long."""

        def answer() -> bool:
            with suppress(TooLargeError), closing(canonical_forms_meet(model)) as steps:
                try:
                    while not deadline.passed:
                        next(steps)
                except StopIteration as done:
                    return done.value
            return False

        answers: list[bool] = []
        for _ in in_background(lambda: answers.append(answer())):
            self._progress(0, f"{model.size}, {BY_FORMS}")
            if deadline.passed:
                return False
        return answers[0]

    def _classes(self, size: Size, deadline: Deadline) -> Generator[np.ndarray, None, None]:
        return all_forms(size, self._jobs, deadline, lambda done: self._progress(done, f"{size}, {BY_ORBITS}"))

    def _strength_near(self, judgement: Judgement, deadline: Deadline) -> Strength | None:
        """At the size itself if its classes are within reach. Else at the greatest quick length that has some."""
        size = judgement.size
        bits = _QUICK_PAIR_BITS if size.k == 2 else _QUICK_BITS
        quick = 1 + int(bits / (size.k * log2(size.p)))
        for n in [size.n] if judgement.question == BY_ORBITS or size.n <= quick else range(quick, 1, -1):
            if (near := replace(size, n=n)) not in self._strengths:
                self._strengths[near] = strength_of(
                    self._recipe.breaks_on(near), self._classes(near, deadline), deadline
                )
            if self._strengths[near]:
                return self._strengths[near]
        return None


@dataclass(frozen=True, repr=False)
class BreakCheck:
    """The outcome of `check_break`. It prints as the command does."""

    breaks: list[str]
    sizes: list[Judgement]
    """For each size that was tried: `size`, `verdict`, `question`, `reason`, `lost`, `seconds` and `strength`."""

    @property
    def verdict(self) -> str:
        """`sound`, `unsound` or `undecided`."""
        return max((judgement.verdict for judgement in self.sizes), key=("sound", "undecided", "unsound").index)

    @property
    def sound(self) -> bool:
        """Whether the breaks are proved at every size."""
        return self.verdict == "sound"

    @property
    def lost(self) -> Matrix | None:
        """A class that keeps no member, at the smallest size that has one."""
        return self.sizes[-1].lost

    @property
    def conclusion(self) -> str:
        """What follows the lines of the sizes."""
        below = ", but smaller ones are undecided" * any(j.verdict == "undecided" for j in self.sizes)
        lost = f"smallest size asked at which a class is lost: {self.sizes[-1].size}{below}\n" if self.lost else ""
        return f"{lost}verdict: {self.verdict}"

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        smallest, sizes = self.lost and vars(self.lost.size), [judgement.as_dict() for judgement in self.sizes]
        return stamped({"verdict": self.verdict, "breaks": self.breaks, "smallest": smallest, "sizes": sizes})

    def __repr__(self) -> str:
        return "\n".join([*map(str, self.sizes), self.conclusion])


def check_break(
    n: Numbers,
    k: Numbers,
    p: Numbers = 4,
    *,
    breaks: str | Break | Iterable[str | Break] | None = None,
    encoding: PathLike | None = None,
    time_limit: float | None = 300,
    jobs: int | None = None,
    progress: Progress | None = None,
    show: Callable[[str], None] | None = None,
) -> BreakCheck:
    """Prove or refute symmetry breaks, from the smallest size up to the first that loses a class.

    Args:
        n: The length of each code, or several.
        k: The number of codes, or several.
        p: The number of phases, or several.
        breaks: Names or functions, which are judged together, as in `["default", mine]`.
        encoding: A recipe whose breaks are judged.
        time_limit: The seconds for each size.
        jobs: The number of threads; by default the usable cores.
        progress: Called often with the fraction done of a step, and a note.
        show: Called with each part of the report as soon as it is known.

    Returns:
        A `BreakCheck`.

    Raises:
        InputError: If a size or a break is not valid.

    >>> check_break(3, 4, breaks="default").sound
    True
    """
    recipe = Method.choose(SearchOptions("sat", encoding=encoding, breaks=breaks)).recipe
    sizes = smallest_first(n, k, p)
    recipe.review(sizes)
    judge, say = Judge(recipe, jobs, progress or (lambda *_: None)), show or (lambda _: None)
    result = BreakCheck(recipe.break_names(), [])
    for size in sizes:
        result.sizes.append(judge(size, time_limit))
        say(str(result.sizes[-1]))
        if result.lost:
            break
    say(result.conclusion)
    return result
