"""Every exception that ccmsat raises on purpose. Each message is one line that names the cause."""

from collections.abc import Collection


class CcmError(Exception):
    """Base class of all ccmsat errors."""


class InputError(CcmError, ValueError):
    """An argument or a file makes no sense."""


class NoCcmError(InputError):
    """The matrix in an outside solver's answer is no CCM."""


class TooLargeError(CcmError):
    """The request is past a stated limit or past this machine's memory."""


class RunError(CcmError):
    """A run folder, a cluster or a solver failed or refused."""


class MissingProgramError(RunError):
    """A profile names a program that this machine lacks."""


class UndecidedError(CcmError):
    """There is no answer: time ran out, or an outside solver gave none."""


def require_choice(what: str, name: object, valid: Collection[str]) -> None:
    """Refuse a `name` that is not among `valid`, listing those that are."""
    if not isinstance(name, str) or name not in valid:
        raise InputError(f"unknown {what} {name!r}; valid: {', '.join(valid)}")
