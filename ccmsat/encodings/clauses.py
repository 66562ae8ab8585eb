"""A growing list of clauses, with its variables."""

from collections.abc import Iterable

from ccmsat.encodings.alphabets import TRUE, Word


class Clauses:
    """Clauses over the variables 1..`variables`, of which the first is `TRUE`."""

    def __init__(self) -> None:
        self.variables = TRUE
        self.clauses: list[list[int]] = [[TRUE]]

    def fresh(self, count: int) -> Word:
        """New variables."""
        self.variables += count
        return tuple(range(self.variables - count + 1, self.variables + 1))

    def imply(self, premises: Iterable[int], *conclusions: int) -> None:
        """Add "all premises imply one of the conclusions", less what is constant or trivial."""
        clause = {*[-x for x in premises], *conclusions} - {-TRUE}
        if TRUE not in clause and len(set(map(abs, clause))) == len(clause):
            self.clauses.append(sorted(clause, key=abs) or [-TRUE])

    def conjunction(self, literals: Iterable[int]) -> int:
        """A literal that holds exactly when all of these do."""
        parts = sorted(set(literals) - {TRUE})
        if len(parts) <= 1:
            return parts[0] if parts else TRUE
        (result,) = self.fresh(1)
        self.imply(parts, result)
        for part in parts:
            self.imply([result], part)
        return result
