"""The cores and the memory that this process may use."""

import os
import sys
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from ccmsat.errors import TooLargeError

_CGROUP = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    """The cores this process may run on, within its container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, (_CGROUP / "cpu.max").read_text().split())
        cores = min(cores, -(-quota // period))
    return cores


def available_memory() -> int:
    """The bytes that can still be taken: the least of free memory, container limit and `ulimit -v`."""
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            room.append(int((_CGROUP / name).read_text()) - used.rss)
    if sys.platform == "linux":
        limit = psutil.Process().rlimit(psutil.RLIMIT_AS)[0]
        if limit != psutil.RLIM_INFINITY:
            room.append(limit - used.vms)
    return max(0, min(room))


def peak_memory() -> int:
    """The most bytes this process has held at once."""
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset
    with suppress(OSError, IndexError):  # Linux carries ru_maxrss over from the parent process; not this.
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def show_bytes(count: float) -> str:
    """A number of bytes, however large, in three digits and a unit.

    >>> show_bytes(2_500_000), show_bytes(4**199)
    ('2.5 MB', '6.46e+119 bytes')
    """
    for power, unit in enumerate(("bytes", "kB", "MB", "GB", "TB", "PB")):
        if count < 999.5 * 1000**power:
            return f"{count / 1000**power:.3g} {unit}"
    return f"{Decimal(int(count)):.2e} bytes"


def require_memory(what: str, count: float) -> None:
    """Refuse to go on if `what`, estimated at `count` bytes, would not fit."""
    if count > 50e6 and count > 0.9 * (room := available_memory()):
        raise TooLargeError(f"{what} needs about {show_bytes(count)} of memory; {show_bytes(room)} is free")
