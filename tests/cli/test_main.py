import json
import os
import signal
import subprocess
import sys

import pytest
from support import posix, spawn


def terminal():
    """Our end and theirs."""
    import termios

    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    return ours, theirs


@posix
def test_a_closed_pipe_ends_quietly():
    run = spawn("enumerate -n 9 -k 4")
    assert run.stdout.readline().startswith("[[1, 1, 1, 1]")
    run.stdout.close()
    assert [line for line in run.stderr if "compiling" not in line] == []
    assert run.wait() == 141


@posix
@pytest.mark.parametrize("method", ["-n 8 --strategy rows", "-n 10", "-n 7 --solver sat", "-n 7 --solver cpsat"])
def test_ctrl_c(method):
    run = spawn(f"enumerate -k 4 {method}", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    run.stdout.readline()
    run.send_signal(signal.SIGINT)
    errors = run.communicate(timeout=60)[1]
    assert run.returncode == 130 and "INCOMPLETE" in errors and "Traceback" not in errors


@posix
def test_progress_shows_on_a_terminal_only():
    line = "enumerate -n 9 -k 4 --strategy rows --count --time-limit 2"
    assert "remaining" not in spawn(line).communicate()[1]
    ours, theirs = terminal()
    spawn(line, stderr=theirs).communicate()
    assert b"remaining" in os.read(ours, 1 << 16)


def test_help_imports_nothing_heavy():
    code = "import sys; from ccmsat.cli.main import main; main(['--help']); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_crash_has_a_status_of_its_own(cli, monkeypatch):
    monkeypatch.setattr("ccmsat.design.find.find_ccm", lambda *_, **__: 1 / 0)
    result = cli("find -n 7 -k 2")
    assert result.status == 70 and len(result.err.splitlines()) == 1 and "ZeroDivisionError" in result.err


def test_no_flag_is_dropped_in_silence(cli):
    line = "enumerate -n 3 -k 4 --solver sat --count"
    assert cli(f"{line} --break normalise --break order").out == cli(f"{line} --break normalise,order").out
    assert "--length is given 2 times" in cli(f"{line} -n 2").err
    assert "--format csv has no effect" in cli(f"{line} --format csv").err


@posix
@pytest.mark.parametrize(
    "line", ["census -n 2,12 -k 4", "ternary search -n 7 -k 4", "crosscheck -n 9 -k 4 --methods rows,sat"]
)
def test_other_long_commands_show_progress_and_stop_in_time(line):
    ours, theirs = terminal()
    assert spawn(f"{line} --time-limit 1.5", stderr=theirs).wait(60) == 3
    assert b"remaining" in os.read(ours, 1 << 16)


def test_json_for_programs(cli):
    good, bad = map(json.loads, cli("verify - --json", stdin="++ +-\n+++ +++").out.splitlines())
    assert (good["ccm"], good["n"], bad["ccm"], bad["failing_shifts"]) == (True, 2, False, [1, 2])
    assert json.loads(cli("verify gone --json").out)["ccm"] is None
    assert json.loads(cli("classify - --json", stdin="++ +-").out)["orbit_size"] == 8
    assert cli("verify -", stdin=cli("find -n 10 -k 2 --json").out).status == 0
    assert json.loads(cli("find -n 3 -k 2 -p 2 --json").out)["status"] == "impossible"
