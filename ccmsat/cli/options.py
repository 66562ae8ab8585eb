"""The options that several commands share, so that each is spelled and explained once."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ccmsat.formats.names import FORMATS, POLARITIES

Decorator = Callable[[Any], Any]
FILE = click.Path(dir_okay=False, allow_dash=True, readable=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
files = click.argument(
    "files", metavar="FILE...", nargs=-1, required=True, type=click.Path(readable=False, path_type=Path)
)
STYLE = "ccmsat.style"
_MAX_LENGTHS = 1000


def _together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _lengths(_context: click.Context, _option: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    lengths: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,9})(?:(?:\.\.|-)([0-9]{1,9}))?\s*", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(span) <= _MAX_LENGTHS or span[0] < 1:
            raise click.BadParameter(f"{text!r} is no number, rising range or list such as 5, 2..6 or 4,8")
        lengths += span
    return lengths


def numbers(_context: click.Context, _option: click.Parameter, text: str | None) -> list[int] | None:
    """The callback for a plain list of whole numbers."""
    if text is not None and not re.fullmatch(r"[0-9]{1,9}(?:\s*,\s*[0-9]{1,9})*", text.strip()):
        raise click.BadParameter(f"{text[:40]!r} is no list of whole numbers such as 1,4,2")
    return None if text is None else list(map(int, text.split(",")))


def _shard(_context: click.Context, _option: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if not (match := re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)):
        raise click.BadParameter(f"{text!r} is not of the form I/M, such as 0/4")
    return int(match[1]), int(match[2])


def _style(*names: str, **settings: Any) -> Decorator:
    """An option of some formats. It is kept in the context, so that no command need pass it on."""

    def keep(context: click.Context, option: click.Parameter, value: Any) -> None:
        context.meta.setdefault(STYLE, {})[option.name] = value

    return click.option(*names, expose_value=False, callback=keep, **settings)


def codes(required: bool = True) -> Decorator:
    """The option -k."""
    return click.option(
        "-k", "--codes", "k", type=int, required=required, metavar="K", help="The number of codes in a set."
    )


def lengths(required: bool = True) -> Decorator:
    """The option -n, for several lengths."""
    text = "The lengths, such as 5, 2..6 or 4,8."
    return click.option("-n", "--length", "lengths", callback=_lengths, required=required, metavar="N..N", help=text)


def several(*names: str, metavar: str, text: str, default: str | None = None) -> Decorator:
    """An option that takes a number, a range or a list."""
    required = {"required": True} if default is None else {"default": default, "show_default": True}
    return click.option(*names, callback=_lengths, metavar=metavar, help=text, **required)


def time_limit(text: str, default: float | None = None) -> Decorator:
    """The option --time-limit."""
    return click.option("--time-limit", type=float, default=default, show_default=True, metavar="SECONDS", help=text)


def report_format(*names: str) -> Decorator:
    """The options --format and --json, for a table of figures."""
    text = f"Write the table in this format.  [default: by the ending of -o, else {names[0]}]"
    return _together(click.option("--format", "format_name", type=click.Choice(names), help=text), as_json)


length = click.option("-n", "--length", "n", type=int, required=True, metavar="N", help="The length of each code.")
phases = click.option(
    "-p",
    "--phases",
    "p",
    type=int,
    default=4,
    show_default=True,
    metavar="P",
    help="The number of phases: the entries are p-th roots of unity.",
)
size = _together(length, codes(), phases)
jobs = click.option(
    "-j", "--jobs", type=int, metavar="J", help="Run on this many threads.  [default: the usable cores]"
)
shard = click.option(
    "--shard", callback=_shard, metavar="I/M", help="Do only part I of M, counting from 0; merge joins the parts."
)
seed = click.option(
    "--seed", type=click.IntRange(0), default=0, show_default=True, help="Draw the audit's sample with this seed."
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
output = click.option("-o", "--output", type=FILE, metavar="FILE", help="Write to this file, whole or not at all.")
waveform = _together(
    _style(
        "--samples-per-chip", type=int, metavar="S", help="Let each chip of a waveform last S samples.  [default: 1]"
    ),
    _style("--rate", type=float, metavar="HZ", help="Give a waveform this many samples a second.  [default: 48000]"),
    _style(
        "--gap", type=int, metavar="CHIPS", help="Put this much silence after each code of a waveform.  [default: N]"
    ),
    _style(
        "--carrier",
        type=float,
        metavar="HZ",
        help="Put a WAV waveform on a carrier of this frequency.  [default: none]",
    ),
)
matrix_output = _together(
    click.option(
        "--format",
        "format_name",
        type=click.Choice(FORMATS),
        help="Write the matrices in this format.  [default: by the ending of -o, else text]",
    ),
    output,
    _style("--polarity", type=click.Choice(POLARITIES), help="Choose the bit that stands for +1.  [default: 0=+1]"),
    waveform,
)
counting = _together(
    click.option("--count", is_flag=True, help="Print only the totals."),
    click.option("--json", "as_json", is_flag=True, help="Print only the totals, as one JSON object."),
)
breaks = _together(
    click.option("--encoding", metavar="NAME|FILE", help="Use a shipped recipe, such as full, or a recipe in TOML."),
    click.option(
        "--break",
        "breaks",
        multiple=True,
        callback=lambda _context, _option, texts: ",".join(texts) if texts else None,
        metavar="NAME,...",
        help="Apply these symmetry breaks: none, or any of normalise, progressive, order, reversal, first, "
        "conjugation, full, dynamic, FILE.py:FUNCTION and default, which is the first five.  [default: default]",
    ),
)
recipe = _together(
    breaks,
    click.option(
        "--cubes", metavar="auto|none|rows|columns", help="Split the formula by fixing these entries.  [default: auto]"
    ),
)
lowering = _together(
    click.option("--cardinality", metavar="NAME", help="Encode the sums for sat in this way.  [default: totalizer]"),
    click.option(
        "--products", metavar="boolean|integer", help="State the products for cpsat in this form.  [default: boolean]"
    ),
)
projection = click.option(
    "--projection",
    type=click.Choice(["show", "ind", "last"]),
    help="State the entry variables of a DIMACS file as 'c p show', as 'c ind' for an old CryptoMiniSat, or as "
    "'c p show' after the clauses.  [default: show]",
)
size_ranges = _together(
    lengths(),
    several("-k", "--codes", "ks", metavar="K..K", text="The numbers of codes, such as 2,4."),
    several("-p", "--phases", "ps", metavar="P..P", text="The numbers of phases, such as 2..4.", default="4"),
)
reading = _together(
    click.option("-p", "--phases", "p", type=int, metavar="P", help="The number of phases.  [default: inferred]"),
    click.option("--codes-in", type=click.Choice(["rows", "columns"]), help="Say where the file has the codes."),
    click.option(
        "--entries", type=click.Choice(["values", "exponents", "hex"]), help="Say what the file's numbers are."
    ),
    click.option("--tolerance", type=float, metavar="T", help="Let an entry be off by T.  [default: by its digits]"),
    click.option("--name", "names", multiple=True, metavar="NAME,...", help="Read only the arrays of these names."),
    click.option("--join", is_flag=True, help="Take all codes, of all files, as one set."),
    click.option("--pad", is_flag=True, help="Pad codes of unequal lengths with zeros."),
    click.option("--header/--no-header", default=None, help="Say whether a table's first row is a header."),
)
