"""Profiles: TOML files that choose a solver and its settings."""

from pathlib import Path
from typing import Any

from ccmsat.disk.settings import read_settings
from ccmsat.disk.shipped import PROFILES, located, shipped_names
from ccmsat.disk.textfile import as_path
from ccmsat.errors import InputError, require_choice
from ccmsat.solvers.options import SOLVERS, PathLike, SearchOptions, require_solver

_PROGRAMS = ("command", "preprocessor")
_KEYS = (
    dict.fromkeys(["solver", *SearchOptions.names("profile")], str)
    | {"parameters": dict}
    | dict.fromkeys(_PROGRAMS, list)
)


def read_profile(solver: PathLike) -> dict[str, Any]:
    """The settings in a profile's file, or the one that a solver's name stands for."""
    if solver in SOLVERS:
        return {"solver": solver}
    path = located(as_path(solver, "a solver"), PROFILES)
    if not (path.suffix == ".toml" or path.is_file()):
        require_choice("solver", str(solver), [*SOLVERS, *shipped_names(PROFILES), "FILE.toml"])
    profile = read_settings(path, _KEYS)
    if profile.get("solver") not in SOLVERS:
        raise InputError(f"{solver} must set 'solver' to one of: {', '.join(SOLVERS)}")
    if "parameters" in profile:
        require_solver("parameters", ("cpsat",), profile["solver"])
    for key in profile.keys() & _PROGRAMS:
        require_solver(key, ("sat",), profile["solver"])
        profile[key] = _command(profile[key], path)
    return profile


def _command(words: list[Any], profile: Path) -> tuple[str, ...]:
    """A program and its arguments. A program named with a folder is looked for from the profile's."""
    if not words or not all(isinstance(word, str) and "\0" not in word for word in words):
        raise InputError(f'{profile}: a program must be a list of words, such as ["cadical", "-q"]')
    program, *arguments = words
    has_folder = Path(program).name != program
    return (str(profile.parent.absolute() / Path(program).expanduser()) if has_folder else program, *arguments)
