"""No command loses a user's file, or writes one kind of file under the name of another."""

import gzip
import json
import os
import signal
import subprocess

import pytest
from support import COMMAND, GOLAY, limit_files, posix, spawn, wait_until

from ccmsat import RunError, enumerate_ccms, read_matrices, write_matrices


@pytest.mark.parametrize(
    "line",
    [
        "classify no.txt -o no.txt",
        "classify no.txt -o good.txt",
        "classify mixed.txt -o mixed.txt",
        "analyze good.txt -o good.txt",
        "analyze good.txt -o link",
        "analyze no.txt -o good.txt",
        "ternary split good.txt -o good.txt",
        "enumerate -n 3 -k 4 --count -o list.mat",
        "enumerate -n 3 -k 4 --json -o list.jsonl",
        "enumerate -n 3 -k 4 --solver sat --encoding mine.cfg -o mine.cfg",
        "ternary search -n 3 -k 4 --count -o good.txt",
        "census -n 3 -k 4 -o list.jsonl",
        "encode -n 3 -k 4 -o list.mat",
        "enumerate -n 3 -k 4 --solver sat --proof .",
        "enumerate -n 3 -k 4 --run-dir . -o manifest",
        "enumerate -n 3 -k 4 -o x.xlsx",
        "convert good.txt -o x.csv.bz2",
        "census -n 3 -k 4 -o t.xlsx",
        "find -n 29 -k 2 --time-limit 1000 -o no/folder.txt",
        "bench -n 13 -k 4 --plot no/folder.png",
    ],
)
def test_nothing_is_lost(cli, tmp_path, line):
    texts = {"good.txt": "++-+\n+++-", "no.txt": "++\n++", "mixed.txt": "++ +-\n++ ++", "formula.cnf": "p cnf 0 0"}
    for name, text in (texts | {"mine.cfg": "breaks = ['full']"}).items():
        (tmp_path / name).write_text(text)
    (os.symlink if os.name == "posix" else os.link)("good.txt", "link")
    for name in ("list.mat", "list.jsonl"):
        write_matrices(GOLAY, name)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert cli(line).status == (1 if line.startswith("classify") else 2)
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_endings_choose_the_format(cli, tmp_path):
    for line in ["census -n 2 -k 4 -o t.csv", "enumerate -n 2 -k 4 --count -o t.json", "find -n 2 -k 2 -o m.csv.gz"]:
        assert cli(line).status == cli(line).status == 0
    assert (tmp_path / "t.csv").read_text().startswith("n,classes")
    assert json.loads((tmp_path / "t.json").read_text())["classes"] == 2
    assert gzip.decompress((tmp_path / "m.csv.gz").read_bytes()) == b"# p=4\n1,1\n1,-1\n"


@pytest.mark.parametrize("name", ["/dev/fd/1", "/dev/stdout", "/proc/self/fd/1"])
def test_a_descriptor_is_appended_to(tmp_path, name):
    if not os.path.isdir(os.path.dirname(name)):
        pytest.skip(f"this system has no {name}")
    (log := tmp_path / "log").write_text("before\n")
    with log.open("a") as file:
        subprocess.run([*COMMAND, "convert", "-", "-o", name], input=b"++\n+-", stdout=file, check=True)
    assert log.read_text() == "before\n[[1, 1], [1, -1]]\n"


@posix
def test_a_long_name_outside_ascii(cli, tmp_path):
    name = "\u7801" * 83 + ".txt"
    assert cli("enumerate -n 3 -k 4 -o", name).status == cli("enumerate -n 3 -k 4 --limit 1 -o", name).status == 0
    assert len(list(tmp_path.iterdir())) == 2


@posix
def test_a_disk_error_names_the_path(tmp_path):
    run = spawn("find -n 640 -k 2 -o", tmp_path / "pair.csv", preexec_fn=limit_files(100))
    assert run.communicate()[1] == f"ccmsat: error: {tmp_path / 'pair.csv'}: File too large\n"
    assert list(tmp_path.iterdir()) == []


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_ends_like_ctrl_c(tmp_path, name):
    number = signal.Signals[name]
    line = "enumerate -n 10 -k 4 --strategy rows -o"
    run = spawn(line, tmp_path / "out.txt", preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    wait_until(lambda: any(os.path.exists(path) and os.path.getsize(path) for path in tmp_path.iterdir()))
    run.send_signal(number)
    assert "INCOMPLETE" in run.communicate()[1] and run.returncode == 128 + number
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("wrap", [lambda run: run, iter, lambda run: (matrix for matrix in run if matrix.n)])
def test_a_search_that_ran_out_of_time_is_not_saved_as_whole(tmp_path, wrap):
    with pytest.raises(RunError, match="INCOMPLETE"):
        write_matrices(wrap(enumerate_ccms(10, 4, strategy="rows", time_limit=0.2)), tmp_path / "all.jsonl")
    assert [path.name for path in tmp_path.iterdir()] == ["all.jsonl.partial"]


def test_a_limit_that_was_asked_for_is_saved_with_a_warning(tmp_path, caplog):
    write_matrices(enumerate_ccms(4, 4, limit=3), tmp_path / "some.txt")
    assert len(list(read_matrices(tmp_path / "some.txt"))) == 3 and "INCOMPLETE" in caplog.text
