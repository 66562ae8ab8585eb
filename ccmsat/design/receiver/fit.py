"""How well a response predicts the recording.

The echoes within the window are fitted by least squares. Each code must then be predicted by the same echoes, and so
what is *left* should be noise. Three tests ask whether it is. Each needs an effect that chance does not explain, and
that is large enough to matter.
"""

from functools import cached_property

import numpy as np
from scipy import fft, special
from scipy.sparse.linalg import LinearOperator, cg

from ccmsat.design.receiver.arrays import cut, energy
from ccmsat.design.receiver.sent import Sent

MATTERS = 0.02**2
"""A share of the echoes' energy. Less than that cannot move the response by more than 2 % of its size."""
_CHANCE = 1e-7
_SAFETY = 2  # On every bound for noise, whose level is itself an estimate.
_MOST_RINGING = 16  # Samples by which a filter may spread an echo past the window.
_PARTS = 4  # Of a pulse, in each of which the gain and the timing are tested.
_BLOCKS = 16  # Of a pulse, in each of which the power is tested.
_LEAST_BLOCK = 4  # Chips.
_STEPS, _PRECISION, _DAMPING = 40, 1e-4, 1e-3  # For the conjugate gradients.


def _by_chance(freedom: float, chance: float = _CHANCE) -> float:
    """How many times its mean the power of noise exceeds with this chance, given its degrees of freedom."""
    return float(special.chdtri(max(1.0, freedom), chance)) / max(1.0, freedom)


def _predicted(samples: np.ndarray, used: np.ndarray, waveform: np.ndarray, delays: np.ndarray) -> np.ndarray:
    """The sum of the waveform at some delays that comes closest to the used samples."""
    rows = max(len(samples), delays[-1] + len(waveform)) - delays[0]  # So many hold every echo, and none wraps round.
    size, kind = fft.next_fast_len(rows, real=True), waveform.dtype
    forth, back = (fft.fft, fft.ifft) if np.iscomplexobj(waveform) else (fft.rfft, fft.irfft)
    spectrum = forth(waveform, size)
    power = abs(spectrum) ** 2

    def spread(gains: np.ndarray, factor: np.ndarray) -> np.ndarray:
        echoes = np.zeros(size, kind)
        echoes[delays] = gains
        return back(forth(echoes) * factor, size)

    def gathered(values: np.ndarray) -> np.ndarray:
        return back(forth(values[: len(samples)] * used, size) * spectrum.conj(), size)[delays]

    shape, inverse = (len(delays), len(delays)), 1 / (power + _DAMPING * (power.max() or 1))
    normal = LinearOperator(shape, lambda gains: gathered(spread(gains, spectrum)), dtype=kind)
    nearly_inverse = LinearOperator(shape, lambda gains: spread(gains, inverse)[delays], dtype=kind)
    gains, _ = cg(normal, gathered(samples), rtol=_PRECISION, maxiter=_STEPS, M=nearly_inverse)
    return spread(gains, spectrum)[: len(samples)]


