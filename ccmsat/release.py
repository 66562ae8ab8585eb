"""Saying which release made a result. The key `version` is taken: it numbers a format."""

from collections.abc import Mapping
from typing import Any

from ccmsat import __version__


def stamped(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a JSON object, with this release's number last."""
    return {**fields, "release": __version__}
