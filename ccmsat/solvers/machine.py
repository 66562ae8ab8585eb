"""The cores and the memory that this process may use."""

import os
import sys
from contextlib import suppress
from decimal import Decimal
from math import ceil
from pathlib import Path

from ccmsat.errors import TooLargeError

_CGROUP = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
_MEMORY_FILES = (
    ("memory.max", "memory.current"),
    ("memory.high", "memory.current"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes"),
)
_RECLAIMABLE = ("active_file", "inactive_file")


def _groups(controller: str) -> set[Path]:
    """This process's control groups, of version 1 or 2, and all above them. SLURM and systemd limit inner ones."""
    groups = {_CGROUP, _CGROUP / controller}
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, place = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                inner = Path(place.lstrip("/"))
                for mount in (controllers, controller if controllers else "unified"):
                    groups |= {_CGROUP / mount / part for part in (inner, *inner.parents)}
    return groups


def _numbers(group: Path, *names: str) -> list[int]:
    return [int(word) for name in names for word in (group / name).read_text().split()]


def usable_cores() -> int:
    """The cores this process may run on, within the quotas of its control groups."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for group in _groups("cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = _numbers(group, *names)
                if quota > 0:
                    cores = min(cores, ceil(quota / period))
    return cores


def _held(group: Path, usage: str) -> int:
    """The bytes that all processes of a group hold, less the cached files that would give way."""
    with suppress(OSError, ValueError):
        figures = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
        cached = sum(int(figures.get(f"total_{name}", figures.get(name, 0))) for name in _RECLAIMABLE)
        return _numbers(group, usage)[0] - cached
    return 0


def available_memory() -> int:
    """The bytes that can still be taken: the least of free memory, the control groups' limits and `ulimit -v`."""
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    for group in _groups("memory"):
        for cap, usage in _MEMORY_FILES:
            with suppress(OSError, ValueError, IndexError):
                room.append(_numbers(group, cap)[0] - max(used.rss, _held(group, usage)))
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
