"""`plot` and `compress`. They load Matplotlib and SciPy only when they are called."""

from __future__ import annotations

import logging
import os
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ccmsat.algebra.correlation import entries, is_ccm
from ccmsat.algebra.matrix import Matrix
from ccmsat.algebra.size import whole_number
from ccmsat.checks.crosscheck import several
from ccmsat.checks.verdict import fault_of
from ccmsat.disk.textfile import as_path
from ccmsat.errors import InputError
from ccmsat.formats.files import PathLike
from ccmsat.formats.read.interpret import Reading
from ccmsat.formats.recordings import Recording, read_recording
from ccmsat.formats.write.responses import Response
from ccmsat.formats.write.style import Style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TOLERANCE = 1e-6


def _checked(codes: Matrix | Reading | ArrayLike) -> tuple[np.ndarray, bool]:
    """The values, and whether they are complementary. If not, that is logged."""
    if isinstance(codes, Reading):
        values, fault = entries(codes.content), fault_of(codes)
    else:
        values = entries(codes)
        fault = None if is_ccm(values, _TOLERANCE * values.size) else "the codes, as columns, are not a CCM"
    if fault:
        logging.getLogger("ccmsat").warning("%s", fault)
    return values, not fault


def plot(codes: Matrix | Reading | ArrayLike, path: PathLike | None = None) -> Figure:
    """Draw the phases, sidelobes, spectra and delay-Doppler surface of a set.

    Args:
        codes: A `Matrix`, a `Reading`, or an N x K table of numbers.
        path: A PNG, SVG or PDF file to draw into as well.

    Returns:
        The Matplotlib figure.

    Raises:
        InputError: If the codes are no table of numbers, or the file has another ending.
    """
    from ccmsat.design.picture import draw_set

    values, is_complementary = _checked(codes)
    kind = f"{codes.p}-phase " if isinstance(codes, Matrix) else f"{codes.kind} " if isinstance(codes, Reading) else ""
    title = f"{kind}{len(values)} x {values.shape[1]}: {'' if is_complementary else 'not '}complementary"
    return draw_set(values, title, None if path is None else as_path(path))


def _recordings(given: Any, rate: float | None) -> list[Recording]:
    """A list of files or of arrays is one for each code. A list of numbers is one recording."""
    is_several = isinstance(given, list | tuple) and all(isinstance(x, str | os.PathLike | np.ndarray) for x in given)
    recordings = []
    for one in given if is_several else [given]:
        if isinstance(one, str | os.PathLike):
            recordings.append(read_recording(as_path(one)))
            if rate is not None and recordings[-1].rate not in (None, rate):
                raise InputError(f"{one} states the rate {recordings[-1].rate:g}, not {rate:g}")
            recordings[-1].rate = rate or recordings[-1].rate
            continue
        try:
            recordings.append(Recording.of(np.asarray(one), rate))
        except InputError:
            raise
        except ValueError:
            raise InputError("the channels of a recording must be equally long") from None
    return recordings


def compress(
    codes: Matrix | Reading | ArrayLike,
    recording: ArrayLike | PathLike | Sequence[np.ndarray | PathLike],
    *,
    samples_per_chip: int | None = None,
    rate: float | None = None,
    gap: int | None = None,
    carrier: float | None = None,
    channels: int | Sequence[int] | None = None,
    start: int | None = None,
    recording_rate: float | None = None,
) -> Response:
    """Turn a recording of a set's waveform into an impulse response, and check it against the recording.

    Args:
        codes: A `Matrix`, a `Reading`, or an N x K table of numbers.
        recording: A vector, an array of samples x channels, or a file; or a list with one of those for each code.
        samples_per_chip: Of the waveform; by default 1.
        rate: The waveform's samples a second; by default 48000.
        gap: The chips of silence after each code; by default N.
        carrier: The waveform's carrier, in hertz.
        channels: Use only these, counting from 1.
        start: The sample at which the response starts; by default a little before the first echo.
        recording_rate: The recording's samples a second, where it states none; by default the waveform's.

    Returns:
        A `Response`. Its `warnings`, which are logged too, name any damage.

    Raises:
        InputError: If the recording is unreadable or too short, or an option is not valid.

    >>> response = compress([[1, 1], [1, -1]], [0, 0.5, 0.5, 0, 0, 0.5, -0.5, 0, 0])
    >>> response.start, np.asarray(response).round(6).tolist()
    (1, [0.5, 0.0])
    """
    from ccmsat.design.receiver.compression import Receiver

    if recording_rate is not None and not (isinstance(recording_rate, Real) and recording_rate > 0):
        raise InputError(f"the recording's rate must be above 0, not {recording_rate!r}")
    style, values = Style(None, samples_per_chip, rate, gap, carrier), _checked(codes)[0]
    chosen = None if channels is None else several("a channel", channels)
    receiver = Receiver(values, style, _recordings(recording, recording_rate), chosen)
    return receiver.compress(None if start is None else whole_number("the start", start, 0))
