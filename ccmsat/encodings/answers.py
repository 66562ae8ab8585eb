"""What outside solvers print: any number of solutions, and whether the list ends there."""

import re
from collections.abc import Iterable, Iterator

from ccmsat.errors import InputError, UndecidedError

_SATISFIABLE = ("SAT", "SATISFIABLE")
_UNSATISFIABLE = ("UNSAT", "UNSATISFIABLE")
_NO_ANSWER = ("UNKNOWN", "INDET", "INDETERMINATE", "INTERRUPTED", "TIMEOUT")
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_LIST = re.compile(r"\s*\[(.*)\]\s*")
_REMARKS = re.compile(r'"(?:[^"\\\n]|\\.)*"|#.*')
_VALUE = r"\s*:\s*(\[[^\]]*\]|[-+]?\w+)"


def integers(words: list[str], source: object, line_number: int) -> list[int]:
    """The words of a line, as numbers."""
    for word in words:
        if not _INTEGER.fullmatch(word):
            raise InputError(f"{source}: line {line_number}: {word[:40]!r} is not a whole number")
    return list(map(int, words))


class Answers:
    """A solver's output, to be iterated once. `source` names it in errors.

    Output with no solution and no clean verdict that there is none is an `UndecidedError`.
    """

    ended = False
    """After iteration: whether the solver's last word was that there is no further solution."""
    gave_up = False
    """After iteration: whether the solver said that it was stopped."""

    def __init__(self, lines: Iterable[str], source: object) -> None:
        self._lines, self.source = lines, source

    def __iter__(self) -> Iterator[list[int]]:
        raise NotImplementedError


class SatAnswers(Answers):
    """Assignments, as lists of literals, in the SAT competition's form, MiniSat's, or as Python prints a list.

    An assignment counts before any verdict: a solver that was asked for more ends with "unsatisfiable" or "unknown".
    """

    def __iter__(self) -> Iterator[list[int]]:
        found = promised = 0
        refuted, gave_up = False, None
        for item in self._items():
            refuted = False
            if isinstance(item, list):
                if gave_up is None or promised:  # What follows a bare "unknown" is a leftover, and no solution.
                    found += 1
                    yield self._consistent(item)
            elif (verdict := item.split()[-1].upper()) in _SATISFIABLE:
                promised += 1
            elif verdict in _UNSATISFIABLE:
                refuted = True
            else:
                gave_up = item.strip()[:40]
        self.ended = refuted and gave_up is None and found >= promised
        self.gave_up = gave_up is not None or found < promised
        if gave_up is not None and not promised:
            raise UndecidedError(f"{self.source}: the solver gave no answer: {gave_up!r}")
        if promised and not found:
            raise UndecidedError(f"{self.source} says satisfiable, but holds no assignment")
        if not (found or self.ended):
            raise UndecidedError(f"{self.source} holds no assignment and no verdict of unsatisfiable")

    def _items(self) -> Iterator[list[int] | str]:
        """Assignments and verdict lines. An assignment ends at a 0, at a verdict, or with the text."""
        literals: list[int] = []
        for number, line in enumerate(self._lines, 1):
            if listed := _LIST.fullmatch(line):
                line = listed[1].replace(",", " ") + " 0"
            words = line.split()
            if not words or words[0] == "c":
                continue
            is_verdict = words[0] == "s" or words[-1].upper() in (*_SATISFIABLE, *_UNSATISFIABLE, *_NO_ANSWER)
            values = [0] if is_verdict else integers(words[1:] if words[0] == "v" else words, self.source, number)
            for value in values:
                if value:
                    literals.append(value)
                elif literals:
                    yield literals
                    literals = []
            if is_verdict:
                yield line
        if literals:
            yield literals

    def _consistent(self, literals: list[int]) -> list[int]:
        if clash := set(literals) & {-x for x in literals}:
            raise InputError(
                f"{self.source} makes variable {max(clash)} both true and false; each answer must end with 0"
            )
        return literals


def _values(field: str, text: str) -> list[int]:
    """All numbers of a repeated field of a protocol buffer."""
    return [int(value) for found in re.findall(rf"\b{field}{_VALUE}", text) for value in _INTEGER.findall(found)]


class CpSatAnswers(Answers):
    """The variables' values in CpSolverResponses in text form, on one line or many. A response starts at its status."""

    def __iter__(self) -> Iterator[list[int]]:
        text = _REMARKS.sub("", "\n".join(self._lines))
        statuses, found = re.findall(r"\bstatus\s*:\s*(\w+)", text), False
        for response in re.split(r"\bstatus\s*:", text):
            first = _values("solution", response)
            blocks = re.findall(r"\badditional_solutions\s*:?\s*\{([^}]*)\}", response)
            more = [values for block in blocks if (values := _values("values", block)) != first]
            for values in filter(None, [first, *more]):
                found = True
                yield values
        decided = {"OPTIMAL", "FEASIBLE", "INFEASIBLE"} if found else {"INFEASIBLE"}
        self.ended = statuses[-1:] == ["INFEASIBLE"] and decided.issuperset(statuses)
        self.gave_up = "UNKNOWN" in statuses
        if not (found or self.ended):
            raise UndecidedError(f"{self.source} holds no CP-SAT solution and no verdict of infeasible")
