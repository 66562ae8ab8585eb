"""Which kind of recording a file is, and the kinds that a library reads."""

import math
import re
import shutil
import tarfile
import tempfile
import warnings
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ccmsat.disk.textfile import encoding_of, open_input, peeked, text_lines
from ccmsat.errors import CcmError, InputError
from ccmsat.formats import matlab
from ccmsat.formats.files import blaming, source_name
from ccmsat.formats.names import format_named_by
from ccmsat.formats.read.parse.data import arrays
from ccmsat.formats.recordings.store import BLOCK, Recording, channels_of
from ccmsat.formats.recordings.tables import RATE_NAME, rate_of, read_table

_LOSSLESS = ("PCM", "FLOAT", "DOUBLE", "ALAC", "DWVW", "DPCM")


def _sound(stream: BinaryIO) -> Recording:
    import soundfile

    with tempfile.TemporaryFile() as copy:  # A pipe cannot seek, and the library must.
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        try:
            with soundfile.SoundFile(copy) as sound:
                blocks = (sound.read(BLOCK, "float32") for _ in range(0, sound.frames, BLOCK))
                recording, coding = Recording(blocks, sound.channels, sound.samplerate), sound.subtype
        except soundfile.LibsndfileError as error:
            raise InputError(f"no WAV, SigMF, .npy, .mat or CSV recording ({error.error_string.rstrip('.')})") from None
    if not coding.startswith(_LOSSLESS):
        recording.doubts.append(f"the coding {coding} does not keep the waveform; record as PCM or floats")
    return recording


def _require_one_recording(path: Path) -> None:
    if path.suffix.lower() in (".sigmf", ".gz") and tarfile.is_tarfile(path):
        with tarfile.open(path) as archive:
            names = [Path(name) for name in archive.getnames() if not Path(name).name.startswith("._")]
        if len(stems := [name.stem for name in names if name.suffix == ".sigmf-meta"]) > 1:
            raise InputError(
                f"the archive holds {len(stems)} recordings ({', '.join(stems[:4])}); "
                "unpack it with tar, and name one .sigmf-meta, or one for each code"
            )


def _breaks_between(captures: list[dict[str, Any]]) -> list[str]:
    """Where the captures say that the samples do not follow one another."""
    doubts = []
    for before, after in pairwise(captures):
        at = after["core:sample_start"]
        if after.get("core:header_bytes"):
            raise InputError(f"the capture at sample {at:,} has header bytes among the samples; save it without them")
        indices = [capture.get("core:global_index", capture["core:sample_start"]) for capture in (before, after)]
        lost = indices[1] - indices[0] - (at - before["core:sample_start"])
        if lost and "core:global_index" in after:
            what = f"{lost:,} samples were lost" if lost > 0 else f"the time goes back by {-lost:,} samples"
            doubts.append(f"{what} before sample {at:,}, by a jump in core:global_index")
        if len({capture["core:frequency"] for capture in (before, after) if "core:frequency" in capture}) > 1:
            doubts.append(f"the receiver was tuned to another frequency at sample {at:,}")
    return doubts[:3]


def _sigmf(path: Path) -> Recording:
    import sigmf

    try:
        _require_one_recording(path)
        with warnings.catch_warnings(action="ignore"):
            file = sigmf.sigmffile.fromfile(str(path))
            channels, rate = file.get_global_field("core:num_channels", 1), file.get_global_field("core:sample_rate")
            total = file.sample_count
            spans = ((start, min(BLOCK, total - start)) for start in range(0, total, BLOCK))
            # Without a data file, some releases know neither the length nor where a block starts.
            blocks = (file.read_samples(*span) for span in (spans if file.data_file else [(0, -1)]))
            recording = Recording(blocks, channels, None if rate is None else float(rate))
        recording.doubts += _breaks_between(file.get_captures())
    except (CcmError, MemoryError):
        raise
    except Exception as error:  # The library passes on whatever its JSON, tar and array readers raise.
        raise InputError(f"no whole SigMF recording ({type(error).__name__}: {str(error)[:200]})") from None
    return recording


def _npy(stream: BinaryIO) -> Recording:
    stream.read(len(arrays.MAGIC))
    header = arrays.read_header(stream)
    channels, total = channels_of(header.shape, header.dtype), math.prod(header.shape)
    blocks = (arrays.read_values(stream, header, (min(BLOCK, total - start),)) for start in range(0, total, BLOCK))
    recording = Recording(blocks, channels, None, by_channel=(header.shape[-1] == channels) == header.fortran)
    if stream.read(1):
        raise InputError("more follows the first array; save one recording in a file")
    return recording


def _mat(stream: BinaryIO) -> Recording:
    """The one array that is no vector of times, with the rate in a number such as Fs, or by those times."""
    variables = {
        name: value
        for name, value in matlab.variables_of(arrays.read_archive(stream).getvalue())
        if type(value) is np.ndarray and value.dtype.kind in "iufc"
    }
    rates = {
        float(v.item().real) for name, v in variables.items() if v.size == 1 and re.fullmatch(RATE_NAME, name.lower())
    }
    by_times = {name: rate_of(value.ravel()) for name, value in variables.items() if value.size > 1}
    names = [name for name, rate in by_times.items() if not rate]
    rates = rates or {rate for rate in by_times.values() if rate and rate != 1}
    if len(names) != 1 or len(rates) > 1:
        held = ", ".join(list(variables)[:8]) or "no plain array"
        raise InputError(
            f"expected one array of samples, and this holds {held}; save it as in save('take.mat', 'y', 'Fs')"
        )
    return Recording.of(variables[names[0]], rates.pop() if rates else None)


def _by_content(stream: BinaryIO) -> Recording:
    start, stream = peeked(stream)
    if start.startswith(arrays.MAGIC):
        return _npy(stream)
    if matlab.is_mat(start):
        return _mat(stream)
    if re.search("[\0-\b]", start.decode(encoding_of(start), "ignore")) or start.startswith((b"RIFF", b"RF64")):
        return _sound(stream)
    return read_table(text_lines(stream, encoding_of(start)))


def read_recording(path: Path) -> Recording:
    """The samples of a file, which is SigMF if its name says so."""
    with open_input(path) as stream, blaming(source_name(path)):
        recording = _sigmf(path) if format_named_by(path.name) == "sigmf" else _by_content(stream)
    recording.name = source_name(path)
    return recording
