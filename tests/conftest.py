import io
import logging
import os
import sys
from typing import NamedTuple

import pytest

from ccmsat.cli.main import main
from ccmsat.solvers.processes import collect_seldom

collect_seldom()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command does.


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def error(self):
        """The message of a refusal, which must be status 2 and one line."""
        lines = [line for line in self.err.splitlines() if ": read " not in line and "compiling" not in line]
        assert self.status == 2 and len(lines) == 1 and lines[0].startswith("ccmsat: error: "), self
        return lines[0]


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Run a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        status = main([*line.split(), *map(str, more)])
        return Result(status, *capsys.readouterr())

    yield run
    log = logging.getLogger("ccmsat")
    log.handlers, log.propagate = [], True
