"""Predicting a run's cost from a sample of its units."""

import io
import threading
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np

from ccmsat.algebra.batch import Batch
from ccmsat.algebra.size import Size
from ccmsat.clock import Deadline, Stopwatch
from ccmsat.errors import InputError, require_choice
from ccmsat.formats.names import FORMATS
from ccmsat.formats.write.writers import writer_for
from ccmsat.release import stamped
from ccmsat.runs.options import job_count
from ccmsat.runs.shards import Shard, checked, units_of
from ccmsat.runs.source import LocalSource
from ccmsat.runs.threads import Pool, in_background
from ccmsat.runs.totals import Part
from ccmsat.solvers.machine import peak_memory, show_bytes
from ccmsat.solvers.method import Method
from ccmsat.solvers.options import SearchOptions
from ccmsat.solvers.plan import Plan
from ccmsat.words import counted, duration

_SAMPLES, _SAMPLING_SECONDS = 48, 20
_MEASURED_CLASSES = 1000
_OVERDUE = 2  # A unit is *overdue* if sampling ends when it has run so many times longer than any that finished.
_EVEN = 0.25  # The largest standard error of the classes, as a share of them, for which a range is given.
_ERRORS = 3  # Standard errors to either side.
_LEAST_DRAWS = 4  # Fewer give no standard error.
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, repr=False)
class Estimate:
    """A prediction for this machine. It prints as the command does."""

    size: Size
    format: str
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

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        figures = {name: value for name, value in vars(self).items() if name not in ("size", "format")}
        return stamped({**vars(self.size), "estimate": True, **figures, "complete": False})

    def _output(self) -> str:
        room = f"{show_bytes(self.output_bytes)} as {self.format}"
        if self.most_classes == self.least_classes:
            return f"{counted(self.classes, 'class')}, about {room}"
        if self.most_classes:
            return f"{self.least_classes:.2g} to {self.most_classes:.2g} classes, about {room}"
        if self.classes:
            return f"at least {counted(self.classes, 'class')}, {room}; the units are uneven"
        return "no class in the sample, though there may be some"

    def __repr__(self) -> str:
        bound = "more than" if self.lower_bound else "about"
        return (
            f"{self.size}, estimated from {self.sampled_units} of {counted(self.units, 'unit')}:\n"
            f"  time     {bound} {duration(self.seconds)} on {counted(self.jobs, 'thread')}, to count\n"
            f"  memory   about {show_bytes(self.memory_bytes)}\n"
            f"  output   {self._output()}"
        )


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
    if has_clumps or len(scaled) < _LEAST_DRAWS:
        return seen, seen, None
    mean, error = np.mean(scaled), np.std(scaled) / np.sqrt(len(scaled) - 1)
    if not mean or error > _EVEN * mean:
        return seen, seen, None
    return round(mean), max(seen, round(mean - _ERRORS * error)), round(mean + _ERRORS * error)


def _bytes_of(batch: Batch, format: str) -> int:
    writer = writer_for(format, file := io.BytesIO())
    writer.write_batch(batch)
    writer.finish()
    return file.tell()


def estimate(
    n: int,
    k: int,
    p: int = 4,
    *,
    format: str = "text",
    time_limit: float | Deadline | None = None,
    jobs: int | None = None,
    shard: Shard | None = None,
    **options: Any,
) -> Estimate:
    """Predict the time, memory and output of `enumerate_ccms` from a sample of its units.

    A unit drawn with probability w / W stands for W / w times its own time and classes. One that is overdue counts with
    its time so far, since leaving it out would favour the quick units.

    Args:
        n: The length of each code.
        k: The number of codes.
        p: The number of phases.
        format: The format whose size is predicted.
        time_limit: The seconds for sampling, after the tables are built; by default 20.
        jobs: The number of threads; by default the usable cores.
        shard: (I, M), to predict only that shard.
        **options: `solver`, `strategy` and the other choices of `enumerate_ccms`.

    Returns:
        An `Estimate`.

    Raises:
        InputError: If the size or an option is not valid.
        TooLargeError: If the size is past a limit, or past the free memory.

    >>> estimate(5, 4).classes
    133
    """
    size, method, jobs = Size(n, k, p), Method.choose(SearchOptions.of(**options)), job_count(jobs)
    seconds = Deadline.after(_SAMPLING_SECONDS if time_limit is None else time_limit).left
    require_choice("format", format, FORMATS)
    if method.proof:
        raise InputError("an estimate writes no proof; drop one of them")
    if shard is not None:
        shard = checked(shard)
    plans: list[tuple[Plan, float]] = []
    for _ in in_background(lambda: plans.append(_warm_plan(size, method, jobs))):
        pass
    plan, planning = plans[0]
    source, units = _TimedSource(plan), units_of(plan.weights.tolist(), shard)
    total = int(plan.weights[units].sum())
    draws = [units[position] for position in _draws(plan.weights[units])]
    deadline = Deadline.within(seconds)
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
        size=size,
        format=format,
        seconds=float(planning + work / max(1, min(jobs, len(units)))),
        jobs=jobs,
        memory_bytes=peak_memory(),
        classes=classes,
        output_bytes=round(classes * _bytes_of(example, format) / len(example)) if example else 0,
        units=len(units),
        sampled_units=len(finished),
        lower_bound=bool(overdue),
        least_classes=least,
        most_classes=most,
    )
