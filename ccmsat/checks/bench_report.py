"""A benchmark's rows for the eye: a table that fits a terminal, and two pictures."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ccmsat.formats.write.reports import render

Rows = Sequence[Mapping[str, Any]]
_WIDTH = 100
_LONGEST_COUNT = 10**10
_COLOURS = 10
_STYLES = ("o-", "s--", "^:")
"""For the cases that repeat a colour."""


def _count(number: int | None) -> int | float | None:
    """A float is shown in four digits."""
    return float(number) if number and number >= _LONGEST_COUNT else number


def _spread(row: Mapping[str, Any]) -> int | None:
    """The range of the conflicts over the seeds, in per cent of their median."""
    return (
        round(100 * (row["most_conflicts"] - row["fewest_conflicts"]) / row["conflicts"]) if row["conflicts"] else None
    )


def narrow_table(rows: Rows) -> str:
    """The main figures, in lines of at most `_WIDTH` characters. A long name goes on in the next line."""
    shown = [
        {
            "n": row["n"],
            "status": row["status"],
            "classes": _count(row["classes"]),
            "per_class": row["solutions_per_class"],
            "conflicts": _count(row["conflicts"]),
            "spread%": _spread(row),
            "seconds": row["search_seconds"],
            "par2": row["par2"],
        }
        for row in rows
    ]
    figures = render(shown, "table").splitlines()
    names = ["case", *(row["case"] for row in rows)]
    room = max(len("case"), min(max(map(len, names)), _WIDTH - 2 - max(map(len, figures))))
    lines = []
    for name, rest in zip(names, figures, strict=True):
        first, *more = textwrap.wrap(name, room, subsequent_indent="  ") or [""]
        lines += [f"{first:{room}}  {rest}", *more]
    return "\n".join(lines) + "\n"


def _draw(rows: Rows, path: Path, draw_case: Callable[[Any, Rows, str, str], Any], **labels: str) -> None:
    """A line for each case, with seconds upwards. `draw_case` gets the axes, the case's rows, a style and a colour."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    from ccmsat.formats.write.figures import save_figure

    figure = Figure(figsize=(10, 5), layout="constrained")
    axes, lines = figure.subplots(), {}
    for number, case in enumerate(dict.fromkeys(row["case"] for row in rows)):
        timed = [row for row in rows if row["case"] == case and row["search_seconds"] is not None]
        lines[case] = draw_case(axes, timed, _STYLES[number // _COLOURS % len(_STYLES)], f"C{number}")
    axes.set(ylabel="search, seconds", yscale="log", **labels)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.grid(alpha=0.3)
    legend = figure.legend(lines.values(), ["case"] * len(lines), loc="outside right upper")
    for text, case in zip(legend.get_texts(), lines, strict=True):
        text.set(text=case, parse_math=False)  # Else $ would start a formula, and a leading _ would hide the entry.
    save_figure(figure, path)


def _family(rows: Rows) -> str:
    return f"{rows[0]['p']}-phase N x {rows[0]['k']}"


def plot_times(rows: Rows, path: Path) -> None:
    """Draw search time against N, in a band from the fastest run to the slowest. A cross marks a time-out."""

    def draw_case(axes: Any, timed: Rows, style: str, colour: str) -> Any:
        lengths, cut = [row["n"] for row in timed], [row for row in timed if row["status"] == "timeout"]
        axes.fill_between(
            lengths, *([row[end] for row in timed] for end in ("fastest", "slowest")), color=colour, alpha=0.2
        )
        axes.plot([row["n"] for row in cut], [row["search_seconds"] for row in cut], "x", markersize=14, color=colour)
        return axes.plot(lengths, [row["search_seconds"] for row in timed], style, color=colour)[0]

    _draw(rows, path, draw_case, title=f"{_family(rows)} (x: timed out)", xlabel="length N")


def plot_cactus(rows: Rows, path: Path) -> None:
    """Draw each case's times in rising order. A point (i, t) says that it solves i of the lengths within t each."""

    def draw_case(axes: Any, timed: Rows, style: str, colour: str) -> Any:
        seconds = sorted(row["search_seconds"] for row in timed if row["status"] == "ok")
        return axes.plot(range(1, len(seconds) + 1), seconds, style, color=colour)[0]

    _draw(rows, path, draw_case, title=_family(rows), xlabel=f"lengths solved, of {len({row['n'] for row in rows})}")
