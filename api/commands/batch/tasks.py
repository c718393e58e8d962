"""What a batch can do with one instance, and the instances that files and families give."""

import os
import reprlib
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import slidesq
from slidesq.commands.batch.own_planner import require_loadable, run_planner
from slidesq.commands.generate import FAMILIES, options_of
from slidesq.experiments.families import POLYOMINO_COUNTS
from slidesq.experiments.runs import Row
from slidesq.experiments.shipping import Shipment, by_name, by_value
from slidesq.formats import document_json
from slidesq.formats.files import current_reading
from slidesq.formats.streams.content import FREE_BYTES, LINE_COST, Content
from slidesq.formats.streams.io import FilePath, read_bytes, refusing
from slidesq.model.document import Document
from slidesq.model.errors import InputError, LimitError, located
from slidesq.model.moves import Moves
from slidesq.support.arguments import Given, document_of, ends_of

TASKS = (
    "auto",
    "direct",
    "gather-compact",
    "boundary-walk",
    "verify",
    "bound",
    "optimum",
    "schedule",
)

Task = str | Shipment  # one of `TASKS`, or a user's planner
Maker = Callable[[], Document | Moves]


class Instance(NamedTuple):
    """`stamp` tells one content of a file, and one way of reading it, from another."""

    name: str
    make: Maker
    stamp: str = ""


class Settings(NamedTuple):
    """The options that all runs of a batch share."""

    align: str = "given"
    time_limit: float | None = None
    cover: bool = False

    def __str__(self) -> str:
        limit = "" if self.time_limit is None else f" time-limit={self.time_limit:g}"
        return f"align={self.align}{limit}{' cover' * self.cover}"


def tasks_of(given: Iterable[object]) -> list[Task]:
    """Our tasks by their names, and users' planners once each has been seen to load."""
    tasks: list[Task] = []
    for task in given:
        if task in TASKS:
            tasks.append(str(task))
            continue
        if not callable(task) and not (isinstance(task, str) and ":" in task):
            raise InputError(
                f"a task is one of {', '.join(TASKS)}, or your own planner as MODULE:FUNCTION, "
                f"and not {reprlib.repr(task)}"
            )
        planner = by_value(task) if callable(task) else by_name(task)
        require_loadable(planner)
        for other in (each for each in tasks if isinstance(each, Shipment)):
            for module in sorted(other.sources.keys() & planner.sources.keys()):
                if other.sources[module] != planner.sources[module]:
                    raise InputError(
                        f"{other.name} and {planner.name} use two modules of the name {module}, "
                        "which one process cannot import: rename one, or run two batches"
                    )
        # Two lambdas, or two partials of one function, have the same name.
        others = [
            each for each in tasks if isinstance(each, Shipment) and each.stamp != planner.stamp
        ]
        if twins := sum(each.name.partition(" #")[0] == planner.name for each in others):
            planner = replace(planner, name=f"{planner.name} #{twins + 1}")
        tasks.append(planner)
    return tasks


def work(make: Maker, task: Task, settings: Settings, row: Row) -> None:
    """Fill in a row. It runs in a worker."""
    document, (align, time_limit, cover) = make(), settings
    if isinstance(document, Moves):
        raise InputError("the file holds moves alone; `convert --source` makes it a document")
    row["squares"] = len(document.source)
    row["perimeter"] = max(end.box.perimeter for end in (document.source, document.target) if end)
    if isinstance(task, Shipment):
        run_planner(task, document, align, time_limit is not None, row)
    elif task == "verify":
        verdict = slidesq.check(document, align=align)
        row.update(moves=verdict.moves, steps=verdict.steps, lower_bound=verdict.lower_bound)
        if verdict.error is not None:
            row.update(status="invalid", message=f"{verdict.error.reason}: {verdict.error.message}")
    elif task == "optimum":
        best = slidesq.optimum(document, align=align, time_limit=time_limit)
        status = {"optimal": "ok", "exceeds": "impossible"}.get(best.status, best.status)
        notes = filter(None, [best.reason, None if best.proved else "the bound is not proved"])
        _note(best.document, row)
        row.update(status=status, lower_bound=best.lower_bound, message="; ".join(notes) or None)
    elif task == "bound":
        _note(slidesq.bound(ends_of(document, None, align), align=align), row)
    elif task != "schedule":
        _note(slidesq.plan(document, planner=task, align=align, cover=cover), row)
    elif document.moves is None:
        _note(slidesq.schedule(slidesq.plan(document, align=align, cover=cover)), row)
    elif (verdict := slidesq.check(document, align=align)).error is not None:
        row.update(status="invalid", message=f"{verdict.error.reason}: {verdict.error.message}")
    else:
        _note(slidesq.schedule(replace(document, target=None, lower_bound=None)), row)
        row["lower_bound"] = verdict.lower_bound


