"""`check-break`, and the walk through the orbits that it rests on."""

import json
import random
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from support import DESCENDING, PLAIN, ROOT, brute_force, random_break

from ccmsat import Matrix, Size, count_ccms, enumerate_ccms
from ccmsat.checks import crosscheck, soundness, strength, survivors
from ccmsat.checks.survivors import Survivors
from ccmsat.encodings.recipe import Recipe, parse_breaks
from ccmsat.solvers.options import SearchOptions

CONJUGATES = f"{ROOT / 'encodings' / 'conjugates.py'}:leads_conjugates"


@pytest.fixture
def check(cli):
    """The status and the JSON of a check, with mine.py at hand."""
    Path("mine.py").write_text(DESCENDING)

    def run(line, *more):
        result = cli(f"check-break --json {line}", *more)
        return result.status, json.loads(result.out)

    return run


@pytest.mark.parametrize("size", [(3, 2, 4), (2, 4, 4), (3, 4, 2), (3, 3, 3), (2, 3, 6), (2, 6, 2), (1, 3, 2)], ids=str)
def test_the_survivors_are_those_of_a_plain_filter_of_each_orbit(size, monkeypatch):
    monkeypatch.setattr(survivors, "_AT_ONCE", 200)
    rng, orbits = random.Random(str(size)), list(brute_force(*size))
    forms = np.array([np.transpose(min(orbit)) for orbit in orbits], np.uint8)
    for _ in range(4):
        functions, tests = zip(*(random_break(rng, *size, depth=1) for _ in range(rng.randint(1, 4))), strict=True)
        kept = [sum(all(t(list(zip(*member, strict=True))) for t in tests) for member in orbit) for orbit in orbits]
        model = Recipe(functions).breaks_on(Size(*size))
        assert Survivors(model, forms).counts(lambda _: None).tolist() == kept
        assert Survivors(model, forms).lost(lambda _: None).tolist() == forms[np.equal(kept, 0)].tolist()


def test_the_verdicts_on_random_breaks_are_those_of_crosscheck():
    rng, seen = random.Random(5), Counter()
    for _ in range(45):
        size = Size(*rng.choice([(3, 4, 4), (4, 4, 2), (4, 2, 4), (3, 3, 3), (3, 3, 6)]))
        names = rng.choice(["default", "full", PLAIN, "normalise,order,reversal", "normalise,progressive,order"]).split(
            ","
        )
        breaks = [*names, random_break(rng, size.n, size.k, size.p, depth=2)[0]]
        judgement = soundness.Judge(Recipe(parse_breaks(breaks)), 1, lambda *_: None)(size, None)
        options = SearchOptions(breaks=breaks, cubes="none")
        native, solved = crosscheck.run_methods(size, ["columns", "sat"], options, None, 1)
        assert judgement.verdict == ("unsound" if crosscheck.differences(size, [native, solved]) else "sound")
        if judgement.lost:
            assert judgement.lost.exponents.astype(np.uint8).tobytes() in native.found.keys() - solved.found.keys()
        else:
            solutions = judgement.strength.solutions_per_class * native.totals.classes
            assert solutions == pytest.approx(solved.totals.tallies["solutions"])
        seen[judgement.verdict, judgement.question] += 1
    assert len(seen) == 3 and min(seen.values()) >= 4


def test_a_size_that_no_search_reaches_is_proved_by_the_canonical_forms(check):
    status, report = check("-n 32 -k 4 --break default --break", CONJUGATES)
    (size,) = report["sizes"]
    assert (status, size["question"], size["strength"]["size"]["n"]) == (0, "canonical forms", 8)


@pytest.mark.parametrize("n", [6, pytest.param(8, marks=pytest.mark.slow)])
def test_a_break_that_keeps_no_canonical_form_is_proved_by_the_orbits(check, n):
    status, report = check(f"-n {n} -k 4 --break normalise,mine.py:descending")
    assert (status, report["verdict"], report["sizes"][0]["question"]) == (0, "sound", "orbits")


def test_a_refutation_shows_the_smallest_size_and_a_lost_class(cli, check):
    status, report = check("-n 4..9 -k 4 --break default,mine.py:descending")
    assert (status, report["smallest"], len(report["sizes"])) == (1, {"n": 4, "k": 4, "p": 4}, 1)
    kept = enumerate_ccms(4, 4, solver="sat", breaks="default,mine.py:descending")
    assert Matrix(report["sizes"][0]["lost"]) in set(enumerate_ccms(4, 4)) - set(kept)
    assert (
        "lost: 4-phase 2 x 4\nverdict: unsound"
        in cli("check-break -n 1..4 -k 4 --break default,mine.py:descending").out
    )


def test_a_matrix_that_is_no_ccm_is_no_refutation(cli):
    Path("last.py").write_text("def f(m):\n    return m.zero_sum(a - b for a, b in zip(m.row(0), m.row(-1)))\n")
    result = cli("check-break -n 2..7 -k 2 --break default,last.py:f")
    assert result.status == 0 and result.out.count("sound, by the orbits") == 6 and "no CCM to lose" in result.out


def test_the_strength_is_that_of_a_solvers_count(check, monkeypatch):
    figures = check(f"-n 5 -k 4 --break {PLAIN}")[1]["sizes"][0]["strength"]
    assert (figures["solutions_per_class"], figures["default"]) == pytest.approx((684 / 133, 177 / 133))
    assert check("-n 4 -k 4 --break dynamic")[1]["sizes"][0]["strength"]["solutions_per_class"] == 1
    monkeypatch.setattr(strength, "_SAMPLE", 30)
    figures = check(f"-n 5 -k 4 --break {PLAIN}")[1]["sizes"][0]["strength"]
    assert (figures["sampled"], figures["classes"]) == (30, count_ccms(5, 4).classes)


def test_breaks_too_weak_to_count_say_so(cli, monkeypatch):
    monkeypatch.setattr(strength, "_MOST_STARTS", 100)
    result = cli("check-break -n 3 -k 4 --break none")
    assert result.status == 0 and "strength: not measured" in result.out


@pytest.mark.parametrize(("line", "cause"), [("-n 10 --time-limit 0.3", "time ran out"), ("-n 24", "memory")])
def test_what_is_not_reached_is_undecided(check, line, cause):
    status, report = check(f"{line} -k 4 --break normalise,mine.py:descending")
    assert (status, report["verdict"]) == (3, "undecided") and cause in report["sizes"][0]["reason"]


def test_a_faulty_break_is_refused_and_an_empty_one_noticed(cli):
    Path("mine.py").write_text("def dropped(m):\n    m[1, 1] == 0\ndef empty(m):\n    pass\n")
    assert "line 2" in cli("check-break -n 3 -k 4 --break default,mine.py:dropped").error
    assert "states nothing" in cli("check-break -n 3 -k 4 --break default,mine.py:empty").err
