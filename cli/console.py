"""What the commands share: common options, printing, and the line that shows progress."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeVar

import click

from slidesq.cli.exit_codes import INTERRUPTED
from slidesq.formats.files import write
from slidesq.formats.streams.io import is_standard_output, refusing, require_writable
from slidesq.formats.text.ambiguity import READINGS
from slidesq.model.document import ALIGNMENTS, Document
from slidesq.model.progress import listening
from slidesq.model.stopping import kept_result

if TYPE_CHECKING:
    from rich.progress import Progress

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

_QUIET_SECONDS = 0.5


class FileName(click.types.StringParamType):
    """The name of a file, which a shell can complete. The readers check it, and give better errors."""

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> Any:
        return click.Path().shell_complete(ctx, param, incomplete)


FILE = FileName()


def checked_output(context: click.Context, _: click.Parameter, path: str | None) -> str | None:
    if _is_printed(path):
        if context.params.get("as_json"):
            raise click.UsageError(f"--json and {path!r} both want standard output")
        return path if os.path.splitext(path or "")[1] else "-"  # an extension chooses a format
    if path is not None:
        require_writable(path)
    return path


def _is_printed(output: str | None) -> bool:
    return output is not None and (output == "-" or is_standard_output(output))


json_option = click.option(
    "--json", "as_json", is_flag=True, is_eager=True, help="Print the result as one JSON object."
)
output_option = click.option(
    "-o",
    "--output",
    type=FILE,
    metavar="FILE",
    callback=checked_output,
    help="Write the result to FILE.",
)
source_option = click.option(
    "--source", type=FILE, metavar="S", help="Start the moves from the configuration in the file S."
)
formula_option = click.option(
    "--formula",
    type=FILE,
    metavar="F",
    help="Check against the DIMACS formula that the instance was made from.",
)
keep_in_place_option = click.option(
    "--in-place", is_flag=True, help="Require that the moves are in place, and keep them in place."
)
align_option = click.option(
    "--align",
    type=click.Choice(ALIGNMENTS),
    default="given",
    show_default=True,
    help="Where the target lies: at its given coordinates, with its corner on the source's, or anywhere.",
)


# Every command that reads shapes has these options, and passes them on to its function.
READING_OPTIONS = (
    click.Option(["--ignore-fixed"], is_flag=True, help="Read fixed squares as free to move."),
    click.Option(
        ["--in-turn"], is_flag=True, help="Read the moves of a parallel step one after the other."
    ),
    click.Option(
        ["--text-as"],
        type=click.Choice(READINGS),
        help="How to read a text file that can be read in two ways.",
    ),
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


def memory_limit_option(text: str, default: int | None = None) -> Callable[[Function], Function]:
    return click.option(
        "--memory-limit",
        type=click.IntRange(1),
        default=default,
        show_default=True,
        metavar="MIB",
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


def note(message: str) -> None:
    """Print a message on standard error. If that fails, the exit code must not change."""
    with suppress(OSError):
        _bar.hide()
        click.echo(f"slidesq: {message}", err=True)


def answer(fields: Mapping[str, Any], text: str, as_json: bool, output: str | None = None) -> None:
    """Print a command's result. It goes to standard error if `output` goes to standard output."""
    _bar.hide()
    gives_way = _is_printed(output)
    with refusing(f"cannot write to standard {'error' if gives_way else 'output'}"):
        click.echo(json.dumps(fields) if as_json else text, err=gives_way)


def conclude(
    work: Callable[[], Result],
    describe: Callable[[Result], tuple[Document, dict[str, Any], str]],
    output: str | None,
    as_json: bool,
    gives_way: bool = False,
) -> Result:
    """Save and print the result of `work`. After Ctrl-C, use its best so far, but replace no file."""
    stream = "-" if gives_way else output
    try:
        result = work()
    except KeyboardInterrupt as stop:
        if (best := kept_result(stop)) is None:
            raise
        document, fields, text = describe(best)
        message = "interrupted; this is the best result so far"
        if output not in (None, "-") and os.path.isfile(output or ""):
            message += f", and {output} is left as it was"
        elif output is not None:
            save(document, output)
            message += f", and it is written to {'standard output' if output == '-' else output}"
        answer(fields | {"exit_code": INTERRUPTED, "message": message}, text, as_json, stream)
        note(message)
        raise click.exceptions.Exit(INTERRUPTED) from None
    document, fields, text = describe(result)
    save(document, output)
    answer(fields, text, as_json, stream)
    return result


class _Bar:
    """The line that shows progress on a terminal. A short run never shows it, or imports `rich`."""

    def __init__(self) -> None:
        self.start = self.due = 0.0
        self.display: Progress | None = None

    def update(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() < self.due:
            return
        self.due = time.monotonic() + 0.1
        if self.display is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn

            self.display = Progress(
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TextColumn("{task.fields[clock]}"),
                console=Console(stderr=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self.display.add_task("", total=None, clock="")
        task = self.display.tasks[0]
        task.description = f"{stage}: {done:,}" + (f" of {total:,}" if total else "")
        task.completed, task.total = done, total
        minutes, seconds = divmod(int(time.monotonic() - self.start), 60)
        task.fields["clock"] = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        self.display.start()
        self.display.refresh()

    def hide(self) -> None:
        if self.display is not None:
            self.display.stop()
            self.display = None


_bar = _Bar()


@contextmanager
def showing_progress() -> Iterator[None]:
    _bar.start = time.monotonic()
    _bar.due = _bar.start + (_QUIET_SECONDS if sys.stderr and sys.stderr.isatty() else float("inf"))
    try:
        with listening(_bar.update, _bar.hide):
            yield
    finally:
        _bar.hide()
