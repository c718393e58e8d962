"""Print the results and the messages of commands."""

import json
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

import click

from slidesq.cli.exit_codes import INTERRUPTED
from slidesq.formats.files import write
from slidesq.formats.streams.io import is_standard_output, refusing
from slidesq.model.document import Document
from slidesq.model.progress import make_way
from slidesq.model.stopping import kept_result

Result = TypeVar("Result")


def is_printed(output: str | None) -> bool:
    return output is not None and (output == "-" or is_standard_output(output))


def save(document: Document, output: str | None) -> None:
    if output is not None:
        write(document, output)


def note(message: str) -> None:
    """Print a message on standard error. If that fails, the exit code must not change."""
    with suppress(OSError):
        make_way()
        click.echo(f"slidesq: {message}", err=True)


def answer(fields: Mapping[str, Any], text: str, as_json: bool, output: str | None = None) -> None:
    """Print a command's result. It goes to standard error if `output` goes to standard output."""
    make_way()
    gives_way = is_printed(output)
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
