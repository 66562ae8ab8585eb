"""Where the plays start in a recording of any length. It is read a block at a time."""

from bisect import bisect, insort
from typing import NamedTuple

import numpy as np

from ccmsat.design.receiver.sent import Sent
from ccmsat.design.receiver.signals import Signals
from ccmsat.errors import InputError

CLEAR = 8
"""Times the median of a correlation's modulus. Noise alone seldom reaches this."""
MOST_PLAYS = 1000
_BLOCK = 1 << 20  # Samples of all signals that are correlated at once.
_LEAST_CELL = 16
_ALIKE = 0.8  # Of the strongest peak: a whole play of this height is preferred to one that is cut.
_REPEAT = 0.5  # Of the strongest peak: a lower one is no play.


class _Peaks(NamedTuple):
    """The highest peak of the correlation in each short *cell* of time."""

    starts: np.ndarray
    heights: np.ndarray
    median: float
    """Of the correlation's modulus, where the whole waveform lies in the recording; 0 if that is too little."""


def require_whole(signals: Signals, sent: Sent, first: int) -> None:
    """Refuse a recording that ends before a play from the sample `first` does."""
    if signals.length < (needed := first + sent.span):
        start = f", as they start at sample {first:,}" if first else ", and more if they start late"
        raise InputError(
            f"the recording is too short: it has {signals.length:,} samples at {sent.rate:.12g} Hz, "
            f"and the pulses need {needed:,} ({needed / sent.rate:.4g} s){start}"
        )


def _strength(signals: Signals, sent: Sent, start: int, count: int) -> np.ndarray:
    """The correlation's greatest modulus over the signals, for plays from `start` on. An offset is taken out first."""
    samples = signals.stretch(start, count + sent.span - 1)
    recorded = samples[max(0, -start) : max(0, signals.length - start)]
    recorded -= recorded.sum(axis=0) / max(1, len(recorded))
    return abs(sent.correlation(samples)[:count]).max(axis=1)


def _peaks(signals: Signals, sent: Sent) -> _Peaks:
    cell = max(_LEAST_CELL, sent.span // 2)
    cells = min(max(4, _BLOCK // len(signals.names) // cell), (signals.length + sent.span) // cell + 1)
    starts, heights, medians = [], [], []
    for start in range(1 - sent.span, signals.length, cells * cell):
        strength = _strength(signals, sent, start, cells * cell)
        starts.append(start + cell * np.arange(cells) + strength.reshape(cells, cell).argmax(axis=1))
        heights.append(strength.reshape(cells, cell).max(axis=1))
        whole = strength[max(0, -start) : max(0, signals.length - sent.span + 1 - start)]
        if len(whole) > CLEAR * sent.chip:
            medians.append(np.median(whole))
    return _Peaks(np.concatenate(starts), np.concatenate(heights), float(np.median(medians or [0])))


def _strongest(signals: Signals, sent: Sent, peaks: _Peaks, is_whole: np.ndarray) -> int:
    """The number of the peak to start from. A clear play that the recording cuts is refused."""
    best, best_whole = int(peaks.heights.argmax()), int((peaks.heights * is_whole).argmax())
    if not peaks.heights[best]:
        raise InputError("the recording is silent")
    if is_whole[best_whole] and peaks.heights[best_whole] >= _ALIKE * peaks.heights[best]:
        return best_whole
    if peaks.heights[best] >= CLEAR * peaks.median:
        if (start := peaks.starts[best]) < 0:
            raise InputError(f"the recording starts {-start:,} samples after the first pulse; record earlier")
        require_whole(signals, sent, start - (sent.chip - 1))
    return best_whole


def _back_to_back(signals: Signals, sent: Sent, start: int, step: int, least: float) -> list[int]:
    """The plays at start + step, start + 2 step and so on, if together they are clear. Each alone may not be.

    `least` is the height that a clear peak has, as a share of the first play's.
    """

    def peak_at(sample: int) -> np.ndarray:
        samples = signals.stretch(sample, sent.span)
        return sent.template.conj() @ (samples - samples.mean(axis=0))

    first, shares, surplus = peak_at(start), [0.0], [0.0]
    while len(shares) < MOST_PLAYS and 0 <= (at := start + len(shares) * step) <= signals.length - sent.span:
        shares.append(np.vdot(first, peak_at(at)).real / (np.vdot(first, first).real or 1))
        surplus.append(surplus[-1] + shares[-1] - _REPEAT)
        if shares[-1] < _REPEAT - least or surplus[-1] < max(surplus) - CLEAR * least:
            break
    count = int(np.argmax(surplus))
    is_clear = sum(shares[: count + 1]) > least * np.sqrt(count)
    return [start + j * step for j in range(1, count + 1)] if is_clear else []


def find_plays(signals: Signals, sent: Sent) -> tuple[list[int], int | None]:
    """The sample at which the strongest echo of each play starts, with the strongest play first.

    Also returns the strongest clear echo that lies far from all, if any.
    """
    require_whole(signals, sent, 0)
    peaks = _peaks(signals, sent)
    is_whole = (peaks.starts > -sent.chip) & (peaks.starts < signals.length - sent.span + sent.chip)
    best = _strongest(signals, sent, peaks, is_whole)
    start, height = int(np.clip(peaks.starts[best], 0, signals.length - sent.span)), peaks.heights[best]
    # Among many plays the sidelobes raise the median, except within a gap of an echo.
    nearby = float(np.median(_strength(signals, sent, start - sent.gap, 2 * sent.gap + 1)))
    clear = CLEAR * min(peaks.median, nearby)
    plays, frame = [start], sent.span + sent.gap  # Plays without a pause are a frame apart.
    for step in (frame, -frame):
        plays += _back_to_back(signals, sent, start, step, clear / (height or 1))
    taken = sorted(plays)
    # A long recording gives noise more chances.
    least = max(clear * max(1, np.sqrt(np.log(signals.length) / CLEAR)), height / (2 * CLEAR))
    for peak in np.argsort(-peaks.heights)[: np.count_nonzero(peaks.heights > least)]:
        at = int(peaks.starts[peak])
        place = bisect(taken, at)
        distance = min(abs(at - other) for other in taken[max(0, place - 1) : place + 1])
        if distance < max(sent.span, sent.window + sent.pulse // 2):
            continue
        if peaks.heights[peak] >= _REPEAT * height:
            insort(taken, at)
            plays += [at] * bool(is_whole[peak])
        elif distance > sent.span + sent.window and 0 <= at <= signals.length - 2 * frame:
            return plays, at
    return plays, None
