"""A recording as the receiver needs it: the chosen channels, at the waveform's rate, a stretch at a time."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np
from scipy import signal

from ccmsat.design.receiver.arrays import cut
from ccmsat.errors import InputError
from ccmsat.formats.recordings import Recording
from ccmsat.words import counted

_MAX_RESAMPLING = 1000  # Of both terms of the ratio of two rates.
_FILTER_REACH = 12  # SciPy's filter reaches ten samples of the lower rate to each side.


class Signals:
    """Complex codes at baseband need `iq`: real channels then go in twos, as I and Q."""

    def __init__(
        self, recording: Recording, chosen: Sequence[int] | None, iq: bool, rate: float, warn: Callable[[str], None]
    ) -> None:
        self.recording, self._paired = recording, iq and not recording.is_complex
        self.is_real = not iq and not recording.is_complex
        numbers = list(chosen or range(1, recording.channels + 1))
        if not all(1 <= number <= recording.channels for number in numbers):
            raise InputError(
                f"the recording has {counted(recording.channels, 'channel')}, counted from 1; choose among them"
            )
        if self._paired and len(numbers) % 2:
            raise InputError(
                f"complex codes at baseband need two channels, I and Q, not {len(numbers)}; "
                "name them as in --channel 1,2, or give the --carrier"
            )
        self._columns, self.names = np.array(numbers) - 1, list(map(str, numbers))
        if self._paired:
            self.names = [f"{i}+{q}" for i, q in zip(numbers[::2], numbers[1::2], strict=True)]
        self._up, self._down = (Fraction(rate) / Fraction(recording.rate or rate)).as_integer_ratio()
        self.length = -(-recording.length * self._up // self._down)
        if self._up != self._down:
            advice = f"if the waveform was made at {recording.rate:.12g} Hz, add that --rate"
            if max(self._up, self._down) > _MAX_RESAMPLING:
                raise InputError(f"cannot resample the recording to the waveform's {rate:.12g} Hz; {advice}")
            warn(f"resampled the recording to the waveform's {rate:.12g} Hz; {advice}")

    def recorded(self, start: int, count: int) -> np.ndarray:
        """The recording's own samples of the chosen channels, in the time of a stretch."""
        low, high = (max(0, sample) * self._down // self._up for sample in (start, start + count))
        return self.recording.read(low, high)[:, self._columns]

    def stretch(self, start: int, count: int) -> np.ndarray:
        """`count` x signals, with zeros before and after the recording."""
        reach = 0 if self._up == self._down else _FILTER_REACH * max(self._up, self._down)
        low = max(0, start - reach) // self._up * self._up  # There both rates have a sample.
        samples = self.recorded(low, start + count + reach - low)
        samples = samples.astype(np.result_type(samples, float))
        if self._paired:
            samples = samples[:, ::2] + 1j * samples[:, 1::2]
        if reach and len(samples):
            samples = signal.resample_poly(samples, self._up, self._down)
        return cut(samples, start - low, count)
