"""Lowering a model to clauses and exact counts, the common ground of CNF and CP-SAT.

Every variable is a function of the matrix entries, so solutions and matrices correspond one to one.
"""

from itertools import product

from ccmsat.encodings.alphabets import TRUE, Alphabet, Count, Word
from ccmsat.encodings.claims import AllOf, Among, Claim, LexLe, Not, Phase, Vector, ZeroSum
from ccmsat.encodings.clauses import Clauses
from ccmsat.encodings.counters import exactly
from ccmsat.encodings.model import Model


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


class Circuit(Clauses):
    """The clauses for all of a model but its zero sums, which `zero_sum_counts` lowers."""

    def __init__(self, model: Model, alphabet: Alphabet) -> None:
        super().__init__()
        self.model, self.alphabet = model, alphabet
        self._fixed = _fixed_entries(model)
        self._words: dict[tuple[tuple[int, int], ...], Word] = {(): alphabet.zero()}
        self._comparisons: dict[tuple[Word, Word, int], int] = {}
        self._orders: dict[tuple[Vector, Vector], int] = {}
        self.entries = [[self.word(entry) for entry in model.row(i)] for i in range(model.n)]
        for phase, values in model.memberships:
            for value in sorted(set(range(model.p)) - values):
                self.imply(alphabet.says(self.word(phase), value))
        for first, second in model.orderings:
            self.imply([], self._lex_le(first, second))
        for claim in model.compounds:
            self.imply([], self.holds(claim))

    def holds(self, claim: Claim) -> int:
        """A literal that holds exactly when the claim does."""
        match claim:
            case Among(phase, values):
                word = self.word(phase)
                return -self.conjunction([-self.conjunction(self.alphabet.says(word, value)) for value in values])
            case LexLe(first, second):
                return self._lex_le(first, second)
            case ZeroSum(phases):
                return self.conjunction([x for count in self._counts(phases) for x in exactly(self, *count)])
            case Not(opposite):
                return -self.holds(opposite)
            case AllOf(parts):
                return self.conjunction(list(map(self.holds, parts)))

    def zero_sum_counts(self) -> list[Count]:
        """The model's zero sums as exact counts over free literals. Adds the clauses of their terms."""
        return [count for phases in self.model.zero_sums for count in self._counts(phases)]

    def _counts(self, phases: Vector) -> list[Count]:
        counts = self.alphabet.zero_sum([self.word(phase) for phase in phases])
        return [([x for x in literals if abs(x) != TRUE], total - literals.count(TRUE)) for literals, total in counts]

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
        word = self.fresh(self.alphabet.width)
        self.clauses += self.alphabet.validity(word)
        return word

    def _equate(self, premises: list[int], a: Word, b: Word) -> None:
        for x, y in zip(a, b, strict=True):
            self.imply([*premises, x], y)
            self.imply([*premises, y], x)

    def _sum(self, a: Word, b: Word) -> Word:
        """Each value of one term makes the sum a shift of the other: for p = 4, a signed swap."""
        total = self.fresh(self.alphabet.width)
        for value in range(self.model.p):
            self._equate(self.alphabet.says(b, value), total, self.alphabet.shifted(a, value))
        return total

    def _select(self, test: int, then: Word, otherwise: Word) -> Word:
        chosen = self.fresh(self.alphabet.width)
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
            (result,) = self.fresh(1)
            self._comparisons[a, b, tie] = result
            cases = ([self.alphabet.says(word, value) for value in range(self.model.p)] for word in (a, b))
            for (u, a_is_u), (v, b_is_v) in product(*map(enumerate, cases)):
                self._equate(a_is_u + b_is_v, (result,), (tie if u == v else TRUE if u < v else -TRUE,))
        return self._comparisons[a, b, tie]
