"""The built-in symmetry breaks.

Each holds for the canonical form of every class, so any subset of them leaves every class a solution.
"""

from collections.abc import Callable

from ccmsat.encodings.model import Model
from ccmsat.symmetry import moves

Break = Callable[[Model], None]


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


def full(m: Model) -> None:
    """Lex-leader: the matrix is its own canonical form, so each class has exactly one solution.

    That the first column leads every column of every image follows from the rest; it is stated too because
    it propagates long before a sorting network does.
    """
    for simple in (normalise, progressive, order, reversal):
        simple(m)
    own = [entry for c in range(m.k) for entry in m.column(c)]
    for sign, step in moves(m.p)[1 : 2 if m.p == 2 else None]:
        forms = []
        for c in range(m.k):
            image = m.column(c, sign, step)
            both = image, m.reversal(image)
            for direction in both:
                m.require_lex_le(m.column(0), direction)
            forms.append(m.lex_sorted(both)[0])
        m.require_lex_le(own, [entry for column in m.lex_sorted(forms) for entry in column])


BUILT_IN: dict[str, Break] = {b.__name__: b for b in (normalise, progressive, order, reversal, conjugation, full)}
