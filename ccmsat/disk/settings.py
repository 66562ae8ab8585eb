"""Reading the TOML files that hold recipes and profiles."""

import tomllib
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any

from ccmsat.disk.textfile import read_text
from ccmsat.errors import InputError, require_choice

VERSION = 1
_KIND_NAMES = {str: "a string", list: "a list", dict: "a table", int: "a whole number", Real: "a number"}


def check_keys(table: Mapping[str, Any], kinds: Mapping[str, type], path: Path) -> None:
    """Refuse a key that is not among `kinds`, or a value of another type."""
    for key, value in table.items():
        require_choice(f"key in {path}", key, kinds)
        if not isinstance(value, kinds[key]):
            raise InputError(f"{path}: '{key}' must be {_KIND_NAMES[kinds[key]]}, not {value!r}")


def read_settings(path: Path, kinds: Mapping[str, type]) -> dict[str, Any]:
    """The file's keys and values, each key among `kinds` and of its type. `version` is allowed and dropped."""
    try:
        settings = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}") from None
    check_keys(settings, {**kinds, "version": int}, path)
    if (version := settings.pop("version", VERSION)) != VERSION:
        raise InputError(f"{path} has version {version}; this release reads version {VERSION}")
    return settings
