"""Comparing solvers, strategies and encodings over a range of lengths."""

from __future__ import annotations

import json
import logging
import os
import pickle
import subprocess
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from numbers import Real
from pathlib import Path
from statistics import mean, median, median_low
from tempfile import TemporaryDirectory
from typing import Any

from ccmsat.algebra.size import Size, whole_number
from ccmsat.clock import require_time_limit, time_of_day
from ccmsat.disk.settings import check_keys, read_settings
from ccmsat.disk.shipped import PROFILES, RECIPES, SUITES, existing, located
from ccmsat.errors import InputError, RunError
from ccmsat.solvers.formula.conquer import COUNTERS
from ccmsat.solvers.method import Method
from ccmsat.solvers.options import SOLVERS, SearchOptions
from ccmsat.solvers.processes import module_command

Row = dict[str, Any]
_TICK_SECONDS = 0.2
_REFERENCE = "native, for reference"
_USUAL_STRATEGIES = ("columns", "rows")
_SUITE_KEYS = {"lengths": list, "k": int, "p": int, "repeats": int, "time_limit": Real, "cases": dict}
_CASE_KEYS = {name: str for name in SearchOptions.names() if name != "proof"}


@dataclass(frozen=True)
class Suite:
    """Every case is run at every length. A case is a name and the options that choose its enumerator."""

    lengths: Sequence[int]
    k: int
    cases: Mapping[str, SearchOptions]
    p: int = 4
    repeats: int = 3
    time_limit: float = 60

    def __post_init__(self) -> None:
        if not (self.lengths and self.cases):
            raise InputError("a benchmark needs at least one length and one case")
        whole_number("the number of repeats", self.repeats, 1)
        require_time_limit(self.time_limit)
        for n in self.lengths:
            Size(n, self.k, self.p)
        for options in self.cases.values():
            Method.choose(options)

    @classmethod
    def read(cls, name: str | Path) -> Suite:
        """The suite in a TOML file, or a shipped one. Its recipes and profiles are looked for beside it."""
        path = existing(name, SUITES, "suite")
        settings = read_settings(path, _SUITE_KEYS)
        if missing := {"lengths", "k", "cases"} - settings.keys():
            raise InputError(f"{path} lacks the key '{min(missing)}'")
        check_keys(settings["cases"], dict.fromkeys(settings["cases"], dict), path)
        cases = {name: _case_in(path, case) for name, case in settings.pop("cases").items()}
        return cls(cases=cases, **settings)


def _case_in(suite: Path, settings: dict[str, str]) -> SearchOptions:
    check_keys(settings, _CASE_KEYS, suite)
    case = SearchOptions(**settings)
    if case.solver not in SOLVERS:
        case = replace(case, solver=str(located(str(case.solver), PROFILES, suite.parent)))
    if case.encoding is not None:
        case = replace(case, encoding=str(located(str(case.encoding), RECIPES, suite.parent)))
    return case


def _label(case: SearchOptions) -> str:
    if not isinstance(case.breaks, str | None):
        parts = case.breaks if isinstance(case.breaks, Iterable) else [case.breaks]
        case = replace(case, breaks=",".join(getattr(part, "__name__", str(part)) for part in parts))
    words = [f"cubes={value}" if name == "cubes" else str(value) for name, value in case.given().items()]
    return " ".join(word.removesuffix(".toml") for word in words)


def cases_from(
    solvers: Sequence[str], strategies: Sequence[str], recipes: Sequence[SearchOptions]
) -> dict[str, SearchOptions]:
    """Each native solver with each strategy, and each other solver with each recipe."""
    is_native = {solver: Method.choose(SearchOptions(solver)).solver == "native" for solver in solvers}
    if strategies and not any(is_native.values()):
        raise InputError("--strategy is for the native solver; add --solver native")
    if recipes and all(is_native.values()):
        raise InputError("--encoding, --break and --cubes are for the solvers sat and cpsat; add one with --solver")
    cases: list[SearchOptions] = []
    for solver in solvers:
        if not is_native[solver]:
            cases += [replace(recipe, solver=solver) for recipe in recipes or [SearchOptions()]]
        elif strategies or solver == "native":
            cases += [SearchOptions(solver, strategy) for strategy in strategies or _USUAL_STRATEGIES]
        else:  # A profile, which may state its own strategy.
            cases.append(SearchOptions(solver))
    labelled: dict[str, SearchOptions] = {}
    for case in cases:
        label = _label(case)
        while labelled.setdefault(label, case) != case:  # Two functions may have one name.
            label += "'"
    return labelled


def _run(command: list[str], tick: Callable[[], None]) -> tuple[int, str, str]:
    """A process's status, output and errors. It does not outlive an interruption.

    Its standard input is a pipe that only this process holds open, so that it also learns of a `kill -9`.
    """
    pipes: Any = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    lifeline, held = os.pipe()
    with open(lifeline) as stdin, open(held, "w"), subprocess.Popen(command, stdin=stdin, **pipes) as process:
        try:
            while True:
                tick()
                with suppress(subprocess.TimeoutExpired):
                    out, errors = process.communicate(timeout=_TICK_SECONDS)
                    return process.returncode, out, errors
        finally:
            process.kill()


