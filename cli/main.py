"""The entry point. Here, and only here, errors become exit codes."""

import errno
import gc
import io
import json
import os
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import note
from slidesq.cli.exit_codes import BAD_INPUT, FAULT, GAVE_UP, INTERRUPTED, NO, PIPE_CLOSED
from slidesq.cli.extra_files import EXTRA_FILES
from slidesq.cli.progress_line import showing_progress
from slidesq.cli.supervisor import is_memory_capped, supervised
from slidesq.formats.backups import guarding_inputs
from slidesq.model import cells
from slidesq.model.errors import ImpossibleError, InputError, InputWarning, LimitError

_COMMANDS = (
    *("plan", "verify", "inspect", "bound", "optimum", "census", "shorten", "repair"),
    *("schedule", "reduce", "decode", "lemmas", "convert", "render", "edit"),
    *("generate", "batch", "table"),
)
_READ_NO_SHAPES = ("reduce", "generate", "table", "census")
_IS_COMPILED = not (cells.__file__ or "").endswith(".py")
_ALSO_CALLED = {"check": "verify", "draw": "render", "solve": "plan", "info": "inspect"}
_CANNOT_WRITE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)


class _Carrier(Exception):
    """Carries an exception past click's main loop, which would exit with 1, the code for "no"."""


@contextmanager
def _carrying() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, BrokenPipeError, EOFError) as error:
        raise _Carrier from error


class _Commands(click.Group):
    """The group of all commands. Each is imported from the module of its name when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"slidesq.cli.{cmd_name}").command
        if cmd_name not in _READ_NO_SHAPES and option.READING[0] not in command.params:
            command.params += option.READING
            if any(param.name in ("source", "formula") for param in command.params[1:]):
                command.params.append(EXTRA_FILES)
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in _COMMANDS and args[0][:1] != "-" and not ctx.resilient_parsing:
            from difflib import get_close_matches

            near = get_close_matches(args[0].lower(), [*_COMMANDS, *_ALSO_CALLED], n=1)
            hint = f" Did you mean {_ALSO_CALLED.get(near[0], near[0])!r}?" if near else ""
            ctx.fail(f"No such command {args[0]!r}.{hint}")
        return super().resolve_command(ctx, args)

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _carrying():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _carrying():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    slidesq.__version__,
    message=f"slidesq %(version)s ({'compiled' if _IS_COMPILED else 'interpreted: no C compiler'})",
)
def _slidesq() -> None:
    """Check, plan and optimise reconfigurations of sliding squares.

    Run "slidesq COMMAND --help" for a command's options and an example.

    \b
    Exit codes: 0 means yes or done, 1 no, 2 bad input or usage, 3 gave up at a
    limit, 70 a fault in slidesq, and 130 interrupted.
    """
    if not _IS_COMPILED:
        note("warning: installed without a C compiler, so large inputs are many times slower")


def run(arguments: list[str] | None = None) -> int:
    """Run one command line, and return its exit code.

    Without `arguments`, click reads `sys.argv` itself, and so expands wildcards on Windows.
    """
    try:
        with warnings.catch_warnings(), showing_progress(), guarding_inputs():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            return int(_slidesq.main(arguments, "slidesq", standalone_mode=False) or 0)
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
        return BAD_INPUT
    except (Exception, KeyboardInterrupt) as error:
        code, message = _verdict(error.__cause__ if isinstance(error, _Carrier) else error)
    return _fail(code, message, arguments)


def _verdict(error: BaseException | None) -> tuple[int, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, f"error: {error}"
    if isinstance(error, ImpossibleError):
        return NO, f"no: {error}"
    if isinstance(error, LimitError):
        return GAVE_UP, f"gave up: {error}"
    if isinstance(error, KeyboardInterrupt | click.Abort):
        return INTERRUPTED, "interrupted"
    if isinstance(error, BrokenPipeError):
        return PIPE_CLOSED, ""
    if isinstance(error, OSError) and error.errno in _CANNOT_WRITE:
        return BAD_INPUT, f"error: cannot write: {error.strerror}"
    if _is_lack_of_memory(error):
        return GAVE_UP, "gave up: out of memory"
    with suppress(OSError):
        import_module("traceback").print_exception(error)
    return FAULT, f"internal fault, please report it with the input: {error!r}"


def _is_lack_of_memory(error: BaseException | None) -> bool:
    """Return whether an error means that the memory has run out.

    Under `ulimit`, a library that finds no room fails to load, and z3 raises its own kind of error.
    """
    if isinstance(error, MemoryError) or (
        isinstance(error, OSError) and error.errno == errno.ENOMEM
    ):
        return True
    if isinstance(error, RuntimeError):  # was there no room for the stack of another thread?
        from threading import Thread
        from traceback import walk_tb

        frames = [frame for frame, _ in walk_tb(error.__traceback__)]
        return frames[-1].f_code is Thread.start.__code__
    is_from_z3 = type(error).__module__.partition(".")[0] == "z3"
    return is_memory_capped() and (is_from_z3 or isinstance(error, ImportError | SystemError))


def _fail(code: int, message: str, arguments: list[str] | None = None) -> int:
    if message:
        note(message)
        if "--json" in (sys.argv if arguments is None else arguments):
            with suppress(OSError):
                print(json.dumps({"exit_code": code, "message": message}), flush=True)
    return code


def _stop_on_signals() -> None:
    """Treat SIGTERM as Ctrl-C, so that unfinished files are removed. Ignore an immediate repeat."""
    last = -1.0

    def stop(*_: object) -> None:
        nonlocal last
        if time.monotonic() > last + 0.25:
            last = time.monotonic()
            raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, stop)
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, stop)


def _run_to_the_end() -> int:
    _stop_on_signals()
    code = run()
    # What cannot be written now would fail again as Python exits, and change the exit code.
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # otherwise Python visits every object as it exits
    return code


def main() -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # more would only cost time and memory
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if not is_memory_capped():
        sys.exit(_run_to_the_end())
    code = supervised(_run_to_the_end)
    if code is None:
        code = _fail(GAVE_UP, "gave up: out of memory: the process ended under its `ulimit`")
    sys.exit(code)
