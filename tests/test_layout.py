"""The rules of docs/architecture.md."""

import ast
import re

import pytest
from support import ROOT, imports_of

TABLE = re.findall(r"^\| `ccmsat/(\w+)`", (ROOT / "docs" / "architecture.md").read_text(), re.MULTILINE)
LAYERS = ["errors", "release", "words", "clock", *reversed(TABLE)]
SEARCHES = ["buckets", "interleave", "pair_index", "triad_index", "lifting", "bitsliced", "rows"]


def test_the_table_names_every_folder():
    assert set(TABLE) == {path.parent.name for path in ROOT.glob("ccmsat/*/__init__.py")}


@pytest.mark.parametrize("layer", TABLE)
def test_imports_point_one_way(layer):
    imported = {name.split(".")[1] for name in imports_of(ROOT / "ccmsat" / layer)} - {"__version__"}
    assert imported <= set(LAYERS[: LAYERS.index(layer) + 1])


@pytest.mark.parametrize("search", SEARCHES)
def test_no_native_search_imports_another(search):
    others = tuple(f"ccmsat.solvers.native.{name}" for name in SEARCHES if name != search)
    assert not [name for name in imports_of(ROOT / "ccmsat/solvers/native" / search) if name.startswith(others)]


def test_lifting_shares_no_mathematics_with_the_other_searches():
    shared = {name.rpartition(".")[0] for name in imports_of(ROOT / "ccmsat/solvers/native/lifting")}
    assert {name for name in shared if "native" in name and not re.search(r"\.(lifting|simd)\b", name)} == {
        "ccmsat.solvers.native.common.overflow"
    }


def test_only_one_module_reads_the_clock():
    readers = [
        path.name
        for path in ROOT.glob("ccmsat/**/*.py")
        if re.search(r"(?m)^ *(import time$|from time import)", path.read_text())
    ]
    assert readers == ["clock.py"]


def test_the_recipes_do_not_shadow_the_standard_library():
    assert not (ROOT / "encodings" / "__init__.py").exists()


def unparenthesised(source):
    """The operands that meet a shift or a bitwise operator, with another operator of their own and no parentheses."""
    bitwise, lines = (ast.LShift, ast.RShift, ast.BitAnd, ast.BitOr, ast.BitXor), source.splitlines()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.BinOp):
            operator, operands = node.op, [node.left, node.right]
        elif isinstance(node, ast.Compare):
            operator, operands = node.ops[0], [node.left, *node.comparators]
        else:
            continue
        for inner in (x for x in operands if isinstance(x, ast.BinOp) and type(x.op) is not type(operator)):
            before = "\n".join([*lines[: inner.lineno - 1], lines[inner.lineno - 1][: inner.col_offset]]).rstrip()
            after = "\n".join(
                [lines[inner.end_lineno - 1][inner.end_col_offset :], *lines[inner.end_lineno :]]
            ).lstrip()
            if (isinstance(operator, bitwise) or isinstance(inner.op, bitwise)) and before[-1:] + after[:1] != "()":
                yield inner


def test_kernels_do_not_rely_on_precedence():
    assert len(list(unparenthesised("mask = -1 << n & (2 << span - 1) - 1\n"))) == 3
    for path in ROOT.glob("ccmsat/**/*.py"):
        source = path.read_text()
        if "native" in path.parts or "@kernel" in source:
            assert [f"{path.name}:{node.lineno}" for node in unparenthesised(source)] == []


def test_calls_that_windows_lacks_are_guarded():
    lacking = r"\bos\.(pread|pwrite|fork|killpg|setsid|getuid|mkfifo|sched_\w+)\("
    for path in ROOT.glob("ccmsat/**/*.py"):
        source = path.read_text("utf-8")
        assert [name for name in re.findall(lacking, source) if f'hasattr(os, "{name}")' not in source] == [], path
        assert '"/dev/stdin"' not in source, path


def test_no_parser_sees_the_hints():
    imported = imports_of(ROOT / "ccmsat/formats/read/parse")
    assert not [name for name in imported if re.search(r"read\.(hints|choose|interpret)", name)]
