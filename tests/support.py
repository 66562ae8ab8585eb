"""Known answers, brute forces that share no code with the package, and helpers of several test files."""

import ast
import csv
import operator
import os
import shutil
import subprocess
import sys
import time
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from ccmsat import Matrix, count_ccms, enumerate_ccms
from ccmsat.algebra.cyclotomic import coordinates
from ccmsat.formats.names import FORMATS, MEMORIES, WAVEFORMS
from ccmsat.runs.records import read_record

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
COMMAND = [sys.executable, "-m", "ccmsat"]

PAIR = Matrix([[0, 0], [0, 1], [2, 0]], 4)
GOLAY = Matrix([[0, 0], [0, 0], [1, 0], [0, 1]], 2)
EIGHT = Matrix([[0, 0], [1, 5]], 8)
BARKER = "+++++--++-+-+"
PLAIN = "normalise,progressive,order,reversal"
UNSOUND = "def flat(m):\n    m.require_equal(m[1, 1], 0)\n"
DESCENDING = "def descending(m):\n    for c in range(1, m.k):\n        m.require_lex_le(m.column(c), m.column(c - 1))\n"
READABLE = [name for name in FORMATS if name not in (*WAVEFORMS, *MEMORIES, "bits")]
"""The formats that take any p and read back."""
SLOWISH = "enumerate -n 11 -k 4 -p 2 --strategy rows --format jsonl"
"""Over a thousand units, so that a run can be caught midway."""
TABLES = {
    2: (2, 2, 0, 2, 2),
    3: (5, 5, 0, 1, 5),
    4: (24, 17, 2, 6, 22),
    5: (133, 0, 0, 3, 94),
    6: (1448, 0, 2, 27, 471),
}

with (DATA / "counts.csv").open() as file:
    COUNTS = {(n, k, p): (c, m) for n, k, p, c, m in (map(int, row) for row in list(csv.reader(file))[1:])}


def random_matrix(rng, n, k, p):
    return Matrix([[rng.randrange(p) for _ in range(k)] for _ in range(n)], p)


def generator_images(columns, p):
    """What each of the paper's five symmetries makes of a matrix, given as a tuple of columns."""
    first, *rest = columns
    yield (tuple((e + 1) % p for e in first), *rest)
    yield (tuple(-e % p for e in reversed(first)), *rest)
    yield tuple(tuple(-e % p for e in column) for column in columns)
    yield tuple(tuple((e + i) % p for i, e in enumerate(column, 1)) for column in columns)
    yield (*rest, first)
    yield (*rest[:1], first, *rest[1:])


def true_orbit(columns, p):
    orbit, frontier = {columns}, [columns]
    while frontier:
        frontier = {image for member in frontier for image in generator_images(member, p)} - orbit
        orbit |= frontier
    return frozenset(orbit)


@cache
def brute_force(n, k, p):
    """The orbits of all CCMs, from all p^(N K) matrices in floating point."""
    every = np.array(list(product(range(p), repeat=n * k))).reshape(-1, k, n)
    values = np.exp(2j * np.pi * every / p)
    good = np.ones(len(every), bool)
    for j in range(1, n):
        good &= abs((values[:, :, :-j] * values[:, :, j:].conj()).sum(axis=(1, 2))) < 1e-9
    left, orbits = {tuple(map(tuple, columns)) for columns in every[good].tolist()}, set()
    while left:
        orbits.add(orbit := true_orbit(next(iter(left)), p))
        assert orbit <= left
        left -= orbit
    return orbits


RELATIONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


