import pytest
from support import COUNTS, ROOT, agrees

from ccmsat.encodings.recipe import CARDINALITIES
from ccmsat.solvers.formula.backends import backends

SOLVERS = ["sat", "cpsat"]


@pytest.mark.parametrize(
    "options",
    [
        *({"solver": "sat", "backend": name} for name in backends()),
        *({"solver": "sat", "cardinality": name} for name in CARDINALITIES),
        *({"solver": "cpsat", "products": "integer", "loop": loop} for loop in ("callback", "blocking")),
        *({"solver": path} for path in sorted(ROOT.glob("solvers/*.toml")) if "= [" not in path.read_text()),
        *({"solver": s, "encoding": path} for path in sorted(ROOT.glob("encodings/*.toml")) for s in SOLVERS),
    ],
    ids=lambda options: "-".join(getattr(value, "stem", value) for value in options.values()),
)
def test_every_option_profile_and_recipe(options):
    for size in [(3, 4, 4), (3, 3, 6), (4, 4, 2)]:
        assert agrees(size, **options).classes == COUNTS[size][0]


def test_the_back_ends_are_those_of_python_sat_that_can_enumerate(cli):
    assert {"cadical103", "cadical300", "lingeling", "mergesat3", "minisatgh"} <= set(backends())
    assert "cadical300" in cli("enumerate -n 2 -k 2 --solver sat --backend kissat404").error


def test_a_back_end_without_a_budget_still_keeps_the_time_limit(cli):
    assert cli("enumerate -n 12 -k 4 --solver sat --backend lingeling --cubes none --time-limit 0.5").status == 3


@pytest.mark.slow
@pytest.mark.parametrize("backend", backends())
def test_every_back_end_takes_cubes(backend):
    agrees((5, 4, 4), solver="sat", backend=backend, cubes="columns")


@pytest.mark.slow
@pytest.mark.parametrize(("n", "solver"), [(6, "cpsat"), (6, "sat"), (7, "sat")])
def test_the_largest_sizes(n, solver):
    assert agrees((n, 4, 4), solver=solver).classes == COUNTS[n, 4, 4][0]


@pytest.mark.parametrize(
    ("option", "text", "cause"),
    [
        ("--solver sat --encoding", "brakes = []", "valid: breaks, alphabet"),
        ("--solver sat --encoding", "breaks = ['odor']", "order"),
        ("--solver sat --encoding", "breaks = 3", "must be a list"),
        ("--solver sat --encoding", "breaks = ['gone.py:f']", "gone.py"),
        ("--solver sat --encoding", "cardinality = 'fast'", "totalizer"),
        ("--solver sat --encoding", "version = 2", "version 2"),
        ("--solver", "solver = ", "not valid TOML"),
        ("--solver", "backend = 'glucose4'", "native, cpsat, sat"),
        ("--solver", "solver = 'sat'\nbackend = 'z3'", "cadical195"),
        ("--solver", "solver = 'cpsat'\ncommand = ['true']", "for the solver sat"),
        ("--solver", "solver = 'sat'\ncommand = 'cadical -q'", "must be a list"),
        ("--solver", "solver = 'sat'\ncommand = []", "list of words"),
        ("--solver", "solver = 'sat'\ncommand = ['true', 1]", "list of words"),
        ("--solver", "solver = 'sat'\ncommand = ['no-such-solver; true']", "is not installed"),
        ("--backend glucose4 --solver", "solver = 'sat'\ncommand = ['true']", "back end"),
        ("--proof out --solver", "solver = 'sat'\ncommand = ['true']", "proof"),
        ("--solver", "solver = 'cpsat'\npreprocessor = ['true']", "for the solver sat"),
        ("--solver", "solver = 'sat'\npreprocessor = ['no-such-tool']", "is not installed"),
        ("--cubes rows --solver", "solver = 'sat'\npreprocessor = ['true']", "no cubes"),
        ("--proof out --solver", "solver = 'sat'\npreprocessor = ['true']", "proof"),
        ("--solver", "solver = 'cpsat'\nparameters = { num_workers = 8 }", "random_seed"),
        ("--solver", "solver = 'cpsat'\nparameters = { random_seed = 'x' }", "cannot be 'x'"),
    ],
)
def test_bad_settings_name_the_cause(cli, tmp_path, option, text, cause):
    (tmp_path / "bad.toml").write_text(text, encoding="utf-16")
    assert cause in cli(f"enumerate -n 2 -k 2 {option} bad.toml").error
