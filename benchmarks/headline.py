"""The headline cases, and their ratios to outside programs in the same run.

Usage: python benchmarks/headline.py [FOLDER [sets|pairs|binary]]

FOLDER may hold the C++ programs that docs/performance.md describes. Without it only ccmsat is timed.
"""

import re
import sys
import tempfile
from pathlib import Path

from timing import count, enumerate_, timed

from ccmsat.formats.write.reports import render

SETS = {
    (8, 4, 4): "paper_search 8",
    (10, 4, 4): "quads 10 4",
    (11, 4, 4): "quads 11 4",
    (18, 4, 2): "quads 18 2",
}
PAIRS = {
    (30, 2, 4): "lifting 30",
    (37, 2, 4): "lifting 37",
}
BINARY = {
    (122, 2, 2): "digits 122",
    (148, 2, 2): "digits 148 16",
}
CASES = SETS | PAIRS | BINARY
SAMPLED = {(148, 2, 2): 16}
"""Here the peer searches only every 16th block of guesses."""
LONG = 30
"""A run of more seconds is not repeated."""


def compare(size: tuple[int, int, int], peer: list[str] | None) -> dict[str, object]:
    """The medians of three runs after a warm-up. The two programs take turns, so a change of load reaches both."""
    count(*size, "--time-limit", 1)
    runs, peer_runs = [], []
    for _ in range(3):
        if not runs or runs[0][0].seconds < LONG:
            runs.append(count(*size))
        if peer and (not peer_runs or peer_runs[0].seconds < LONG):
            peer_runs.append(timed(*peer))
    ours, totals = sorted(runs, key=lambda run: run[0])[len(runs) // 2]
    row = {"case": "{2}-phase {0} x {1}".format(*size), "seconds": ours.seconds, "peak_mb": ours.megabytes}
    if peer:
        theirs = sorted(peer_runs)[len(peer_runs) // 2]
        stated = re.findall(r"(classes|matrices)=(\d+)", theirs.output)
        stated += [(name, value) for value, name in re.findall(r"(\d+) (classes|matrices)\b(?!=)", theirs.output)]
        if CASES[size].startswith("digits") and size not in SAMPLED:  # It prints a line for each support.
            stated = [("supports", len(theirs.output.splitlines()))]
        for name, value in stated:
            if int(value) != totals[name]:
                sys.exit(f"{peer} counts {value} {name}, and ccmsat {totals[name]}")
        seconds = theirs.seconds * SAMPLED.get(size, 1)
        row |= {"peer": CASES[size], "peer_seconds": seconds, "ratio": seconds / ours.seconds}
    return row


def main(folder: str | None = None, group: str = "all") -> None:
    cases = {"sets": SETS, "pairs": PAIRS | BINARY, "binary": BINARY, "all": CASES}[group]
    peers = {size: folder and [str(Path(folder, c.split()[0])), *c.split()[1:]] for size, c in cases.items()}
    print(render([compare(size, peer) for size, peer in peers.items()], "table"), end="")
    if group in ("pairs", "binary"):
        return
    with tempfile.TemporaryDirectory() as scratch:
        listing = enumerate_(10, 4, 4, "-o", Path(scratch, "all.jsonl"))
    print(f"4-phase 10 x 4 as JSON Lines: {listing.seconds:.2f} s, {listing.megabytes} MB")
    print(f"--help: {timed(sys.executable, '-m', 'ccmsat', '--help').seconds:.2f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
