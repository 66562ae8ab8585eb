"""The recipes, profiles and suites that come with ccmsat, by their bare names."""

from pathlib import Path

from ccmsat.errors import require_choice

RECIPES, PROFILES, SUITES = "encodings", "solvers", "benchmarks"
_PACKAGE = Path(__file__).resolve().parents[1]
_DATA = _PACKAGE / "data" if (_PACKAGE / "data" / RECIPES).is_dir() else _PACKAGE.parent
"""Where the three folders lie: setup.py copies them into a wheel, and a checkout has them beside the package."""


def shipped_names(folder: str) -> list[str]:
    """Those in one of the three folders."""
    return sorted(path.stem for path in (_DATA / folder).glob("*.toml"))


def located(name: str | Path, folder: str, beside: Path = Path()) -> Path:
    """The file of this name, looked for `beside` something; if there is none, the shipped one that is so called."""
    path = beside / name
    if not path.is_file() and str(name) in shipped_names(folder):
        return _DATA / folder / f"{name}.toml"
    return path


def existing(name: str | Path, folder: str, what: str) -> Path:
    """The same, but a bare word that names nothing is refused with the shipped names."""
    path = located(name, folder)
    if str(name) == path.stem != "-" and not path.exists():
        require_choice(what, str(name), [*shipped_names(folder), "FILE.toml"])
    return path
