"""`ccmsat compress`: the impulse response in a recording."""

from pathlib import Path
from typing import Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import say
from ccmsat.cli.sections import Sectioned
from ccmsat.formats.names import RESPONSES


def _files_of(recording: Path) -> list[Path]:
    """A SigMF recording may be two files, of which either names it."""
    parts = [".sigmf-meta", ".sigmf-data"]
    return [recording, *(recording.with_suffix(part) for part in parts if recording.suffix in parts)]


@click.command(cls=Sectioned)
@click.argument("codes", type=options.FILE)
@click.argument("recordings", metavar="RECORDING...", type=options.FILE, nargs=-1, required=True)
@options.output
@click.option(
    "--format",
    "format_name",
    type=click.Choice(RESPONSES),
    help="Write the response in this format.  [default: by the ending of -o, else csv]",
)
@click.option(
    "--channel",
    "channels",
    callback=options.numbers,
    metavar="C,...",
    help="Use only these channels, counting from 1.  [default: all]",
)
@click.option(
    "--start",
    type=click.IntRange(0),
    metavar="SAMPLE",
    help="Start the response at this sample, and use only that play.  [default: a little before the first echo]",
)
@options.waveform
@options.reading
def compress(
    codes: Path,
    recordings: tuple[Path, ...],
    output: Path | None,
    format_name: str | None,
    channels: list[int] | None,
    start: int | None,
    **hints: Any,
) -> None:
    """Turn a recording of a set's waveform into an impulse response.

    CODES is the file of the set. RECORDING is WAV, SigMF, .npy, .mat or CSV: one file, or one for each code. Give the
    options that made the waveform. Repeats are averaged, and a warning names any damage.

    \b
    Example:
      ccmsat compress codes.txt room.wav --samples-per-chip 12 --carrier 8000 -o response.csv
    """
    from ccmsat.design.entry import compress
    from ccmsat.formats.write.responses import kind_of, write_response

    kind = kind_of(output, format_name)
    guard.for_file(output, keep=[codes, *(file for path in recordings for file in _files_of(path))])
    guard.spare_matrices(output, "response")
    reading, style = streams.one_reading([codes], hints), vars(guard.chosen_style())
    waveform = {name: value for name, value in style.items() if name != "polarity"}
    response = compress(reading, recordings, channels=channels, start=start, **waveform)
    write_response(response, kind, output)
    say(str(response))
