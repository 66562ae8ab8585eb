"""The manual's `console` blocks are run here; its `pycon` blocks run as doctests. `sh` blocks are too long to run."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import click
import pytest
from support import ROOT, posix

import ccmsat
from ccmsat.cli.main import cli as commands

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page):
    """Each command of a page, the lines that it is shown to print, and its status: 0, or what `echo $?` shows."""
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        for example in re.split(r"\n\$ (?!echo \$\?)", block):
            example, _, status = example.partition("\n$ echo $?\n")
            command, *shown = example.removeprefix("$ ").splitlines()
            yield command, [line for line in shown if line != "..."], int(status or 0)


@posix
@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.stem)
def test_the_examples_print_what_the_page_shows(page, tmp_path):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, shown, status in examples(page):
        done = subprocess.run(command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True)
        printed = (done.stdout + done.stderr).splitlines()
        assert set(shown) <= set(printed) and done.returncode == status, (command, done.returncode, printed)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?s)```.*?```", "", page.read_text()))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (name, anchor)


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []


def test_the_first_pages_table_of_symmetries_is_what_it_classifies():
    text = (ROOT / "docs" / "start.md").read_text()
    signs = {"1": "+", "-1": "-", "i": "i", "-i": "j"}
    rows = re.findall(r"\| \((.*?)\) \| \((.*?)\) \|", text)
    pairs = [" ".join("".join(signs[entry] for entry in code.split(", ")) for code in row) for row in rows]
    assert len(pairs) == 5 and "\\n".join(pairs) in text


def test_the_reference_covers_the_public_interface():
    reference = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in ccmsat.__all__ if not re.search(rf"`{name}\b", reference)] == []


@pytest.mark.parametrize("name", [*commands.commands, "ternary split", "ternary search"])
def test_help_has_an_example(cli, name):
    result = cli(f"{name} --help")
    assert result.status == 0 and re.search(rf"Examples?:\n.*ccmsat {name}", result.out)


@pytest.mark.parametrize("name", commands.commands)
def test_every_option_has_a_sentence(name):
    texts = [
        option.help.partition("  [")[0] for option in commands.commands[name].params if isinstance(option, click.Option)
    ]
    assert [text for text in texts if not re.fullmatch(r"[A-Z]\S*( \S+){2,}\.", text)] == []


def test_common_options_come_first(cli):
    text = cli("enumerate --help").out
    places = [text.index(f"  {words}") for words in ("--count", "--run-dir", "--solver", "--break", "--carrier")]
    assert places == sorted(places) and "Long runs:" in text


@pytest.mark.parametrize("name", [name for name in ccmsat.__all__ if name.islower()])
def test_public_functions_document_parameters_results_and_errors(name):
    function = getattr(ccmsat, name)
    text = inspect.getdoc(function)
    assert re.findall(r"(?m)^    \**(\w+): ", text.partition("Args:")[2].partition("\n\n")[0]) == list(
        inspect.signature(function).parameters
    )
    assert "Raises:" in text and ("Returns:" in text or inspect.signature(function).return_annotation in (None, "None"))


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/*.ipynb")), ids=lambda path: path.stem)
def test_the_notebooks_run_and_are_kept_without_output(path, tmp_path):
    import nbclient
    import nbformat

    notebook = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)
    assert all(cell.outputs for cell in notebook.cells[-1:])