class Fit:
    """Of one signal of a take, with the first echo at the row `first`.

    Its own rows are those that the window depends on, and begin at the take's row `start`. `ignored` marks some of
    them that need not be predicted. `stray` are some of them, at which further echoes may start.
    """

    def __init__(
        self,
        signal: np.ndarray,
        heard: np.ndarray,
        sent: Sent,
        first: int,
        ignored: np.ndarray | None = None,
        stray: range = range(0),
    ) -> None:
        self.signal, self.heard, self.sent, self.first, self.start = signal, heard, sent, first, first - sent.lead
        rows = sent.lead + sent.span + sent.window - 1
        self.samples, self.used = cut(signal, self.start, rows), cut(heard, self.start, rows)
        if ignored is not None:
            self.used &= ~ignored
        ringing = min(_MOST_RINGING, sent.span // _BLOCKS) + sent.chip
        delays = np.arange(-ringing, sent.lead + sent.window + ringing)
        delays = np.union1d(delays, np.arange(max(-sent.span, stray.start), min(rows, stray.stop)))
        self.prediction = _predicted(self.samples, self.used, sent.waveform, delays)
        self.left = (self.samples - self.prediction) * self.used
        self._count = max(1, int(self.used.sum()))
        self._freedom = max(self._count - len(delays), self._count / _BLOCKS)
        self._left, self._echoes = sent.in_band(self.left), sent.in_band(self.prediction * self.used)
        self._matters = MATTERS * energy(self._echoes)
        self.power = energy(self._left) / self._freedom
        """Of what is left within the band, allowing for the noise that the fit has absorbed."""
        self._block = max(_LEAST_BLOCK * sent.chip, sent.pulse // _BLOCKS)

    @property
    def unexplained(self) -> float:
        """The energy that is left, allowing for the same."""
        return min(energy(self.samples * self.used), energy(self.left) * self._count / self._freedom)

    def _density(self, left: np.ndarray, shape: np.ndarray) -> float:
        """The energy that noise like `left` puts, on average, into one direction with the spectrum of `shape`."""
        weights = abs(fft.fft(shape, len(left))) ** 2
        return float(abs(fft.fft(left)) ** 2 @ weights / (weights.sum() or 1)) / self._freedom

    @cached_property
    def response_noise(self) -> float:
        """The power that noise has in the response."""
        return self._density(self.left, self.sent.template) * energy(self.sent.template)

    @cached_property
    def _memory(self) -> float:
        """How many samples of what is left make one degree of freedom."""
        spectrum = abs(fft.fft(self._left)) ** 2
        return max(self.sent.chip / 2, float(np.mean(spectrum**2) / (2 * spectrum.mean() ** 2 or 1)))

    @property
    def _around(self) -> np.ndarray:
        """The take's rows outside these. Zeros that an editor has added are left out, unless these rows have such."""
        has_silence = np.count_nonzero(self.used & (self.samples == 0)) > self._count / _PARTS
        around = self.heard & ((self.signal != 0) | has_silence)
        around[max(0, self.start) : self.start + len(self.left)] = False
        return around

    def _means(self, values: np.ndarray, valid: np.ndarray) -> np.ndarray:
        """The mean in each block that is valid throughout."""
        whole = len(values) // self._block * self._block
        means = values[:whole].reshape(-1, self._block).mean(axis=1)
        return means[valid[:whole].reshape(-1, self._block).all(axis=1)]

    def _offset_around(self) -> complex:
        """The usual level of the take outside these rows, if that is clearly not 0."""
        means = self._means(self.signal, self._around)
        if len(means) < _PARTS:
            return 0
        usual = np.median(means.real) + 1j * np.median(means.imag)
        variance = np.mean(abs(means - usual) ** 2) / (len(means) - 1)
        return usual if abs(usual) ** 2 > _SAFETY * _by_chance(1) * variance else 0

    def offset(self, of_one: np.ndarray) -> complex:
        """The DC offset, or 0 if none is clear and matters. `of_one` is what a fit leaves of the constant 1.

        Echoes can imitate much of a constant. So where noise hides the rest of it, the silence around must tell.
        """
        inside = np.vdot(of_one, self.left) / (energy(of_one) or 1)
        density = max(self._density(self.left - inside * of_one, low) for low in (of_one, np.ones(self._block)))
        noise = _SAFETY * _by_chance(1) * density / (energy(of_one) or 1)
        around = self._offset_around()
        offset = around if around and abs(around - inside) ** 2 <= noise else inside * (abs(inside) ** 2 > noise)
        matters = abs(offset) ** 2 * self._count > MATTERS * energy(self.prediction * self.used)
        return (offset.real if self.sent.is_real else offset) if matters else 0

    @property
    def _follows_the_pulses(self) -> bool:
        """Whether parts of the pulses differ from their prediction in gain or timing."""
        edges = self.sent.lead + self.sent.starts[:, None] + self.sent.pulse * np.arange(_PARTS) // _PARTS
        for direction in (self._echoes, np.gradient(self._echoes)):
            overlaps = np.add.reduceat(direction.conj() * self._left, np.unique(edges))
            energies = np.add.reduceat(abs(direction) ** 2, np.unique(edges))
            explained = (abs(overlaps[energies > 0]) ** 2 / energies[energies > 0]).sum()
            noise = self._density(self._left, direction) * len(energies) * _by_chance(len(energies))
            if explained > self._matters / _PARTS + noise:
                return True
        return False

    @cached_property
    def stray_echo(self) -> tuple[int, bool]:
        """The row at which what is left looks most like an echo, and whether it clearly is one."""
        early = self.sent.span - 1
        strength = abs(self.sent.correlation(cut(self.left, -early, len(self.left) + early)[:, None]))[:, 0] ** 2
        strongest = abs(self.sent.correlation(self.prediction[:, None])).max() ** 2
        enough = MATTERS * strongest + _SAFETY * _by_chance(1) * self.response_noise
        return int(strength.argmax()) - early, bool(strength.max() > enough)

    @property
    def _is_too_loud(self) -> bool:
        """Whether what is left has a burst, or is louder than the quiet parts of the take."""
        inside = self._means(abs(self._left) ** 2, self.used) * self._count / self._freedom
        outside = self._means(abs(self.sent.in_band(self.signal)) ** 2, self._around)
        powers, freedom = np.concatenate([outside, inside]), self._block / self._memory
        if len(powers) < _PARTS:
            return False
        quiet = np.quantile(powers, 0.25) / _by_chance(freedom, 0.75)
        bursts = np.maximum(0, inside - _SAFETY * _by_chance(freedom) * quiet).sum() * self._block
        excess = (self.power - _SAFETY * _by_chance(self._freedom / self._memory) * quiet) * self._count
        return bool(max(bursts, excess) > self._matters)

    @cached_property
    def is_sound(self) -> bool:
        """Whether what is left is noise, or too little to matter."""
        if energy(self.left) <= MATTERS / _PARTS * energy(self.prediction * self.used):
            return True
        return not (self._follows_the_pulses or self._is_too_loud or self.stray_echo[1])

    @cached_property
    def has_echo(self) -> bool:
        """Whether the strongest echo in the window stands out from what is left."""
        window = self.sent.correlation(self.samples[:, None])[: self.sent.lead + self.sent.window]
        chances = np.count_nonzero(self.heard) / self.sent.chip
        return bool(abs(window).max() ** 2 > _by_chance(1, 0.01 / chances) * self.response_noise)

    def worst_stretch(self) -> slice:
        """The rows where most is left: the run that gains most over a quarter of the worst block's power."""
        powers = abs(self.left) ** 2
        worst = np.add.reduceat(powers, np.arange(0, len(powers), self._block)).max()
        sums = np.concatenate([[0], np.cumsum(powers - worst / self._block / _PARTS)])
        stop = int((sums - np.minimum.accumulate(sums)).argmax())
        return slice(int(sums[: stop + 1].argmin()), stop)
