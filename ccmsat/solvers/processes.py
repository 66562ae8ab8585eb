"""Work in processes of its own, for code that holds the GIL.

Unlike `multiprocessing`, this never imports the user's main module, works inside a Dask worker, and can end a task at
any moment. A helper ends by itself when its parent does. Either way, the programs that it started and its scratch
folder go with it.
"""

import atexit
import gc
import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NoReturn

from ccmsat.errors import CcmError, RunError

_START = "import runpy, sys; sys.path.append(sys.argv.pop(1)); runpy.run_module(sys.argv.pop(1), run_name='__main__')"
_TICK_SECONDS = 0.05
_OBJECTS_A_COLLECTION = 100_000
_ITEM, _END, _ERROR, _DEAD = range(4)
_SCRATCH = "CCMSAT_SCRATCH"
_running: set["_Helper"] = set()


def module_command(module: str, *arguments: str) -> list[str]:
    """Like `python -m`, but without the current folder on the path, where a user's random.py might lie."""
    return [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2]), module, *arguments]


def collect_seldom() -> None:
    """For a process of our own. Loading numba or a formula makes many objects and little garbage."""
    gc.set_threshold(_OBJECTS_A_COLLECTION)


def scratch_folder() -> Path:
    """In a helper: a folder of its own, for the files of outside programs."""
    return Path(os.environ[_SCRATCH])


def private_input() -> IO[bytes]:
    """Move standard input to another descriptor, for a thread that will wait on it.

    On Windows, loading NumPy or SciPy looks at standard input, and hangs while a thread is reading it.
    """
    stream = os.fdopen(os.dup(0), "rb")
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    return stream


def _kill_descendants(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        descendants = psutil.Process(pid).children(recursive=True)
        for process in descendants:
            with suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(descendants, _TICK_SECONDS)  # Windows deletes no file that they still hold.


def _kill_group(leader: int) -> None:
    """Where the system has process groups, a helper leads one. It holds even the programs whose parents have died."""
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(leader, signal.SIGKILL)


@atexit.register
def end_helpers() -> None:
    """End all helpers of this process."""
    for helper in list(_running):
        helper.end()


def _relay(stream: IO[bytes], messages: queue.Queue) -> None:
    with stream, suppress(Exception):
        while True:
            messages.put(pickle.load(stream))
    messages.put((_DEAD, None))


class _Helper:
    def __init__(self, work: bytes) -> None:
        pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self._scratch = tempfile.mkdtemp(prefix="ccmsat-")
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", _SCRATCH: self._scratch}
        self.process = subprocess.Popen(module_command(__name__), env=environment, start_new_session=True, **pipes)
        _running.add(self)
        self.messages: queue.Queue = queue.Queue()
        threading.Thread(target=_relay, args=(self.process.stdout, self.messages), daemon=True).start()
        self.send(work)

    def send(self, message: bytes) -> None:
        assert self.process.stdin is not None
        with suppress(OSError):  # Its death shows among its messages.
            self.process.stdin.write(message)
            self.process.stdin.flush()

    def end(self) -> None:
        if self.process.returncode is None:  # Once it is reaped, its number may be another's.
            (_kill_group if hasattr(os, "killpg") else _kill_descendants)(self.process.pid)
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)
        _running.discard(self)

    def close(self) -> None:
        self.end()
        with suppress(OSError):
            assert self.process.stdin is not None
            self.process.stdin.close()


class Helpers:
    """As many processes as there are threads that ask, each with a copy of `work`, a function from a task to items."""

    def __init__(self, work: Callable[[Any], Iterable[Any]]) -> None:
        self._work, self._closed = pickle.dumps(work), False
        self._idle: list[_Helper] = []
        self._all: list[_Helper] = []
        self._lock = threading.Lock()

    def _take(self) -> _Helper:
        with self._lock:
            if self._closed:
                raise RunError("the search has ended")
            if self._idle:
                return self._idle.pop()
        helper = _Helper(self._work)
        with self._lock:
            self._all.append(helper)
        return helper

    def items(self, task: Any) -> Iterator[Any]:
        """The items of a task, and None at every tick without one. Closing the iterator ends the task."""
        helper, kind = self._take(), _ITEM
        try:
            helper.send(pickle.dumps(task))
            while kind == _ITEM and not self._closed:
                try:
                    kind, item = helper.messages.get(timeout=_TICK_SECONDS)
                except queue.Empty:
                    item = None
                if kind == _ITEM:
                    yield item
            if kind != _END:
                raise item if kind == _ERROR else RunError("a solver's process ended early; is memory short?")
        finally:
            if kind == _END and not self._closed:
                self._idle.append(helper)
            else:
                helper.close()

    def close(self) -> None:
        """End the processes."""
        with self._lock:
            self._closed = True
            for helper in self._all:
                helper.end()
            for helper in self._idle:
                helper.close()


def _leave() -> NoReturn:
    """End this helper, with its programs and its files."""
    try:
        _kill_descendants(os.getpid())
        shutil.rmtree(scratch_folder(), ignore_errors=True)
        _kill_group(os.getpid())
    finally:
        os._exit(0)


def _serve() -> None:
    """A helper's life. Whatever a library prints must not get among the messages."""
    orders, out, tasks = private_input(), os.fdopen(os.dup(1), "wb"), queue.Queue[Any]()
    os.dup2(2, 1)
    collect_seldom()

    def listen() -> None:
        with suppress(Exception):
            while True:
                tasks.put(pickle.load(orders))
        _leave()

    def tell(kind: int, item: Any = None) -> None:
        out.write(pickle.dumps((kind, item)))
        out.flush()

    threading.Thread(target=listen, daemon=True).start()
    work = tasks.get()
    while True:
        try:
            for item in work(tasks.get()):
                tell(_ITEM, item)
            tell(_END)
        except Exception as error:
            known = isinstance(error, CcmError | MemoryError)
            tell(_ERROR, error if known else RuntimeError(f"{type(error).__name__}: {error}"))


if __name__ == "__main__":
    try:
        _serve()
    finally:
        _leave()
