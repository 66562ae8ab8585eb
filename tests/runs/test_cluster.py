import json
import logging
import pickle
import socket
import subprocess
import sys

import psutil
import pytest
from support import DESCENDING, ROOT, SLOWISH, spawn, units, wait_until

from ccmsat import RunError, Size, count_ccms
from ccmsat.runs import worker
from ccmsat.runs.cluster import Cluster
from ccmsat.solvers.method import Method

WORKER = ("--no-nanny", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two worker processes on loopback, each in a folder of its own."""
    started = []

    def start(name, module, *arguments, package=None):
        (tmp_path / name / "ccmsat").mkdir(parents=True) if package else (tmp_path / name).mkdir()
        if package:
            (tmp_path / name / "ccmsat" / "__init__.py").write_text(package)
        with (tmp_path / f"{name}.log").open("w") as log:
            command = [
                sys.executable,
                "-m",
                f"distributed.cli.{module}",
                "--host",
                "127.0.0.1",
                "--no-dashboard",
                *arguments,
            ]
            started.append(subprocess.Popen(command, cwd=tmp_path / name, stdout=log, stderr=log))

    try:
        info = tmp_path / "scheduler.json"
        start(
            "scheduler", "dask_scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", info
        )
        wait_until(lambda: info.exists() and info.read_text().rstrip().endswith("}"))
        address = json.loads(info.read_text())["address"]
        for name in ("first", "second"):
            start(name, "dask_worker", address, "--no-nanny", "--nthreads", "1", "--dashboard-address", "127.0.0.1:0")
        wait_until(lambda: all("Registered to" in (tmp_path / f"{n}.log").read_text() for n in ("first", "second")))
        yield address, started, start
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_cluster_survives_the_death_of_a_worker(cli, cluster, tmp_path):
    address, (scheduler, first, _), _ = cluster
    logs = [tmp_path / f"{name}.log" for name in ("first", "second")]
    run = spawn(f"{SLOWISH} --run-dir run -o out.jsonl --scheduler", address)
    wait_until(lambda: len(units("run")) > 30 and all("built the tables" in log.read_text() for log in logs))
    first.kill()
    assert run.poll() is None
    assert run.communicate(timeout=200)[1].endswith("1070 classes, 12447744 matrices, 11281 candidates\n")
    assert (tmp_path / "out.jsonl").read_text() == cli(SLOWISH).out
    assert [log.read_text().count("built the tables") for log in logs] == [1, 1]
    assert cli("enumerate -n 8 -k 4 --scheduler", address).out == cli("enumerate -n 8 -k 4").out
    line = "enumerate -n 22 -k 2 --strategy lifting"
    assert cli(f"{line} --scheduler", address)[:2] == cli(line)[:2]
    (tmp_path / "mine.py").write_text(DESCENDING)
    line = "enumerate -n 4 -k 4 --solver sat --cubes columns --break normalise,reversal,mine.py:descending"
    assert cli(f"{line} --scheduler", address)[:2] == cli(line)[:2]

    run = spawn("enumerate -n 8 -k 4 --strategy rows --count --run-dir lost --scheduler", address)
    wait_until(lambda: units("lost"))
    scheduler.kill()
    out, errors = run.communicate(timeout=100)
    assert (run.returncode, out) == (2, "") and errors.startswith("ccmsat: error: lost the Dask scheduler")
    assert len(errors.splitlines()) == 1


def test_an_unreachable_scheduler_is_a_clear_error(cli):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        assert "cannot reach" in cli(f"enumerate -n 4 -k 4 --scheduler 127.0.0.1:{reserved.getsockname()[1]}").error


def test_a_missing_extra_is_named_with_its_install_line(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install '.[cluster]'" in cli("enumerate -n 4 -k 4 --scheduler unused").error


def test_a_cluster_says_why_it_waits_and_refuses_foreign_workers(cluster, caplog):
    address, (_, *workers), start = cluster
    connection = Cluster(address)
    try:
        connection._client.run(
            lambda dask_worker: dask_worker.memory_manager.__dict__.update(memory_pause_fraction=1e-9)
        )
        wait_until(lambda: "paused at their memory limit" in caplog.text)
        for process in workers:
            process.kill()
        wait_until(lambda: "no workers" in caplog.text)
        start("old", "dask_worker", address, *WORKER, "--nthreads", "100", package="__version__ = '0.1.0'")
        wait_until(lambda: connection.slots() == 200)
        with pytest.raises(RunError, match=r"has ccmsat 0\.1\.0"):
            count_ccms(4, 4, scheduler=address)
        cluster[1][-1].kill()
        start("bare", "dask_worker", address, *WORKER, package="raise ImportError")
        with pytest.raises(RunError, match="lacks ccmsat"):
            count_ccms(4, 4, scheduler=address)
    finally:
        connection.close()
    client = logging.getLogger("distributed.client")
    assert client.isEnabledFor(logging.WARNING) and not client.filters


def test_a_unit_outlives_a_fourth_death(cluster, tmp_path):
    address, _, start = cluster
    for number in range(3):
        start(f"more{number}", "dask_worker", address, *WORKER, "--nthreads", "1")
    deaths = tmp_path / "deaths"
    program = f"len(open({str(deaths)!r}, 'a+').write('x') * [0]) and __import__('os').path.getsize({str(deaths)!r})"
    connection = Cluster(address)
    try:
        assert connection.call(eval, f"({program}) > 4 or __import__('os')._exit(1)") is True
    finally:
        connection.close()
    assert deaths.read_text() == "xxxxx"


def test_two_searches_keep_their_tables():
    sources = [worker._source(pickle.dumps((Size(n, 4, 4), Method()))) for n in (3, 4, 3, 4)]
    assert sources[0] is sources[2] and sources[1] is sources[3]


def test_workers_drop_the_units_of_a_client_that_has_stopped(cli, cluster):
    address = cluster[0]
    endless = spawn("enumerate -n 20 -k 4 --strategy rows --count --scheduler", address)
    watcher = Cluster(address)
    try:

        def busy():
            return sum(watcher._client.run(lambda dask_worker: dask_worker.state.executing_count).values())

        wait_until(lambda: busy() == 2)
        endless.kill()
        wait_until(lambda: busy() == 0)
    finally:
        watcher.close()
        endless.communicate()
    assert "24 classes" in cli("enumerate -n 4 -k 4 --strategy rows --count --scheduler", address).out


def test_the_manuals_recipe_listens_on_loopback_alone(tmp_path):
    """The recipe runs as it stands, but on ports that are free."""
    manual = (ROOT / "docs" / "long-runs.md").read_text()
    recipe = [line.removesuffix(" &") for line in manual.splitlines() if line.startswith("dask ")]
    assert all("--host 127.0.0.1" in line and "--dashboard-address 127.0.0.1:" in line for line in recipe)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = str(free.getsockname()[1])
    started = []
    try:
        for line in recipe:
            words = line.replace("8786", port).replace("8787", "0").split()
            with (tmp_path / words[1]).open("w") as log:
                started.append(psutil.Popen([sys.executable, "-m", *words], cwd=tmp_path, stdout=log, stderr=log))
        wait_until(lambda: "Registered to" in (tmp_path / "worker").read_text())
        sockets = [c for top in started for process in (top, *top.children(True)) for c in process.net_connections()]
        assert {c.laddr.ip for c in sockets if c.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    finally:
        for process in [process for top in started for process in (*top.children(True), top)]:
            process.kill()
