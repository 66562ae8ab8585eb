"""A *take* is the part of a recording around one play, held in memory. It may be an average, or joined from files."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from ccmsat.design.receiver.arrays import Match, best_match, cut, energy, interpolated
from ccmsat.design.receiver.plays import CLEAR, MOST_PLAYS
from ccmsat.design.receiver.sent import Sent
from ccmsat.design.receiver.signals import Signals
from ccmsat.errors import InputError
from ccmsat.words import counted

_FIRST_ECHO = 0.25  # Of the strongest. An earlier echo of this size opens the window.
_MARGIN = 2  # Plays' lengths that a take holds to either side, to show what is out of place.
_OUTLIER = 4  # Times the usual energy of the difference between two plays.
_SLIGHT = 0.05**2  # A difference of this share of the energy does not matter.
_BETTER_CODE = 2  # Times the peak of the code that a file should hold.
_HIGHEST_LEVEL = 127 / 128  # Of 8 bits; more bits come closer to 1.
_PILE = 8  # Samples at one level that chance does not put there.
_NOISELESS = 0.1  # Where this share of the samples has one level, noise does not part them.


@dataclass(frozen=True)
class Take:
    """Row r stands for the sample `origin` + r of the recording."""

    samples: np.ndarray
    """Rows x signals."""
    heard: np.ndarray
    """For each row, whether the recording holds it."""
    origin: int
    anchor: int
    """A row at which the strongest echo starts, or nearly."""
    last: int
    """The last row at which a play could start and still be whole."""
    clipped: int
    """How many of the play's samples are clipped."""
    plays: int = 1
    spread: float = 0.0
    """The power by which two plays' responses usually differ, beyond a slight share of their own."""

    def first_echo(self, sent: Sent) -> int:
        """The row at which the first strong echo starts."""
        strength, earliest = abs(sent.correlation(self.samples)).max(axis=1), max(0, -self.origin)
        low = max(earliest, self.anchor - sent.window)
        peak = low + int(strength[low : max(low, min(self.last, self.anchor + sent.window)) + 1].argmax())
        whole = strength[earliest : self.last + 1] if self.plays == 1 else strength[low : peak + sent.gap]
        noise = CLEAR * np.median(whole) if len(whole) > CLEAR * sent.chip else 0
        low = max(earliest, peak - sent.gap // 2)
        strong = strength[low : peak + 1] >= min(strength[peak], max(_FIRST_ECHO * strength[peak], noise))
        return low + int(strong.argmax())


def _clipped(samples: np.ndarray) -> int:
    """How many real samples pile up at the least and the greatest level.

    That happens without clipping where there is no noise, unless those are the very limits of whole numbers.
    """
    levels, counts = np.unique(samples, return_counts=True)
    if len(levels) > 1 and levels[0] == -1 and _HIGHEST_LEVEL <= levels[-1] < 1:
        piled = counts[0] + counts[-1]
    elif len(levels) > _PILE and counts[1:-1].max() < _NOISELESS * counts[1:-1].sum():
        piled = sum(counts[end] for end, beside in ((0, 1), (-1, -2)) if counts[end] > _PILE / 2 * counts[beside])
    else:
        piled = 0
    return int(piled) if piled >= _PILE else 0


def take_at(signals: Signals, sent: Sent, start: float) -> Take:
    """The take whose anchor is the time `start`, in samples."""
    margin, whole = _MARGIN * (sent.span + sent.window), round(start)
    origin, rows = whole - margin, 2 * margin + sent.span
    samples = interpolated(signals.stretch(origin, rows), start - whole, rows)
    heard = (np.arange(rows) >= -origin) & (np.arange(rows) < signals.length - origin)
    recorded = signals.recorded(whole - sent.lead, sent.lead + sent.span + sent.window)
    clipped = sum(map(_clipped, np.ascontiguousarray(recorded).view(np.float32).T))
    return Take(samples, heard, origin, margin, signals.length - sent.span - origin, clipped)


def _matches(signals: Signals, sent: Sent, starts: Sequence[int]) -> tuple[list[Match], np.ndarray]:
    """The sample at which each play fits the first best; and the part of the first that is compared."""
    before, after, reach = sent.lead + sent.chip, sent.gap // 2 + sent.chip, sent.span // 2

    def response(start: int, reach: int) -> np.ndarray:
        rows = before + after + 2 * reach
        return sent.correlation(signals.stretch(start - before - reach, rows + sent.span))[:rows]

    part, matches = response(starts[0], 0), []
    for start in starts:
        match = best_match(part, response(start, reach), reach, sent.chip, any_phase=not sent.is_real)
        matches.append(match._replace(row=start - reach + match.row))
    return matches, part


def averaged(signals: Signals, sent: Sent, starts: Sequence[int], warn: Callable[[str], None]) -> Take:
    """The average of some plays, with the times of the earliest. Those unlike the rest are left out."""
    if len(starts) == 1:
        return take_at(signals, sent, starts[0])
    if len(starts) > MOST_PLAYS:
        warn(f"the recording holds more than {MOST_PLAYS:,} plays, and only so many are used")
    matches, part = _matches(signals, sent, sorted(starts, key=lambda start: start != starts[0])[:MOST_PLAYS])
    usual, slight = float(np.median([match.difference for match in matches[1:]])), _SLIGHT * energy(part)
    limit = usual * _OUTLIER * (1 + CLEAR * sent.chip / len(part)) + slight
    kept = sorted((match for match in matches if match.difference <= limit), key=lambda match: match.row)
    if odd := [round(match.row) for match in matches if match.difference > limit]:
        warn(f"left out {counted(len(odd), 'play')} unlike the others, the first at sample {min(odd):,}")
    fraction, sums, counts, clipped = kept[0].row - round(kept[0].row), np.zeros(1), np.zeros(1), 0
    for match in kept:
        take = take_at(signals, sent, match.row - fraction)
        sums = sums + take.samples * (kept[0].phase / match.phase)
        counts, clipped = counts + take.heard, clipped + take.clipped
    samples, spread = sums / np.maximum(1, counts)[:, None], (usual - slight) / part.size
    earliest = take_at(signals, sent, round(kept[0].row))
    return replace(earliest, samples=samples, heard=counts > 0, clipped=clipped, plays=len(kept), spread=spread)


def require_own_code(take: Take, sent: Sent, code: int) -> None:
    """Refuse a file that holds another code than the one of its place."""
    peaks = [abs(sent.alone(other).correlation(take.samples)).max() for other in range(len(sent.pulses))]
    if max(peaks) > _BETTER_CODE * peaks[code]:
        raise InputError(
            f"this holds code {np.argmax(peaks) + 1}, not code {code + 1}; name the files in the codes' order"
        )


def _place_in(first: Take, take: Take, sent: Sent, code: int) -> Match:
    """The row of a code's take that answers to the first take's anchor: the same sample, unless another fits better.

    Each take is filtered by the other's code. That makes them equal, since both passed through the same channel.
    """
    filtered = [
        signal.oaconvolve(one.samples, sent.alone(other).template[:, None], axes=0)
        for one, other in ((first, code), (take, 0))
    ]
    expected, reach = first.origin + first.anchor - take.origin, sent.pulse // 2 + sent.window
    if abs(expected - take.anchor) > reach:
        expected = take.anchor
    rows = 2 * sent.pulse + sent.gap // 2
    part, whole = cut(filtered[0], first.anchor, rows), cut(filtered[1], expected - reach, rows + 2 * reach)
    match = best_match(part, whole, reach, sent.chip, any_phase=not sent.is_real)
    return match._replace(row=expected - reach + match.row)


def joined(takes: Sequence[Take], sent: Sent, align: bool, warn: Callable[[str], None]) -> tuple[Take, Sent]:
    """One take from a take of each code, with the times of the first; and the play that it is a take of."""
    first, before = takes[0], sent.window + sent.chip
    period, samples, heard, lasts = sent.pulse + 3 * before, [], [], []
    for code, take in enumerate(takes):
        row, phase, _ = _place_in(first, take, sent, code) if code and align else Match(take.anchor, 1, 0)
        if late := take.origin + row - first.origin - first.anchor:
            warn(f"file {code + 1} has its pulse {late:+.6g} samples from that of file 1, and was moved to match")
        samples.append(interpolated(take.samples, row - before, period) / phase)
        heard.append(cut(take.heard, round(row) - before, period))
        lasts.append(take.last - round(row) + before)
    origin, clipped = first.origin + first.anchor - before, sum(take.clipped for take in takes)
    whole = Take(np.concatenate(samples), np.concatenate(heard), origin, before, min(2 * before, *lasts), clipped)
    plays, spread = min(take.plays for take in takes), max(take.spread for take in takes) / len(takes)
    return replace(whole, plays=plays, spread=spread), replace(sent, starts=period * np.arange(len(takes)))
