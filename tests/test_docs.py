"""The manual's `console` blocks are run here; its `pycon` blocks run as doctests. `sh` blocks are too long to run."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import ccmsat
from ccmsat.cli.main import cli as commands

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page):
    """Each command of a page, with the lines that it is shown to print."""
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        for example in block.split("\n$ "):
            command, *shown = example.removeprefix("$ ").splitlines()
            yield command, [line for line in shown if line != "..."]


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.stem)
def test_the_examples_print_what_the_page_shows(page, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, shown in examples(page):
        done = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        printed = (done.stdout + done.stderr).splitlines()
        assert set(shown) <= set(printed) and (shown or done.returncode == 0), (command, printed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_covers_the_public_interface():
    reference = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in ccmsat.__all__ if not re.search(rf"`{name}\b", reference)] == []


@pytest.mark.parametrize("name", [*commands.commands, "ternary split", "ternary search"])
def test_help_has_an_example(cli, name):
    result = cli(f"{name} --help")
    assert result.status == 0 and re.search(rf"Examples?:\n.*ccmsat {name}", result.out)
