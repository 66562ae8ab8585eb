"""Find and classify complementary code matrices.

The names below are the public interface. Each is imported on first use, which keeps start-up quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ccmsat._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if (name == "__all__" or not name.startswith("_")) and not _is_submodule(name):
            api = import_module("ccmsat._api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'ccmsat' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]

    def _is_submodule(name: str) -> bool:
        """`from ccmsat import errors` asks here first, perhaps while the interface is still loading."""
        from importlib.util import find_spec

        return find_spec(f"ccmsat.{name}") is not None


__version__ = "0.3.0"
