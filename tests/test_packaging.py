"""What an installed user gets."""

import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest
from support import ROOT

from ccmsat import count_ccms
from ccmsat.checks.bench import Suite

SETTINGS = [
    path.relative_to(ROOT).as_posix()
    for folder in ("encodings", "solvers", "benchmarks")
    for path in ROOT.glob(f"{folder}/*.toml")
]


def test_shipped_settings_answer_to_their_names(cli, tmp_path):
    assert count_ccms(4, 4, solver="glucose", encoding="full").tallies == {"solutions": 24}
    assert len(Suite.read("encodings").cases) > 5
    assert "custom, default, full" in cli("enumerate -n 3 -k 4 --solver sat --encoding ful").error
    assert "glucose" in cli("enumerate -n 3 -k 4 --solver glucos").error
    (tmp_path / "full").write_text("breaks = ['none']")
    assert count_ccms(2, 2, 2, solver="sat", encoding="full").tallies == {"solutions": 8}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The sdist, and the wheel that is made from it. The source has no link, so any checkout is the same."""
    source = tmp_path_factory.mktemp("build") / "source"
    shutil.copytree(
        ROOT, source, symlinks=True, ignore=shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build")
    )
    assert [path for path in source.rglob("*") if path.is_symlink()] == []
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", source], check=True, capture_output=True)
    return next(source.glob("dist/*.tar.gz")), next(source.glob("dist/*.whl"))


def test_the_wheel_holds_the_settings_and_the_sdist_the_whole_tests(built, tmp_path):
    with zipfile.ZipFile(built[1]) as wheel:
        for path in [*SETTINGS, "encodings/conjugates.py"]:
            assert wheel.read(f"ccmsat/data/{path}") == (ROOT / path).read_bytes()
        wheel.extractall(tmp_path)
    program = (
        "import ccmsat; print(ccmsat.__file__, ccmsat.count_ccms(3, 4, solver='glucose', encoding='custom').classes)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert printed == f"{tmp_path / 'ccmsat' / '__init__.py'} 5\n"
    with tarfile.open(built[0]) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    wanted = {
        path.relative_to(ROOT).as_posix()
        for folder in ("tests", "docs", "benchmarks")
        for path in ROOT.glob(f"{folder}/**/*")
    }
    assert {name for name in wanted - names if "__pycache__" not in name} == set()