def _note(made: Document, row: Row) -> None:
    """Without parallel steps each move is a step, as in a verdict."""
    if made.moves is not None:
        row.update(moves=len(made.moves), steps=len(made.steps or made.moves))
    row["lower_bound"] = made.lower_bound and made.lower_bound["value"]


def _raise(error: Exception) -> Document:
    raise error


def _itself(document: Document) -> Document:
    return document


def files_in(paths: Iterable[FilePath], output: FilePath | None) -> Iterator[str]:
    """A folder stands for the files in it. The batch's own output is left out."""
    for path in paths:
        files: Sequence[FilePath] = [path]
        if Path(path).is_dir():
            with refusing(f"cannot read the folder {path}"):
                files = sorted(
                    file for file in Path(path).iterdir() if file.is_file() and file.name[0] != "."
                )
        for file in files:
            if output is None or os.path.realpath(file) != os.path.realpath(output):
                yield os.fspath(file)


def from_value(number: int, given: Given) -> Instance:
    """An instance that the caller holds in memory. It is stamped as its file would be."""
    with located(f"instance {number}"):
        document = document_of(given)
    unfit = document.unfit_target
    text = chain(document_json.pieces(document), [repr(unfit).encode()] if unfit else [])
    return Instance(f"instance {number}", partial(_itself, document), _stamp(text))


def count_in_file(name: str) -> int:
    with warnings.catch_warnings(action="ignore"):
        return sum(1 for _ in from_file(name)) if _has_many(name) and Path(name).is_file() else 1


def _has_many(name: str) -> bool:
    return ".jsonl" in Path(name).suffixes


def from_file(name: str) -> Iterator[Instance]:
    """A .jsonl file stands for the document on each line."""
    try:
        content = Content(read_bytes(name))
        if not _has_many(name):
            yield _from_bytes(name, content.data, _text_of(content))
            return
        # A \r stays part of its line, since the hashes in earlier rows include it.
        lines = (line for batch in content.whole_lines() for line in batch.split(b"\n")[:-1])
        for number, line in enumerate(lines, 1):
            content.spend(LINE_COST)
            if line.strip():
                content.earn(1 + line.count(b"["))
                yield _from_bytes(f"{name}:{number}", line, [line])
    except (InputError, LimitError) as error:
        yield Instance(name, partial(_raise, error))


def _text_of(content: Content) -> Iterator[bytes]:
    """All of it. Where that is much, only a reader can tell whether it is within the limits."""
    size = 0
    with warnings.catch_warnings(action="ignore"):  # the run will say it
        for block in content.blocks():
            content.spend(-len(block))
            if content.compression and size <= FREE_BYTES < size + len(block):
                current_reading().parse(content.data)
            size += len(block)
            yield block


def _from_bytes(name: str, data: bytes, text: Iterable[bytes]) -> Instance:
    return Instance(name, partial(current_reading().parse, data), _stamp(text))


def _stamp(text: Iterable[bytes]) -> str:
    reading, digest = current_reading(), sha256()
    for block in text:
        digest.update(block)
    stamp = f"sha256={digest.hexdigest()[:12]}"
    stamp += f" text-as={reading.text_as}" if reading.text_as else ""
    return stamp + " ignore-fixed" * reading.ignore_fixed + " in-turn" * reading.in_turn


Member = tuple[str, dict[str, Any]]  # a family, and all its options


def members_of(
    family: str, sizes: Iterable[int], count: int, options: dict[str, Any]
) -> Iterator[Member]:
    """For each size, `count` members with successive seeds, if the family has seeds."""
    if family == "formula":
        raise InputError(f"a batch takes one of the families {', '.join(list(FAMILIES)[:-1])}")
    for size in sizes:
        chosen = options_of(family, options | {"size": size})
        seeds = [{"seed": chosen["seed"] + at} for at in range(count)] if "seed" in chosen else [{}]
        yield from ((family, chosen | seed) for seed in seeds)


def count_of(member: Member) -> int:
    family, size = member[0], member[1]["size"]
    return sum(POLYOMINO_COUNTS[size - 1 : size]) if family == "polyominoes" else 1


def from_member(member: Member) -> Iterator[Instance]:
    family, options = member
    shown = (
        f"{key}={value:g}" if isinstance(value, float) else f"{key}={value}"
        for key, value in options.items()
        if value is not None and value is not False
    )
    name = " ".join([family, *shown])
    if family == "polyominoes":
        shapes = enumerate(slidesq.generate(family, **options))
        yield from (Instance(f"{name} index={at}", partial(_itself, shape)) for at, shape in shapes)
    else:
        yield Instance(name, partial(slidesq.generate, family, **options))


def from_family(
    family: str, sizes: Iterable[int], count: int, options: dict[str, Any]
) -> Iterator[Instance]:
    return chain.from_iterable(map(from_member, members_of(family, sizes, count, options)))
