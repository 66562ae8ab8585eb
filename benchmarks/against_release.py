"""This checkout against another, as whole processes with warm caches, in one run.

Usage: python benchmarks/against_release.py CHECKOUT small|solvers

CHECKOUT is a folder that holds another release's `ccmsat`. The counts must agree.
"""

import json
import sys
from concurrent.futures import ThreadPoolExecutor

from timing import Timed, ccmsat, timed

from ccmsat.formats.write.reports import render

SMALL = [
    *("6 4 4", "10 4 4", "18 4 2", "13 3 3", "16 3 3", "18 3 3", "7 4 4 --strategy rows", "8 4 4 --audit"),
    *(
        "10 2 4",
        "16 2 4",
        "17 2 4",
        "18 2 4",
        "20 2 4",
        "26 2 2",
        "32 2 2",
        "34 2 2",
        "36 2 2",
        "12 2 8",
        "13 2 8",
        "8 2 16",
    ),
    *("12 2 10", "12 2 12", "10 2 20", "9 2 20", "8 2 34"),
]
SOLVERS = ["7 4 4 --solver sat", "7 4 4 --solver cpsat"]
ONLY_HERE = ["20 2 4 --solver sat", "6 4 4 --solver cpsat --loop blocking"]
_START = "import sys; sys.path.insert(0, sys.argv.pop(1)); from ccmsat.cli.main import run; run()"


def run(case: str, checkout: str | None = None) -> Timed:
    n, k, p, *options = case.split()
    arguments = "enumerate", "-n", n, "-k", k, "-p", p, "--json", *options
    return timed(sys.executable, "-P", "-c", _START, checkout, *arguments) if checkout else ccmsat(*arguments)


def row(case: str, here: Timed, there: Timed | None) -> dict[str, object]:
    counts = [
        {key: json.loads(t.output).get(key) for key in ("classes", "matrices", "solutions")}
        for t in (here, there or here)
    ]
    if counts[0] != counts[1]:
        sys.exit(f"{case}: {counts[0]} here, but {counts[1]} there")
    times = {"here": here.seconds, "there": there and there.seconds, "ratio": there and there.seconds / here.seconds}
    return {"N K p": case, "classes": counts[0]["classes"], **times}


def main(checkout: str, group: str) -> None:
    if group == "small":  # The better of two runs in turn, so that neither counts its compilation.
        rows = [row(c, *map(min, zip(*((run(c), run(c, checkout)) for _ in range(2)), strict=True))) for c in SMALL]
    else:  # The solvers of release 0.1 use one core each.
        with ThreadPoolExecutor(len(SOLVERS)) as pool:
            there = dict(zip(SOLVERS, pool.map(lambda case: run(case, checkout), SOLVERS), strict=True))
        run("12 2 4 --solver sat")
        rows = [row(case, run(case), there.get(case)) for case in SOLVERS + ONLY_HERE]
    print(render(rows, "table"), end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
