"""The widths that Verilog and VHDL declare. A bound may be a sum of products of numbers and plain constants."""

import re
from bisect import bisect
from math import prod

_RANGE = r"\[(?P<high>[^\[\]:]{1,80}):(?P<low>[^\[\]:]{1,80})\]"
_KINDS = r"wire|reg|logic|bit|input|output|inout|localparam|parameter|const|signed|unsigned"
_WHOLE = {"byte": 8, "shortint": 16, "int": 32, "integer": 32, "longint": 64}
_VERILOG = re.compile(
    rf"\b(?:(?P<whole>{'|'.join(_WHOLE)})\s+(?:(?:un)?signed\s+)?|(?:(?:{_KINDS})\b\s*)+{_RANGE}\s*)"
    rf"(?P<names>\w(?:(?!\b(?:{_KINDS})\b)[^;]){{0,4000}})"
)
_VHDL_RANGE = r"(?:\w+_vector|(?:un)?signed)\s*\((?P<high>[^();]{1,80}?)\b(?:down)?to\b(?P<low>[^();]{1,80})\)"
_VHDL = re.compile(rf"(?i)\b(?P<names>\w[\w\s,]{{0,200}}+):\s*(?:in\s|out\s)?\s*{_VHDL_RANGE}")
_CONSTANT = re.compile(r"(\w+)\s*(?::\s*\w+\s*:)?=\s*(?:[0-9]*'d)?([0-9]{1,7})\s*[;,)]")
_NAME = re.compile(r"(?:^|,|\b(?:constant|signal|variable)\b)\s*([^\W\d]\w*)\s*(\[)?")


class Widths:
    """For a text without comments."""

    def __init__(self, text: str) -> None:
        self._constants = dict(_CONSTANT.findall(text))
        self._declared: dict[str, list[tuple[int, int | None, bool]]] = {}
        """For each name: the place of each declaration, the width, and whether it is an array of such words."""
        for found in sorted([*_VERILOG.finditer(text), *_VHDL.finditer(text)], key=re.Match.start):
            width = _WHOLE.get(found.groupdict().get("whole") or "") or self._span(found)
            for name, bracket in _NAME.findall(re.sub(r"\{[^;]*?\}", "", found["names"])):
                self._declared.setdefault(name, []).append((found.start(), width, bool(bracket)))

    def _value(self, bound: str) -> int | None:
        text = re.sub(r"`?([^\W\d]\w*)", lambda name: self._constants.get(name[1], "?"), "".join(bound.split()))
        if not re.fullmatch(r"[0-9]{1,7}(?:[-+*][0-9]{1,7})*", text):
            return None
        return sum(prod(map(int, term.split("*"))) for term in re.findall(r"[-+]?[0-9*]+", text))

    def _span(self, found: re.Match[str]) -> int | None:
        high, low = self._value(found["high"]), self._value(found["low"])
        return None if high is None or low is None else abs(high - low) + 1

    def of(self, variable: str, index: str, place: int) -> int | None:
        """The width of a target at some place in the text: of a range, a bit, or the last declaration before."""
        declared = self._declared.get(variable, [])
        count = bisect(declared, place, key=lambda one: one[0])
        _, width, is_array = declared[count - 1] if count else (0, None, False)
        if index.count("[") <= is_array:
            return None if "(" in index else width
        return self._span(found) if (found := re.search(f"{_RANGE}$", index)) else 1 if width else None
