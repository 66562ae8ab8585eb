"""An impulse response as CSV, WAV, .npy or a picture."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ccmsat.disk.output import open_output
from ccmsat.errors import InputError
from ccmsat.formats.names import RESPONSES

_FLOOR_DB = -100


@dataclass(frozen=True, repr=False)
class Response:
    """A window of an impulse response. `np.asarray` gives its values, as a vector if there is one signal."""

    values: np.ndarray
    """Samples x signals."""
    channels: list[str]
    """For each signal, the channel or the two channels of the recording that it comes from."""
    start: int
    """The sample of the recording that the first row stands for."""
    rate: float
    passband: bool
    """Whether the real part is the response on a carrier, and the modulus its envelope."""
    fit: float
    """The share of the recording's energy, in the time of the pulses, that the response predicts. The rest is noise
    unless there is a warning."""
    repeats: int
    """How many plays of the set were averaged."""
    warnings: tuple[str, ...]
    """Each reason to doubt the response."""

    @property
    def samples(self) -> np.ndarray:
        """For each row, the sample of the recording at which that echo's first pulse starts."""
        return self.start + np.arange(len(self.values))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.array(self.values[:, 0] if len(self.channels) == 1 else self.values, dtype, copy=copy)

    def __repr__(self) -> str:
        row, signal = np.unravel_index(abs(self.values).argmax(), self.values.shape)
        peak, at = abs(self.values[row, signal]), self.samples[row]
        return (
            f"the response covers samples {self.start} to {self.samples[-1]} at {self.rate:.12g} Hz; "
            f"the strongest echo is {peak:.4g} at sample {at} ({at / self.rate:.6g} s); fit {self.fit:.1%}"
            + f", on the average of {self.repeats} repeats"
            * (self.repeats > 1)
        )


def kind_of(path: Path | None, stated: str | None) -> str:
    """The kind of file that is stated, or else that the ending asks for."""
    if stated or path is None or not path.suffix:
        return stated or RESPONSES[0]
    if (kind := Path(path.name.lower().removesuffix(".gz")).suffix[1:]) not in RESPONSES:
        raise InputError(f"{path}: a response is written as .{', .'.join(RESPONSES)}; use such an ending, or --format")
    return kind


def _real_columns(values: np.ndarray) -> np.ndarray:
    """Complex signals as their real and imaginary parts, side by side."""
    return np.stack([values.real, values.imag], axis=2).reshape(len(values), -1) if np.iscomplexobj(values) else values


def _csv(response: Response, file: BinaryIO) -> None:
    parts = ("real", "imaginary") if np.iscomplexobj(response.values) else ("value",)
    several = len(response.channels) > 1
    names = [f"{part}_{channel}" if several else part for channel in response.channels for part in parts]
    table = np.column_stack([response.samples, response.samples / response.rate, _real_columns(response.values)])
    formats = ["%d", "%.12g", *["%.7g"] * len(names)]
    np.savetxt(file, table, formats, ",", header=",".join(["sample", "seconds", *names]), comments="")


def _wav(response: Response, file: BinaryIO) -> None:
    from scipy.io import wavfile

    columns = (response.values.real if response.passband else _real_columns(response.values)).astype(np.float32)
    if response.rate % 1 or response.rate * columns[0].nbytes >= 2**32:
        raise InputError(f"WAV cannot hold the rate {response.rate:g}; write .npy or CSV")
    wavfile.write(file, int(response.rate), columns)


def _picture(response: Response, file: BinaryIO, kind: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    linear, levels = figure.subplots(2, sharex=True)
    milliseconds, modulus = 1000 * response.samples / response.rate, abs(response.values)
    lines = linear.plot(milliseconds, modulus if np.iscomplexobj(response.values) else response.values)
    linear.legend(lines, [f"channel {name}" for name in response.channels], loc="upper right")
    linear.set(title="impulse response", ylabel="modulus" if np.iscomplexobj(response.values) else "value")
    levels.plot(milliseconds, 20 * np.log10(np.maximum(modulus / (modulus.max() or 1), 10 ** (_FLOOR_DB / 20))))
    levels.set(xlabel="milliseconds into the recording", ylabel="dB against the strongest echo")
    levels.grid(alpha=0.3)
    figure.savefig(file, format=kind, dpi=110)


def write_response(response: Response, kind: str, path: Path | None) -> None:
    """Write the file, whole or not at all."""
    held = io.BytesIO()  # The libraries seek, which a pipe cannot.
    if kind == "npy":
        np.save(held, np.asarray(response))
    elif kind in ("csv", "wav"):
        (_csv if kind == "csv" else _wav)(response, held)
    else:
        _picture(response, held, kind)
    with open_output(path) as output:
        if kind not in ("csv", "svg") and output.file.isatty():
            raise InputError(f"the format {kind} is binary; name a file with -o")
        output.file.write(held.getbuffer())
