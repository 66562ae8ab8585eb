"""Taking the comments out of C, Java, JavaScript, Python, MATLAB and Mathematica source."""

import re
from collections.abc import Iterable, Iterator

from ccmsat.errors import InputError
from ccmsat.formats.read.grid import Line, remark_in

STRING = r"""(?:"(?:[^"\\]|\\.){0,2000}"|(?<![\w\])}.'])'[^']{0,2000}')"""
"""A quote after a value is MATLAB's transpose."""
_PYTHON = re.compile(r"^\s*(?:import \w|from \S+ import |def \w)|\bnp\.")
_C_LIKE = re.compile(r"^\s*#\s*(?:include|define)|^\s*(?:static|const|int|float|double|public|private|var|let)\s+\w")
_TRIPLE_QUOTES = ('"' * 3, "'" * 3)
_ENDS = {"/*": "*/", "(*": "*)"} | {quotes: quotes for quotes in _TRIPLE_QUOTES}
_DEAD_BRANCH = re.compile(r"\s*#\s*if\s+(?:0|false)\b")
_BRANCH = re.compile(r"\s*#\s*(if|el|endif)")


def _marks(head: Iterable[str]) -> re.Pattern[str]:
    """What starts a comment or a string. In Python and C, % is an operator, and in Python so is //."""
    code = [text.partition("%")[0] for text in head]
    python = any(map(_PYTHON.search, code))
    starts = [
        "#(?!\\s*define\\b)",
        *["//"] * (not python),
        *["%"] * (not python and not any(map(_C_LIKE.search, code))),
    ]
    blocks = "|".join([r"/\*", r"\(\*(?=\s|$|.{0,500}\*\))", *(rf"(?<![\])']){q}" for q in _TRIPLE_QUOTES)])
    return re.compile(rf"(?P<block>{blocks})|{STRING}|(?P<line>{'|'.join(starts)})")


def live_lines(lines: Iterable[Line]) -> Iterator[Line]:
    """The lines, with those blanked that lie in MATLAB's %{ %} or under C's #if 0."""
    blocks = branches = 0
    for number, line in lines:
        word = line.strip() if len(line) < 100 else ""
        hidden = blocks or branches
        if word in ("%{", "#{", "%}", "#}"):
            blocks = max(0, blocks + (1 if word[1] == "{" else -1))
        elif branches and (branch := _BRANCH.match(word)):
            branches += {"if": 1, "endif": -1, "el": -(branches == 1)}[branch[1]]
        elif not blocks and _DEAD_BRANCH.match(word):
            branches = 1
        yield number, "" if hidden else line
    if blocks or branches:
        raise InputError("a block comment or #if 0 is never ended; end it, since it hides the rest of the file")


def code_lines(lines: Iterable[Line], head: Iterable[str]) -> Iterator[tuple[int, str, str | None]]:
    """Each line's number, its text without comments, and any remark in them. `head` shows the language."""
    marks, end, opened = _marks(head), "", 0
    for number, line in live_lines(lines):
        kept, comments, position = [], [], 0
        while position < len(line):
            if end:
                comment, closed, _ = line[position:].partition(end)
                comments.append(comment)
                position, end = position + len(comment) + len(closed), "" if closed else end
            elif not (mark := marks.search(line, position)):
                kept.append(line[position:])
                break
            elif mark["line"]:
                kept.append(line[position : mark.start()])
                comments.append(line[mark.end() :])
                break
            else:
                kept.append(line[position : mark.start()] + (" " if mark["block"] else mark[0]))
                position, end, opened = mark.end(), _ENDS.get(mark["block"], ""), number
        yield number, "".join(kept), next(filter(None, map(remark_in, comments)), None)
    if end:
        raise InputError(f"line {opened}: a comment is never ended; add {end}")
