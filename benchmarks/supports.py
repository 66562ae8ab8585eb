"""The supports of a binary length N, as the files ccmsat/data/supports-N.csv hold them. Block words are left out.

Usage: python benchmarks/supports.py N [FOLDER] > FILE

With the FOLDER of a finished run of `bit-sliced`, only the units that reported a support are searched again. A row has
the words x and t of docs/lifting.md in hexadecimal, with quad k at bit k. Then comes the support itself: for each
position F, G, or a dot where both are 0.
"""

import sys
from pathlib import Path

from ccmsat import Size
from ccmsat.kernels.parallel import mapped
from ccmsat.runs.folder import Folder
from ccmsat.solvers.machine import usable_cores
from ccmsat.solvers.native.bitsliced.plan import plan_for


def drawn(n: int, x: int, t: int) -> str:
    places = ["."] * (2 * n)
    for k in range(n):
        places[2 * n - 1 - k if (x >> k) & 1 else k] = "F" if ((x ^ t) >> k) & 1 else "G"
    return "".join(places)


def main(length: str, path: str | None = None) -> None:
    n, plan = int(length) // 2, plan_for(Size(int(length), 2, 2))
    units = list(range(len(plan.weights)))
    if path:
        folder = Folder(Path(path))
        if folder.manifest().split.search != "bit-sliced":
            sys.exit(f"{path} is a run of another search, whose units differ")
        units = [unit for unit in units if folder.read_unit(folder.manifest(), unit, False).tallies.get("supports")]
    found = mapped(lambda unit: [support for some in plan.supports(unit) for support in some], units, usable_cores())
    print("x,t,support")
    for x, t in sorted(sorted(support) for supports in found for support in supports):
        print(f"{x:x},{t:x},{drawn(n, x, t)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
