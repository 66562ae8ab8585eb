"""A recording as text: a row for each sample and a column for each channel, or else a row for each channel.

A column that rises evenly is the time, or the number of the sample.
"""

import logging
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from ccmsat.errors import InputError
from ccmsat.formats.numbers import parse_number, plain_text, split_blanks
from ccmsat.formats.recordings.store import Recording

_log = logging.getLogger("ccmsat")
RATE_NAME = r"fs|sr|(?:sampl(?:e|ing)[ _]?)?rate"
_RATE = re.compile(
    rf"\b(?:{RATE_NAME})\b(?: ?\(hz\))?[\s:=,;\"]+([0-9]+(?:\.[0-9]*)?(?:e\+?[0-9]+)?)(?: ?([kmg])(?=hz|s))?"
)
_PREFIXES = {"n": 1e-9, "u": 1e-6, "\N{GREEK SMALL LETTER MU}": 1e-6, "m": 1e-3, None: 1.0}
_MULTIPLES = {"k": 1e3, "m": 1e6, "g": 1e9, None: 1.0}
_LINES = 1 << 15
_MAX_TITLES = 100
_LEAST_TIMES = 8
_Lines = list[tuple[int, str]]


def rate_of(times: np.ndarray) -> float | None:
    """The rate of evenly rising times, with no more figures than they show. None if they are no such times."""
    times = times[:_LINES]
    if len(times) < _LEAST_TIMES or times.imag.any() or times[-1].real <= times[0].real:
        return None
    step, first = np.polyfit(np.arange(len(times)), times.real, 1)
    error = abs(times.real - first - step * np.arange(len(times))).max()
    if error > step / 2:
        return None
    rounded = (float(f"{1 / step:.{figures}g}") for figures in range(1, 13))
    return next((rate for rate in rounded if abs(rate * step - 1) <= 4 * error / step / len(times) + 1e-11), 1 / step)


def _separator(lines: _Lines) -> str | None:
    """What parts the cells; None for blanks. Wherever it is no comma, a comma is the decimal mark."""
    texts = [text for _, text in lines[-_MAX_TITLES:]]
    if all(re.fullmatch(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?", text) for text in texts):
        return None if any(re.search(r"^-0,|,0\d", text) for text in texts) else ","
    return next((mark for mark in ";\t," if mark in texts[-1]), None)


def _plain(text: str, separator: str | None) -> str:
    return (text if separator == "," else text.replace(",", ".")).replace('"', "").rstrip(separator)


def _row(text: str, separator: str | None) -> list[complex] | None:
    cells = _plain(text, separator).split(separator) if separator else split_blanks(_plain(text, separator))
    numbers = list(map(parse_number, cells))
    return None if None in numbers else [number[0] for number in numbers if number]


def _table(lines: _Lines, separator: str | None, width: int) -> np.ndarray:
    try:
        table = np.loadtxt([_plain(text, separator) for _, text in lines], delimiter=separator, comments=None, ndmin=2)
        if table.shape == (len(lines), width):
            return table
    except ValueError:
        pass
    rows = []
    for number, text in lines:
        if (row := _row(text, separator)) is None or len(row) != width:
            raise InputError(f"line {number}: expected {width} finite numbers as in the first row, not {text[:40]!r}")
        rows.append(row)
    table = np.array(rows)
    return table if any(re.search("[ijIJ]", text) for _, text in lines) else table.real


def _stated_rate(titles: str, by_times: float | None) -> float | None:
    if stated := _RATE.search(titles):
        return float(stated[1]) * _MULTIPLES[stated[2]]
    if by_times in (None, 1):
        return None
    unit = re.search(r"[(\[_ ]([mun\N{GREEK SMALL LETTER MU}])s\b", titles)
    return by_times and float(f"{by_times / _PREFIXES[unit[1] if unit else None]:.12g}")


def _titles(head: _Lines, separator: str | None) -> int:
    """How many lines stand before the first row of numbers. One that holds a number may be a damaged row."""
    count = next((row for row, (_, text) in enumerate(head[:_MAX_TITLES]) if _row(text, separator)), None)
    if count is None:
        raise InputError("no recording: expected WAV, SigMF, .npy, .mat, or rows that hold only numbers")
    for number, text in head[:count][-1:]:
        if any(map(parse_number, _plain(text, separator).split(separator))) and not _RATE.search(text.lower()):
            _log.warning("took line %d of the recording for a title, since it is not all numbers", number)
    return count


def read_table(texts: Iterable[str]) -> Recording:
    """From the lines of a file."""
    plain = enumerate((plain_text(text).strip() for text in texts), 1)
    lines: Iterator[tuple[int, str]] = ((number, text) for number, text in plain if text.strip(',;"`'))
    head = list(islice(lines, _LINES))
    titles = _titles(head, separator := _separator(head) if head else None)
    width = len(_row(head[titles][1], separator) or ())
    first = _table(head[titles:], separator, width)
    rest = (_table(block, separator, width) for block in iter(lambda: list(islice(lines, _LINES)), []))
    if len(head) < _LINES and len(first) < width:
        first = first.T
    rates = {column: rate for column, values in enumerate(first.T) if (rate := rate_of(values))}
    if not (kept := [column for column in range(first.shape[1]) if column not in rates]):
        raise InputError("the table holds only evenly rising times, and no samples")
    for column in rates:
        _log.warning("took column %d of the recording for the time, since it rises evenly", column + 1)
    rate = _stated_rate("\n".join(text for _, text in head[:titles]).lower(), max(rates.values(), default=None))
    return Recording((table[:, kept] for table in chain([first], rest)), len(kept), rate)
