"""The picture of a code set."""

import io
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ccmsat.algebra.correlation import autocorrelation
from ccmsat.design import metrics
from ccmsat.formats.write.figures import save_figure

_FLOOR_DB = -90
_MAX_CURVES = 16
_MAX_DELAY_CELLS = 512
_MAX_POINTS = 2048


def _draw_phases(figure: Figure, axes: Axes, values: np.ndarray) -> None:
    n, k = values.shape
    values = values[:: 1 + n // _MAX_POINTS]
    degrees = np.ma.masked_where(values == 0, np.round(np.degrees(np.angle(values)), 6) % 360)
    extent = (0.5, n + 0.5, k + 0.5, 0.5)
    image = axes.imshow(degrees.T, "twilight", vmin=0, vmax=360, aspect="auto", interpolation="nearest", extent=extent)
    figure.colorbar(image, ax=axes, ticks=range(0, 361, 90), label="degrees")
    axes.set(title="Phases", xlabel="position", ylabel="code")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _draw_curves(axes: Axes, x: np.ndarray, each: np.ndarray, total: np.ndarray) -> None:
    for c, curve in enumerate(each.T[:_MAX_CURVES], 1):
        axes.plot(x, curve, linewidth=1, alpha=0.8, label=f"code {c}" if each.shape[1] <= 6 else None)
    axes.plot(x, total, "k", linewidth=1.8, label="sum")


def _cells(n: int, most: int) -> np.ndarray:
    """Where the runs of shifts 0..N-1 start that share a pixel. Shift 0 has its own."""
    return np.append(0, np.arange(1, n, 1 + n // most))


def _draw_autocorrelations(axes: Axes, lobes: np.ndarray) -> None:
    cells = _cells(len(lobes), _MAX_POINTS)
    each, total = (np.maximum.reduceat(abs(part), cells) for part in (lobes[:, :_MAX_CURVES], lobes.sum(axis=1)))
    _draw_curves(axes, np.append(-cells[:0:-1], cells), np.vstack([each[:0:-1], each]), np.append(total[:0:-1], total))
    axes.set(title="Autocorrelations and their sum", xlabel="shift", ylabel="modulus")
    axes.legend(loc="upper right", fontsize="small")


def _draw_spectra(axes: Axes, values: np.ndarray) -> None:
    """Stacked, so that the codes are seen to fill each other's gaps."""
    count = max(512, min(8 * len(values), 2048))
    folded = np.pad(values, ((0, -len(values) % count), (0, 0))).reshape(-1, count, values.shape[1]).sum(axis=0)
    power = np.fft.fftshift(abs(np.fft.fft(folded, axis=0)) ** 2, axes=0)
    frequencies, total = np.arange(count) / count - 0.5, power.sum(axis=1)
    axes.stackplot(frequencies, power.T[:_MAX_CURVES], alpha=0.8)
    axes.plot(frequencies, total, "k", linewidth=1.8)
    axes.set(title="Power spectra, stacked", xlabel="cycles per chip", ylabel="power")
    axes.set(xlim=(-0.5, 0.5), ylim=(0, 1.1 * total.max() or 1))


def _surface(lobes: np.ndarray, thetas: np.ndarray) -> np.ndarray:
    """Long codes share a pixel between delays; each pixel shows the largest of them. The thetas are symmetric."""
    turns = np.exp(1j * np.outer(thetas, np.arange(lobes.shape[1]))).astype(np.complex64)
    scaled = (lobes.T / (lobes[0].real.sum() or 1)).astype(np.complex64)
    runs = np.split(scaled, _cells(len(lobes), _MAX_DELAY_CELLS)[1:], axis=1)
    later = np.stack([abs(turns @ run).max(axis=1) for run in runs], axis=1)
    return np.hstack([later[::-1, :0:-1], later])


def _draw_delay_doppler(figure: Figure, axes: Axes, lobes: np.ndarray) -> None:
    n, surface = len(lobes), _surface(lobes, np.linspace(-np.pi, np.pi, 201))
    levels = np.maximum(metrics.decibels(surface), _FLOOR_DB)
    extent = (0.5 - n, n - 0.5, -np.pi, np.pi)
    image = axes.imshow(
        levels, "magma", vmin=_FLOOR_DB, vmax=0, aspect="auto", interpolation="nearest", origin="lower", extent=extent
    )
    figure.colorbar(image, ax=axes, label="dB")
    axes.set(title="Delay-Doppler surface", xlabel="delay", ylabel="Doppler, radians per pulse")


class _Picture(Figure):
    """A figure that a notebook shows even where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        self.savefig(file := io.BytesIO(), format="png", dpi=80)
        return file.getvalue()


def draw_set(values: np.ndarray, title: str, path: Path | None) -> Figure:
    """Draw the phases, autocorrelations, spectra and delay-Doppler surface of N x K complex values."""
    figure = _Picture(figsize=(11, 6.8), layout="constrained")
    figure.suptitle(title, parse_math=False)
    (phases, correlations), (spectra, doppler) = figure.subplots(2, 2)
    _draw_phases(figure, phases, values)
    _draw_autocorrelations(correlations, lobes := autocorrelation(values))
    _draw_spectra(spectra, values)
    _draw_delay_doppler(figure, doppler, lobes)
    for axes in (phases, correlations, doppler):
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
    if path is not None:
        save_figure(figure, path)
    return figure
