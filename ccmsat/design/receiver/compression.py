"""From recordings to a response that has checked itself."""

import logging
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ccmsat.design.receiver import causes
from ccmsat.design.receiver.arrays import energy, interpolated
from ccmsat.design.receiver.fit import Fit
from ccmsat.design.receiver.plays import find_plays, require_whole
from ccmsat.design.receiver.sent import Sent
from ccmsat.design.receiver.signals import Signals
from ccmsat.design.receiver.takes import Take, averaged, joined, require_own_code, take_at
from ccmsat.errors import InputError
from ccmsat.formats.files import blaming
from ccmsat.formats.recordings import Recording
from ccmsat.formats.write.responses import Response
from ccmsat.formats.write.style import Style
from ccmsat.words import counted

_log = logging.getLogger("ccmsat")
_SAME_CHANNEL = 8  # Two plays differ by twice the noise of one. This many times is more than chance.
_NO_ECHO = "no echo stands out from the noise; are these the codes and options that made the waveform?"


class _Examination:
    """A take, the fit of each of its signals, and what there is to say of them."""

    def __init__(self, take: Take, sent: Sent, is_placed: bool, names: list[str]) -> None:
        self.sent, self._is_placed, self._names = sent, is_placed, names
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._fit(take)
        self._remove_offsets()
        cause = self._cause()
        if cause and cause.drift:
            self._remove_drift(cause.drift)
            self.notes.append(f"{cause.text}; that was corrected")
            cause = self._cause()
        self._judge(cause)

    def _fit(self, take: Take) -> None:
        self.take, self.first = take, take.anchor if self._is_placed else take.first_echo(self.sent)
        self.fits = [Fit(signal, take.heard, self.sent, self.first) for signal in take.samples.T]

    def _remove_offsets(self) -> None:
        take = self.take
        of_one = Fit(take.heard.astype(take.samples.dtype), take.heard, self.sent, self.first).left
        offsets = np.array([fit.offset(of_one) for fit in self.fits])
        if offsets.any():
            self.notes.append(f"removed a DC offset of {offsets[abs(offsets).argmax()]:.3g}")
            self._fit(replace(take, samples=take.samples - offsets * take.heard[:, None]))

    def _remove_drift(self, drift: float) -> None:
        """Resample the take. The first echo keeps its row."""
        take, rows, start = self.take, len(self.take.heard), -self.first * drift
        times = np.rint(start + (1 + drift) * np.arange(rows)).astype(int)
        heard = take.heard[np.clip(times, 0, rows - 1)]
        self._fit(replace(take, samples=interpolated(take.samples, start, rows, 1 + drift), heard=heard))

    def _cause(self) -> causes.Cause | None:
        """For the loudest signal that is not sound. Where no signal has an echo, none is."""
        has_echo = any(fit.has_echo for fit in self.fits)
        if suspects := [fit for fit in self.fits if not (fit.is_sound and has_echo)]:
            return causes.cause_of(max(suspects, key=lambda fit: energy(fit.samples)), self.take.origin)
        return None

    def _judge(self, cause: causes.Cause | None) -> None:
        if cause and not any(fit.has_echo for fit in (cause.fit, *self.fits)):
            self.warnings.append(_NO_ECHO)
        elif self.take.clipped:
            self.warnings.append(f"the response may be wrong: {causes.clipping(self.take.clipped)}")
        elif cause:
            unsound = [name for name, fit in zip(self._names, self.fits, strict=True) if not fit.is_sound]
            where = f"channel {', '.join(unsound)}" if 0 < len(unsound) < len(self.fits) else "the recording"
            self.warnings.append(f"the response may be wrong, since it does not predict {where}: {cause.text}")

    @property
    def explained(self) -> float:
        """The share of the take's energy that the response predicts."""
        whole = sum(energy(fit.samples * fit.used) for fit in self.fits)
        return 1 - sum(fit.unexplained for fit in self.fits) / whole if whole else 0.0

    @property
    def plays_differ(self) -> bool:
        """Whether the averaged plays differ by more than their noise."""
        noise = np.mean([fit.response_noise for fit in self.fits]) * self.take.plays
        return bool(self.take.spread > _SAME_CHANNEL * noise)

    def response(self) -> Response:
        """The window of the correlation."""
        take, sent = self.take, self.sent
        opening = self.first if self._is_placed else max(-take.origin, self.first - sent.lead)
        closing = min(self.first + sent.window, max(self.first, take.last) + 1)
        values = sent.correlation(take.samples)[opening:closing]
        values = values.astype(np.complex64 if np.iscomplexobj(values) else np.float32)
        findings = self.explained, take.plays, tuple(self.warnings)
        return Response(values, self._names, take.origin + opening, sent.rate, bool(sent.carrier), *findings)


class Receiver:
    """For the waveform that N x K `codes` give in a `style`, in one recording or in one for each code."""

    def __init__(
        self, codes: np.ndarray, style: Style, recordings: Sequence[Recording], channels: Sequence[int] | None
    ) -> None:
        if len(recordings) not in (1, codes.shape[1]):
            raise InputError(
                f"give one recording, or one for each of the {counted(codes.shape[1], 'code')}, not {len(recordings)}"
            )
        iq, self._signals = bool(codes.imag.any()) and not style.carrier, list[Signals]()
        for recording in recordings:
            with blaming(recording.name):
                self._signals.append(Signals(recording, channels, iq, style.samples_a_second, _log.warning))
                if len({(signals.is_real, *signals.names) for signals in self._signals}) > 1:
                    raise InputError(f"it has other channels than {recordings[0].name}; choose some by --channel")
        self._sent = Sent.of(codes, style, self._signals[0].is_real)
        self._doubts = [f"{recording.name}: {doubt}" for recording in recordings for doubt in recording.doubts]

    def _play_in(self, file: int) -> Sent:
        return self._sent.alone(file) if self._signals[1:] else self._sent

    def _starts(self, file: int, start: int | None) -> list[int]:
        """Where the plays of one file start."""
        signals, sent = self._signals[file], self._play_in(file)
        with blaming(signals.recording.name):
            if start is not None:
                require_whole(signals, sent, start)
                return [start]
            starts, stray = find_plays(signals, sent)
            if self._signals[1:]:
                require_own_code(take_at(signals, sent, starts[0]), self._sent, file)
        if stray is not None:
            self._doubts.append(causes.stray_echo(stray))
        return starts

    def _examine(self, starts: list[list[int]], is_placed: bool) -> _Examination:
        notes: list[str] = []
        takes = [
            averaged(signals, self._play_in(k), starts[k], notes.append) for k, signals in enumerate(self._signals)
        ]
        take, sent = joined(takes, self._sent, not is_placed, notes.append) if takes[1:] else (takes[0], self._sent)
        examination = _Examination(take, sent, is_placed, self._signals[0].names)
        examination.notes[:0] = notes
        return examination

    def compress(self, start: int | None) -> Response:
        """The response from the sample `start` on; or else that of all plays, from a little before the first echo."""
        starts = [self._starts(file, start) for file in range(len(self._signals))]
        examination = self._examine(starts, start is not None)
        if examination.plays_differ:
            examination = self._examine([some[:1] for some in starts], is_placed=False)
            count = max(map(len, starts))
            examination.warnings.append(
                f"the {count} repeats of the set differ, so only the strongest is used; --start picks another"
            )
        examination.warnings[:0] = self._doubts
        for text in [*examination.notes, *(f"warning: {warning}" for warning in examination.warnings)]:
            _log.warning("%s", text)
        return examination.response()
