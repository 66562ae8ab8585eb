"""The quick reader gives what the full one gives."""

import json
import random

import pytest
from support import random_matrix

from ccmsat import CcmError, Matrix, read_matrices, write_matrices
from ccmsat.formats.read.quick import lists as bulk

QUICK = ["text", "jsonl", "csv", "matlab", "npy", "latex", "mathematica"]


def both_ways(path, monkeypatch, **hints):
    results = []
    for least in (200, 1 << 30):
        monkeypatch.setattr(bulk, "_LEAST_BYTES", least)
        monkeypatch.setattr(bulk, "_BLOCK_BYTES", 700)
        try:
            results.append([(r.content, r.line, r.orbit_size) for r in read_matrices(path, **hints)])
        except CcmError:
            results.append(None)
    return results


@pytest.mark.parametrize("name", QUICK)
@pytest.mark.parametrize("size", [(3, 2, 4), (5, 3, 3), (2, 5, 2), (4, 2, 12), (1, 2, 4), (3, 1, 8)], ids=str)
def test_whole_lists(name, size, tmp_path, monkeypatch):
    rng, path = random.Random(4), tmp_path / "list"
    write_matrices([random_matrix(rng, *size) for _ in range(80)], path, name)
    quick, full = both_ways(path, monkeypatch)
    assert quick == full and len(quick) == 80
    if size[1] <= 2 * size[0]:
        monkeypatch.setattr(bulk, "_LEAST_BYTES", 200)
        monkeypatch.setattr("ccmsat.formats.files.Contents", None)
        assert len(list(read_matrices(path))) == 80


@pytest.mark.parametrize("name", QUICK)
def test_mutilated_lists(name, tmp_path, monkeypatch):
    rng, path = random.Random(name), tmp_path / "list"
    write_matrices([random_matrix(rng, 3, 2, 4) for _ in range(60)], path, name)
    whole = path.read_bytes()
    for _ in range(40):
        at = rng.randrange(len(whole) // 2, len(whole))
        path.write_bytes(
            whole[:at] + bytes(rng.choices(b"[],; \n-01i27", k=rng.randint(0, 2))) + whole[at + rng.randint(0, 2) :]
        )
        quick, full = both_ways(path, monkeypatch)
        assert repr(quick) == repr(full)


def test_other_spacing_and_a_later_change(tmp_path, monkeypatch):
    matrices = [Matrix([[0, e], [1, 2]], 4) for e in range(4)] * 30
    (path := tmp_path / "list").write_text(
        "".join(json.dumps({"p": 4, "exponents": m.exponents.tolist()}) + "\r\n" for m in matrices)
    )
    assert [[content for content, *_ in way] for way in both_ways(path, monkeypatch)] == [matrices] * 2
    write_matrices(matrices, path, "matlab")
    path.write_text(path.read_text() + "M = M';\n")
    assert both_ways(path, monkeypatch) == [None, None]


def test_commands_on_a_stack_say_what_they_say_of_each_matrix(cli):
    lines = [*cli("enumerate -n 4 -k 4").out.splitlines(), "[[1, 1, 1, 1], [1, i, 1, 1], [1, 1, 1, 1], [1, 1, 1, 1]]"]
    for command in ("classify -", "classify - --json", "convert - --format jsonl"):
        assert cli(command, stdin="\n".join(lines)).out == "".join(cli(command, stdin=line).out for line in lines)
    rounded = {"parse_float": lambda text: round(float(text), 9)}
    together = [
        json.loads(line, **rounded) for line in cli("analyze - --json", stdin="\n".join(lines)).out.splitlines()
    ]
    assert together == [json.loads(cli("analyze - --json", stdin=line).out, **rounded) for line in lines]
