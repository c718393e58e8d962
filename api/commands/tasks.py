"""What a batch can do with one instance, and the instances that files and families give."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

import slidesq
from slidesq.commands.generate import FAMILIES, options_of
from slidesq.experiments.runs import Row
from slidesq.formats.files import current_reading, parse
from slidesq.formats.streams import FilePath, read_utf8
from slidesq.model.document import Document
from slidesq.model.errors import InputError, LimitError
from slidesq.model.moves import Moves

TASKS = ("auto", "direct", "gather-compact", "boundary-walk", "verify", "bound", "optimum")

Maker = Callable[[], Document | Moves]


class Instance(NamedTuple):
    """`stamp` tells one content of a file, and one way of reading it, from another."""

    name: str
    make: Maker
    stamp: str = ""


def work(make: Maker, task: str, align: str, time_limit: float | None, row: Row) -> None:
    """Fill in a row. It runs in a worker."""
    document = make()
    if isinstance(document, Moves):
        raise InputError("the file holds moves alone; `convert --source` makes it a document")
    row["squares"] = len(document.source)
    row["perimeter"] = max(end.box.perimeter for end in (document.source, document.target) if end)
    if task == "verify":
        verdict = slidesq.check(document, align=align)
        row.update(moves=verdict.moves, lower_bound=verdict.lower_bound)
        if verdict.error is not None:
            row.update(status="invalid", message=f"{verdict.error.reason}: {verdict.error.message}")
    elif task == "optimum":
        best = slidesq.optimum(document, align=align, time_limit=time_limit)
        status = {"optimal": "ok", "exceeds": "impossible"}.get(best.status, best.status)
        row.update(
            status=status, moves=best.moves, lower_bound=best.lower_bound, message=best.reason
        )
    else:
        ends = Document(document.source, document.target)
        made = (
            slidesq.bound(ends, align=align)
            if task == "bound"
            else slidesq.plan(ends, planner=task, align=align)
        )
        row["moves"] = None if made.moves is None else len(made.moves)
        row["lower_bound"] = made.lower_bound and made.lower_bound["value"]


def _raise(error: Exception) -> Document:
    raise error


def _itself(document: Document) -> Document:
    return document


def from_files(paths: Iterable[FilePath], output: FilePath | None) -> Iterator[Instance]:
    """A folder stands for the files in it, and a .jsonl file for the document on each line."""
    for path in paths:
        files: Sequence[FilePath] = [path]
        if Path(path).is_dir():
            files = sorted(
                file for file in Path(path).iterdir() if file.is_file() and file.name[0] != "."
            )
        for file in files:
            name = os.fspath(file)
            if output is not None and os.path.realpath(file) == os.path.realpath(output):
                continue
            try:
                data = read_utf8(file)
            except (InputError, LimitError) as error:
                yield Instance(name, partial(_raise, error))
                continue
            if ".jsonl" in Path(name).suffixes:
                lines = enumerate(data.split(b"\n"), 1)
                yield from (_from_bytes(f"{name}:{n}", line) for n, line in lines if line.strip())
            else:
                yield _from_bytes(name, data)


def _from_bytes(name: str, data: bytes) -> Instance:
    reading = current_reading()
    stamp = f"sha256={sha256(data).hexdigest()[:12]}" + (f" text-as={reading}" if reading else "")
    return Instance(name, partial(parse, data, reading), stamp)


def from_family(
    family: str, sizes: Iterable[int], count: int, options: dict[str, Any]
) -> Iterator[Instance]:
    """For each size, `count` members with successive seeds, if the family has seeds."""
    if family == "formula":
        raise InputError(f"a batch takes one of the families {', '.join(list(FAMILIES)[:-1])}")
    for size in sizes:
        chosen = options_of(family, options | {"size": size})
        seeds = [{"seed": chosen["seed"] + at} for at in range(count)] if "seed" in chosen else [{}]
        for member in (chosen | seed for seed in seeds):
            shown = {
                name: value
                for name, value in member.items()
                if value is not None and value is not False
            }
            name = " ".join(
                [
                    family,
                    *(
                        f"{key}={value:g}" if isinstance(value, float) else f"{key}={value}"
                        for key, value in shown.items()
                    ),
                ]
            )
            if family == "polyominoes":
                shapes = enumerate(slidesq.generate(family, **member))
                yield from (
                    Instance(f"{name} index={at}", partial(_itself, shape)) for at, shape in shapes
                )
            else:
                yield Instance(name, partial(slidesq.generate, family, **member))
