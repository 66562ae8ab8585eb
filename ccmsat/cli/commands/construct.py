"""`ccmsat construct`: a CCM from others, or from delays and weights."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ccmsat.cli import guard, options, streams
from ccmsat.cli.console import Status, say
from ccmsat.cli.sections import Sectioned

if TYPE_CHECKING:
    from ccmsat.algebra.matrix import Matrix

_TAKES = {
    "kron": "two files",
    "concat": "two files",
    "dual-pair": "two files",
    "train": "one file and --order",
    "golay": "no file, and either --delays with --weights, or --standard with -n",
}


def _weights(text: str, hints: dict[str, Any]) -> list[complex]:
    from ccmsat.formats.numbers import parse_number

    words, weights = [word.strip() for word in text.split(",")], []
    if hints["entries"] == "exponents" and not hints["p"]:
        raise click.UsageError("weights that are exponents need -p")
    for word in words:
        spelled = (
            f"e({word}/{hints['p']})" if hints["entries"] == "exponents" else {"+": "1", "-": "-1"}.get(word, word)
        )
        if (number := parse_number(spelled)) is None:
            raise click.UsageError(f"--weights: {word[:40]!r} is not a number such as -1, i or e(1/6)")
        weights.append(number[0])
    return weights


def _golay(
    delays: list[int] | None, weights: str | None, standard: str | None, n: int | None, hints: dict[str, Any]
) -> Matrix:
    from ccmsat.constructions.delays import golay_pair, standard_pair

    if standard and n is not None and delays is None and weights is None:
        return standard_pair(standard, n, hints["p"])
    if delays is None or standard:
        raise click.UsageError(f"golay takes {_TAKES['golay']}")
    pair = golay_pair(delays, [1] * len(delays) if weights is None else _weights(weights, hints), hints["p"])
    if n not in (None, pair.n):
        raise click.UsageError(f"these delays give the length {pair.n}, not {n}")
    return pair


def _from_files(
    construction: str, files: tuple[Path, ...], order: int | None, hints: dict[str, Any]
) -> tuple[Matrix | None, str | None]:
    """The result, and any hypothesis that fails."""
    from ccmsat.checks.verdict import fault_of
    from ccmsat.constructions import products, ternary

    if construction == "dual-pair":
        if hints["p"] not in (None, 4):
            say(f"ccmsat: -p {hints['p']} has no effect, since dual pairs are ternary and give 4 phases")
        hints |= {"p": None, "ternary": True}
    readings = [streams.one_reading([path], hints) for path in files]
    first, second = readings[0], readings[-1]
    if order is not None:
        return products.pulse_train(first.matrix, order), fault_of(first)
    if construction == "dual-pair":
        fault = ternary.dual_pair_fault(first.content, second.content)
        return None if fault else ternary.dual_pair(first.content, second.content), fault
    product = products.kronecker if construction == "kron" else products.concatenate
    return product(first.matrix, second.matrix), fault_of(first) or fault_of(second)


@click.command(cls=Sectioned)
@click.argument("construction", type=click.Choice(list(_TAKES)))
@click.argument("a", type=options.FILE, required=False)
@click.argument("b", type=options.FILE, required=False)
@click.option("--order", type=int, metavar="M", help="For train: cancel Doppler to this order, with K^(M+1) pulses.")
@click.option(
    "--delays", callback=options.numbers, metavar="D,...", help="For golay: delay by these powers of 2, in any order."
)
@click.option("--weights", metavar="W,...", help="For golay: weight each step by a root of unity.  [default: all 1]")
@click.option("--standard", metavar="802.11ad", help="For golay: take Ga and Gb of this standard.")
@click.option("-n", "--length", "n", type=int, metavar="N", help="For golay: take the standard's pair of this length.")
@options.reading
@options.matrix_output
def construct(
    construction: str,
    a: Path | None,
    b: Path | None,
    order: int | None,
    format_name: str | None,
    output: Path | None,
    **hints: Any,
) -> Status:
    """Build a CCM from others, or a pair from delays and weights.

    kron is the Kronecker product, concat sets the codes side by side, and dual-pair makes A + iB of two
    ternary CCMs. train is the Thue-Morse train of A. golay takes no file. Status 1, naming the hypothesis, if
    one fails.

    \b
    Examples:
      ccmsat construct kron first.txt second.txt
      ccmsat construct train pair.txt --order 2
      ccmsat construct golay --delays 1,4,8,2,16 --weights -1,1,-1,1,-1
      ccmsat construct golay --standard 802.11ad -n 128
    """
    steps = {name: hints.pop(name) for name in ("delays", "weights", "standard", "n")}
    files = tuple(filter(None, (a, b)))
    extra = ", and no --order" * (order is not None and construction != "train")
    if len(files) != {"golay": 0, "train": 1}.get(construction, 2) or (order is None) == (construction == "train"):
        raise click.UsageError(f"{construction} takes {_TAKES[construction]}" + extra)
    if files and any(value is not None for value in steps.values()):
        raise click.UsageError(f"--delays, --weights, --standard and -n are for golay, not for {construction}")
    name = guard.for_matrices(output, format_name)
    result, fault = _from_files(construction, files, order, hints) if files else (_golay(**steps, hints=hints), None)
    if fault or result is None:
        say(f"ccmsat: {fault}")
        return Status.NO
    streams.emit([result], name, output)
    say(f"built a {result.size} CCM")
    return Status.OK
