"""Rows of figures as an aligned table, CSV, LaTeX or JSON.

>>> print(render([{"n": 2, "classes": 2, "dual_pair": None}], "table"), end="")
n  classes  dual_pair
2        2          -
"""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ccmsat.release import stamped

_FORMULA = re.compile(r'(?:^|(?<=;))(?=[\s"]*[-=+@])')


def _cell(value: Any, missing: str) -> str:
    return missing if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)


def _inert(value: Any) -> Any:
    """Wherever a spreadsheet could start a cell in a label and run it as a formula, put the apostrophe that marks text.

    Control characters become blanks, since some end a row or a cell.
    """
    if not isinstance(value, str):
        return value
    return _FORMULA.sub("'", "".join(letter if letter.isprintable() else " " for letter in value))


def render(rows: Sequence[Mapping[str, Any]], name: str) -> str:
    """The text of rows that all have the same keys. None stands for a figure that does not apply."""
    if name == "json":
        return json.dumps(list(map(stamped, rows)), indent=1) + "\n"
    head = list(rows[0])
    if name == "csv":
        text = io.StringIO()
        body = [[_cell(_inert(row[key]), "") for key in head] for row in rows]
        csv.writer(text, lineterminator="\n").writerows([head, *body])
        return text.getvalue()
    body = [[_cell(row[key], "-") for key in head] for row in rows]
    if name == "latex":
        first, *rest = (" & ".join(cells).replace("_", " ") + r" \\" for cells in [head, *body])
        return "\n".join([rf"\begin{{tabular}}{{{'r' * len(head)}}}", first, r"\hline", *rest, r"\end{tabular}", ""])
    widths = [max(map(len, column)) for column in zip(head, *body, strict=True)]
    aligns = [str.ljust if isinstance(rows[0][key], str) else str.rjust for key in head]
    lines = (zip(aligns, cells, widths, strict=True) for cells in [head, *body])
    return "".join("  ".join(align(cell, width) for align, cell, width in line).rstrip() + "\n" for line in lines)
