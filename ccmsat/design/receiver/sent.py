"""What was sent, and the correlation with it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import fft, signal

from ccmsat.design.receiver.arrays import energy, interpolated
from ccmsat.errors import InputError
from ccmsat.formats.write.style import Style
from ccmsat.formats.write.waveforms import on_carrier, pulses_of

_LEAD = 8  # The window opens this fraction of a gap early.


@dataclass(frozen=True)
class Sent:
    """One play. All lengths are in samples."""

    pulses: np.ndarray
    """K x the length of a pulse, complex, on the carrier if there is one."""
    starts: np.ndarray
    """Where each pulse starts."""
    chip: int
    gap: int
    rate: float
    carrier: float
    is_real: bool
    """Whether the recording is real. Then only the real part of the pulses was sent."""
    drift: float = 0.0
    """The play lasts 1 + drift times as long as it should."""

    @classmethod
    def of(cls, codes: np.ndarray, style: Style, is_real: bool) -> "Sent":
        """The waveform that N x K `codes` give in a `style`."""
        style.require_low_carrier()
        if not codes.any():
            raise InputError("every entry of the codes is 0")
        chip, rate, carrier = style.samples_per_chip or 1, style.samples_a_second, style.carrier or 0.0
        periods = on_carrier(pulses_of(codes, style), carrier, rate)
        starts, gap = periods.shape[1] * np.arange(len(periods)), style.gap_after(len(codes)) * chip
        return cls(periods[:, : len(codes) * chip], starts, chip, gap, rate, carrier, is_real)

    def alone(self, code: int) -> "Sent":
        """The play of just one code."""
        return replace(self, pulses=self.pulses[code : code + 1], starts=np.zeros(1, int))

    @property
    def pulse(self) -> int:
        """The length of a pulse."""
        return self.pulses.shape[1]

    @property
    def span(self) -> int:
        """From the first pulse's first sample to the last pulse's last."""
        return len(self.waveform)

    @property
    def lead(self) -> int:
        """How long before the first echo the window opens."""
        return self.gap // _LEAD

    @property
    def window(self) -> int:
        """How long after it the window closes."""
        return max(self.gap, self.chip)

    @cached_property
    def waveform(self) -> np.ndarray:
        """All pulses, with the silence between them."""
        whole = np.zeros(self.starts.max() + self.pulse, complex)
        for start, pulse in zip(self.starts, self.pulses, strict=True):
            whole[start : start + self.pulse] += pulse
        whole = interpolated(whole, 0, round(len(whole) * (1 + self.drift)), 1 / (1 + self.drift))
        return whole.real if self.is_real else whole

    @cached_property
    def template(self) -> np.ndarray:
        """What a recording is correlated with. On a carrier it is the analytic signal, which gives the envelope too."""
        sent = template = self.waveform
        if self.carrier and self.is_real:
            template = signal.hilbert(sent, fft.next_fast_len(len(sent) + self.gap))[: len(sent)]
        return template / (energy(sent) or 1)

    def correlation(self, samples: np.ndarray) -> np.ndarray:
        """Rows x signals, as the samples are. An echo that is g times the waveform gives the peak g where it starts."""
        return signal.oaconvolve(samples, self.template[::-1, None].conj(), axes=0)[self.span - 1 :]

    def in_band(self, samples: np.ndarray) -> np.ndarray:
        """One signal, filtered by the shape of a chip. What that removes cannot reach the response."""
        shape = on_carrier(np.ones((1, self.chip)), self.carrier, self.rate)[0] / self.chip
        return signal.oaconvolve(samples, shape.real if self.is_real else shape, "same")
