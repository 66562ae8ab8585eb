"""Which back end of python-sat should be the default: python benchmarks/backends.py N CUBES [BACKEND...]

Each lists the 4-phase N x 4 CCMs under that kind of cubes, in `ccmsat bench`. Without names, all are tried once.
"""

import sys

from ccmsat.checks.bench import Suite, run_suite, with_par2
from ccmsat.checks.bench_report import narrow_table
from ccmsat.solvers.formula.backends import backends
from ccmsat.solvers.options import SearchOptions


def main(n: str, cubes: str, *names: str) -> None:
    cases = {name: SearchOptions("sat", backend=name, cubes=cubes) for name in names or backends()}
    suite = Suite([int(n)], 4, cases, repeats=3 if names else 1, time_limit=60 if names else 20)
    (rows,) = run_suite(suite, None, lambda *_: None)
    print(narrow_table(sorted(with_par2(rows, suite.time_limit), key=lambda row: row["par2"])), end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
