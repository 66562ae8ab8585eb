"""A recipe: which breaks to apply, how to encode the conditions, and how to split the problem."""

from __future__ import annotations

import copy
import logging
import runpy
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from ccmsat.algebra.size import Size
from ccmsat.disk.settings import read_settings
from ccmsat.encodings.alphabets import alphabet_for
from ccmsat.encodings.breaks import BUILT_IN, DEFAULT, dynamic, first, full
from ccmsat.encodings.circuit import Circuit
from ccmsat.encodings.claims import ALWAYS
from ccmsat.encodings.model import Break, Model, apply_break, requirements
from ccmsat.encodings.sidelobes import complementary
from ccmsat.errors import CcmError, InputError, TooLargeError, require_choice

ALPHABETS = ("auto", "one-hot")
CARDINALITIES = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")
PRODUCTS = ("boolean", "integer")
CUBES = ("auto", "none", "rows", "columns")
_KEYS = {"breaks": list, "alphabet": str, "cardinality": str, "products": str, "cubes": str}
_MAX_CLAUSES = 10_000_000
_CUSTOM = "custom:"


@dataclass(frozen=True)
class Recipe:
    """`cardinality` matters to CNF only and `products` to CP-SAT only."""

    breaks: tuple[Break, ...] = DEFAULT
    alphabet: str = "auto"
    cardinality: str = "totalizer"
    products: str = "boolean"
    cubes: str = "auto"

    def __post_init__(self) -> None:
        require_choice("alphabet", self.alphabet, ALPHABETS)
        require_choice("cardinality encoding", self.cardinality, CARDINALITIES)
        require_choice("form of products", self.products, PRODUCTS)
        require_choice("kind of cubes", self.cubes, CUBES)

    @classmethod
    def read(cls, path: Path) -> Recipe:
        """The recipe in a TOML file. Custom breaks are looked for beside it."""
        settings = read_settings(path, _KEYS)
        if "breaks" in settings:
            settings["breaks"] = parse_breaks(settings["breaks"], path.parent)
        return cls(**settings)

    @property
    def is_dynamic(self) -> bool:
        """Whether symmetries are broken during the search too."""
        return dynamic in self.breaks

    def require_static(self, reason: str) -> None:
        """Refuse the dynamic break, where it would silently do nothing."""
        if self.is_dynamic:
            raise InputError(f"the break 'dynamic' does not serve here: {reason}; 'full' has the same solutions")

    def implied(self) -> Recipe:
        """With the default breaks added. They drop no solution of a dynamic recipe, and so may prune its cubes."""
        return replace(self, breaks=(*self.breaks, *DEFAULT))

    def break_names(self) -> list[str]:
        """The breaks as `--break` names them, but that a custom one is `custom:NAME`."""
        return [name for function in self.breaks for name in _names_of(function)]

    def assumption(self) -> str | None:
        """What counts under this recipe rest on. Only the built-in breaks are known to be sound."""
        names = " or ".join(name.removeprefix(_CUSTOM) for name in self.break_names() if name.startswith(_CUSTOM))
        return f"no class is lost to the custom break {names}" if names else None

    def require_encodable(self, size: Size, sidelobes: bool = True) -> None:
        """Refuse a size whose formula would be too large, with the sidelobe equations or without."""
        n, k, p = size.n, size.k, size.p
        comparisons = k * p * (k + 6 if full in self.breaks else 6 if first in self.breaks else 0)
        sums = n * n * k * p + n**3 * k * k // 3 if sidelobes else n * k
        if (clauses := alphabet_for(p, self.alphabet).width * sums + comparisons * n * p * p) > _MAX_CLAUSES:
            raise TooLargeError(f"{size} needs about {clauses:,} clauses, past the limit of {_MAX_CLAUSES:,}")

    def breaks_on(self, size: Size) -> Model:
        """The breaks alone."""
        self.require_encodable(size, sidelobes=False)
        model = Model(size)
        for function in self.breaks:
            _apply(function, model)
        return model

    def model(self, size: Size) -> Model:
        """The breaks and the sidelobe equations."""
        self.require_encodable(size)
        model = self.breaks_on(size)
        complementary(model)
        return model

    def review(self, sizes: Sequence[Size]) -> None:
        """Tell the author of a custom break what is doubtful in it at these sizes. Errors are left to `model`."""
        for function in self.breaks:
            if function not in BUILT_IN.values():
                with suppress(CcmError):
                    for remark in dict.fromkeys(self._remarks(function, sizes)):
                        logging.getLogger("ccmsat").warning("the break %s: %s", _name_of(function), remark)

    def _remarks(self, function: Break, sizes: Sequence[Size]) -> Iterator[str]:
        for size in sizes:
            self.require_encodable(size, sidelobes=False)
            yield from _apply(function, model := Model(size))
            if any(claim != ALWAYS for claim in requirements(model)):
                return
        if sizes:
            yield "it states nothing at any size that was tried"

    def circuit(self, size: Size) -> Circuit:
        """The model, lowered."""
        return Circuit(self.model(size), alphabet_for(size.p, self.alphabet))

    def portable(self, size: Size) -> Recipe:
        """The same recipe for one size, with custom breaks as plain data, which other processes can be sent."""
        if self.assumption() is None:
            return self
        stated = _Stated(self.breaks_on(size), [name for name in self.break_names() if name != "dynamic"])
        return replace(self, breaks=(stated, dynamic) if self.is_dynamic else (stated,))


