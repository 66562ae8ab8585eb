"""The one step of the build that pyproject.toml cannot state: the settings at the top level go into the package."""

from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

SETTINGS = ("encodings/*.toml", "encodings/*.py", "solvers/*.toml", "benchmarks/*.toml")


class BuildWithSettings(build_py):
    """Copies them below ccmsat/data. An editable install reads them where they lie."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        for path in (path for pattern in SETTINGS for path in Path().glob(pattern)):
            target = Path(self.build_lib, "ccmsat", "data", path)
            self.mkpath(str(target.parent))
            self.copy_file(str(path), str(target))


setup(cmdclass={"build_py": BuildWithSettings})
