"""The `ccmsat` command: its subcommands, and the one place where errors become messages and statuses."""

import errno
import logging
import os
import signal
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from ccmsat import __version__
from ccmsat.cli.console import Status, complain, say
from ccmsat.cli.menu import Menu
from ccmsat.disk.atomic import discard_drafts
from ccmsat.errors import CcmError, UndecidedError
from ccmsat.solvers.processes import collect_seldom, end_helpers


@click.group(cls=Menu, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="ccmsat")
def cli() -> None:
    """Find and classify complementary code matrices (CCMs): K codes of length N over p phases whose
    autocorrelation sidelobes cancel.

    \b
    Examples:
      ccmsat enumerate -n 6 -k 4 --count
      ccmsat find -n 52 -k 2 -p 2

    Statuses: 0 done or yes, 1 no, 2 bad input or refused, 3 undecided in time, 70 a fault in
    ccmsat, 130 interrupted.
    """


_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_SIGNAL_STATUS = 128


class _Stopped(KeyboardInterrupt):
    """Any signal to stop ends a command as Ctrl-C does. Its argument is the signal's number."""


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"ccmsat: {record.getMessage()}")


def _unnamed(error: OSError) -> str:
    """Every file that ccmsat opens names itself in its errors, which leaves standard output for a full disk."""
    return "standard output: " * (error.errno in (errno.ENOSPC, errno.EFBIG)) + (error.strerror or str(error))


def _report_crash(error: BaseException) -> None:
    if os.environ.get("CCMSAT_TRACEBACK"):
        traceback.print_exception(error)
    cause = f"{type(error).__name__}: {error}"[:300]
    complain(f"a fault in ccmsat ({cause}); please report it, with the output under CCMSAT_TRACEBACK=1")


def main(args: Sequence[str]) -> int:
    """Run a command line and return its status."""
    log = logging.getLogger("ccmsat")
    log.handlers, log.propagate = [_Notices()], False
    log.setLevel(logging.INFO)
    try:
        with cli.make_context("ccmsat", list(args)) as context:
            status = cli.invoke(context) or Status.OK
        sys.stdout.flush()
        return status
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        say(error.format_message())
    except click.ClickException as error:
        complain(error.format_message())
    except UndecidedError as error:
        say(f"ccmsat: {error}")
        return Status.UNDECIDED
    except CcmError as error:
        complain(str(error))
    except BrokenPipeError:
        return Status.PIPE_CLOSED
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else _unnamed(error))
    except MemoryError:
        complain("out of memory")
    except KeyboardInterrupt as stop:
        say("ccmsat: interrupted; the result is INCOMPLETE")
        return _SIGNAL_STATUS + stop.args[0] if isinstance(stop, _Stopped) else Status.INTERRUPTED
    except (Exception, SystemExit) as error:
        _report_crash(error)
        return Status.CRASHED
    return Status.REFUSED


def _stop(number: int, _frame: object) -> NoReturn:
    raise _Stopped(number)


def run() -> NoReturn:
    """The entry point. It leaves without the interpreter's shutdown, which would wait on running kernels."""
    for number in _STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, _stop)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads would spin against the search's.
    collect_seldom()
    sys.set_int_max_str_digits(0)
    status: int = Status.INTERRUPTED
    try:
        status = main(sys.argv[1:])
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
    finally:
        discard_drafts()
        end_helpers()
        os._exit(status)
