"""How kernels are compiled.

Kernels release the GIL and allocate nothing, which lets numba drop its reference counting, the main cost of
calling small functions on arrays. Callers pass in every buffer.
"""

import logging
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event

from ccmsat import kernels
from ccmsat.kernels.cache import keep_on_disk

F = TypeVar("F", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy"}

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""A cast to 64 bits. On a constant, it saves numba compiling a helper once more for that very value."""


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher = numba.njit(no_cfunc_wrapper=True, **_OPTIONS)(function)
    keep_on_disk(dispatcher)
    return dispatcher


def helper(function: F) -> F:
    """Compile a function that only kernels call, inlined into them."""
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True, **_OPTIONS)(function)


class _Announcer(event.Listener):
    """Says once why a first run is slow. It hears of the host program's compilations too."""

    said = False

    def on_start(self, compilation: Any) -> None:
        kernels.compiling += 1
        module = getattr(getattr(compilation.data["dispatcher"], "py_func", None), "__module__", None)
        if not self.said and str(module).startswith("ccmsat."):
            self.said = True
            logging.getLogger("ccmsat").info("compiling the search; this takes some seconds, once")

    def on_end(self, compilation: Any) -> None:
        kernels.compiling -= 1


event.register("numba:compile", _Announcer())
