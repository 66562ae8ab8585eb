"""One whole search with every unit timed, beside its estimate.

Usage: python benchmarks/units.py N K P [STRATEGY]
"""

import json
import sys
import time

from timing import enumerate_

from ccmsat import Size
from ccmsat.kernels.parallel import mapped
from ccmsat.solvers.machine import peak_memory, usable_cores
from ccmsat.solvers.method import Method


def main(n: str, k: str, p: str, strategy: str = "auto") -> None:
    size, method = Size(int(n), int(k), int(p)), Method(strategy=strategy)
    estimate = enumerate_(size.n, size.k, size.p, "--strategy", strategy, "--estimate", "--time-limit", 3, "--json")
    method.warm_up(size)
    started = time.perf_counter()
    plan = method.plan(size)

    def run(unit: int) -> tuple[float, int]:
        before = time.thread_time()
        classes = sum(map(len, plan.run(unit)))
        return time.thread_time() - before, classes

    seconds, classes = zip(*mapped(run, range(len(plan.weights)), usable_cores()), strict=True)
    print(
        f"{size}: {sum(classes)} classes in {time.perf_counter() - started:.0f} s and {peak_memory() / 1e9:.1f} GB, "
        f"estimated at {json.loads(estimate.output)['seconds']:.0f} s; {len(seconds)} units, "
        f"the largest {100 * max(seconds) / sum(seconds):.2f} % of their processor time; split {plan.fingerprint()}"
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
