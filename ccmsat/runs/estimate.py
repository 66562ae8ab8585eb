"""Predicting a run's cost from a sample of its units."""

import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline, Stopwatch, require_time_limit
from ccmsat.errors import InputError
from ccmsat.runs.shards import Shard, checked, units_of
from ccmsat.runs.source import LocalSource
from ccmsat.runs.threads import Pool, in_background
from ccmsat.runs.totals import Part
from ccmsat.solvers.machine import peak_memory
from ccmsat.solvers.method import Method
from ccmsat.solvers.plan import Plan

_SAMPLES = 48
_MEASURED_CLASSES = 1000
_OVERDUE = 2  # A unit is *overdue* if sampling ends when it has run so many times longer than any that finished.
_EVEN = 0.25  # The largest standard error of the classes, as a share of them, for which a range is given.
_ERRORS = 3  # Standard errors to either side.
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Estimate:
    """A prediction for this machine."""

    seconds: float
    jobs: int
    memory_bytes: int
    classes: int
    output_bytes: int
    units: int
    sampled_units: int
    lower_bound: bool
    """Whether `seconds` is only that: no sampled unit made progress, or one was overdue."""
    least_classes: int
    most_classes: int | None
    """The likely range of the number of classes. If the units are too uneven for one, this is None, and the least is
    the number that the sample itself holds. `classes` and `output_bytes` are then for that number."""


class _TimedSource(LocalSource):
    """Notes the seconds and classes of each unit that finishes, and keeps some classes."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan, listing=False)
        self.finished: dict[int, tuple[float, int]] = {}
        self.started: dict[int, Stopwatch] = {}
        self.shares: dict[int, float] = {}
        self.example: Batch | None = None
        self._thread = threading.local()

    def _warm(self) -> None:
        """Leave out the start of a solver's process, which each thread pays only once."""
        if not hasattr(self._thread, "warm"):
            self._thread.warm = True
            self.plan.warm_up()

    def parts(self, unit: int) -> Iterator[Part]:
        self._warm()
        watch, classes = self.started.setdefault(unit, Stopwatch()), 0
        for batch in self.plan.run(unit):
            if len(batch) and self.example is None:
                self.example = batch
            classes += len(batch)
            self.shares[unit] = self.shares.get(unit, 0) + batch.share
            yield Part.of(batch, listing=False)
        self.finished[unit] = watch.seconds, classes


def _draws(weights: np.ndarray) -> list[int]:
    """Positions drawn in proportion to weight, so that every prefix of the draws is evenly spread."""
    if not len(weights):
        return []
    marks = np.arange(1, _SAMPLES + 1) * _GOLDEN % 1 * weights.sum()
    return np.searchsorted(np.cumsum(weights), marks, side="right").tolist()


def _warm_plan(size: Size, method: Method, jobs: int) -> tuple[Plan, float]:
    """The plan and the seconds it took, with compilation left out of this and all later timings."""
    method.warm_up(size)
    watch = Stopwatch()
    return method.plan(size, jobs=jobs), watch.seconds


def _classes(scaled: list[float], seen: int, is_whole: bool, has_clumps: bool) -> tuple[int, int, int | None]:
    """A number of classes and its range, from what each drawn unit predicts.

    Where the classes come in `clumps`, a few units hold nearly all, and no sample can show that it has met those.
    """
    if is_whole:
        return seen, seen, seen
    mean, error = (np.mean(scaled), np.std(scaled) / np.sqrt(len(scaled) - 1)) if scaled[_ERRORS:] else (0, 0)
    if has_clumps or not mean or error > _EVEN * mean:
        return seen, seen, None
    return round(mean), max(seen, round(mean - _ERRORS * error)), round(mean + _ERRORS * error)


def estimate(
    size: Size, method: Method, jobs: int, shard: Shard | None, seconds: float, measure: Callable[[Batch], int]
) -> Estimate:
    """Sample for at most `seconds` after building the tables. `measure` gives the bytes a batch takes.

    A unit drawn with probability w / W stands for W / w times its own time and classes. An overdue one counts with its
    time so far, since leaving it out would favour the quick units.
    """
    if method.proof:
        raise InputError("an estimate writes no proof; drop one of them")
    require_time_limit(seconds)
    if shard is not None:
        shard = checked(shard)
    plans: list[tuple[Plan, float]] = []
    for _ in in_background(lambda: plans.append(_warm_plan(size, method, jobs))):
        pass
    plan, planning = plans[0]
    source, units = _TimedSource(plan), units_of(plan.weights.tolist(), shard)
    total = int(plan.weights[units].sum())
    draws = [units[position] for position in _draws(plan.weights[units])]
    deadline = Deadline.after(seconds)
    with closing(plan), closing(Pool(source, list(dict.fromkeys(draws)), jobs).parts()) as parts:
        for _ in parts:
            if deadline.passed:
                break
        ages = {unit: watch.seconds for unit, watch in dict(source.started).items()}
    finished, shares = dict(source.finished), dict(source.shares)
    scaled = [np.multiply(finished[unit], total / plan.weights[unit]) for unit in draws if unit in finished]
    running = [unit for unit in draws if unit in ages and unit not in finished]
    cut_off = [ages[unit] * total / plan.weights[unit] for unit in running]
    times = [time for time, _ in scaled]
    overdue = [time for time in cut_off if time > _OVERDUE * max(times, default=0)]
    paced = [time / shares[unit] for unit, time in zip(running, cut_off, strict=True) if shares.get(unit)]
    if not finished:
        work, overdue = (np.mean(paced), []) if paced else (seconds * len(units), units)
    elif len(finished) == len(units):
        work = sum(time for time, _ in finished.values())
    else:
        work = np.mean(times + overdue)
    seen, has_clumps = sum(count for _, count in finished.values()), plan.method == "lifting"
    classes, least, most = _classes([count for _, count in scaled], seen, len(finished) == len(units), has_clumps)
    example = source.example.head(_MEASURED_CLASSES) if source.example else None
    return Estimate(
        seconds=float(planning + work / max(1, min(jobs, len(units)))),
        jobs=jobs,
        memory_bytes=peak_memory(),
        classes=classes,
        output_bytes=round(classes * measure(example) / len(example)) if example else 0,
        units=len(units),
        sampled_units=len(finished),
        lower_bound=bool(overdue),
        least_classes=least,
        most_classes=most,
    )
