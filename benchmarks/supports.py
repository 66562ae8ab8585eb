"""The supports of a binary length N with odd N/2, as the files ccmsat/data/supports-N.csv hold them.

Usage: python benchmarks/supports.py N [FOLDER] > FILE

With a finished run FOLDER, only the units that reported a support are searched again. A row has the words x and t of
docs/lifting.md in hexadecimal, with quad k at bit k. Then comes the support itself: for each position F, G, or a dot
where both are 0.
"""

import sys
from pathlib import Path

import numpy as np

from ccmsat import Size
from ccmsat.kernels.parallel import mapped
from ccmsat.runs.folder import Folder
from ccmsat.solvers.machine import usable_cores
from ccmsat.solvers.native.lifting.binary.plan import BinaryPlan, OddSupports


def drawn(n: int, x: int, t: int) -> str:
    places = ["."] * (2 * n)
    for k in range(n):
        places[2 * n - 1 - k if (x >> k) & 1 else k] = "F" if ((x ^ t) >> k) & 1 else "G"
    return "".join(places)


def main(length: str, path: str | None = None) -> None:
    n = int(length) // 2
    starts, stops = BinaryPlan(Size(2 * n, 2, 2)).layout()[0][:, 1:].T.tolist()
    units, search = list(range(len(starts))), OddSupports(n)
    if path:
        folder = Folder(Path(path))
        units = [unit for unit in units if folder.read_unit(folder.manifest(), unit, False).tallies["supports"]]
    found = mapped(lambda unit: search(starts[unit], stops[unit]).view(np.uint64).tolist(), units, usable_cores())
    supports = [sorted([x << 1, t << 1]) for rows in found for x, t in rows]  # The search leaves out quad 0.
    print("x,t,support")
    for x, t in sorted(supports):
        print(f"{x:x},{t:x},{drawn(n, x, t)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
