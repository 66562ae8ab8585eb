"""The picture of a benchmark."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ccmsat.formats.write.figures import save_figure

_COLOURS = 10
_STYLES = ("o-", "s--", "^:")
"""For the cases that repeat a colour."""


def plot_benchmark(rows: Sequence[Mapping[str, Any]], path: Path) -> None:
    """Draw search time against N, a line a case, in a band from the fastest run to the slowest.

    A cross marks a run that did not finish.
    """
    figure = Figure(figsize=(10, 5), layout="constrained")
    axes = figure.subplots()
    lines = {}
    for number, case in enumerate(dict.fromkeys(row["case"] for row in rows)):
        timed = [row for row in rows if row["case"] == case and row["search_seconds"] is not None]
        style = _STYLES[number // _COLOURS % len(_STYLES)]
        (line,) = axes.plot([r["n"] for r in timed], [r["search_seconds"] for r in timed], style, color=f"C{number}")
        lines[case] = line
        fastest, slowest = ([row[end] for row in timed] for end in ("fastest", "slowest"))
        axes.fill_between([row["n"] for row in timed], fastest, slowest, color=line.get_color(), alpha=0.2)
        cut = [row for row in timed if row["status"] == "timeout"]
        axes.plot([r["n"] for r in cut], [r["search_seconds"] for r in cut], "x", markersize=14, color=line.get_color())
    title = f"{rows[0]['p']}-phase N x {rows[0]['k']} (x: timed out)"
    axes.set(title=title, xlabel="length N", ylabel="search, seconds", yscale="log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.grid(alpha=0.3)
    legend = figure.legend(lines.values(), ["case"] * len(lines), loc="outside right upper")
    for text, case in zip(legend.get_texts(), lines, strict=True):
        text.set(text=case, parse_math=False)  # Else $ would start a formula, and a leading _ would hide the entry.
    save_figure(figure, path)
