"""Small pieces of messages."""

from typing import Any

_IRREGULAR = {"matrix": "matrices", "family": "families", "entry": "entries"}
_UNITS = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60))


def counted(number: int, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "class"), counted(0, "class"), counted(2, "code"), counted(2, "matrix")
    ('1 class', '0 classes', '2 codes', '2 matrices')
    """
    if number == 1:
        return f"1 {noun}"
    return f"{number} {_IRREGULAR.get(noun) or noun + ('es' if noun.endswith('s') else 's')}"


def tallied(number: int, nouns: str) -> str:
    """The same, for a noun that is given in the plural.

    >>> tallied(1, "families"), tallied(1, "supports"), tallied(3, "types")
    ('1 family', '1 support', '3 types')
    """
    singular = {plural: noun for noun, plural in _IRREGULAR.items()}.get(nouns) or nouns.removesuffix("s")
    return f"{number} {singular if number == 1 else nouns}"


def duration(seconds: float) -> str:
    """A time, in the largest unit of which it has two.

    >>> duration(0.123), duration(100), duration(9000), duration(1e12)
    ('0.12 s', '100 s', '2.5 hours', '31,700 years')
    """
    for unit, length in _UNITS:
        if seconds >= 2 * length:
            return f"{float(f'{seconds / length:.3g}'):,.12g} {unit}"
    return f"{seconds:.2g} s" if seconds < 10 else f"{seconds:.0f} s"


def show_as_text(result: object, printer: Any, _cycle: bool) -> None:
    """As a class's `_repr_pretty_`, this has a notebook show its `str`."""
    printer.text(str(result))
