"""The two promises to users: programs written against any release keep working, and the files of c13f67e keep opening.

The files in data/version1 are frozen. If a test here fails, mend the product; never write them anew.
"""

import json
import shutil

import interface
import pytest
from support import COUNTS, DATA, ROOT, assert_resumes, redone, units

from ccmsat import Matrix, count_ccms, enumerate_ccms, is_ccm, merge_runs, read_matrices

FROZEN = DATA / "version1"
RELEASES = {path.parent.name: json.loads(path.read_text()) for path in sorted(DATA.glob("*/interface.json"))}
ENDINGS = ["txt", "jsonl", "csv", "m", "mat", "npy", "tex", "wl"]
UNFINISHED = {
    "columns": (9, 4, 4),
    "sliced": (10, 4, 4),
    "triads": (13, 3, 3),
    "pairs": (18, 2, 4),
    "binary-pairs": (32, 2, 2),
    "rows": (5, 4, 4),
}


def assert_takes_every_old_call(old, new):
    """Positional parameters keep their places, defaults their values, and whatever is added is optional."""
    positional = [[name for name, kind, _ in side if kind.startswith("POSITIONAL")] for side in (old, new)]
    assert positional[1][: len(positional[0])] == positional[0]
    defaults = {name: default for name, _, default in new}
    for name, _, default in old:
        assert defaults.pop(name) == default or default is None
    assert None not in defaults.values()


def released(part):
    return [(release, name) for release, described in RELEASES.items() for name in described[part]]


@pytest.mark.parametrize(("release", "name"), released("names"))
def test_no_public_name_goes_away(release, name):
    old, new = RELEASES[release]["names"][name], interface.names()[name]
    assert set(old.get("bases", ())) <= set(new.get("bases", ()))
    assert_takes_every_old_call(old.get("parameters", []), new.get("parameters", []))
    for member, parameters in old.get("members", {}).items():
        assert_takes_every_old_call(parameters or [], new["members"][member] or [])


@pytest.mark.parametrize(
    "options",
    [
        *({"strategy": name} for name in ("auto", "columns", "columns-v1", "rows")),
        {"solver": "sat", "backend": "glucose4", "cardinality": "seqcounter", "breaks": "full", "cubes": "rows"},
        {"solver": "cpsat", "products": "integer", "loop": "blocking", "encoding": ROOT / "encodings" / "plain.toml"},
        {"solver": "sat", "proof": "proof"},
    ],
    ids=lambda options: "-".join(options),
)
def test_no_option_of_a_search_goes_away(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert count_ccms(3, 4, **options).classes == COUNTS[3, 4, 4][0]


@pytest.mark.parametrize(("release", "command"), released("commands"))
def test_no_flag_goes_away(release, command):
    old, new = RELEASES[release]["commands"][command], interface.commands()[command]
    for flag, was in old.items():
        now = new[flag]
        assert now["switch"] == was["switch"] and now["required"] <= was["required"], flag
        assert now["repeats"] >= was["repeats"], flag
        assert not now["choices"] or set() < set(was["choices"]) <= set(now["choices"]), flag
    assert not any(now["required"] for flag, now in new.items() if flag not in old)


def matrices_in(path, p):
    return [reading.matrix for reading in read_matrices(path, p if path.suffix == ".npy" else None)]


@pytest.mark.parametrize("ending", ENDINGS)
def test_lists_of_classes_open(ending):
    assert sorted(matrices_in(FROZEN / f"classes.{ending}", 4)) == sorted(enumerate_ccms(4, 4))


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    ("name", "shape", "count"),
    [("classes", (2, 6), 2), ("all", (2, 6), 70), ("row", (1, 3), 27), ("found", (3, 8), 1), ("product", (18, 38), 1)],
)
def test_matrices_with_many_short_codes_keep_their_orientation(name, shape, count, ending):
    records = map(json.loads, (FROZEN / "wide" / f"{name}.jsonl").read_text().splitlines())
    expected = [Matrix(record["exponents"], record["p"]) for record in records]
    assert len(expected) == count and all((m.n, m.k) == shape and is_ccm(m) for m in expected)
    assert matrices_in(FROZEN / "wide" / f"{name}.{ending}", expected[0].p) == expected


def test_a_finished_folder_opens():
    assert sorted(merge_runs([FROZEN / "finished"])) == sorted(enumerate_ccms(4, 4))


@pytest.mark.parametrize(("name", "size"), UNFINISHED.items())
def test_an_unfinished_folder_resumes_without_redoing_its_units(name, size, tmp_path):
    folder = shutil.copytree(FROZEN / name, tmp_path / name)
    assert_resumes(folder, size, COUNTS[size], strategy="rows" if name == "rows" else "auto")


@pytest.mark.parametrize("name", ["triads", "binary-pairs"])
def test_a_resumed_folder_lists_every_class_once(name, tmp_path):
    folder = shutil.copytree(FROZEN / name, tmp_path / name)
    assert sorted(enumerate_ccms(*UNFINISHED[name], run_dir=folder)) == sorted(enumerate_ccms(*UNFINISHED[name]))


@pytest.mark.parametrize("name", ["columns", "sliced", "triads", "pairs", "binary-pairs", "rows"])
def test_each_frozen_unit_owns_today_what_it_owned_then(name, tmp_path):
    """If this fails, ownership has changed under an old fingerprint."""
    folder = shutil.copytree(FROZEN / name, tmp_path / name)
    then, now = redone(units(folder), UNFINISHED[name], strategy="rows" if name == "rows" else "auto")
    assert [header for header, _ in then] == [header for header, _ in now]
