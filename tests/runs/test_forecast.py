"""A long run says how long it will take. The clock is made up."""

import logging

import pytest

from ccmsat import Size, kernels
from ccmsat.clock import NEVER, Deadline
from ccmsat.runs import estimate, forecast
from ccmsat.runs.totals import Totals
from ccmsat.solvers.method import Method


@pytest.fixture
def follow(monkeypatch, caplog):
    """What is said in 30 s, given the share that is done at each second."""
    now = [0]
    monkeypatch.setattr("time.perf_counter", lambda: now[0])
    monkeypatch.setattr(logging.getLogger("ccmsat"), "handlers", [caplog.handler])
    monkeypatch.setattr(logging.getLogger("ccmsat"), "propagate", False)
    caplog.set_level(logging.INFO, "ccmsat")

    def said(done, deadline=NEVER, planning=0, compiling=0, replaying=0):
        watcher = forecast.Forecast(deadline, "; advice")
        for now[0] in range(30):
            monkeypatch.setattr(kernels, "compiling", now[0] < compiling)
            if now[0] < planning:
                watcher.while_planning()
            else:
                watcher.note(done(now[0]), 0.001, now[0] < replaying)
        return caplog.messages

    return said


def test_a_long_run_says_its_time_once(follow):
    assert follow(lambda second: second / 86400 / 3) == ["at its pace so far, this run needs about 3 days; advice"]


def test_without_progress_it_says_a_bound(follow):
    assert "needs more than 5.56 hours" in follow(lambda _: 0)[0]


def test_replayed_units_set_no_pace(follow):
    assert "about 5 hours" in follow(lambda second: 0.5 + second / 36000, replaying=2)[0].replace("4.99", "5")


def test_long_planning_is_named(follow):
    assert follow(lambda _: 0, planning=30) == [
        "still building the tables, so the time of this run is not known yet; advice"
    ]


def test_short_runs_stay_quiet(follow):
    assert not follow(lambda second: second / 300)
    assert not follow(lambda second: max(0, second - 22) / 100, compiling=22)
    assert not follow(lambda second: second / 1e6, Deadline.after(60))


def test_the_command_points_to_folders_and_shards(cli, monkeypatch):
    for name, value in {"_WAIT_SECONDS": 0, "_LEAST_PACED_SECONDS": 0, "_LONG_SECONDS": -1}.items():
        monkeypatch.setattr(forecast, name, value)
    said = cli("enumerate -n 5 -k 4 -o out.txt").err
    assert said.count("this run needs") == 1 and "--run-dir" in said and "--shard" in said


@pytest.mark.parametrize("size", [Size(31, 2, 4), Size(30, 2, 4), Size(122, 2, 2), Size(116, 2, 2)])
def test_the_shares_of_a_unit_of_pairs_add_up(size):
    assert sum(batch.share for batch in Method().plan(size).run(3)) == pytest.approx(1, abs=0.05)


def test_one_of_anything_is_singular(cli):
    totals = Totals(Size(2, 2, 2), 1, 1, True, tallies={"supports": 1, "families": 1, "types": 2})
    assert str(totals) == "2-phase 2 x 2: 1 class, 1 matrix, 1 support, 1 family, 2 types"
    assert "on 1 thread," in cli("enumerate -n 3 -k 4 --estimate -j 1").out


def test_uneven_units_give_only_a_least_number_of_classes():
    assert estimate._classes([0, 0, 9000, 0, 0, 10], 95, False, False) == (95, 95, None)
    assert estimate._classes([1000, 1100, 900, 1000], 40, False, True) == (40, 40, None)
    assert estimate._classes([1000, 1100, 900, 1000], 40, False, False) == (1000, 878, 1122)
