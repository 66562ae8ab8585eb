import errno
import os
import shutil
import signal
import threading
from pathlib import Path

from support import SLOWISH, posix, spawn, units, wait_until

from ccmsat import audit, count_ccms, enumerate_ccms, merge_runs
from ccmsat.runs.folder import Folder
from ccmsat.solvers.method import Method
from ccmsat.solvers.native.buckets import plan as columns


@posix
def test_a_run_survives_real_kills(cli, tmp_path):
    for number in (signal.SIGKILL, signal.SIGTERM, signal.SIGKILL):
        before = len(units("run"))
        run = spawn(f"{SLOWISH} --run-dir run -o out.jsonl -j 1")
        wait_until(lambda before=before: len(units("run")) > before + 20)
        assert "live run" in cli(f"{SLOWISH} --run-dir run").error
        run.send_signal(number)
        assert run.wait() != 0 and not (tmp_path / "out.jsonl").exists()
    assert "unfinished" in cli("merge run").error
    kept = {path: path.stat().st_mtime_ns for path in units("run")}
    assert cli(f"{SLOWISH} --run-dir run").out == cli(SLOWISH).out
    assert kept == {path: path.stat().st_mtime_ns for path in kept}


def test_a_run_survives_a_full_disk(cli, monkeypatch):
    sync = os.fsync

    def fill_up(descriptor):
        if len(units("run")) >= 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        sync(descriptor)

    line = "enumerate -n 8 -k 4 --count"
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_up)
        assert "No space left" in cli(f"{line} --run-dir run").error
    assert cli(f"{line} --run-dir run").out == cli(line).out


def test_damaged_units_are_redone(cli):
    line = "enumerate -n 8 -k 4 --run-dir run"
    whole = cli(line).out
    flipped, cut, swapped, source, *_ = units("run")
    data = bytearray(flipped.read_bytes())
    data[len(data) // 2] ^= 1
    flipped.write_bytes(data)
    cut.write_bytes(cut.read_bytes()[:50])
    shutil.copy(source, swapped)
    assert "units 0, 1, 2" in cli("merge run").error
    result = cli(line)
    assert result.out == whole and "3 damaged" in result.err
    Path("run/manifest").write_text("{}")
    assert "damaged" in cli(line).error
    Path("run/manifest").unlink()
    assert cli(line).out == whole


def test_foreign_folders_are_refused(cli, tmp_path, monkeypatch):
    line = "enumerate -n 8 -k 4 --run-dir run"
    cli(f"{line} --count")
    assert "not of 4-phase 7 x 4" in cli("enumerate -n 7 -k 4 --run-dir run --count").error
    assert "shard 0/2" in cli(f"{line} --count --shard 0/2").error
    assert "not by rows" in cli(f"{line} --count --strategy rows").error
    assert "counts only" in cli(line).error
    assert "no run folder" in cli("enumerate -n 8 -k 4 --run-dir .").error
    units("run")[0].unlink()
    monkeypatch.setattr(columns, "_LEAST_UNIT", 10**9)
    assert "other units" in cli(f"{line} --count").error


def test_an_abandoned_plan_never_writes_to_the_folder(tmp_path, monkeypatch):
    release, closed, plan = threading.Event(), threading.Event(), Method.plan

    def late_plan(method, size, *how):
        made = plan(method, size, *how)
        if size.n == 6:
            release.wait(60)
            made.close = closed.set
        return made

    monkeypatch.setattr(Method, "plan", late_plan)
    assert not count_ccms(6, 4, run_dir=tmp_path, time_limit=0.01).complete
    assert count_ccms(4, 4, run_dir=tmp_path).complete
    release.set()
    assert closed.wait(60) and merge_runs(tmp_path).count().classes == 24


def test_an_audit_keeps_no_ledger_in_a_folder_that_is_in_use(tmp_path, caplog):
    list(enumerate_ccms(5, 4, run_dir=tmp_path))
    with Folder(tmp_path).locked():
        assert audit(tmp_path).complete
    assert "in use" in caplog.text and not (tmp_path / "audit").exists()
    assert audit(tmp_path).complete and (tmp_path / "audit").exists()