def random_break(rng, n, k, p, depth=3):
    """A break that returns a random condition, and the same as a plain test of N lists of K exponents."""

    def exponent():
        terms = [(rng.randrange(n), rng.randrange(k), rng.choice([1, 1, -1, 2])) for _ in range(rng.randint(1, 2))]
        shift = rng.choice([0, 0, 1, -1])
        return (
            lambda m: sum(factor * m[i, c] for i, c, factor in terms) + shift,
            lambda rows: (sum(factor * rows[i][c] for i, c, factor in terms) + shift) % p,
        )

    def atom():
        (a, a_in), (b, b_in), relation = exponent(), exponent(), rng.choice(RELATIONS)
        number, values, i, j = rng.randrange(p), rng.sample(range(p), p // 2), rng.randrange(n), rng.randrange(n)
        return rng.choice(
            [
                (lambda m: relation(a(m), b(m)), lambda rows: relation(a_in(rows), b_in(rows))),
                (lambda m: relation(number, a(m)), lambda rows: relation(number, a_in(rows))),
                (lambda m: m.equal(a(m), b(m)), lambda rows: a_in(rows) == b_in(rows)),
                (lambda m: m.among(a(m), values), lambda rows: a_in(rows) in values),
                (lambda m: relation(m.row(i), m.row(j)), lambda rows: relation(rows[i], rows[j])),
                (
                    lambda m: m.lex_le([a(m), number], [b(m), m[i, 0]]),
                    lambda rows: (a_in(rows), number) <= (b_in(rows), rows[i][0]),
                ),
                (
                    lambda m: m.lex_sorted([m.row(i), m.row(j)])[0][-1] <= a(m),
                    lambda rows: min(rows[i], rows[j])[-1] <= a_in(rows),
                ),
                (
                    lambda m: m.zero_sum([a(m), b(m), *m.row(i)]),
                    lambda rows: abs(np.exp(2j * np.pi * np.r_[a_in(rows), b_in(rows), rows[i]] / p).sum()) < 1e-9,
                ),
            ]
        )

    if depth == 0 or rng.random() < 0.2:
        return atom()
    (f, f_in), (g, g_in) = (random_break(rng, n, k, p, depth - 1) for _ in range(2))
    return rng.choice(
        [
            (lambda m: f(m) | g(m), lambda rows: f_in(rows) or g_in(rows)),
            (lambda m: f(m) & g(m), lambda rows: f_in(rows) and g_in(rows)),
            (lambda m: f(m) ^ g(m), lambda rows: f_in(rows) != g_in(rows)),
            (lambda m: f(m) == g(m), lambda rows: f_in(rows) == g_in(rows)),
            (lambda m: f(m).implies(g(m)), lambda rows: not f_in(rows) or g_in(rows)),
            (lambda m: ~f(m), lambda rows: not f_in(rows)),
        ]
    )


def spawn(line, *more, **options):
    """Start the command in a process of its own."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([*COMMAND, *line.split(), *map(str, more)], **streams)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.005)


def imports_of(folder):
    """The dotted names that the modules below a folder import from the package."""
    names = set()
    for node in (node for path in folder.rglob("*.py") for node in ast.walk(ast.parse(path.read_text()))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names |= {prefix + alias.name for alias in node.names}
    return {name for name in names if name.startswith("ccmsat.")}


def agrees(size, **options):
    run, native = enumerate_ccms(*size, **options), enumerate_ccms(*size)
    assert sorted(run) == sorted(native)
    assert (run.totals.matrices, run.totals.complete) == (native.totals.matrices, True)
    return run.totals


def units(folder):
    return sorted(Path(folder).glob("unit-*"))


def assert_resumes(folder, size, counts, **options):
    """The folder ends with these totals, and the units that it held are not written again."""
    finished = {path: path.stat().st_mtime_ns for path in units(folder)}
    totals = count_ccms(*size, run_dir=folder, **options)
    assert (totals.classes, totals.matrices, totals.complete) == (*counts, True)
    assert finished == {path: path.stat().st_mtime_ns for path in finished} != {}


def redone(paths, size, **options):
    """Delete these units of a folder and search them again. Return their records before and after."""
    then = list(map(read_record, paths))
    for path in paths:
        path.unlink()
    count_ccms(*size, run_dir=paths[0].parent, **options)
    return then, list(map(read_record, paths))


def exact_sidelobes(matrix):
    """The integer cyclotomic coordinates of R(1), ..., R(N-1), term by term."""
    e, table = matrix.exponents, coordinates(matrix.p)
    sums = [table[(e[:-j] - e[j:]) % matrix.p].sum(axis=(0, 1)) for j in range(1, matrix.n)]
    return np.array(sums, np.int64).reshape(matrix.n - 1, table.shape[1])


def points_of(families):
    """Every point of a list of the lifting search's families, as rows of its two words and its owner."""
    found = [np.empty((0, 3), np.int64)]
    for row in np.flatnonzero(families[:, 3] >= 0):
        points = families[row : row + 1, :3]
        for direction in families[row + 1 : row + 1 + families[row, 3]]:
            points = np.concatenate([points, points ^ [*direction[:2], 0]])
        found.append(points)
    return np.concatenate(found)


def plain_sidelobes(n, support, signs):
    """Signs x shifts, of the F and G of a binary support (x, t) together. A word has quad k at bit k - 1."""
    (x, t), bits = (np.pad((words[:, None] >> np.arange(n - 1)) & 1, ((0, 0), (1, 0))) for words in (support, signs))
    values, total = (1 - 2 * bits).astype(np.int8), np.zeros((len(signs), 2 * n), np.int8)
    places = np.where(x, 2 * n - 1 - np.arange(n), np.arange(n))
    for j, k in zip(*np.triu_indices(n, 1), strict=True):
        if x[j] ^ t[j] == x[k] ^ t[k]:
            total[:, abs(places[j] - places[k])] += values[:, j] * values[:, k]
    return total


posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, terminals, permissions or a shell")


def limit_files(size):
    """For `preexec_fn`. A limit on the size of files stands in for a full disk."""
    import resource

    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def needs(program):
    """Skip a test where a program is missing. Under .ci/run, which installs them all, let it fail instead."""
    missing = not shutil.which(program) and not os.environ.get("CCMSAT_TEST_EVERYTHING")
    return pytest.mark.skipif(missing, reason=f"needs the program {program}")
