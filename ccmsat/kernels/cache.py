"""The store of machine code. It needs no lock, and whatever is wrong with it costs only a compilation.

Numba's own store numbers its files through a shared index, so racing processes can swap them. Here a file is named for
all that its code depends on (sources, versions, processor, argument types), appears atomically, and is sealed.
"""

import hashlib
import os
import pickle
import re
import stat
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba

from ccmsat.disk.atomic import replacing

_PACKAGE = Path(__file__).parent.parent
_IMPORT = re.compile(r"^from ccmsat\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_SEAL_BYTES = hashlib.sha256().digest_size


def _roots() -> list[Path]:
    roots = [Path(os.environ["NUMBA_CACHE_DIR"]) / "ccmsat"] if os.environ.get("NUMBA_CACHE_DIR") else []
    with suppress(RuntimeError):
        roots.append(Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ccmsat")
    with suppress(OSError, AttributeError):
        roots.append(Path(tempfile.gettempdir()) / f"ccmsat-{os.getuid()}")
    return roots


def _is_private(status: os.stat_result) -> bool:
    """Whether only this user can have written to a file or folder. Loading machine code runs whatever it holds."""
    if not hasattr(os, "getuid"):
        return True
    return status.st_uid == os.getuid() and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


@cache
def _folder() -> Path | None:
    """A folder that this user may write to, and nobody else."""
    for root in _roots():
        with suppress(OSError):
            root.mkdir(0o700, parents=True, exist_ok=True)
            if _is_private(root.stat()):
                tempfile.TemporaryFile(dir=root).close()
                return root
    return None


@cache
def _imported_by(path: Path) -> set[Path]:
    """The modules of ccmsat that a module imports. A pattern finds them far sooner than a parser would."""
    candidates = set()
    for module, names in _IMPORT.findall(path.read_text("utf-8")):
        place = _PACKAGE.joinpath(*module.split("."))
        if place.is_dir():
            candidates |= {place / f"{name}.py" for name in re.findall(r"\w+", names)}
        else:
            candidates.add(place.with_suffix(".py"))
    return set(filter(Path.is_file, candidates))


@cache
def _sources(path: Path) -> str:
    """A digest of all that can be compiled into a kernel of this module: itself, and what it imports at any depth."""
    seen, waiting = {path}, [path]
    while waiting:
        new = _imported_by(waiting.pop()) - seen
        seen |= new
        waiting += new
    return hashlib.sha256(b"".join(module.read_bytes() for module in sorted(seen))).hexdigest()


class _Files:
    """Takes the place of numba's index and data files, for one function."""

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self._folder, self._name = folder, f"{function.__module__}.{function.__qualname__}"
        self._sources = _sources(Path(function.__code__.co_filename))

    def _path(self, key: object) -> Path:
        versions = sys.version, numba.__version__, llvmlite.__version__, numba.config.BOUNDSCHECK
        digest = hashlib.sha256(repr((self._sources, versions, key)).encode()).hexdigest()
        return self._folder / f"{self._name}.{digest[:32]}.nbc"

    @staticmethod
    def _seal(path: Path, body: bytes) -> bytes:
        return hashlib.sha256(path.name.encode() + body).digest()

    def load(self, key: object) -> Any:
        path = self._path(key)
        with suppress(OSError), path.open("rb") as file:
            data = file.read()  # The open file is judged, since a folder above it may have been swapped.
            if _is_private(os.fstat(file.fileno())) and data[:_SEAL_BYTES] == self._seal(path, data[_SEAL_BYTES:]):
                return pickle.loads(data[_SEAL_BYTES:])
        return None

    def save(self, key: object, compiled: Any) -> None:
        from numba.core import serialize

        path, body = self._path(key), serialize.dumps(compiled)
        self._folder.mkdir(0o700, parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(self._seal(path, body) + body)
        path.chmod(0o600)

    def flush(self) -> None:
        """There is no index to empty."""


class _Forgiving:
    """Stands before numba's cache of one function. That is no public interface, so any failure means: compile."""

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        from numba.core.caching import FunctionCache

        self._inner = FunctionCache(function)
        if not hasattr(self._inner, "_cache_file"):
            raise AttributeError("numba would keep its own files")
        self._inner._cache_file = _Files(folder, function)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._inner, name)

    def load_overload(self, signature: Any, context: Any, *_: Any) -> Any:
        """Numba would first import all that it can compile, and SciPy. Stored code needs only its run-time system."""
        with suppress(Exception):
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
            return self._inner._load_overload(signature, context)
        return None

    def save_overload(self, *args: Any, **keywords: Any) -> None:
        with suppress(Exception):
            self._inner.save_overload(*args, **keywords)


def keep_on_disk(dispatcher: Any) -> None:
    """Have a jitted function load and save its machine code, if there is a place for it and numba lets us."""
    with suppress(Exception):
        if (folder := _folder()) is None or numba.config.DISABLE_JIT:
            return
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _Forgiving(folder, dispatcher.py_func)
        finally:
            numba.config.CACHE_DIR = previous
