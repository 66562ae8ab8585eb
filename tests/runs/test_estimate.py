import json
import time

import numpy as np
import pytest
from support import COUNTS

from ccmsat import Size
from ccmsat.algebra.batch import Batch
from ccmsat.solvers.plan import Plan


def test_estimate(cli):
    found = json.loads(cli("enumerate -n 10 -k 4 --estimate --format jsonl --json").out)
    assert 0.5 < found["classes"] / COUNTS[10, 4, 4][0] < 2 and 150 < found["output_bytes"] / found["classes"] < 180
    assert found["seconds"] > 0 and found["sampled_units"] < found["units"] and not found["complete"]
    assert "output   0 classes" in cli("enumerate -n 7 -k 3 --estimate").out


def test_an_empty_sample_does_not_say_that_there_is_no_class(cli, monkeypatch):
    monkeypatch.setattr("ccmsat.runs.estimate._SAMPLES", 1)
    assert "no class in the sample" in cli("enumerate -n 23 -k 2 --estimate").out


@pytest.mark.parametrize(("endless", "finished"), [({0}, 3), ({0, 1, 2, 3}, 0), (set(), 4)])
def test_a_unit_that_outlasts_the_sample_makes_the_time_a_lower_bound(cli, monkeypatch, endless, finished):
    class Uneven(Plan):
        search = method = "uneven"
        size, weights = Size(3, 4, 4), np.ones(4, np.int64)

        def run(self, unit):
            yield Batch.of(self.size)
            while unit in endless:
                time.sleep(0.01)
                yield Batch.of(self.size)

    monkeypatch.setattr("ccmsat.runs.estimate._warm_plan", lambda *_: (Uneven(), 0.0))
    found = json.loads(cli("enumerate -n 3 -k 4 -j 2 --estimate --time-limit 0.5 --json").out)
    assert (found["sampled_units"], found["lower_bound"]) == (finished, bool(endless))
    assert found["seconds"] > 0.1 or not endless
