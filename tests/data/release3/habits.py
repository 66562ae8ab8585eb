"""Breaks as release 444175c took them. Each asks about exponents in Python's way, and states what it finds."""


def truth(m):
    """`a == b` says whether two expressions are the same."""
    for entry in m.row(0):
        m.require_equal(entry, 0)
    for c in range(m.k):
        if m[1, c] == m[1, 0] or m[1, c] + m.p == m[1, 1] - 0:
            m.require_among(m[1, c], [0, 1, 2])
        if m[1, c] != m[1, 0] and not m[0, c] == 0:
            m.require_lex_le([m[1, 0]], [m[1, c]])
    assert m[0, 0] != 0 and m[0, 0] - m[0, 0] != 0 and m[0, 0] != "a"
    assert (m[1, 0] == m[1, 0]) == True and sum(m[1, c] == m[1, 0] for c in range(m.k)) == 1


def membership(m):
    """`in`, `index` and `count` look for the same expression."""
    chosen = [m[0, c] for c in range(m.k)] + [m[1, 0]]
    for i in range(m.n):
        for entry in m.row(i):
            if entry in chosen and chosen.count(entry) == 1 and chosen.index(entry) <= m.k:
                m.require_equal(entry, 0)
    assert m[2, 0] not in m.row(1)


def columns(m):
    """Columns are equal if they are the same expressions."""
    membership(m)
    for sign in (1, -1):
        for c in range(m.k):
            if m.column(c, sign) != m.column(0) and not m.column(c) == m.reversal(m.column(c)):
                m.require_lex_le(m.column(0), m.column(c, sign))
    assert m.column(0) == m.column(0, step=m.p)


def sets(m):
    """Exponents and columns are members of sets, and keys."""
    seen, numbers = set(), {}
    for entry in [*m.row(0), m[1, 0], *m.row(0), m[1, 0] + m.p]:
        if entry not in seen:
            seen.add(entry)
            m.require_equal(entry, 0)
    for column in [m.column(c % m.k) for c in range(2 * m.k)]:
        numbers.setdefault(column, len(numbers))
    for before, after in zip(numbers, list(numbers)[1:]):
        m.require_lex_le(before, after)
    return len(seen) == m.k + 1
