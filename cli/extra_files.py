"""Suggest the right options when a command that takes one file is given several."""

import os
import warnings
from contextlib import suppress

import click

from slidesq.formats.files import read
from slidesq.model.errors import SlidesqError
from slidesq.model.moves import Moves

_MOST_BYTES = 1 << 20  # of a file that is read only to improve the suggestion


def _refuse(context: click.Context, _: click.Parameter, others: tuple[str, ...]) -> None:
    if not others or context.resilient_parsing:
        return
    import shlex

    names = [context.params["file"], *others]
    main = next(filter(_holds_moves, names), names[0])
    names.remove(main)
    unused = [flag for param in context.command.params for flag in param.opts]
    words = ["slidesq", str(context.info_name), main]
    for name in names:
        fitting = ["--formula"] if ".cnf" in name else []
        fitting += (
            ["--source", "--target", "--formula"] if os.path.exists(name) else ["-o", "--source"]
        )
        if flag := next((flag for flag in fitting if flag in unused), None):
            unused.remove(flag)
            words += [flag, name]
    context.fail(
        f"{context.info_name} takes one FILE, and other files by their options. "
        f"Did you mean: {shlex.join(words)}"
    )


def _holds_moves(name: str) -> bool:
    if os.path.isfile(name) and os.path.getsize(name) <= _MOST_BYTES:
        with suppress(SlidesqError), warnings.catch_warnings(action="ignore"):
            content = read(name)
            return isinstance(content, Moves) or content.moves is not None
    return False


EXTRA_FILES = click.Argument(["others"], nargs=-1, metavar="", expose_value=False, callback=_refuse)
