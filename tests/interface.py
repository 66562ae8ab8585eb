"""Describing the public interface as plain data, to hold it against that of a release."""

import dataclasses
import inspect

import click

import ccmsat
from ccmsat.cli.main import cli

_SPECIAL_METHODS = ("__call__", "__mul__", "__iter__", "__lt__", "__getitem__")


def parameters(function):
    """Name, kind and default of each parameter; the default is None where there is none."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def _members(cls):
    """The parameters of each public method, and None for each other public attribute."""
    names = {name for name in vars(cls) if not name.startswith("_") or name in _SPECIAL_METHODS}
    names |= {field.name for field in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    found = {name: getattr(cls, name, None) for name in sorted(names)}
    return {
        name: parameters(member) if inspect.isroutine(member) and callable(member) else None
        for name, member in found.items()
    }


def names():
    """Every name in `ccmsat`, with its parameters, members or bases."""
    described = {}
    for name in ccmsat.__all__:
        value = getattr(ccmsat, name)
        if isinstance(value, type) and issubclass(value, Exception):
            described[name] = {"bases": [base.__name__ for base in value.__mro__[1:]]}
        elif isinstance(value, type):
            described[name] = {"parameters": parameters(value), "members": _members(value)}
        else:
            described[name] = {"parameters": parameters(value)}
    return described


def _parameter(parameter):
    return {
        "required": parameter.required,
        "switch": getattr(parameter, "is_flag", False),
        "repeats": parameter.multiple or parameter.nargs < 0,
        "choices": list(getattr(parameter.type, "choices", ())),
    }


def commands(command=cli, path="ccmsat"):
    """For every command, its flags by spelling and its arguments by position."""
    flags = {spelling: _parameter(p) for p in command.params if isinstance(p, click.Option) for spelling in p.opts}
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    described = {path: flags | {f"argument {i}": _parameter(p) for i, p in enumerate(arguments, 1)}}
    for name, below in getattr(command, "commands", {}).items():
        described |= commands(below, f"{path} {name}")
    return described
