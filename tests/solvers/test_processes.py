"""However a run ends, its outside solver and its files end with it. `bare` takes away the calls that Windows lacks."""

import json
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from support import spawn, wait_until

from ccmsat.solvers.processes import Helpers

SLEEPER = """
import os, subprocess, sys
grandchild = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(300)"])
with open("new", "w") as file:
    print(grandchild.pid, sys.argv[1], file=file)
os.replace("new", "started")
grandchild.wait()
"""
BARE = "import os\nfor name in ('killpg', 'pread'):\n    vars(os).pop(name, None)\n"


@pytest.fixture(params=["whole", "bare"])
def start(request, tmp_path):
    """Starts a run whose solver never ends."""
    (tmp_path / "sitecustomize.py").write_text(BARE if request.param == "bare" else "")
    (tmp_path / "mock.toml").write_text(f"solver = 'sat'\ncommand = {json.dumps([sys.executable, '-c', SLEEPER])}")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    return lambda *more: spawn("enumerate -n 3 -k 2 --count --solver mock.toml", *more, cwd=tmp_path, env=environment)


def solver_of(folder):
    """Wait for the solver. Return a test of whether it and its formula are gone."""
    wait_until((folder / "started").exists)
    pid, formula = (folder / "started").read_text().strip().split(" ", 1)

    def is_gone():
        with suppress(psutil.NoSuchProcess):
            if psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE:
                return False
        return not Path(formula).parent.exists()

    return is_gone


def test_a_time_limit_ends_the_solver(start, tmp_path):
    for seconds in (2, 8, 32):  # A busy machine may need more to get the solver started.
        run = start("--time-limit", seconds)
        run.communicate()
        assert run.returncode == 3
        if (tmp_path / "started").exists():
            break
    wait_until(solver_of(tmp_path), 30)


def test_the_solver_does_not_outlive_a_killed_run(start, tmp_path):
    with start() as run:
        is_gone = solver_of(tmp_path)
        assert not is_gone()
        run.kill()
    wait_until(is_gone, 30)


def test_a_helper_does_not_wait_on_its_standard_input():
    """On Windows that would stall the loading of NumPy."""
    helpers = Helpers(eval)
    try:
        (mode,) = filter(None, helpers.items("[__import__('os').fstat(0).st_mode]"))
    finally:
        helpers.close()
    assert stat.S_ISCHR(mode)
