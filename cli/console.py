"""What commands share: options, printing, and the progress line."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

import click

from slidesq.formats.files import reading_text_as, write
from slidesq.formats.streams import require_writable
from slidesq.formats.text import READINGS
from slidesq.model.document import ALIGNMENTS, Document
from slidesq.model.progress import listening

if TYPE_CHECKING:
    from rich.progress import Progress

Function = TypeVar("Function", bound=Callable[..., Any])

_QUIET_SECONDS = 0.5


def checked_output(context: click.Context, _: click.Parameter, path: str | None) -> str | None:
    if path == "-" and context.params.get("as_json"):
        raise click.UsageError("--json and '-' both want standard output")
    if path is not None:
        require_writable(path)
    return path


json_option = click.option(
    "--json", "as_json", is_flag=True, is_eager=True, help="Print one JSON object."
)
output_option = click.option(
    "-o", "--output", metavar="FILE", callback=checked_output, help="Write the result to FILE."
)
source_option = click.option(
    "--source", metavar="S", help="The moves start from this configuration."
)
align_option = click.option(
    "--align",
    type=click.Choice(ALIGNMENTS),
    default="given",
    show_default=True,
    help="Where the target lies: at its coordinates, corner on corner, or anywhere.",
)


def _set_reading(context: click.Context, _: click.Parameter, reading: str | None) -> None:
    context.with_resource(reading_text_as(reading))


text_as_option = click.Option(
    ["--text-as"],
    type=click.Choice(READINGS),
    expose_value=False,
    callback=_set_reading,
    help="How to read a text file that can be read in two ways.",
)


def time_limit_option(text: str, default: float | None = None) -> Callable[[Function], Function]:
    return click.option(
        "--time-limit",
        type=click.FloatRange(0),
        default=default,
        show_default=True,
        metavar="S",
        help=text,
    )


def save(document: Document, output: str | None) -> None:
    if output is not None:
        write(document, output)


class Integers(click.ParamType):  # type: ignore[type-arg]
    """Whole numbers, separated by commas or spaces."""

    name = "integers"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return [int(word) for word in str(value).replace(",", " ").split()]
        except ValueError:
            self.fail(f"{value!r} is not a list of whole numbers", param, ctx)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def note(message: str) -> None:
    _bar.hide()
    click.echo(f"slidesq: {message}", err=True)


def answer(fields: Mapping[str, Any], text: str, as_json: bool, output: str | None = None) -> None:
    """Print a command's result. It gives way to a file that goes to standard output."""
    _bar.hide()
    click.echo(json.dumps(fields) if as_json else text, err=output == "-")


class _Bar:
    """One line of progress on a terminal. Short runs never show it, or import its library."""

    def __init__(self) -> None:
        self.due = 0.0
        self.display: Progress | None = None

    def update(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self.due:
            return
        self.due = time.monotonic() + 0.1
        if self.display is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

            self.display = Progress(
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TimeElapsedColumn(),
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self.display.add_task("", total=None)
            self.display.start()
        task = self.display.tasks[0]
        task.description = f"{stage}: {done:,}" + (f" of {total:,}" if total else "")
        task.completed, task.total = done, total
        self.display.refresh()

    def hide(self) -> None:
        if self.display is not None:
            self.display.stop()
            self.display = None


_bar = _Bar()


@contextmanager
def showing_progress() -> Iterator[None]:
    _bar.due = time.monotonic() + (_QUIET_SECONDS if sys.stderr.isatty() else float("inf"))
    try:
        with listening(_bar.update):
            yield
    finally:
        _bar.hide()
