import threading
from functools import cache

import numpy as np
import pytest
from support import brute_force

from ccmsat import canonical_form, find_ccm

THETA = 0.3


def figures_of(columns, p):
    """All five figures, straight from their definitions, so that lower is better."""
    codes = np.exp(2j * np.pi * np.array(columns) / p)
    k, n = codes.shape
    lobes = np.array([np.correlate(code, code, "full") for code in codes])
    sides = np.delete(lobes, n - 1, axis=1)
    return {
        "sidelobe": abs(sides).max(),
        "merit": -(n * n / (abs(sides) ** 2).sum(axis=1)).min(),
        "pmepr": (abs(np.fft.fft(codes, 32 * n)) ** 2).max() / n,
        "cross": max(abs(np.correlate(codes[a], codes[b], "full")).max() for a in range(k) for b in range(a)),
        "doppler": 20 * np.log10(abs(np.exp(1j * THETA * np.arange(k)) @ sides).max() / (n * k)),
    }


@cache
def by_class(size):
    return [[figures_of(m, size[2]) for m in orbit if not any(c[0] for c in m)] for orbit in brute_force(*size)]


@pytest.mark.parametrize("name", ["sidelobe", "merit", "pmepr", "cross", "doppler"])
@pytest.mark.parametrize("size", [(4, 2, 4), (8, 2, 2), (4, 4, 2), (3, 3, 3), (2, 4, 4), (2, 6, 2), (2, 3, 6)], ids=str)
def test_the_best_are_those_of_a_brute_force(size, name):
    expected = sorted(min(figures[name] for figures in members) for members in by_class(size))[:3]
    finding = find_ccm(*size, best=name, top=3, doppler=THETA)
    assert finding.optimal and "proven optimum" in finding.explanation
    assert [-value if name == "merit" else value for value in finding.values] == pytest.approx(expected, abs=1e-5)
    assert [figures_of(m.columns, m.p)[name] for m in finding.matrices] == pytest.approx(expected, abs=1e-5)
    assert len(set(map(canonical_form, finding.matrices))) == len(expected)


def test_beyond_enumeration_it_is_the_best_seen(cli):
    finding = find_ccm(128, 2, 2, best="merit", time_limit=1)
    plain = -figures_of(find_ccm(128, 2, 2).matrix.columns, 2)["merit"]
    assert not finding.optimal and "NOT proven" in finding.explanation and finding.values[0] >= plain - 1e-6
    assert "NOT proven" in cli("find -n 11 -k 4 --best cross --time-limit 0.5").err
    assert "top needs" in cli("find -n 4 -k 4 --top 2").error


def test_a_size_that_only_a_seed_reaches_still_offers_a_choice():
    finding = find_ccm(47, 4, 2, best="sidelobe", top=5, time_limit=5)
    assert len(set(finding.matrices)) == 5 and not finding.optimal


@pytest.mark.parametrize(("theta", "most"), [(2e-5, -260), (2e-4, -220)])
def test_tiny_doppler_sidelobes_are_told_apart(theta, most):
    finding = find_ccm(4, 8, 2, best="doppler", doppler=theta)
    assert finding.optimal and finding.values[0] < most
    assert ("not told apart" in finding.explanation) == (most == -260)


def test_a_set_that_takes_too_long_to_rank_is_given_up(monkeypatch):
    release = threading.Event()
    monkeypatch.setattr("ccmsat.design.best._GRACE_SECONDS", 0.5)
    monkeypatch.setattr("ccmsat.design.best.canonical_form", lambda matrix: release.wait(60) and matrix)
    finding = find_ccm(128, 4, best="pmepr", time_limit=0.01)
    release.set()
    assert (finding.status, finding.nearest) == ("unknown", ()) and "time ran out" in finding.explanation
