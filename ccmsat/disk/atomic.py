"""Writing a file so that it appears whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


class Draft:
    """A hidden file beside its target. It vanishes unless it is published."""

    def __init__(self, target: Path) -> None:
        self._path = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
        try:
            self.file: BinaryIO = self._path.open("xb")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None

    def publish(self, target: Path) -> None:
        """Put the contents on disk, then give them the name `target` in one step."""
        self.file.flush()
        os.fsync(self.file.fileno())
        self.file.close()
        if target.exists():
            self._path.chmod(target.stat().st_mode)
        self._path.replace(target)

    def __enter__(self) -> "Draft":
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.file.close()
        finally:
            self._path.unlink(missing_ok=True)


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """A file that replaces `target` if the block ends without an error."""
    with Draft(target) as draft:
        yield draft.file
        draft.publish(target)
