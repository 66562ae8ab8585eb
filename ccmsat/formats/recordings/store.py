"""The samples of a recording, in a scratch file."""

import math
import weakref
from collections.abc import Iterable
from tempfile import SpooledTemporaryFile

import numpy as np

from ccmsat.errors import InputError, TooLargeError

BLOCK = 1 << 18
"""Samples that are read at once."""
MAX_RECORDED = 1 << 30
_MAX_CHANNELS = 1024
_IN_MEMORY = 1 << 24  # Bytes.


class Recording:
    """From blocks of samples, which go frame by frame; or with `by_channel`, one whole channel after the other."""

    name = "the recording"

    def __init__(self, blocks: Iterable[np.ndarray], channels: int, rate: float | None, by_channel: bool = False):
        if rate is not None and not 0 < rate < math.inf:
            raise InputError(f"the recording states the rate {rate:g}; mend it")
        if not 0 < channels <= _MAX_CHANNELS:
            raise InputError(f"a recording has 1 to {_MAX_CHANNELS} channels, not {channels}")
        self.channels, self.rate, self._by_channel, self.is_complex = channels, rate, by_channel, False
        self.doubts: list[str] = []
        """What the file itself shows to be wrong."""
        self._file, count = SpooledTemporaryFile(_IN_MEMORY), 0  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        for block in blocks:
            if count and np.iscomplexobj(block) and not self.is_complex:
                raise InputError("the samples begin as real numbers and go on as complex ones; write all alike")
            self.is_complex |= np.iscomplexobj(block)
            with np.errstate(all="ignore"):
                samples = np.ascontiguousarray(block, self._kind)
            if not np.isfinite(samples).all():
                raise InputError("the recording holds samples that are not finite")
            if (count := count + samples.size) > MAX_RECORDED:
                raise TooLargeError(f"the recording is past the limit of {MAX_RECORDED:,} samples in all; trim it")
            self._file.write(samples.tobytes())
        self.length = count // channels

    @classmethod
    def of(cls, array: np.ndarray, rate: float | None = None) -> "Recording":
        """From a vector, or from a matrix whose shorter side is the channels."""
        channels = channels_of(array.shape, array.dtype)
        frames = array.reshape(-1, 1) if channels == 1 else array if array.shape[1] == channels else array.T
        return cls((frames[start : start + BLOCK] for start in range(0, len(frames), BLOCK)), channels, rate)

    @property
    def _kind(self) -> np.dtype:
        return np.dtype(np.complex64 if self.is_complex else np.float32)

    def _run(self, start: int, count: int) -> np.ndarray:
        self._file.seek(start * self._kind.itemsize)
        return np.frombuffer(self._file.read(count * self._kind.itemsize), self._kind)

    def read(self, start: int, stop: int) -> np.ndarray:
        """Frames x channels, as far as the recording goes."""
        count = max(0, min(stop, self.length) - start)
        if self._by_channel:
            return np.column_stack([self._run(c * self.length + start, count) for c in range(self.channels)])
        return self._run(start * self.channels, count * self.channels).reshape(count, self.channels)


def channels_of(shape: tuple[int, ...], kind: np.dtype) -> int:
    """How many channels an array of samples has."""
    if kind.kind not in "iufc":
        raise InputError(f"the array holds {kind}, and a recording is plain numbers")
    if len(shape) not in (1, 2) or min(shape) < 0:
        raise InputError(f"an array of shape {shape} is no recording; give a vector, or samples x channels")
    return max(1, min(shape)) if len(shape) == 2 else 1
