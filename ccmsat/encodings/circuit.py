"""Lowering a model to clauses and exact counts, the common ground of CNF and CP-SAT.

Every variable is a function of the matrix entries, so solutions and matrices correspond one to one.
"""

from collections.abc import Iterable
from itertools import product

from ccmsat.encodings.alphabets import TRUE, Alphabet, Count, Word
from ccmsat.encodings.model import Model, Phase, Vector


def _fixed_entries(model: Model) -> dict[int, int]:
    """The entries that the model's equalities fix outright. They become constants, not variables."""
    fixed: dict[int, int] = {}
    for _ in range(2):  # A second pass settles an equality that waited for a later one.
        for phase, values in model.memberships:
            rest = phase.given(fixed)
            if len(values) == len(rest.terms) == 1:
                (unknown, c), (value,) = rest.terms[0], values
                if unknown < model.n * model.k and c in (1, model.p - 1):
                    fixed[unknown] = c * (value - rest.constant) % model.p
    return fixed


class Circuit:
    """The clauses for a model's memberships and orderings; `zero_sum_counts` lowers the rest."""

    def __init__(self, model: Model, alphabet: Alphabet) -> None:
        self.model, self.alphabet = model, alphabet
        self.variables = TRUE
        self.clauses: list[list[int]] = [[TRUE]]
        self._fixed = _fixed_entries(model)
        self._words: dict[tuple[tuple[int, int], ...], Word] = {(): alphabet.zero()}
        self._comparisons: dict[tuple[Word, Word, int], int] = {}
        self._orders: dict[tuple[Vector, Vector], int] = {}
        self.entries = [[self.word(entry) for entry in model.row(i)] for i in range(model.n)]
        for phase, values in model.memberships:
            for value in sorted(set(range(model.p)) - values):
                self._imply(alphabet.says(self.word(phase), value))
        for first, second in model.orderings:
            self._imply([], self._lex_le(first, second))

    def zero_sum_counts(self) -> list[Count]:
        """The model's zero sums as exact counts over free literals. Adds the clauses of their terms."""
        counts = []
        for phases in self.model.zero_sums:
            for literals, total in self.alphabet.zero_sum([self.word(phase) for phase in phases]):
                counts.append(([x for x in literals if abs(x) != TRUE], total - literals.count(TRUE)))
        return counts

    def word(self, phase: Phase) -> Word:
        """The literals that spell a phase. Phases that differ by a sign or a constant share them."""
        phase = phase.given(self._fixed)
        if phase.terms and 2 * phase.terms[0][1] > phase.p:
            return self.alphabet.negated(self.word(-phase))
        if phase.terms not in self._words:
            self._words[phase.terms] = self._define(Phase(phase.p, phase.terms))
        return self.alphabet.shifted(self._words[phase.terms], phase.constant)

    def _define(self, phase: Phase) -> Word:
        unknown, c = phase.terms[-1]
        if len(phase.terms) > 1 or c > 1:
            last = Phase(phase.p, ((unknown, c if len(phase.terms) > 1 else c // 2),))
            return self._sum(self.word(phase - last), self.word(last))
        if unknown >= self.model.n * self.model.k:
            choice = self.model.choices[unknown - self.model.n * self.model.k]
            test = self._lex_le(choice.first, choice.second)
            return self._select(test, self.word(choice.then), self.word(choice.otherwise))
        word = self._fresh(self.alphabet.width)
        self.clauses += self.alphabet.validity(word)
        return word

    def _fresh(self, count: int) -> Word:
        self.variables += count
        return tuple(range(self.variables - count + 1, self.variables + 1))

    def _imply(self, premises: Iterable[int], *conclusions: int) -> None:
        """Add "all premises imply one of the conclusions", less what is constant or trivial."""
        clause = {*(-x for x in premises), *conclusions} - {-TRUE}
        if TRUE not in clause and not any(-x in clause for x in clause):
            self.clauses.append(sorted(clause, key=abs) or [-TRUE])

    def _equate(self, premises: list[int], a: Word, b: Word) -> None:
        for x, y in zip(a, b, strict=True):
            self._imply([*premises, x], y)
            self._imply([*premises, y], x)

    def _sum(self, a: Word, b: Word) -> Word:
        """Each value of one term makes the sum a shift of the other: for p = 4, a signed swap."""
        total = self._fresh(self.alphabet.width)
        for value in range(self.model.p):
            self._equate(self.alphabet.says(b, value), total, self.alphabet.shifted(a, value))
        return total

    def _select(self, test: int, then: Word, otherwise: Word) -> Word:
        chosen = self._fresh(self.alphabet.width)
        self._equate([test], chosen, then)
        self._equate([-test], chosen, otherwise)
        return chosen

    def _lex_le(self, first: Vector, second: Vector) -> int:
        """A literal that holds exactly when first <= second, built from the last position forwards."""
        if (first, second) not in self._orders:
            rest = TRUE
            for a, b in zip(reversed(first), reversed(second), strict=True):
                rest = self._compare(self.word(a), self.word(b), rest)
            self._orders[first, second] = rest
        return self._orders[first, second]

    def _compare(self, a: Word, b: Word, tie: int) -> int:
        """A literal for "a < b, or a = b and `tie`"."""
        if a == b:
            return tie
        if (a, b, tie) not in self._comparisons:
            (result,) = self._fresh(1)
            self._comparisons[a, b, tie] = result
            for u, v in product(range(self.model.p), repeat=2):
                case = self.alphabet.says(a, u) + self.alphabet.says(b, v)
                self._equate(case, (result,), (tie if u == v else TRUE if u < v else -TRUE,))
        return self._comparisons[a, b, tie]