def _trial(
    size: Size, options: SearchOptions, time_limit: float, jobs: int | None, seed: int, tick: Callable[[], None]
) -> dict[str, Any]:
    request: dict[str, Any] = {
        "size": vars(size),
        "options": options.given(),
        "time_limit": time_limit,
        "jobs": jobs,
        "seed": seed,
        "launched": time_of_day(),
    }
    with TemporaryDirectory() as scratch:
        if not isinstance(options.breaks, str | None):  # A function may live in a notebook, so what it states is sent.
            Path(scratch, "method").write_bytes(pickle.dumps(Method.choose(options).portable(size)))
            request["options"] = str(Path(scratch, "method"))
        command = module_command("ccmsat.checks.bench_trial", json.dumps(request, default=os.fspath))
        status, out, errors = _run(command, tick)
    if status or not out:
        cause = (errors.strip().splitlines() or [f"status {status}"])[-1]
        raise RunError(f"a benchmark run of {size} failed: {cause}")
    result = json.loads(out.splitlines()[-1])
    if "error" in result:
        raise InputError(result["error"])
    return result


def _row(name: str, size: Size, trials: list[dict[str, Any]]) -> Row:
    last = trials[-1]
    answer: dict[str, Any] = {}
    if "refused" in last:
        status, timed = "refused", []
    elif last["complete"]:
        status, timed, answer = "ok", trials, last
    else:
        status, timed = "timeout", [last]
    raw = answer.get("solutions", answer.get("candidates"))
    if status == "ok" and len({(trial["classes"], trial["matrices"]) for trial in trials}) > 1:
        status = "DISAGREES"
    return {
        "case": name,
        **vars(size),
        "status": status,
        "classes": answer.get("classes"),
        "matrices": answer.get("matrices"),
        "startup_seconds": round(median(t["startup"] for t in timed), 3) if timed else None,
        "search_seconds": round(median(t["search"] for t in timed), 4) if timed else None,
        "fastest": round(min(t["search"] for t in timed), 4) if timed else None,
        "slowest": round(max(t["search"] for t in timed), 4) if timed else None,
        "peak_mb": round(max(t["memory"] for t in timed) / 1e6) if timed else None,
        "variables": last.get("variables"),
        "clauses": last.get("clauses"),
        "solutions_per_class": raw / answer["classes"] if raw and answer["classes"] else None,
        **{name: median_low(t[name] for t in timed) if name in answer else None for name in COUNTERS},
        "fewest_conflicts": min(t["conflicts"] for t in timed) if "conflicts" in answer else None,
        "most_conflicts": max(t["conflicts"] for t in timed) if "conflicts" in answer else None,
    }


def _mark_disagreements(rows: list[Row], natives: Container[str]) -> None:
    """If the native searches agree, those that differ from them are at fault. Else any may be."""
    answers = {row["case"]: (row["classes"], row["matrices"]) for row in rows if row["classes"] is not None}
    trusted = {answer for case, answer in answers.items() if case in natives}
    if len(set(answers.values())) > 1:
        for row in rows:
            if row["case"] in answers and trusted != {answers[row["case"]]}:
                row["status"] = "DISAGREES"


def with_par2(rows: Sequence[Row], time_limit: float) -> list[Row]:
    """The rows, each with its case's *PAR-2*: the mean time over the lengths, where a failure costs twice the limit.

    >>> rows = [{"case": "a", "status": status, "search_seconds": 1.0} for status in ("ok", "timeout")]
    >>> with_par2(rows, 10)[0]["par2"]
    10.5
    """
    scores = defaultdict(list)
    for row in rows:
        scores[row["case"]].append(row["search_seconds"] if row["status"] == "ok" else 2 * time_limit)
    return [row | {"par2": round(mean(scores[row["case"]]), 4)} for row in rows]


def run_suite(suite: Suite, jobs: int | None, progress: Callable[[float, str], None]) -> Iterator[list[Row]]:
    """The rows of each length in turn. Figures are medians over the seeds 0, 1, ...; a time-out is not repeated.

    A preprocessor may lose classes, so it is always held against a native search.
    """
    cases, methods = dict(suite.cases), {name: Method.choose(options) for name, options in suite.cases.items()}
    natives = {name for name, method in methods.items() if method.solver == "native"}
    if not natives and any(method.preprocessor for method in methods.values()):
        cases[_REFERENCE], natives = SearchOptions(), {_REFERENCE}
    for method in methods.values():
        method.review([Size(n, suite.k, suite.p) for n in suite.lengths])
    for position, n in enumerate(suite.lengths):
        size, rows = Size(n, suite.k, suite.p), list[Row]()
        for name, options in cases.items():
            trials: list[dict[str, Any]] = []
            while not trials or (len(trials) < suite.repeats and trials[-1].get("complete")):
                done = position + (len(rows) + len(trials) / suite.repeats) / len(cases)
                tick = partial(progress, done / len(suite.lengths), f"N = {n}, {name}")
                trials.append(_trial(size, options, suite.time_limit, jobs, len(trials), tick))
            if "refused" in trials[-1]:
                logging.getLogger("ccmsat").warning("%s: %s", name, trials[-1]["refused"])
            rows.append(_row(name, size, trials))
        _mark_disagreements(rows, natives)
        yield rows
