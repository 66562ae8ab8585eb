"""Why a response does not predict its recording.

Each *suspect* estimates one kind of damage, and fits the recording again with that damage allowed for. The one that
leaves least is the cause. Of two that leave about the same, the earlier wins, since the later ones have more freedom.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import fft, optimize, signal

from ccmsat.design.receiver.arrays import best_match, cut, energy, interpolated
from ccmsat.design.receiver.fit import Fit
from ccmsat.design.receiver.sent import Sent
from ccmsat.design.receiver.takes import Take

_MOST_DRIFT = 2e-3
_FINER = 16  # Points of a spectrum to each that the signal's length resolves.
_TRIALS = 8
_HELPS, _EXPLAINS, _SETTLES = 0.9, 0.5, 0.05  # Shares of the power that is left.
_MISSING, _ALIKE = 0.35, 0.8  # Shares of the strongest pulse.
_LEAST_FLAT = 8
_UNKNOWN = "it may be distorted, its echoes may move or outlast the gap, or other codes or options made it"


class Cause(NamedTuple):
    """What a suspect found."""

    text: str
    fit: Fit
    """With the damage allowed for."""
    drift: float = 0.0
    """That of the clock, if this is the cause."""


def _refit(fit: Fit, other: Sent) -> Fit:
    """The fit of the same signal, had something else been sent."""
    samples = fit.signal[:, None]
    peak = int(abs(other.correlation(samples)).argmax())
    return Fit(fit.signal, fit.heard, other, Take(samples, fit.heard, 0, peak, len(samples), 0).first_echo(other))


def _tuned(fit: Fit, sent_with: Callable[[float], Sent], guess: float, reach: float) -> tuple[float, Fit]:
    """The value near a guess that leaves least, and its fit. A guess that is useless, or enough, stays."""
    rough = _refit(fit, sent_with(guess))
    if rough.power > _HELPS * fit.power or rough.is_sound:
        return guess, rough
    fits = {guess: rough}

    def left(steps: float) -> float:
        value = guess + steps * reach
        fits[value] = Fit(fit.signal, fit.heard, sent_with(value), rough.first)
        return fits[value].power

    optimize.minimize_scalar(left, bounds=(-1, 1), options={"maxiter": _TRIALS, "xatol": 1e-3})
    return min(fits.items(), key=lambda item: item[1].power)


def _each_pulse(fit: Fit) -> tuple[np.ndarray, np.ndarray]:
    """How late each pulse is and what gain it has, against the strongest. Each code alone measures the channel."""
    sent = fit.sent
    alone = [sent.alone(code).correlation(fit.signal[:, None]) for code in range(len(sent.pulses))]
    rows, starts = sent.lead + sent.window + sent.chip, fit.start + sent.starts
    parts = [cut(response, start, rows) for response, start in zip(alone, starts, strict=True)]
    part = max(parts, key=lambda part: abs(part).max())
    lateness, gains = [], []
    for response, start in zip(alone, starts, strict=True):
        overlaps = abs(signal.fftconvolve(response, part[::-1].conj(), axes=0))[rows - 1 :, 0]
        places = np.flatnonzero(overlaps >= _ALIKE * overlaps.max())  # Other plays hold the code too.
        low = int(places[abs(places - start).argmin()]) - 2 * sent.chip
        row = low + best_match(part, cut(response, low, rows + 4 * sent.chip), 0, sent.chip, not sent.is_real).row
        there = interpolated(response, row, rows)
        peak = abs(part).argmax()
        gain = there[peak, 0] / (part[peak, 0] or 1)
        lateness.append(row - start)
        gains.append(gain.real if sent.is_real else gain)
    return np.array(lateness), np.array(gains)


def _frequency_offsets(fit: Fit) -> tuple[float, float]:
    """In turns a sample: the offset within the pulses, and the one over the whole play.

    The product of samples one chip apart finds the play at any offset.
    """
    sent, chip = replace(fit.sent, is_real=False), fit.sent.chip
    heard = signal.hilbert(fit.signal) if fit.sent.is_real else fit.signal
    products = [values[chip:] * values[:-chip].conj() for values in (heard, sent.waveform)]
    start = int(abs(signal.correlate(*products, "valid")).argmax())
    tone = cut(heard, start, sent.span) * sent.waveform.conj()
    offsets = []
    for pieces in (np.array([tone[at : at + sent.pulse] for at in sent.starts]), tone[None]):
        size = fft.next_fast_len(_FINER * pieces.shape[1])
        offsets.append(fft.fftfreq(size)[(abs(fft.fft(pieces, size)) ** 2).sum(axis=0).argmax()])
    return offsets[0], offsets[1]


def _swap(fit: Fit) -> Iterator[Cause]:
    if not fit.sent.is_real:
        other = replace(fit.sent, pulses=fit.sent.pulses.conj())
        yield Cause("I and Q are swapped, or one is negated; for a WAV try --channel 2,1", _refit(fit, other))


def _drift(fit: Fit) -> Iterator[Cause]:
    sent, turns = fit.sent, fit.sent.carrier / fit.sent.rate
    guesses = [np.polyfit(sent.starts, _each_pulse(fit)[0], 1)[0]] if len(sent.starts) > 1 else []
    if turns and sent.span > sent.chip:
        guesses.append(-_frequency_offsets(fit)[1] / turns)
    for guess in (guess for guess in guesses if 0 < abs(guess) < _MOST_DRIFT):
        reach = min(abs(guess), 1 / (_FINER * sent.span * (turns + 0.5 / sent.chip)))
        drift, tuned = _tuned(fit, lambda drift: replace(sent, drift=drift), guess, reach)
        yield Cause(f"the recorder's clock has a drift of {1e6 * drift:+.3g} ppm against the player's", tuned, drift)


def _timing(sent: Sent, lateness: np.ndarray) -> str:
    steps = np.diff(lateness)
    chips = round(steps[0] / sent.chip)
    code = int((abs(steps) >= min(1, abs(steps).max())).argmax())
    off = f"pulse {code + 2} is {abs(steps[code]):.4g} samples {'late' if steps[code] > 0 else 'early'}"
    if chips and abs(steps - chips * sent.chip).max() < 1 and (gap := sent.gap // sent.chip + chips) >= 0:
        return f"{off}; either the gap was {gap} chips (try --gap {gap}), or takes were joined or samples lost"
    return f"{off}; two takes were joined, or samples were lost"


def _delayed(sent: Sent, lateness: np.ndarray) -> Sent:
    whole = np.rint(lateness).astype(int)
    moved = [interpolated(pulse, rest, sent.pulse) for pulse, rest in zip(sent.pulses, whole - lateness, strict=True)]
    return replace(sent, pulses=np.array(moved), starts=sent.starts + whole - (sent.starts + whole).min())


def _pulses(fit: Fit) -> Iterator[Cause]:
    sent, (lateness, gains) = fit.sent, _each_pulse(fit)
    missing = abs(gains) < _MISSING
    if missing.any():
        numbers = ", ".join(str(code + 1) for code in np.flatnonzero(missing))
        other = replace(sent, pulses=sent.pulses * ~missing[:, None])
        yield Cause(f"code {numbers} is missing, or far out of place", _refit(fit, other))
        return
    for late in (np.rint(lateness), lateness):
        if np.ptp(late) > 0:
            yield Cause(_timing(sent, late), _refit(fit, _delayed(sent, late)))


def _gains(fit: Fit) -> Iterator[Cause]:
    sent = fit.sent
    overlaps = np.add.reduceat(fit.prediction.conj() * fit.samples, sent.starts)
    gains = overlaps / (np.add.reduceat(abs(fit.prediction * fit.used) ** 2, sent.starts) + np.finfo(float).tiny)
    code = int(abs(gains / (gains[abs(gains).argmax()] or 1) - 1).argmax())
    missing = abs(gains[code]) < _MISSING * abs(gains).max()
    text = f"code {code + 1} is missing" if missing else f"pulse {code + 1} has another level or phase than the others"
    yield Cause(text, Fit(fit.signal, fit.heard, replace(sent, pulses=sent.pulses * gains[:, None]), fit.first))


def _carrier(fit: Fit) -> Iterator[Cause]:
    sent = fit.sent
    if (sent.is_real and not sent.carrier) or sent.span <= sent.chip:
        return
    within, overall = _frequency_offsets(fit)

    def shifted(times: np.ndarray) -> Callable[[float], Sent]:
        return lambda offset: replace(sent, pulses=sent.pulses * np.exp(2j * np.pi * offset * times))

    if sent.carrier:
        offset, tuned = _tuned(fit, shifted(np.arange(sent.pulse)), within, 2 / (_FINER * sent.pulse))
        carrier = f"{sent.carrier + offset * sent.rate:.5g}"
        yield Cause(f"the carrier seems to be {carrier} Hz; try --carrier {carrier}", tuned)
    times = sent.starts[:, None] + np.arange(sent.pulse)
    offset, tuned = _tuned(fit, shifted(times), overall, 2 / (_FINER * sent.span))
    yield Cause(
        f"the receiver's carrier is {offset * sent.rate:+.4g} Hz off, or the echoes have that Doppler shift", tuned
    )


def _clipping(fit: Fit) -> Iterator[Cause]:
    parts = [fit.samples.real] if fit.sent.is_real else [fit.samples.real, fit.samples.imag]
    flat = np.any([(part == part.max()) | (part == part.min()) for part in parts], axis=0)
    if (count := int(flat.sum())) >= _LEAST_FLAT:
        yield Cause(clipping(count), Fit(fit.signal, fit.heard, fit.sent, fit.first, ignored=flat))


def clipping(count: int) -> str:
    """What to say of so many clipped samples."""
    return f"clipping has flattened {count:,} samples; record at a lower level"


def stray_echo(sample: int) -> str:
    """What to say of an echo that the window does not hold."""
    return f"an echo at sample {sample:,} lies outside the window; it needs a longer --gap, or another --start"


def _stray(origin: int, reach: int, fit: Fit) -> Iterator[Cause]:
    row = fit.stray_echo[0]
    wider = Fit(fit.signal, fit.heard, fit.sent, fit.first, stray=range(row - reach, row + reach + 1))
    yield Cause(stray_echo(origin + fit.start + row), wider)


def _disturbance(fit: Fit) -> Iterator[Cause]:
    sent, rows, ignored = fit.sent, fit.worst_stretch(), np.zeros(len(fit.left), bool)
    if not 0 < rows.stop - rows.start < sent.span // 2:
        return
    ignored[max(0, rows.start - sent.chip) : rows.stop + sent.chip] = True
    rest = Fit(fit.signal, fit.heard, sent, fit.first, ignored)
    kind = "dropout" if energy(fit.samples[rows]) < energy(rest.prediction[rows]) else "burst of noise"
    code = max(0, int(np.searchsorted(sent.starts, (rows.start + rows.stop) // 2 - sent.lead, "right")) - 1)
    low, high = (row - sent.lead - sent.starts[code] for row in (rows.start, rows.stop))
    yield Cause(f"there is a {kind} in pulse {code + 1}, from {low:,} to {high:,} samples after its start", rest)


def cause_of(fit: Fit, origin: int) -> Cause:
    """Why a fit is not sound. The take's row 0 is the sample `origin` of the recording."""

    one_echo, many_echoes = (partial(_stray, origin, reach) for reach in (2 * fit.sent.chip, fit.sent.window // 2))
    tried = []
    for suspect in (_swap, _drift, _pulses, _gains, _carrier, _clipping, one_echo, _disturbance, many_echoes):
        for cause in suspect(fit):
            if cause.fit.has_echo and cause.fit.power < fit.power:
                tried.append(cause)
                if cause.fit.is_sound and cause.fit.power < _SETTLES * fit.power:
                    return cause
    least = min((cause.fit.power for cause in tried), default=0)
    for cause in tried:
        if _HELPS * cause.fit.power <= least and (cause.fit.is_sound or cause.fit.power < _EXPLAINS * fit.power):
            return cause if cause.fit.is_sound else cause._replace(text=f"most likely {cause.text}")
    return Cause(_UNKNOWN, fit)
