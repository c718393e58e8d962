"""The entry point. Here, and only here, errors become exit codes."""

import json
import os
import signal
import sys
import traceback
import warnings
from importlib import import_module
from typing import NoReturn

import click

import slidesq
from slidesq.cli.console import note, showing_progress, text_as_option
from slidesq.model import cells
from slidesq.model.errors import ImpossibleError, InputError, InputWarning, LimitError

NO, BAD_INPUT, GAVE_UP, FAULT, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 70, 130, 141

_COMMANDS = (
    *("plan", "verify", "inspect", "bound", "optimum", "shorten", "repair"),
    *("reduce", "decode", "lemmas", "convert", "render", "generate", "batch", "table"),
)
_READ_NO_SHAPES = ("reduce", "lemmas", "generate", "table")
_IS_COMPILED = not (cells.__file__ or "").endswith(".py")


class _Commands(click.Group):
    """Each command is the `command` of the module of its name, imported when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"slidesq.cli.{cmd_name}").command
        if cmd_name not in _READ_NO_SHAPES and text_as_option not in command.params:
            command.params.append(text_as_option)
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(
    slidesq.__version__,
    message=f"slidesq %(version)s ({'compiled' if _IS_COMPILED else 'interpreted: no C compiler'})",
)
def _slidesq() -> None:
    """Certify, plan and bound reconfigurations of sliding squares.

    \b
    Exit codes: 0 yes, or done; 1 no; 2 bad input or usage; 3 gave up at a limit;
    70 a fault of the program; 130 interrupted.
    """
    if not _IS_COMPILED:
        note("warning: installed without a C compiler, so large inputs are many times slower")


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""

    def fail(code: int, message: str) -> int:
        note(message)
        if "--json" in arguments:
            print(json.dumps({"exit_code": code, "message": message}))
        return code

    try:
        # Click's own main loop would answer a closed pipe or Ctrl-C with 1, which means "no".
        with warnings.catch_warnings(), showing_progress():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: note(f"warning: {message}")
            with _slidesq.make_context("slidesq", list(arguments)) as context:
                answer = _slidesq.invoke(context)
        sys.stdout.flush()
        return int(answer or 0)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except InputError as error:
        return fail(BAD_INPUT, f"error: {error}")
    except ImpossibleError as error:
        return fail(NO, f"no: {error}")
    except (LimitError, MemoryError) as error:
        return fail(GAVE_UP, f"gave up: {str(error) or 'out of memory'}")
    except KeyboardInterrupt:
        return fail(INTERRUPTED, "interrupted")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except Exception as error:
        traceback.print_exc()
        return fail(FAULT, f"internal fault, please report it with the input: {error!r}")


def main() -> NoReturn:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are removed
    sys.exit(run(sys.argv[1:]))
