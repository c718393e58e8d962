"""The kinds of option that commands have, and the options that several commands share."""

import os
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar

import click

from slidesq.cli.console import is_printed
from slidesq.formats.streams.io import require_writable
from slidesq.formats.text.ambiguity import READINGS
from slidesq.model.document import ALIGNMENTS

Function = TypeVar("Function", bound=Callable[..., Any])


class Decorator(Protocol):
    def __call__(self, function: Function, /) -> Function: ...


class FileName(click.types.StringParamType):
    """The name of a file, which a shell can complete. The readers check it, and give better errors."""

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> Any:
        return click.Path().shell_complete(ctx, param, incomplete)


class _Integers(click.ParamType):  # type: ignore[type-arg]
    """Whole numbers, separated by commas or spaces."""

    name = "integers"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return [int(word) for word in str(value).replace(",", " ").split()]
        except ValueError:
            self.fail(f"{value!r} is not a list of whole numbers", param, ctx)


FILE = FileName()


def _checked_output(context: click.Context, _: click.Parameter, path: str | None) -> str | None:
    if is_printed(path):
        if context.params.get("as_json"):
            raise click.UsageError(f"--json and {path!r} both want standard output")
        return path if os.path.splitext(path or "")[1] else "-"  # an extension chooses a format
    if path is not None:
        require_writable(path)
    return path


def value(names: str, metavar: str | None, text: str, **kind: Any) -> Decorator:
    """Declare an option with this help text. `names` are click's names for it, separated by spaces."""
    return click.option(*names.split(), metavar=metavar, help=text, show_default=True, **kind)


def flag(names: str, text: str, **kind: Any) -> Decorator:
    return click.option(*names.split(), is_flag=True, help=text, **kind)


def number(names: str, metavar: str | None, text: str, least: int = 0, **kind: Any) -> Decorator:
    return value(names, metavar, text, type=click.IntRange(least), **kind)


def numbers(names: str, metavar: str, text: str) -> Decorator:
    return value(names, metavar, text, type=_Integers())


def choice(names: str, choices: Iterable[str], text: str, **kind: Any) -> Decorator:
    return value(names, None, text, type=click.Choice(tuple(choices)), **kind)


def file(names: str, metavar: str, text: str) -> Decorator:
    return value(names, metavar, text, type=FILE)


def written(names: str, metavar: str, text: str, **kind: Any) -> Decorator:
    """Declare a file to write. A file that cannot be written is refused before the work starts."""
    return value(names, metavar, text, type=FILE, callback=_checked_output, **kind)


def time_limit(text: str, default: float | None = None) -> Decorator:
    return value("--time-limit", "S", text, type=click.FloatRange(0), default=default)


def memory_limit(text: str, default: int | None = None) -> Decorator:
    return number("--memory-limit", "MIB", text, least=1, default=default)


as_json = flag("--json as_json", "Print the result as one JSON object.", is_eager=True)
output = written("-o --output", "FILE", "Write the result to FILE.")
source = file("--source", "S", "Start the moves from the configuration in the file S.")
formula = file(
    "--formula", "F", "Check against the DIMACS formula that the instance was made from."
)
keep_in_place = flag("--in-place", "Require that the moves are in place, and keep them in place.")
align = choice(
    "--align",
    ALIGNMENTS,
    "Where the target lies: at its given coordinates, with its corner on the source's, or anywhere.",
    default="given",
)
# Every command that reads shapes has these options, and passes them on to its function.
READING = (
    click.Option(["--ignore-fixed"], is_flag=True, help="Read fixed squares as free to move."),
    click.Option(
        ["--in-turn"], is_flag=True, help="Read the moves of a parallel step one after the other."
    ),
    click.Option(
        ["--text-as"],
        type=click.Choice(READINGS),
        help="How to read a text file that can be read in two ways.",
    ),
    click.Option(["--cubes"], is_flag=True, help="Read the files as cubes, even if they are flat."),
)
