"""No number in any option of any command ends in status 70, or far past a time limit."""

import random
import time

import click
import pytest

from ccmsat.cli.main import cli as commands

LINES = [
    "enumerate -n 3 -k 4",
    "enumerate -n 3 -k 4 --count --audit",
    "enumerate -n 3 -k 2 --all --format npz -o out.npz",
    "enumerate -n 3 -k 4 --estimate",
    "enumerate -n 3 -k 4 --count --solver sat",
    "enumerate -n 3 -k 4 --count --strategy rows --run-dir run",
    "find -n 3 -k 2 -o out.wav",
    "find -n 3 -k 2 -o out.sigmf",
    "find -n 3 -k 4 --best doppler --json",
    "find -n 4 -k 4 --sets 2",
    "audit pair.txt",
    "audit empty.txt -n 7 -k 2 -p 4",
    "verify pair.txt",
    "classify pair.txt",
    "convert pair.txt -o out.wav",
    "analyze pair.txt",
    "plot pair.txt -o out.png",
    "equivalent pair.txt pair.txt",
    "construct kron pair.txt pair.txt",
    "construct train pair.txt --order 2",
    "bench -n 2 -k 2 --solver sat --repeats 1",
    "crosscheck -n 3 -k 4 --methods columns,rows",
    "check-break -n 3 -k 2",
    "instances -n 2 -k 2 -o family",
    "census -n 3 -k 4",
    "group -n 3 -k 4",
    "encode -n 3 -k 2",
    "ternary search -n 3 -k 2",
]
WHOLE = ["0", "1", "1", "2", "-1", "257", "1025", str(2**31), str(2**63), str(10**19), "9" * 400]
REAL = ["0", "-1", "1e-320", "1e-9", "0.49", "1e19", "1e308", "inf", "-inf", "nan"]
DRAWS = 25
FAR_PAST = 60


def options_of(line):
    """The command's numeric options, each with the values to try."""
    command, words = commands, line.split()
    while isinstance(command, click.Group):
        command = command.commands[words.pop(0)]
    found = {}
    for option in (p for p in command.params if isinstance(p, click.Option)):
        if isinstance(option.type, click.types.FloatParamType):
            found[option.opts[0]] = REAL
        elif isinstance(option.type, click.types.IntParamType) or ".." in (option.metavar or ""):
            found[option.opts[0]] = WHOLE
    found.pop("--repeats", None)  # Very many short runs are what such a number asks for.
    return found


@pytest.mark.parametrize("line", LINES)
def test_any_number_gets_an_answer_or_a_refusal(cli, tmp_path, line):
    (tmp_path / "pair.txt").write_text("++-\n+i+\n")
    (tmp_path / "empty.txt").touch()
    assert cli(line).status == 0
    options, rng = options_of(line), random.Random(line)
    for draw in range(3 if line.startswith("bench") else DRAWS):  # Each of its trials is a process.
        chosen = {"--time-limit": "0.2"} if "--time-limit" in options else {}
        for name in rng.sample(sorted(options), min(len(options), rng.choice([1, 1, 2, 3]))):
            chosen[name] = rng.choice(options[name])
        if float(chosen.get("--time-limit", 0)) > 1:
            chosen = {"--time-limit": chosen["--time-limit"]}
        arguments = " ".join(f"{name} {value}" for name, value in chosen.items())
        started = time.monotonic()
        result = cli(f"{line.replace('dir run', f'dir run{draw}')} {arguments}")
        assert result.status in (0, 1, 2, 3), (arguments[:300], result.err[:300])
        assert time.monotonic() - started < FAR_PAST, arguments


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        ("enumerate -n 1 -k 4 --audit --count", "whose orbits hold all 256 CCMs, counted afresh\n"),
        ("enumerate -n 10000000000000000000 -k 3 --count", "3 is no sum of primes dividing 4)\n"),
    ],
)
def test_the_shortest_and_the_longest_length(cli, line, ending):
    result = cli(line)
    assert result.status == 0 and result.out.endswith(ending)