@dataclass(frozen=True)
class _Stated:
    """A break that repeats what others stated."""

    stated: Model
    names: list[str]

    def __call__(self, model: Model) -> None:
        vars(model).update(copy.deepcopy(vars(self.stated)))


def _name_of(function: Break) -> str:
    return getattr(function, "__name__", type(function).__name__)


def _names_of(function: Break) -> list[str]:
    if isinstance(function, _Stated):
        return function.names
    return [_name_of(function) if function in BUILT_IN.values() else _CUSTOM + _name_of(function)]


def _apply(function: Break, model: Model) -> list[str]:
    """Run a break. An error names the line of the function's own file that led to it."""
    try:
        return apply_break(function, model)
    except (Exception, SystemExit) as error:
        file = getattr(getattr(function, "__code__", None), "co_filename", None)
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
        place = f"{file}, line {lines[-1]}: " if lines else ""
        kind = "" if isinstance(error, CcmError) else f"{type(error).__name__}: "
        raise InputError(f"a symmetry break failed: {place}{kind}{error}") from error


def _custom_break(spec: str, folder: Path) -> Break:
    """The function that `FILE.py:NAME` names. This runs the file."""
    file, _, name = spec.rpartition(":")
    try:
        defined = runpy.run_path(str(folder / file))
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load the break {spec}: {type(error).__name__}: {error}") from error
    functions = {key: f for key, f in defined.items() if callable(f) and not isinstance(f, type)}
    require_choice(f"function in {file}", name, functions)
    return functions[name]


def parse_breaks(names: str | Break | Iterable[str | Break], folder: Path = Path()) -> tuple[Break, ...]:
    """Breaks from `none`, or from `default`, built-in names, `FILE.py:NAME` (relative to `folder`) and functions."""
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",")]
    items = list(names) if isinstance(names, Iterable) else [names]
    breaks: list[Break] = []
    for item in items:
        if callable(item):
            breaks.append(item)
        elif isinstance(item, str) and ".py:" in item:
            breaks.append(_custom_break(item, folder))
        else:
            require_choice("break", item, ["none", "default", *BUILT_IN, "FILE.py:FUNCTION"])
            if item == "none" and len(items) > 1:
                raise InputError("the break 'none' cannot be combined with others")
            breaks += DEFAULT if item == "default" else [] if item == "none" else [BUILT_IN[item]]
    return tuple(breaks)
