"""Saving a Matplotlib figure, which needs no display."""

from pathlib import Path
from typing import TYPE_CHECKING

from ccmsat.disk.output import open_output
from ccmsat.errors import require_choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_KINDS = ("png", "svg", "pdf")


def picture_kind(path: Path) -> str:
    """The kind of picture that a file's ending asks for."""
    require_choice("picture ending", kind := path.suffix.lower().removeprefix("."), _KINDS)
    return kind


def save_figure(figure: "Figure", path: Path) -> None:
    """Write the picture, whole or not at all."""
    with open_output(path) as output:
        figure.savefig(output.file, format=picture_kind(path), dpi=110)
