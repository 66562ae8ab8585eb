"""The writer for each format."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from ccmsat.algebra.matrix import Matrix
from ccmsat.disk.output import Output, open_output
from ccmsat.errors import InputError, require_choice
from ccmsat.formats.names import BINARY, FORMATS, MEMORIES
from ccmsat.formats.write.arrays import MatWriter, NpyWriter, NpzWriter
from ccmsat.formats.write.base import Writer
from ccmsat.formats.write.firmware import BitsWriter, HeaderWriter, MemoryWriter
from ccmsat.formats.write.notations import NOTATIONS
from ccmsat.formats.write.style import Style
from ccmsat.formats.write.text import JsonLinesWriter, TextWriter
from ccmsat.formats.write.waveforms import SigmfWriter, WavWriter

_PLAIN = Style()
_SIGMF_PART = re.compile(r"(.*\.sigmf-)(meta|data)((?:\.gz)?)", re.IGNORECASE | re.DOTALL)


def writer_for(name: str, file: BinaryIO, style: Style = _PLAIN, file_name: str = "") -> Writer:
    """A writer of the format called `name`. `file_name` is for formats that name their contents."""
    require_choice("format", name, FORMATS)
    style.require_fit(name)
    if name in NOTATIONS:
        return (JsonLinesWriter if name == "jsonl" else TextWriter)(file, NOTATIONS[name])
    if name in MEMORIES:
        return MemoryWriter(file, style.polarity, name)
    others: dict[str, Callable[[], Writer]] = {
        "npy": lambda: NpyWriter(file),
        "npz": lambda: NpzWriter(file),
        "mat": lambda: MatWriter(file),
        "c": lambda: HeaderWriter(file, file_name),
        "bits": lambda: BitsWriter(file, style.polarity),
        "wav": lambda: WavWriter(file, style),
        "sigmf": lambda: SigmfWriter(file, style, file_name),
    }
    return others[name]()


def _sigmf_pair(path: Path) -> list[Path]:
    """The metadata's file and the data's, if a path names either. The other is in the same case, and packed alike."""
    if not (match := _SIGMF_PART.fullmatch(path.name)):
        return []
    start, named, packing = match.groups()
    parts = ("META", "DATA") if named.isupper() else ("meta", "data")
    return [path if part.lower() == named.lower() else path.with_name(start + part + packing) for part in parts]


@contextmanager
def writing(name: str, path: Path | None, style: Style = _PLAIN) -> Iterator[tuple[Writer, Output]]:
    """A writer into a file or to standard output, finished if the block ends well."""
    with ExitStack() as stack:
        meta, file_name = None, path.name if path else ""
        if name == "sigmf" and path and (pair := _sigmf_pair(path)):
            style.require_fit(name)
            meta, output = (stack.enter_context(open_output(part)) for part in pair)
            writer: Writer = SigmfWriter(output.file, style, file_name, meta.file)
        else:
            output = stack.enter_context(open_output(path))
            if name in BINARY and output.file.isatty():
                raise InputError(f"the format {name} is binary; name a file with -o")
            writer = writer_for(name, output.file, style, file_name)
        target = output.path
        yield writer, output
        writer.finish()
        if meta and output.path != target:
            meta.mark_partial()


def as_text(matrix: Matrix) -> str:
    """A matrix's line in the text format."""
    writer_for("text", file := io.BytesIO()).write(matrix)
    return file.getvalue().decode().rstrip()
