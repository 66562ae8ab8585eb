"""Recordings: sound files through soundfile, and SigMF through sigmf."""

import io
import math
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ccmsat.disk.textfile import open_input, peeked
from ccmsat.errors import CcmError, InputError, TooLargeError
from ccmsat.formats.names import MAX_SAMPLES, format_named_by

_MAX_BYTES = 9 * MAX_SAMPLES  # Eight a sample, and room for headers.


class Recording(NamedTuple):
    """Full scale is 1."""

    samples: np.ndarray
    """Samples x channels, real or complex."""
    rate: float | None
    """Samples a second, if the file says."""


def _require_short(samples: int) -> None:
    if samples > MAX_SAMPLES:
        raise TooLargeError(f"the recording is past the limit of {MAX_SAMPLES:,} samples, over all channels; trim it")


def _sound(path: Path) -> Recording:
    import soundfile

    with open_input(path) as stream:
        data = peeked(stream)[1].read(_MAX_BYTES + 1)  # A pipe cannot seek, and the library must.
    if len(data) > _MAX_BYTES:
        raise TooLargeError(f"the recording is past the limit of {_MAX_BYTES:,} bytes; trim it")
    try:
        with soundfile.SoundFile(io.BytesIO(data)) as sound:
            _require_short(sound.frames * sound.channels)
            return Recording(sound.read(dtype="float32", always_2d=True), sound.samplerate)
    except soundfile.LibsndfileError as error:
        raise InputError(f"no WAV or SigMF recording ({error.error_string.rstrip('.')})") from None


def _sigmf(path: Path) -> Recording:
    import sigmf

    with open_input(path), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            file = sigmf.sigmffile.fromfile(str(path))
            channels, rate = file.get_global_field("core:num_channels", 1), file.get_global_field("core:sample_rate")
            _require_short(file.sample_count * channels)
            return Recording(file.read_samples().reshape(-1, channels), None if rate is None else float(rate))
        except (CcmError, MemoryError):
            raise
        except Exception as error:  # The library passes on whatever its JSON, tar and array readers raise.
            raise InputError(f"no whole SigMF recording ({type(error).__name__}: {str(error)[:200]})") from None


def read_recording(path: Path) -> Recording:
    """The samples of a file, which is SigMF if its name says so."""
    recording = (_sigmf if format_named_by(path.name) == "sigmf" else _sound)(path)
    if not np.isfinite(recording.samples).all():
        raise InputError("the recording holds samples that are not finite")
    if recording.rate is not None and not 0 < recording.rate < math.inf:
        raise InputError(f"the recording states the rate {recording.rate:g}; mend it")
    return recording
