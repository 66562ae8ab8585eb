"""Where output goes: to standard output, or to a file that appears only once it is whole."""

import gzip
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, cast

from ccmsat.disk.atomic import Draft, naming, open_named, with_ending

_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)")
_MAX_LINKS = 40
_GZIP_LEVEL = 1  # Higher levels are several times slower than the search.


@dataclass
class Output:
    """An open destination. Call `mark_partial` to keep an incomplete result away from the name asked for."""

    file: BinaryIO
    path: Path | None = None

    def mark_partial(self) -> None:
        """Have the file appear as NAME.partial."""
        self.path = self.path and with_ending(self.path, ".partial")


def _stream(path: Path) -> int | Path | None:
    """What a path stands for if it cannot be replaced: a descriptor of this process, or a pipe or device."""
    hop = path
    for _ in range(_MAX_LINKS):
        if match := _DESCRIPTOR.fullmatch(str(Path(os.path.realpath(hop.parent), hop.name))):
            return int(match[2]) if match[1] in (None, str(os.getpid())) else path
        if not hop.is_symlink():
            break
        hop = hop.parent / hop.readlink()
    return path if path.exists() and not path.is_file() else None


def _target(path: Path) -> Path:
    return Path(os.path.realpath(path)) if path.is_symlink() else path


def require_writable(path: Path) -> None:
    """Raise now the error that writing to `path` would meet after the work is done."""
    if str(path) != "-" and _stream(path) is None:
        with Draft(_target(path)):
            pass


def same_file(output: Path | None, other: Path) -> bool:
    """Whether writing `output` would replace `other`, for which `-` is standard input."""
    with suppress(OSError, ValueError):
        if output is not None and str(output) != "-" and _stream(output) is None:
            return os.path.samestat(output.stat(), os.fstat(sys.stdin.fileno()) if str(other) == "-" else other.stat())
    return False


@contextmanager
def _destination(path: Path) -> Iterator[Output]:
    if (stream := _stream(path)) is None:
        with Draft(target := _target(path)) as draft:
            output = Output(draft.file, target)
            yield output
            draft.publish(output.path or target)
    else:
        with naming(path):
            file = open_named(os.dup(stream), "w", path) if isinstance(stream, int) else open_named(stream, "a", path)
        with file:
            yield Output(file)


@contextmanager
def open_output(path: Path | None) -> Iterator[Output]:
    """Standard output for None or `-`. Streams are written directly, and a name that ends in .gz is compressed."""
    if path is None or str(path) == "-":
        sys.stdout.flush()
        yield Output(sys.stdout.buffer)
        sys.stdout.buffer.flush()
        return
    with _destination(path) as output:
        if path.suffix.lower() != ".gz":
            yield output
            return
        with gzip.GzipFile("", "wb", _GZIP_LEVEL, output.file, mtime=0) as packed:
            output.file = cast(BinaryIO, packed)
            yield output


def write_text(lines: Iterable[str], path: Path | None) -> None:
    """Write text. The file is opened first, so that a bad name is reported before the work is done."""
    with open_output(path) as output:
        output.file.writelines(line.encode() for line in lines)
