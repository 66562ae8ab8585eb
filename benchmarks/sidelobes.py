"""Draws docs/sidelobes.png, the picture on the manual's first page."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import ccmsat

PAIR = [[1, 1], [1, 1j], [-1, 1]]


def main() -> None:
    lobes = ccmsat.autocorrelation(PAIR).real
    a, b = np.vstack([lobes[:0:-1], lobes]).T
    figure = Figure(figsize=(8, 2.4), layout="constrained")
    panels = {"A = (1, 1, -1)": a, "B = (1, i, 1)": b, "their sum": a + b}
    for axes, (title, values) in zip(figure.subplots(1, 3, sharey=True), panels.items(), strict=True):
        shifts = np.arange(1 - len(PAIR), len(PAIR))
        axes.bar_label(axes.bar(shifts, values, color=np.where(shifts, "C3", "C0")))
        axes.axhline(0, color="black", linewidth=0.8)
        axes.set(title=title, xlabel="shift", xticks=shifts, ylim=(-2, 7))
    figure.savefig(Path(__file__).parent.parent / "docs" / "sidelobes.png", dpi=100)


if __name__ == "__main__":
    main()
