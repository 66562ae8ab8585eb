"""Noting what became of each condition that a break made, since a mistake there would silently state too little.

Python's `or`, `and`, `not`, `in` and chained comparisons take the truth of a condition, and so drop a part of it. But a
break may also take the truth of `a == b` on purpose, to ask whether two expressions are the same. The two are told
apart by what else the break does.
"""

import ast
import linecache
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ccmsat.errors import InputError

ADVICE = "Python's or, and, not, if, in and a < b < c cannot state a condition; write (a) | (b), (a) & (b) or ~(a)"
_OWN_FOLDER = str(Path(__file__).parent)


@dataclass
class Note:
    """One condition: where it was made, and its fate."""

    file: str
    line: int
    against_a_number: bool
    used: bool = False
    asked: bool = False
    """Whether Python took its truth."""

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


def _idle_lines(file: str) -> set[int]:
    """The lines of statements such as `a == 0 and b == 0`, which work out a truth and throw it away."""
    lines: set[int] = set()
    with suppress(SyntaxError, ValueError):
        linecache.checkcache(file)
        for node in ast.walk(ast.parse("".join(linecache.getlines(file)))):
            if isinstance(node, ast.Expr):
                last = node.value.values[-1] if isinstance(node.value, ast.BoolOp) else node.value
                if isinstance(last, ast.Compare | ast.UnaryOp):
                    lines.update(range(node.lineno, (node.end_lineno or node.lineno) + 1))
    return lines


class Usage:
    """The notes on the conditions of the break that is running."""

    def __init__(self) -> None:
        self._notes: list[Note] = []
        self.stated_a_condition = False

    def note(self, against_a_number: bool) -> Note:
        """Note a new condition, at the caller's line."""
        frame = sys._getframe()
        while frame.f_back and str(Path(frame.f_code.co_filename).parent) == _OWN_FOLDER:
            frame = frame.f_back
        self._notes.append(Note(frame.f_code.co_filename, frame.f_lineno, against_a_number))
        return self._notes[-1]

    def settle(self, returned_a_truth: bool) -> list[str]:
        """Refuse a break that lost a condition, or a part of one. Return remarks on what is only doubtful."""
        notes, stated = self._notes, self.stated_a_condition
        self._notes, self.stated_a_condition = [], False
        asked = [note for note in notes if note.asked]
        idle = {file: _idle_lines(file) for file in {note.file for note in asked}}
        for note in asked:
            if stated or returned_a_truth or note.line in idle[note.file]:
                raise InputError(f"{note}: {ADVICE}")
        for note in notes:
            if not (note.used or note.asked):
                raise InputError(f"{note}: this condition is dropped; give it to m.require(...), or return it")
        remark = "Python takes an exponent to equal no number, whatever the matrix; for 'if', write (a).implies(b)"
        return [f"{note}: {remark}" for note in asked if note.against_a_number]
