"""The options of the formats that have any. Nothing heavy is imported here."""

from dataclasses import dataclass
from numbers import Real

from ccmsat.errors import InputError, require_choice
from ccmsat.formats.names import MEMORIES, POLARITIES, WAVEFORMS

_APPLIES_TO = {
    "polarity": ("bits", *MEMORIES),
    "samples_per_chip": WAVEFORMS,
    "rate": WAVEFORMS,
    "gap": WAVEFORMS,
    "carrier": ("wav",),
}
_MAX_RATE = 1e12
_DEFAULT_RATE = 48_000


@dataclass(frozen=True)
class Style:
    """None stands for the default."""

    polarity: str | None = None
    """Which bit stands for +1; by default 0."""
    samples_per_chip: int | None = None
    rate: float | None = None
    """Samples a second."""
    gap: int | None = None
    """Chips of silence after each code; by default N."""
    carrier: float | None = None
    """In hertz, for a real passband signal."""

    def __post_init__(self) -> None:
        require_choice("polarity", self.polarity or POLARITIES[0], POLARITIES)
        for name, least in (("samples_per_chip", 1), ("gap", 0)):
            if (value := getattr(self, name)) is not None and not (hasattr(value, "__index__") and value >= least):
                raise InputError(
                    f"the {name.replace('_', ' ')} must be a whole number of at least {least}, not {value!r}"
                )
        for name in ("rate", "carrier"):
            if (value := getattr(self, name)) is not None and not (
                isinstance(value, Real) and 0 < float(value) <= _MAX_RATE
            ):
                raise InputError(f"the {name} must be above 0 and at most {_MAX_RATE:g} hertz, not {value!r}")

    @property
    def samples_a_second(self) -> float:
        """The rate, or its default."""
        return self.rate or _DEFAULT_RATE

    def gap_after(self, n: int) -> int:
        """The gap after a code of n chips."""
        return n if self.gap is None else self.gap

    def require_low_carrier(self) -> None:
        """Refuse a carrier that the samples cannot hold."""
        if self.carrier and 2 * self.carrier >= self.samples_a_second:
            raise InputError(f"the carrier must be below half the rate, {self.samples_a_second / 2:g} Hz")

    def require_fit(self, format_name: str) -> None:
        """Refuse an option that the format would ignore."""
        for name, formats in _APPLIES_TO.items():
            if getattr(self, name) is not None and format_name not in formats:
                raise InputError(
                    f"the option --{name.replace('_', '-')} is for the format {' or '.join(formats)}, not {format_name}"
                )
