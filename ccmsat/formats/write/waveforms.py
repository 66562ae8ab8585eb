"""A set as a sampled signal: its codes in order, each in rectangular chips and followed by a gap of silence."""

import hashlib
import io
import json
import logging
import math
import tarfile
import wave
from abc import abstractmethod
from itertools import count
from typing import BinaryIO

import numpy as np

from ccmsat.algebra.cyclotomic import roots
from ccmsat.errors import InputError, TooLargeError
from ccmsat.formats.names import MAX_SAMPLES, stem_of
from ccmsat.formats.write.base import Writer
from ccmsat.formats.write.style import Style
from ccmsat.words import counted

_FULL_SCALE = 32767
_MAX_WAV_RATE = (1 << 30) - 1  # The header holds the bytes a second in 32 bits.
_SIGMF_VERSION = "1.2.0"
_MAX_LEAK = 0.01  # -40 dB.
_ROUNDING = 1e-9


def _is_clean(turns: float, per_chip: int) -> bool:
    """Whether chips of so many samples go well on a carrier that makes so many turns a sample.

    A real signal has a mirror image at minus the carrier, and another as far above half the rate. A chip's main lobe,
    1 / per_chip to each side, must reach neither 0 nor half the rate. And the image must cancel over a chip, since its
    mean there leaks into the sidelobes.
    """
    leak = abs(math.sin(2 * math.pi * turns * per_chip) / (per_chip * math.sin(2 * math.pi * turns)))
    return per_chip * min(turns, 0.5 - turns) >= 1 - _ROUNDING and leak <= _MAX_LEAK


def _least_clean(turns: float, per_chip: int) -> int:
    """The fewest samples a chip, from `per_chip` on, that do. The leak vanishes at each half turn of the carrier."""
    start = max(per_chip, int(1 / min(turns, 0.5 - turns)))
    return next(samples for samples in count(start) if _is_clean(turns, samples))


def pulses_of(codes: np.ndarray, style: Style) -> np.ndarray:
    """K x samples at baseband, from N x K values. Each row is a code and its gap."""
    (n, k), per_chip = codes.shape, style.samples_per_chip or 1
    gap = style.gap_after(n)
    if k * (n + gap) * per_chip > MAX_SAMPLES:
        raise TooLargeError(f"the waveform is past the limit of {MAX_SAMPLES:,} samples; shorten the gap or the chips")
    return np.pad(codes.T.astype(np.complex64), ((0, 0), (0, gap))).repeat(per_chip, axis=1)


def on_carrier(pulses: np.ndarray, carrier: float, rate: float) -> np.ndarray:
    """The pulses times a complex carrier, which starts anew with each."""
    return pulses * np.exp(2j * np.pi * carrier / rate * np.arange(pulses.shape[1]))


class _WaveformWriter(Writer):
    def __init__(self, file: BinaryIO, style: Style) -> None:
        super().__init__(file)
        self._style, self._rate, self._per_chip = style, style.samples_a_second, style.samples_per_chip or 1
        self._values: np.ndarray | None = None

    def _write_roots(self, exponents: np.ndarray, p: int) -> None:
        for matrix in exponents:
            self._write_values(roots(p)[matrix])

    def _write_values(self, values: np.ndarray) -> None:
        if self._values is not None:
            raise InputError("a waveform holds one set; write several as .npz, and convert each with --index")
        self._values = values

    @abstractmethod
    def _write_pulses(self, pulses: np.ndarray, chips: int) -> None:
        """Write K x samples, where each row is a code of so many chips and its gap."""

    def finish(self) -> None:
        if self._values is None:
            raise InputError("there is no set to make a waveform of")
        self._write_pulses(pulses_of(self._values, self._style), len(self._values))
        super().finish()


class WavWriter(_WaveformWriter):
    """16-bit PCM: one channel for real codes or a carrier, else I and Q. The carrier starts anew with each code."""

    def __init__(self, file: BinaryIO, style: Style) -> None:
        super().__init__(file, style)
        if self._rate % 1 or self._rate > _MAX_WAV_RATE:
            raise InputError(f"WAV needs a whole rate of at most {_MAX_WAV_RATE:,}; choose sigmf for others")
        style.require_low_carrier()
        if style.carrier and min(style.carrier, self._rate / 2 - style.carrier) * MAX_SAMPLES < self._rate:
            raise InputError(
                f"no waveform is long enough to tell a carrier of {style.carrier:g} Hz from 0 or half the rate"
            )
        if style.carrier and not _is_clean(style.carrier / self._rate, self._per_chip):
            logging.getLogger("ccmsat").warning(
                "with %s a chip, a carrier of %g Hz is aliased, and the sidelobes will not cancel; "
                "--samples-per-chip %d would serve",
                counted(self._per_chip, "sample"),
                style.carrier,
                _least_clean(style.carrier / self._rate, self._per_chip),
            )

    def _write_pulses(self, pulses: np.ndarray, chips: int) -> None:
        if self._style.carrier:
            pulses = on_carrier(pulses, self._style.carrier, self._rate).real
        channels = [pulses.real, pulses.imag] if pulses.imag.any() else [pulses.real]
        samples = np.rint(np.stack(channels, axis=2) * (_FULL_SCALE / max(1, abs(pulses).max()))).astype("<i2")
        with wave.open(held := io.BytesIO(), "wb") as sound:
            sound.setparams((len(channels), samples.itemsize, int(self._rate), pulses.size, "NONE", ""))
            sound.writeframes(samples.tobytes())
        self._file.write(held.getbuffer())


class SigmfWriter(_WaveformWriter):
    """Complex 32-bit floats and an annotation for each code: an archive, or with `meta`, the data file alone."""

    def __init__(self, file: BinaryIO, style: Style, file_name: str, meta: BinaryIO | None = None) -> None:
        super().__init__(file, style)
        self._stem, self._meta = stem_of(file_name) or "ccm", meta

    def _metadata(self, data: bytes, pulses: np.ndarray, chips: int) -> bytes:
        pulse_count, period = pulses.shape
        overall = {
            "core:datatype": "cf32_le",
            "core:version": _SIGMF_VERSION,
            "core:sample_rate": self._rate,
            "core:sha512": hashlib.sha512(data).hexdigest(),
            "core:recorder": "ccmsat",
            "core:description": f"{pulse_count} codes of {chips} chips, {self._per_chip} samples a chip, "
            f"a code every {period} samples",
        }
        codes = [
            {
                "core:sample_start": c * period,
                "core:sample_count": chips * self._per_chip,
                "core:label": f"code {c + 1}",
            }
            for c in range(pulse_count)
        ]
        return json.dumps(
            {"global": overall, "captures": [{"core:sample_start": 0}], "annotations": codes}, indent=1
        ).encode()

    def _write_pulses(self, pulses: np.ndarray, chips: int) -> None:
        data = pulses.astype("<c8").tobytes()
        meta = self._metadata(data, pulses, chips)
        if self._meta:
            self._file.write(data)
            self._meta.write(meta)
            return
        with tarfile.open(fileobj=self._file, mode="w|", format=tarfile.PAX_FORMAT) as archive:
            for ending, contents in (("meta", meta), ("data", data)):
                member = tarfile.TarInfo(f"{self._stem}/{self._stem}.sigmf-{ending}")
                member.size = len(contents)
                archive.addfile(member, io.BytesIO(contents))
