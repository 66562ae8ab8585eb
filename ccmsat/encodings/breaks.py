"""The built-in symmetry breaks.

Each holds for the canonical form of every class, so any subset of them leaves every class a solution.
"""

from collections.abc import Iterator

from ccmsat.algebra.canonical import distinct_moves
from ccmsat.encodings.claims import Vector
from ccmsat.encodings.model import Break, Model


def normalise(m: Model) -> None:
    """Column multiplication: the first row is all ones."""
    for entry in m.row(0):
        m.require_equal(entry, 0)


def progressive(m: Model) -> None:
    """Progressive multiplication: the first column starts with two equal entries."""
    if m.n > 1:
        m.require_equal(m[1, 0], m[0, 0])


def order(m: Model) -> None:
    """Column permutation: the columns ascend lexicographically."""
    for c in range(1, m.k):
        m.require_lex_le(m.column(c - 1), m.column(c))


def reversal(m: Model) -> None:
    """Conjugate reversal: no column exceeds its own."""
    for c in range(m.k):
        m.require_lex_le(m.column(c), m.reversal(m.column(c)))


def conjugation(m: Model) -> None:
    """Conjugation: the first column does not exceed its conjugate."""
    m.require_lex_le(m.column(0), m.column(0, sign=-1))


def _images(m: Model) -> Iterator[list[tuple[Vector, Vector]]]:
    """For each move but the identity, every column's image in both directions."""
    for sign, step in distinct_moves(m.p)[1:]:
        columns = [m.column(c, sign, step) for c in range(m.k)]
        yield [(column, m.reversal(column)) for column in columns]


def first(m: Model) -> None:
    """No conjugation or progressive multiplication makes any column, or its reversal, less than the first."""
    for image in _images(m):
        for both in image:
            for direction in both:
                m.require_lex_le(m.column(0), direction)


DEFAULT = (normalise, progressive, order, reversal, first)
"""These leave only ties in the first column to `full`, whose sorting networks cost more than they save."""


def full(m: Model) -> None:
    """Lex-leader: the matrix is its own canonical form, so each class has exactly one solution."""
    for simple in DEFAULT:
        simple(m)
    own = [entry for c in range(m.k) for entry in m.column(c)]
    for image in _images(m):
        forms = [m.lex_sorted(both)[0] for both in image]
        m.require_lex_le(own, [entry for column in m.lex_sorted(forms) for entry in column])


def dynamic(m: Model) -> None:
    """States nothing in advance. The SAT enumerator rules out non-canonical matrices as the solver comes upon them."""


BUILT_IN: dict[str, Break] = {b.__name__: b for b in (*DEFAULT, conjugation, full, dynamic)}
