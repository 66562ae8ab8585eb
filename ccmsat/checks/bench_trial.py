"""One timed run for the benchmark, in a process of its own: a JSON request in, a JSON result out."""

import json
import os
import pickle
import sys
import threading
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from ccmsat.algebra.size import Size
from ccmsat.clock import Stopwatch, time_of_day
from ccmsat.errors import CcmError, MissingProgramError, TooLargeError
from ccmsat.runs.enumeration import Enumeration
from ccmsat.runs.options import job_count
from ccmsat.runs.source import LocalSource, Source
from ccmsat.solvers.machine import peak_memory
from ccmsat.solvers.method import Method
from ccmsat.solvers.options import SearchOptions
from ccmsat.solvers.processes import collect_seldom, end_helpers, private_input


def _measure(request: dict[str, Any]) -> dict[str, Any]:
    """The options are keywords, or the scratch file in which the benchmark has left a method."""
    size, options = Size(**request["size"]), request["options"]
    is_file = isinstance(options, str)
    method = pickle.loads(Path(options).read_bytes()) if is_file else Method.choose(SearchOptions(**options))
    method = replace(method, seed=request["seed"], counting_effort=True)
    method.warm_up(size)
    startup = time_of_day() - request["launched"]
    facts: dict[str, int] = {}

    def open_source(listing: bool, stack: ExitStack) -> tuple[Source, int]:
        plan = stack.enter_context(closing(method.plan(size, jobs=request["jobs"])))
        facts.update(plan.facts())
        return LocalSource(plan, listing), job_count(request["jobs"])

    watch = Stopwatch()
    totals = Enumeration(size, open_source, time_limit=request["time_limit"]).count()
    seconds = watch.seconds
    return totals.as_dict() | facts | {"startup": startup, "search": seconds, "memory": peak_memory()}


def _end_with_parent(lifeline: IO[bytes]) -> None:
    """Standard input ends when the benchmark does, however that comes."""
    lifeline.read(1)
    os._exit(1)


def main() -> None:
    """Answer the request in the first argument."""
    threading.Thread(target=_end_with_parent, args=(private_input(),), daemon=True).start()
    collect_seldom()
    with suppress(KeyboardInterrupt):
        try:
            result = _measure(json.loads(sys.argv[1]))
        except CcmError as error:
            result = {"refused" if isinstance(error, TooLargeError | MissingProgramError) else "error": str(error)}
        print("\n" + json.dumps(result), flush=True)
    end_helpers()
    os._exit(0)


if __name__ == "__main__":
    main()
