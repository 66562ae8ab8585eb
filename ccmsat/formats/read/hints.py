"""What the user says about a file. It wins over every guess."""

from dataclasses import dataclass, field

from ccmsat.algebra.size import least_zero, phase_count
from ccmsat.errors import InputError, require_choice


@dataclass(frozen=True)
class Hints:
    """None leaves a point to the reader."""

    p: int | None = None
    codes_in: str | None = None
    entries: str | None = None
    tolerance: float | None = None
    names: tuple[str, ...] = ()
    join: bool = False
    pad: bool = False
    header: bool | None = None
    ternary: bool = False
    """Whether the caller wants ternary matrices, so that a table of 0 and 1 is not in doubt."""
    shape: tuple[int | None, int | None] = field(default=(None, None), compare=False)
    """The N and K that the caller expects, as far as it knows them. They may tell rows from columns."""
    may_be_empty: bool = field(default=False, compare=False)
    """Whether a file that holds nothing at all is a list of no matrices, and no error."""

    def __post_init__(self) -> None:
        if self.p is not None:
            phase_count(self.p)
        require_choice("place of the codes", self.codes_in or "rows", ("rows", "columns"))
        require_choice("meaning of the entries", self.entries or "values", ("values", "exponents", "hex"))
        if self.tolerance is not None and least_zero("the tolerance", self.tolerance) >= 0.5:
            raise InputError(f"the tolerance must be at least 0 and below 0.5, not {self.tolerance}")
        given = self.names if isinstance(self.names, list | tuple | set) else [self.names]
        if not all(isinstance(text, str) for text in given):
            raise InputError(f"names must be strings, not {self.names!r:.60}")
        names = (name.strip() for text in given for name in ([text] if "(" in text else text.split(",")))
        object.__setattr__(self, "names", tuple(filter(None, names)))
