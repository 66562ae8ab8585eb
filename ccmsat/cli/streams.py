"""Matrices into and out of commands: reading with a word on how, and writing in the format asked for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ccmsat.cli import guard
from ccmsat.cli.console import ProgressBar, say
from ccmsat.errors import InputError

if TYPE_CHECKING:
    from ccmsat.disk.output import Output
    from ccmsat.formats.read.interpret import Reading
    from ccmsat.formats.read.stack import Stack
    from ccmsat.formats.write.base import Writer


def stacks(
    paths: Sequence[Path], hints: Mapping[str, Any], output: Path | None = None, bar: ProgressBar | None = None
) -> Iterator[Stack]:
    """The matrices of some files. Each different way of reading is reported once.

    A file of which anything is passed over may not be replaced by `output`.
    """
    from ccmsat.formats.files import announced, stacks_of
    from ccmsat.formats.read.hints import Hints

    def notice(text: str) -> None:
        guard.for_file(output, keep=paths)
        say(text)

    for stack in announced(stacks_of(paths, Hints(**hints), notice, bar.show if bar else None), say):
        if bar:
            bar.make_room()
        yield stack


def one_reading(
    paths: Sequence[Path], hints: Mapping[str, Any], index: int | None = None, advice: str = "pick one with --name"
) -> Reading:
    """The only matrix in the files, or the one at `index`, counted from 1."""
    readings = chain.from_iterable(stacks(paths, hints))
    if index:
        found = list(islice((reading for number, reading in enumerate(readings, 1) if number == index), 1))
    else:
        found = list(islice(readings, 2))
    if not found:
        raise InputError(f"{paths[0]} holds fewer than {index} matrices; choose a lower --index")
    if len(found) > 1:
        raise InputError(f"{paths[0]} holds more than one matrix, and this command takes one; {advice}")
    return found[0]


def writing(name: str, path: Path | None) -> AbstractContextManager[tuple[Writer, Output]]:
    """A writer of matrices in the command's style, finished if the block ends well."""
    from ccmsat.formats.write import writers

    return writers.writing(name, path, guard.chosen_style())


def emit(matrices: Iterable[Any], name: str, path: Path | None) -> None:
    """Write matrices."""
    with writing(name, path) as (writer, _):
        for matrix in matrices:
            writer.write(matrix)
