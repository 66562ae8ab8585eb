import os
import shutil
import subprocess
import sys
from functools import partial

import pytest
from support import ROOT, posix, spawn

from ccmsat.kernels import cache

PROGRAM = """
import logging, numpy as np
from ccmsat.solvers.native.common.codes import digits
logging.basicConfig(level=logging.INFO)
print(digits(np.array([11]), 3, 4).tolist())
"""


def start(folder, program=PROGRAM, **variables):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)} | variables
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", program], env=environment, **streams)


def compiles(run):
    out, errors = run.communicate()
    assert out == "[[0, 2, 3]]\n", errors
    return "compiling" in errors


def test_compilation_is_announced_once_and_cached_outside_the_package(tmp_path):
    (tmp_path / "file").touch()
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "file"), "XDG_CACHE_HOME": str(tmp_path)}
    line = "enumerate -n 3 -k 2 --solver sat --break dynamic"
    first, second = (spawn(line, env=environment).communicate()[1] for _ in range(2))
    assert first.count("compiling") == 1 and "compiling" not in second
    assert list((tmp_path / "ccmsat").rglob("*.nbc"))


@pytest.mark.slow
def test_racing_processors_keep_their_own_code_and_damage_heals(tmp_path):
    assert all(map(compiles, [start(tmp_path), start(tmp_path, NUMBA_CPU_NAME="generic")]))
    first, second = tmp_path.rglob("*.nbc")
    first.write_bytes(second.read_bytes())
    second.write_bytes(second.read_bytes()[:100])
    assert all(map(compiles, [start(tmp_path), start(tmp_path, NUMBA_CPU_NAME="generic")]))
    assert not compiles(start(tmp_path))
    for path in (first, second):
        path.unlink()
        path.mkdir()
    assert compiles(start(tmp_path))


def test_stored_code_loads_without_numbas_compiler(tmp_path):
    assert compiles(start(tmp_path))
    assert not compiles(
        start(tmp_path, f"{PROGRAM}import sys; assert 'numba.np.arraymath' not in sys.modules, 'compiling'")
    )


def test_the_host_programs_own_jitclass_compiles(tmp_path):
    program = """
import numba, ccmsat.kernels.jit
@numba.experimental.jitclass([("x", numba.int64)])
class Box:
    def __init__(self):
        self.x = 3
print(Box().x)
"""
    assert start(tmp_path, program).communicate() == ("3\n", "")


@pytest.mark.parametrize("changed", ["algebra/batch.py", "solvers/native/simd/emitter.py", "kernels/jit.py"])
def test_the_digest_covers_what_a_kernel_imports_from_any_folder(changed, tmp_path, monkeypatch):
    package = shutil.copytree(ROOT / "ccmsat", tmp_path / "ccmsat", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(cache, "_PACKAGE", package)
    digest = partial(cache._sources.__wrapped__, package / "solvers/native/buckets/ownership.py")
    before = digest()
    (package / "cli/main.py").write_text("")
    assert digest() == before
    with (package / changed).open("a") as file:
        file.write("MAX_FIXING = 1\n")
    assert digest() != before


@posix
def test_nothing_is_loaded_that_others_could_have_written(tmp_path):
    elsewhere = {"XDG_CACHE_HOME": str(tmp_path / "home")}
    assert compiles(start(tmp_path / "first", **elsewhere))
    (stored,) = (tmp_path / "first").rglob("*.nbc")
    stored.chmod(0o666)
    assert compiles(start(tmp_path / "first", **elsewhere)) and not compiles(start(tmp_path / "first", **elsewhere))
    stored.parent.chmod(0o777)
    assert compiles(start(tmp_path / "first", **elsewhere)) and list((tmp_path / "home").rglob("*.nbc"))


@pytest.mark.parametrize(
    "change",
    [
        "del caching.FunctionCache",
        "caching.FunctionCache = lambda function, new_argument: None",
        "caching.FunctionCache._load_overload = caching.FunctionCache.save_overload = lambda: None",
    ],
)
def test_a_change_of_numbas_private_interface_costs_only_a_compilation(tmp_path, change):
    assert compiles(
        start(tmp_path, f"import numba.experimental.function_type\nfrom numba.core import caching\n{change}\n{PROGRAM}")
    )
