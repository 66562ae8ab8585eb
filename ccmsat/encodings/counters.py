"""Clauses that count literals, and in which every new variable is a function of those literals.

python-sat's encodings only force a variable up, so one assignment of the inputs has many models there.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product

from ccmsat.encodings.alphabets import TRUE
from ccmsat.encodings.clauses import Clauses


def at_least(clauses: Clauses, literals: Sequence[int], most: int) -> list[int]:
    """Entry j is a literal that holds exactly when j or more of `literals` do, for j from 0 to `most`.

    This is the totalizer of Bailleux and Boufkhad (2003), with the clauses of both directions.
    """
    if len(literals) <= 1:
        return [TRUE, *literals, *[-TRUE] * most][: most + 1]
    half, known = len(literals) // 2, min(most, len(literals))
    left, right = at_least(clauses, literals[:half], most), at_least(clauses, literals[half:], most)
    total = [TRUE, *clauses.fresh(known), *[-TRUE] * (most - known)]
    for i, j in product(range(min(most, half) + 1), range(min(most, len(literals) - half) + 1)):
        if i + j <= known:
            clauses.imply([left[i], right[j]], total[i + j])
        if i + j < known:
            clauses.imply([total[i + j + 1]], left[i + 1], right[j + 1])
    return total


def exactly(clauses: Clauses, literals: Sequence[int], count: int) -> list[int]:
    """Literals that all hold exactly when `count` of `literals` do."""
    if not 0 <= count <= len(literals):
        return [-TRUE]
    total = at_least(clauses, literals, count + 1)
    return [total[count], -total[count + 1]]


def complete(clauses: Clauses, encoding: Sequence[Sequence[int]], variables: range) -> None:
    """Let each of an `encoding`'s new `variables` hold only where one of its clauses forces it (Clark's completion).

    A clause forces the new variable that it has unnegated. Of a digit and its carry it forces the digit, which
    python-sat numbers first.
    """
    reasons = defaultdict(list)
    for clause in encoding:
        if forced := [x for x in clause if x in variables]:
            reasons[min(forced)].append(clauses.conjunction([-x for x in clause if x != min(forced)]))
    for variable in variables:
        clauses.imply([variable], *reasons[variable])
