"""Pulse compression: from a recording of a set's waveform to the impulse response of what it passed through.

Each pulse is correlated with its own code, and the results are added. The sidelobes cancel to within one gap of an
echo. Farther off, a code meets the neighbouring pulse. So the response is one window around the first echo.
"""

import logging
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from scipy import fft, signal

from ccmsat.errors import InputError
from ccmsat.formats.names import MAX_SAMPLES
from ccmsat.formats.read.recordings import Recording
from ccmsat.formats.write.responses import Response
from ccmsat.formats.write.style import Style
from ccmsat.formats.write.waveforms import on_carrier, pulses_of
from ccmsat.words import counted

_log = logging.getLogger("ccmsat")
_MAX_RESAMPLING = 1000  # Of both terms of the ratio of two rates.
_FIRST_ECHO = 0.25  # Of the strongest. An earlier echo of this size opens the window.
_CLEAR = 8  # Times the median. Noise alone seldom reaches this.
_LEAD = 8  # The window opens this fraction of a gap early.


def _channels(samples: np.ndarray, chosen: Sequence[int] | None, needs_iq: bool) -> tuple[np.ndarray, list[str]]:
    """Samples x signals, and their names. Complex codes at baseband take real channels in twos, as I and Q."""
    count = samples.shape[1]
    numbers = list(chosen or range(1, count + 1))
    if not all(1 <= number <= count for number in numbers):
        raise InputError(f"the recording has {counted(count, 'channel')}, counted from 1; choose among them")
    picked = samples[:, np.array(numbers) - 1]
    if np.iscomplexobj(samples) or not needs_iq:
        return picked, list(map(str, numbers))
    if len(numbers) % 2:
        raise InputError(
            f"complex codes at baseband need two channels, I and Q, not {len(numbers)}; "
            "name them as in --channel 1,2, or give the --carrier"
        )
    return picked[:, ::2] + 1j * picked[:, 1::2], [f"{i}+{q}" for i, q in zip(numbers[::2], numbers[1::2], strict=True)]


def _at_rate(samples: np.ndarray, recorded: float, rate: float) -> np.ndarray:
    if recorded == rate:
        return samples
    ratio, advice = (
        Fraction(rate) / Fraction(recorded),
        f"if the waveform was made at {recorded:.12g} Hz, add that --rate",
    )
    if max(ratio.as_integer_ratio()) > _MAX_RESAMPLING or samples.size * ratio > MAX_SAMPLES:
        raise InputError(f"cannot resample the recording to the waveform's {rate:.12g} Hz; {advice}")
    _log.warning("resampled the recording to the waveform's %.12g Hz; %s", rate, advice)
    return signal.resample_poly(samples, *ratio.as_integer_ratio()) if len(samples) else samples


class Receiver:
    """For the waveform that N x K `codes` give in a `style`."""

    def __init__(self, codes: np.ndarray, style: Style) -> None:
        self._style, self._rate, self._chip = style, style.samples_a_second, style.samples_per_chip or 1
        self._pulses, self._gap = pulses_of(codes, style), style.gap_after(len(codes)) * self._chip
        self._span = self._pulses.size - self._gap
        """From the first pulse's first sample to the last pulse's last."""
        self._needs_iq = bool(codes.imag.any()) and not style.carrier
        style.require_low_carrier()
        if not codes.any():
            raise InputError("every entry of the codes is 0")

    def _waveform(self) -> np.ndarray:
        """The whole waveform, complex. Correlating with it correlates each pulse with its code, and adds them."""
        carrier = self._style.carrier
        pulses = on_carrier(self._pulses, carrier, self._rate) if carrier else self._pulses
        whole = pulses.ravel()[: self._span]
        return whole.astype(np.complex64) if whole.imag.any() else whole.real.astype(np.float32)

    def _correlation(self, samples: np.ndarray) -> np.ndarray:
        """Row r is for a first pulse at sample r + 1 - span. An echo that is g times the waveform gives the peak g.

        On a carrier the real part was sent. Its analytic signal gives the envelope too.
        """
        sent = template = self._waveform()
        if self._style.carrier and not np.iscomplexobj(samples):
            sent = sent.real
            template = signal.hilbert(sent, fft.next_fast_len(len(sent) + self._gap))[: len(sent)]
        energy = float(np.square(abs(sent), dtype=float).sum())
        return signal.oaconvolve(samples, template[::-1, None].conj() / energy, axes=0)

    def _require_whole(self, length: int, first: int) -> None:
        if length < (needed := first + self._span):
            start = f", as they start at sample {first:,}" if first else ", and more if they start late"
            raise InputError(
                f"the recording is too short: it has {length:,} samples at {self._rate:.12g} Hz, "
                f"and the pulses need {needed:,} ({needed / self._rate:.4g} s){start}"
            )

    def _first_echo(self, strength: np.ndarray, length: int) -> int:
        """The sample at which the first strong echo starts. `strength` has the correlation's rows."""
        peak = int(strength.argmax())
        if not strength[peak]:
            raise InputError("the recording is silent")
        whole = strength[self._span - 1 : length]
        noise = _CLEAR * np.median(whole) if len(whole) > _CLEAR * self._chip else 0
        if strength[peak] < noise:
            _log.warning("no echo stands out from the noise; are these the codes and options that made the waveform?")
        elif peak + 1 - self._span <= -self._chip:
            raise InputError(
                f"the recording starts {self._span - 1 - peak:,} samples after the first pulse; record earlier"
            )
        else:
            self._require_whole(length, peak + 1 - self._span - (self._chip - 1))
        earliest = max(0, peak - self._gap // 2)
        strong = strength[earliest : peak + 1] >= min(strength[peak], max(_FIRST_ECHO * strength[peak], noise))
        return min(max(0, earliest + int(strong.argmax()) + 1 - self._span), length - self._span)

    def compress(self, recording: Recording, channels: Sequence[int] | None, start: int | None) -> Response:
        """The response from sample `start` on, or else from a little before the first echo."""
        samples, names = _channels(recording.samples, channels, self._needs_iq)
        samples = _at_rate(samples, recording.rate or self._rate, self._rate)
        self._require_whole(len(samples), start or 0)
        correlation = self._correlation(samples)
        first = self._first_echo(abs(correlation).max(axis=1), len(samples)) if start is None else start
        opening = max(0, first - self._gap // _LEAD) if start is None else start
        closing = min(first + max(self._gap, self._chip), len(samples) - self._span + 1)
        values = correlation[self._span - 1 :][opening:closing]
        return Response(values, names, opening, self._rate, passband=bool(self._style.carrier))
