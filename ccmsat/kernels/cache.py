"""The store of machine code. It needs no lock, and whatever is wrong with it costs only a compilation.

Numba's own store numbers its files through a shared index, so racing processes can swap them. Here a file is named for
all that its code depends on (sources, versions, processor, argument types), appears atomically, and is sealed.
"""

import hashlib
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import caching, serialize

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


@cache
def _folder() -> Path | None:
    """A writable folder of this user's."""
    for root in _roots():
        with suppress(OSError):
            root.mkdir(0o700, parents=True, exist_ok=True)
            if not hasattr(os, "getuid") or root.stat().st_uid == os.getuid():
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
        with suppress(OSError):
            data = path.read_bytes()
            if data[:_SEAL_BYTES] == self._seal(path, data[_SEAL_BYTES:]):
                return pickle.loads(data[_SEAL_BYTES:])
        return None

    def save(self, key: object, compiled: Any) -> None:
        path, body = self._path(key), serialize.dumps(compiled)
        self._folder.mkdir(0o700, parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(self._seal(path, body) + body)

    def flush(self) -> None:
        """There is no index to empty."""


class _Cache(caching.FunctionCache):
    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _Files(folder, function)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


def keep_on_disk(dispatcher: Any) -> None:
    """Have a jitted function load and save its machine code, if there is a place for it."""
    if (folder := _folder()) is None or numba.config.DISABLE_JIT:
        return
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        with suppress(OSError, RuntimeError):
            dispatcher._cache = _Cache(folder, dispatcher.py_func)
    finally:
        numba.config.CACHE_DIR = previous
