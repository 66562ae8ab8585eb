"""Choosing the arrays of a file that hold codes, and saying which do not."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Change, Found, Grid, Unread, listed
from ccmsat.formats.read.hints import Hints

_HELD = 200  # Arrays are held back, so that in all but long lists a refusal comes before any verdict.
_KEPT = 1000
_NEAR_UNIT = 0.05
_INDEX = re.compile(r"\s*(?:\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\})")


def _answers_to(name: str, wanted: str) -> bool:
    """`radar.codes{2}` answers to itself, to `radar`, `radar.codes` and `codes`; `Code X` also to `X`."""
    return bool(re.search(rf"(?:^|[.\s]){re.escape(wanted)}(?:$|[.(\[{{])", name))


def _could_be_codes(grid: Grid, hints: Hints) -> bool:
    """Whether most entries are units, zeros beside units, or exponents if those are expected."""
    if grid.is_bits:
        return True
    values = grid.values
    with np.errstate(all="ignore"):
        units = abs(abs(values) - 1) <= max(_NEAR_UNIT, hints.tolerance or 0)
        fitting = units | ((values == 0) & (units.any() or hints.entries == "values" or grid.entries == "values"))
        if hints.entries == "exponents" or (hints.p and hints.entries is None):
            fitting |= (values == np.rint(values.real)) & (bool(hints.entries) | (abs(values) < (hints.p or 0)))
    return bool(2 * np.count_nonzero(fitting) > values.size)


def _overlap(change: Change, name: str) -> bool:
    """Whether a change reaches the array of this name. A literal may replace it, which starts a new set."""
    if change.by_literal:
        return change.name.startswith((f"{name}(", f"{name}[", f"{name}{{"))
    changed, held = (_INDEX.sub("", text) + "." for text in (change.name, name))
    return changed.startswith(held) or held.startswith(changed)


class _Selection:
    def __init__(self, hints: Hints) -> None:
        self._hints = hints
        self.taken: dict[str, None] = {}
        self.sizes: set[int] = set()
        self.passed: list[Unread] = []
        self.spare: list[Grid] = []
        """Arrays that do not look like codes. They are read, and so refused, if there is nothing else."""
        self.seen: dict[str, None] = {}

    def takes(self, found: Found) -> bool:
        """Whether this is a grid to read. Raises if it puts the reading in doubt."""
        if isinstance(found, Change):
            self._require_unchanged(found)
            return False
        self.seen[found.name] = None
        asked = any(_answers_to(found.name, wanted) for wanted in self._hints.names)
        if self._hints.names and not asked:
            self._pass_over(Unread(found.name, "not named"))
        elif isinstance(found, Unread):
            if found.refusal and (asked or found.size < 0):
                raise InputError(found.refusal)
            self._pass_over(found)
        elif asked or not found.name or found.entries == "exponents" or _could_be_codes(found, self._hints):
            self.sizes.add(found.values.size)
            if found.name and len(self.taken) < _KEPT:
                self.taken[found.name] = None
            return True
        else:
            line = found.lines[0] if found.lines else None
            self._require_unchanged(Change(found.name, line or 0))
            self._pass_over(Unread(found.name, "not the entries of a code", line))
            self.spare += [found] * (len(self.spare) < _HELD)
        return False

    def _pass_over(self, unread: Unread) -> None:
        if len(self.passed) < _KEPT or unread.size:
            self.passed.append(unread)

    def _require_unchanged(self, change: Change) -> None:
        for name in self.taken if change.name and change.line else ():
            if _overlap(change, name):
                raise InputError(f"line {change.line}: this statement changes {name}; save the final values")

    def require_settled(self) -> None:
        """Raise if a name was not found, or if something passed over may be one of the codes."""
        for wanted in self._hints.names:
            if not any(_answers_to(name, wanted) for name in self.taken):
                there = listed(filter(None, self.seen))
                advice = f"the names here are: {there}" if there else "nothing here has a name, so drop --name"
                raise InputError(f"found no array of numbers named {wanted!r}; {advice}")
        for unread in self.passed:
            alike = unread.size in self.sizes or unread.name in self.taken
            if unread.refusal and (alike or not (self.sizes or self.spare)):
                raise InputError(unread.refusal)


def _in_words(unread: Unread) -> str:
    place = f"line {unread.line}" if unread.line else ""
    return (
        f"{unread.name} ({', '.join(filter(None, [place, unread.why]))})" if unread.name else f"{place} ({unread.why})"
    )


def selected(
    items: Iterable[Found], hints: Hints, notice: Callable[[str], None], may_be_empty: bool = False
) -> Iterator[Grid]:
    """The grids that hold codes. `notice` is told what was passed over."""
    selection, held = _Selection(hints), deque[Grid]()
    for found in items:
        if selection.takes(found) and isinstance(found, Grid):
            held.append(found)
            if len(held) > _HELD or (len(held) > 1 and not found.name):
                yield held.popleft()
    selection.require_settled()
    passed = sorted(selection.passed, key=lambda unread: unread.why == "no array")
    if not (selection.sizes or selection.spare or may_be_empty or (hints.may_be_empty and not passed)):
        only = f", only {listed(map(_in_words, passed))}" if passed else ""
        raise InputError(f"found no matrix{only}; write the codes out, such as a = [1 1 1 -1] or one ++-+ a line")
    if passed and (selection.sizes or may_be_empty):
        notice(f"took {listed(selection.taken) or 'the unnamed arrays'}; passed over {listed(map(_in_words, passed))}")
    yield from held or selection.spare
