"""Whoever quotes a result can say which release made it."""

import json
import re
import shutil
from pathlib import Path

import pytest
from support import COUNTS, DATA, ROOT

from ccmsat import __version__, count_ccms, merge_runs
from ccmsat.cli.main import cli as commands
from ccmsat.runs.folder import Folder

JSON_LINES = [
    "enumerate -n 3 -k 2",
    "enumerate -n 3 -k 2 --estimate",
    "merge run",
    "audit pair.txt",
    "find -n 3 -k 2",
    "verify pair.txt",
    "verify gone.txt",
    "verify pair.txt pair.txt --sets",
    "classify pair.txt",
    "analyze pair.txt",
    "analyze pair.txt pair.txt --sets",
    "equivalent pair.txt pair.txt",
    "crosscheck -n 2 -k 2 --methods columns,sat",
    "bench -n 2 -k 2 --solver sat --repeats 1",
    "check-break -n 2 -k 2",
    "check-proof proof",
    "census -n 2 -k 4",
    "group -n 2 -k 2",
    "ternary search -n 2 -k 2",
]


def number(version):
    return tuple(map(int, version.split(".")))


def test_the_number_is_new_and_the_same_everywhere():
    frozen = re.findall(r"(?m)^\| \w{7} \| ([\d.]+).* \| `(\w+)` \|$", (ROOT / "docs" / "architecture.md").read_text())
    assert {folder for _, folder in frozen} == {path.parent.name for path in DATA.glob("*/interface.json")}
    assert number(__version__) > max(number(version) for version, _ in frozen)
    assert re.search(r"(?m)^## (.*)", (ROOT / "CHANGELOG.md").read_text())[1] == __version__
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_every_command_with_json_is_tried():
    takers = {name for name, command in commands.commands.items() if any("--json" in p.opts for p in command.params)}
    assert takers <= {line.split()[0] for line in JSON_LINES}


@pytest.mark.parametrize("line", JSON_LINES)
def test_json_names_the_release(cli, line):
    Path("pair.txt").write_text("++-\n+i+\n")
    count_ccms(3, 2, run_dir="run")
    count_ccms(2, 2, solver="sat", proof="proof")
    out = cli(f"{line} --json").out
    objects = json.loads(out) if out.startswith("[") else list(map(json.loads, out.splitlines()))
    assert {fields["release"] for fields in objects} == {__version__}


@pytest.mark.parametrize("name", ["dimacs", "icnf", "cpsat"])
def test_an_exported_formula_names_the_release(cli, name):
    assert cli(f"encode -n 3 -k 2 --format {name}").out.splitlines()[1][1:] == f" release {__version__}"


def test_folders_of_different_releases_resume_and_merge(cli, monkeypatch):
    line = "enumerate -n 20 -k 2 --count --strategy columns --shard 1/2 --run-dir new"
    cli(line)
    assert Folder(Path("new")).manifest().release == __version__ and "begun by" not in cli(line).err
    assert merge_runs([DATA / "edition2" / "pair-shard", "new"]).count().classes == COUNTS[20, 2, 4][0]
    monkeypatch.setattr("ccmsat.runs.folder.__version__", "9.0.0")
    assert f"begun by ccmsat {__version__}:" in cli(line).err
    shutil.copytree(DATA / "release3" / "four-half", "old")
    assert "begun by ccmsat 0.2.0 or earlier:" in cli("enumerate -n 24 -k 2 --count --run-dir old").err
