"""Reading and writing whole files of matrices."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from itertools import groupby, islice
from numbers import Number
from pathlib import Path
from typing import Any, BinaryIO, cast

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.correlation import entries as complex_entries
from ccmsat.algebra.matrix import Matrix
from ccmsat.disk.textfile import as_path, as_paths, open_input
from ccmsat.errors import CcmError, InputError, RunError, TooLargeError
from ccmsat.formats.names import format_for
from ccmsat.formats.read.choose import sets
from ccmsat.formats.read.choose.assignments import named_literals
from ccmsat.formats.read.choose.layout import laid_out
from ccmsat.formats.read.choose.names import selected
from ccmsat.formats.read.choose.orientation import Orientation
from ccmsat.formats.read.grid import Grid, listed
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.interpret import Reading, interpret
from ccmsat.formats.read.parse.detect import Contents
from ccmsat.formats.read.quick.lists import quick_stacks
from ccmsat.formats.read.stack import Stack, stacked
from ccmsat.formats.write.style import Style
from ccmsat.formats.write.unfinished import unfinished_searches
from ccmsat.formats.write.writers import writing

PathLike = str | os.PathLike[str]
Notice = Callable[[str], None]
ReadingProgress = Callable[[float], None]
_MAX_TOLD = 20
_log = logging.getLogger("ccmsat")


def source_name(path: Path) -> str:
    """What messages call a file."""
    return "<stdin>" if str(path) == "-" else str(path)


@contextmanager
def blaming(source: str) -> Iterator[None]:
    """Have a refusal name its file."""
    try:
        yield
    except (InputError, TooLargeError) as error:
        raise type(error)(f"{source}: {' '.join(str(error).split())}") from None


def _tell(notice: Notice, source: str, text: str) -> None:
    notice(f"{source}: {text}")


@contextmanager
def _advising(contents: Contents, hints: Hints) -> Iterator[None]:
    """Have every refusal of a program, or of what may be hexadecimal, name the way out."""
    try:
        yield
    except InputError as error:
        if contents.may_be_hex and hints.entries is None and "radix" not in str(error):
            raise InputError(f"{error} (if the codes are in hexadecimal, add --entries hex)") from None
        if not contents.is_program:
            raise
        raise InputError(f"{error} (programs are never run; --name takes the plain literal after a name)") from None


def _chosen(contents: Contents, hints: Hints, notice: Notice, after_array: bool = False) -> Iterable[Grid]:
    """The grids that hold codes. Where the statements of a text cannot be followed, names may still pick literals."""
    if contents.is_empty_list and hints.may_be_empty:
        return ()
    lines = contents.whole_text() if hints.names and hints.entries != "hex" else None
    found = laid_out(contents.found_as_hex() if hints.entries == "hex" else contents.found(), hints)
    if lines is None:
        return selected(found, hints, notice, may_be_empty=after_array)
    notices: list[str] = []
    try:
        grids = list(selected(found, hints, notices.append))
    except (InputError, TooLargeError):
        with suppress(InputError):
            if (literals := named_literals(lines, hints, notice)) is not None:
                return literals
        raise
    for text in notices:
        notice(text)
    return grids


def _grids(paths: Sequence[Path], hints: Hints, notice: Notice) -> Iterator[Grid]:
    for path in paths:
        source = source_name(path)
        with open_input(path) as stream, blaming(source), _advising(contents := Contents(stream), hints):
            yield from _chosen(contents, hints, partial(_tell, notice, source))


def _joined(paths: Sequence[Path], hints: Hints, notice: Notice) -> Reading:
    grids, source = list(_grids(paths, hints, notice)), listed(map(source_name, paths))
    with blaming(source):
        whole, stated = sets.joined(grids, hints), replace(hints, codes_in=None)
        return interpret(replace(whole, lines=()) if paths[1:] else whole, stated, Orientation(stated), source)


def _parts_of(stream: BinaryIO, source: str, hints: Hints, notice: Notice) -> Iterator[Stack | Reading]:
    if rest := (yield from quick_stacks(stream, hints, source)):
        contents, orientation = Contents(rest.stream, rest.line), Orientation(hints)
        with _advising(contents, hints):
            chosen = _chosen(contents, hints, partial(_tell, notice, source), after_array=rest.line == 0)
            yield from (interpret(grid, hints, orientation, source) for grid in sets.gathered(chosen, hints))


def _fraction_read(stream: BinaryIO) -> float:
    with suppress(OSError, ZeroDivisionError):
        return stream.tell() / os.fstat(stream.fileno()).st_size
    return 0.0


def _parts(
    paths: Sequence[Path], hints: Hints, notice: Notice, progress: ReadingProgress | None
) -> Iterator[Stack | Reading]:
    if hints.join:
        yield _joined(paths, hints, notice)
        return
    for done, path in enumerate(paths):
        with open_input(path) as stream, blaming(source := source_name(path)):
            for part in _parts_of(stream, source, hints, notice):
                if progress:
                    progress((done + _fraction_read(stream)) / len(paths))
                yield part


def readings_of(paths: Sequence[Path], hints: Hints, notice: Notice = _log.warning) -> Iterator[Reading]:
    """The matrices of some files. `notice` is told what in them was passed over."""
    for part in _parts(paths, hints, notice, None):
        yield from part if isinstance(part, Stack) else [part]


def stacks_of(
    paths: Sequence[Path], hints: Hints, notice: Notice = _log.warning, progress: ReadingProgress | None = None
) -> Iterator[Stack]:
    """The same matrices in stacks. `progress` is told the fraction read."""
    for kind, parts in groupby(_parts(paths, hints, notice, progress), type):
        alike = cast(Any, parts)
        yield from alike if kind is Stack else stacked(alike)


def announced(stacks: Iterable[Stack], say: Notice) -> Iterator[Stack]:
    """The same stacks. Each different way in which they were read is told once."""
    told: set[str] = set()
    for stack in stacks:
        reading, (n, k) = stack.first, stack.first.shape
        text = f"{reading.source}: read {reading.kind} {n} x {k} from {reading.how}"
        if text not in told and len(told) <= _MAX_TOLD:
            say(text if len(told) < _MAX_TOLD else f"{reading.source}: read more sets likewise")
            told.add(text)
        yield stack


def read_matrices(
    path: PathLike | Iterable[PathLike],
    p: int | None = None,
    *,
    codes_in: str | None = None,
    entries: str | None = None,
    tolerance: float | None = None,
    names: str | Sequence[str] = (),
    join: bool = False,
    pad: bool = False,
    header: bool | None = None,
) -> Iterator[Reading]:
    """Read the matrices in files of any known form. None leaves a point to the reader.

    Args:
        path: One path or several; `-` is standard input.
        p: The number of phases; by default the least that fits.
        codes_in: `rows` or `columns`.
        entries: `values`, `exponents` or `hex`.
        tolerance: How far an entry may be off; by default one unit of its last decimal.
        names: Read only the variables of these names.
        join: Whether all codes, of all files, are one set.
        pad: Whether to fill short codes up with zeros.
        header: Whether a table's first row is a header.

    Returns:
        A `Reading` for each matrix. The files are read, and errors raised, while you iterate.

    Raises:
        InputError: If a file is unreadable or ambiguous, or holds no matrix.
        TooLargeError: If a file is past a limit.
    """
    if not (paths := as_paths(path)):
        raise InputError("name at least one file")
    yield from readings_of(paths, Hints(p, codes_in, entries, tolerance, cast(tuple, names), join, pad, header))


def holds_matrices(path: Path, least: int = 1) -> bool:
    """Whether a file starts with so many sets of codes, by itself or with a hint that settles what is ambiguous."""
    for hints in (Hints(), Hints(codes_in="rows", pad=True), Hints(codes_in="rows", entries="values")):
        with suppress(CcmError, OSError):
            shapes = [reading.shape for reading in islice(readings_of([path], hints, lambda _: None), least + 1)]
            return len(shapes) > least or (len(shapes) == least and min(shapes[0]) > 1)
    return False


def _is_one_matrix(matrices: Any) -> bool:
    if isinstance(matrices, list | tuple) and matrices:
        row = matrices[0]
        if isinstance(row, np.ndarray) and row.ndim == 1:
            raise InputError("a list of vectors may be codes or rows; give np.column_stack(codes)")
        return isinstance(row, Number) or (isinstance(row, list | tuple) and all(isinstance(x, Number) for x in row))
    return isinstance(matrices, np.ndarray) and matrices.ndim < 3


def _each(matrices: Any) -> Iterator[Matrix | np.ndarray]:
    several = isinstance(matrices, Iterable) and not isinstance(matrices, str | bytes) and not _is_one_matrix(matrices)
    for matrix in matrices if several else [matrices]:
        content = matrix.content if isinstance(matrix, Reading) else matrix
        yield content if isinstance(content, Matrix) else complex_entries(content)


def write_matrices(
    matrices: Matrix | ArrayLike | Iterable[Matrix | Reading | ArrayLike],
    path: PathLike,
    format: str | None = None,
    *,
    polarity: str | None = None,
    samples_per_chip: int | None = None,
    rate: float | None = None,
    gap: int | None = None,
    carrier: float | None = None,
) -> None:
    """Write one matrix or many, whole or not at all.

    Args:
        matrices: One matrix, any iterable of them, or an `Enumeration`.
        path: The file; `-` is standard output.
        format: A name that `--format` takes; by default it follows the file's ending.
        polarity: For bits and hardware tables, `0=+1` (the default) or `1=+1`.
        samples_per_chip: For a waveform; by default 1.
        rate: A waveform's samples a second; by default 48000.
        gap: The chips of silence after each code of a waveform; by default N.
        carrier: The carrier of a WAV waveform, in hertz.

    Raises:
        InputError: If the format cannot hold the matrices, or an option does not fit it.
        RunError: If a search that feeds the matrices runs out of time. They then go to PATH.partial.
        OSError: If the file cannot be written.
    """
    name = format or format_for(str(as_path(path)))
    style = Style(polarity, samples_per_chip, rate, gap, carrier)
    with writing(name, as_path(path), style) as (writer, output), unfinished_searches() as unfinished:
        if hasattr(matrices, "batches"):  # An enumeration.
            for batch in matrices.batches():
                writer.write_batch(batch)
        else:
            for matrix in _each(matrices):
                writer.write(matrix)
        if unfinished:
            output.mark_partial()
    if unfinished:
        raise RunError(unfinished[0] + (f"; the matrices are in {output.path}, not in {path}" if output.path else ""))
    if not getattr(totals := getattr(matrices, "totals", None), "complete", True):
        _log.warning("%s holds %s", path, totals)
