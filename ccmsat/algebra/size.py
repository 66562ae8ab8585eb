"""The size of a problem: K codes of length N over p phases."""

from dataclasses import dataclass
from numbers import Integral, Real

from ccmsat.errors import InputError, TooLargeError

MAX_PHASES = 1024
MAX_CODES = 256
"""The most codes in a search or a group; orbit sizes grow like K!."""
MAX_ENTRIES = 1 << 22
"""The most entries in a matrix that is read or built."""
_MAX_DIGITS = 100  # Of any N or K, so that estimates of a size's cost stay within floating point.


def whole_number(what: str, value: object, least: int) -> int:
    """Return `value` as an int, refusing other types and anything below `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def least_zero(what: str, value: object) -> float:
    """Return `value` as a float, refusing other types and anything below 0."""
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{what} must be a number of at least 0, not {value!r}")
    return float(value)


def phase_count(p: object) -> int:
    """Return `p` as a valid number of phases."""
    p = whole_number("the number of phases p", p, 2)
    if p > MAX_PHASES:
        raise TooLargeError(f"p = {p} is past the limit of {MAX_PHASES} phases")
    return p


def require_few_codes(k: int) -> None:
    """Refuse more than `MAX_CODES` codes."""
    if k > MAX_CODES:
        raise TooLargeError(f"K = {k} is past the limit of {MAX_CODES} codes")


@dataclass(frozen=True)
class Size:
    """A valid (N, K, p).

    >>> print(Size(6, 4, 4))
    4-phase 6 x 4
    """

    n: int
    k: int
    p: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", whole_number("the length N", self.n, 1))
        object.__setattr__(self, "k", whole_number("the number of codes K", self.k, 1))
        object.__setattr__(self, "p", phase_count(self.p))
        if max(self.n, self.k) > 10**_MAX_DIGITS:
            raise TooLargeError(f"N and K are limited to 10^{_MAX_DIGITS}")

    def __str__(self) -> str:
        return f"{self.p}-phase {self.n} x {self.k}"


def as_size(size: Size | tuple[int, int, int]) -> Size:
    """A `Size` as it is, or one from (N, K, p)."""
    if isinstance(size, tuple | list) and len(size) == 3:
        return Size(*size)
    if not isinstance(size, Size):
        raise InputError(f"expected a Size or (N, K, p), not {size!r:.60}")
    return size


MAX_SEARCH = Size(64, MAX_CODES, 256)
MAX_BINARY_PAIR = 199
"""The one kind of size that is searched at greater lengths."""


def require_searchable(size: Size) -> None:
    """Refuse a size past the limits of every enumerator."""
    longest = MAX_BINARY_PAIR if (size.k, size.p) == (2, 2) else MAX_SEARCH.n
    limits = {"N": (size.n, longest), "K": (size.k, MAX_SEARCH.k), "p": (size.p, MAX_SEARCH.p)}
    if passed := [f"{name} <= {limit}" for name, (value, limit) in limits.items() if value > limit]:
        advice = "; `ccmsat find` may still build one such set" * (size.k <= MAX_CODES)
        raise TooLargeError(f"{size} is past the search's limit of {' and '.join(passed)}{advice}")
