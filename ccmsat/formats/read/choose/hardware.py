"""The codes of a hardware design. Unless names are given, they are taken to be the widest words that are assigned."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ccmsat.errors import InputError
from ccmsat.formats.read.choose.sets import by_branch
from ccmsat.formats.read.grid import Found, Grid, Unread
from ccmsat.formats.read.hints import Hints
from ccmsat.formats.read.parse.data.memories import grid_of_bits
from ccmsat.formats.read.parse.programs.hardware import Assignment, Design

_DIGITS = 1000
_RUN = 5  # So many equal bits, and nothing else, are a reset value or a mask.


def _may_be_a_count(found: Assignment) -> bool:
    """A count, unlike a code, leaves the upper bits of its word 0."""
    bits = found.bits.zfill(0 if found.is_table else found.width or 0)
    return "1" not in bits[: max(_RUN, len(bits) // 4) + 1]


def _looks_like_a_code(found: Assignment) -> bool:
    is_filler = len(found.bits) < 2 or (len(found.bits) >= _RUN and len(set(found.bits)) == 1)
    return not is_filler and not (found.is_decimal and (_may_be_a_count(found) or len(found.bits) <= _RUN))


def _fills(value: str, width: int) -> bool:
    """Whether a value is a bare decimal number of about so many bits."""
    return value.isdecimal() and len(value) < width and 0 <= width - int(value[:_DIGITS]).bit_length() < _RUN < width


def _widest(candidates: list[Assignment]) -> int:
    """Decimal numbers are mostly counts, so one alone sets no width."""
    widths = Counter(len(found.bits) for found in candidates)
    return max((len(a.bits) for a in candidates if not a.is_decimal or widths[len(a.bits)] > 1), default=0)


def _require_fit(found: Assignment, code: Assignment) -> None:
    """The language cuts or pads a value to the width of its target, and the hardware then holds another code."""
    for bits in [bits for _, bits in code.words] if code.is_table else [code.bits]:
        if found.width not in (None, len(bits)):
            raise InputError(
                f"line {found.line}: {found.name} is {found.width} bits wide, but its value has {len(bits)}, "
                f"so the hardware {'cuts' if len(bits) > (found.width or 0) else 'pads'} it; make the widths equal"
            )


def _taken(every: list[Assignment], hints: Hints) -> tuple[dict[str, list[Assignment]], int]:
    """The plain values of each code, and the least width that a code has."""
    wanted = [a for a in every if {a.name, a.variable} & set(hints.names)] or list(filter(_looks_like_a_code, every))
    widest, taken = _widest(wanted), dict[str, list[Assignment]]()
    least = 1 if hints.names else widest - widest // 2 if hints.pad else widest
    for found in wanted:
        is_short = found.width == widest and not _may_be_a_count(found)
        if found.is_plain and (least <= len(found.bits) <= widest or is_short or hints.names):
            taken.setdefault(found.name, []).append(found)
    if len(taken) > widest and not hints.names:  # Many short codes are complementary by chance.
        raise InputError(f"{len(taken)} constants of only {widest} bits may be no codes; pick the codes with --name")
    decimals = [values[0] for values in taken.values() if values[0].is_decimal]
    if 0 < len(decimals) < len(taken) and (len(taken) % 2 or len(decimals) % 2 == 0) and not hints.names:
        raise InputError(f"line {decimals[0].line}: {decimals[0].name} may be a code; pick the codes with --name")
    return {name: list(filter(_looks_like_a_code, values)) or values[:1] for name, values in taken.items()}, least


def _grid(found: Assignment, is_alone: bool, design: Design, hints: Hints) -> Grid:
    """An array of words is a set if it stands alone. Each of several arrays is one code, unless the user says more."""
    _require_fit(found, found)
    if found.is_table and (is_alone or hints.codes_in):
        return replace(grid_of_bits(found.words, design.form, design.remark), name=found.name, is_memory=True)
    notes = ["an array's words as one code (if each is a code, add --codes-in rows)"] * found.is_table
    return replace(grid_of_bits([(found.line, found.bits)], design.form, design.remark), name=found.name, notes=notes)


def found_in_design(design: Design, hints: Hints) -> Iterator[Found]:
    """The codes, and what is passed over. Binary codes come in even numbers, so an odd number lacks one."""
    taken, least = _taken(design.assignments, hints)
    whole, again = {name for name, values in taken.items() if name == values[0].variable}, set()
    is_odd = len(taken) % 2 and not any(values[0].is_table for values in taken.values())
    for found in design.assignments:
        if any(found is code for code in taken.get(found.name, [])[: None if hints.names else 1]):
            continue
        if found.name in taken or found.variable in whole:
            if not hints.names:
                raise InputError(f"line {found.line}: {found.variable} is assigned more than once; keep one value")
            again.add(found.variable)
        elif source := taken.get(found.value.strip(" \t\n`")):
            _require_fit(found, source[0])
        elif is_odd and _fills(found.value.strip(), least):
            raise InputError(f"line {found.line}: {found.name} may be a code, but has no width; write its bits out")
        elif found.words or (found.width or 0) >= least > 1:
            is_code = not found.is_plain and _looks_like_a_code(found) and len(found.bits) >= least
            is_code |= bool(is_odd and (found.width or len(found.bits)) == least and set(found.bits) != {"0"})
            refusal = f"line {found.line}: the value of {found.name} is no plain literal; write its bits out"
            yield Unread(found.name, "not as wide, or no code", found.line, refusal if is_code else None, -1)
    grids = {name: [_grid(found, len(taken) == 1, design, hints) for found in values] for name, values in taken.items()}
    for name, values in taken.items():
        note = f"the first literal of {values[0].variable}, which is assigned again"
        grids[name][0].notes += [note] * (values[0].variable in again)
    yield from by_branch(grids)
