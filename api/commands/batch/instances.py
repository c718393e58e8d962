"""The instances of a batch, from files, folders, values in memory and families."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from hashlib import sha256
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import slidesq
from slidesq.commands.generate import FAMILIES, options_of
from slidesq.experiments.families import POLYOMINO_COUNTS
from slidesq.formats import document_json
from slidesq.formats.files import Reading
from slidesq.formats.streams.content import FREE_BYTES, LINE_COST, Content
from slidesq.formats.streams.io import FilePath, read_bytes, refusing
from slidesq.model.document import Document
from slidesq.model.errors import InputError, LimitError, located
from slidesq.model.moves import Moves
from slidesq.support.inputs import Given, document_of

Maker = Callable[[], Document | Moves]


class Instance(NamedTuple):
    """An instance's name, a function that makes it in a worker, and a hash of its content and reading."""

    name: str
    make: Maker
    stamp: str = ""


def _raise(error: Exception) -> Document:
    raise error


def _itself(document: Document) -> Document:
    return document


def files_in(paths: Iterable[FilePath], output: FilePath | None) -> Iterator[str]:
    """Yield the files, and the files inside each folder. The batch's own output is left out."""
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


def from_value(number: int, given: Given, reading: Reading) -> Instance:
    """Make an instance of a value in memory. Its hash is that of the file that it would be written as."""
    with located(f"instance {number}"):
        document = document_of(given, reading)
    unfit = document.unfit_target
    text = chain(document_json.pieces(document), [repr(unfit).encode()] if unfit else [])
    return Instance(f"instance {number}", partial(_itself, document), _stamp(text, reading))


def count_in_file(name: str, reading: Reading) -> int:
    with warnings.catch_warnings(action="ignore"):
        return (
            sum(1 for _ in from_file(name, reading))
            if _has_many(name) and Path(name).is_file()
            else 1
        )


def _has_many(name: str) -> bool:
    return ".jsonl" in Path(name).suffixes


def from_file(name: str, reading: Reading) -> Iterator[Instance]:
    """Yield the instance in a file, or one instance for each line of a .jsonl file."""
    try:
        content = Content(read_bytes(name))
        if not _has_many(name):
            yield _from_bytes(name, content.data, _text_of(content, reading), reading)
            return
        # A \r stays part of its line, since the hashes in earlier rows include it.
        lines = (line for batch in content.whole_lines() for line in batch.split(b"\n")[:-1])
        for number, line in enumerate(lines, 1):
            content.spend(LINE_COST)
            if line.strip():
                content.earn(1 + line.count(b"["))
                yield _from_bytes(f"{name}:{number}", line, [line], reading)
    except (InputError, LimitError) as error:
        yield Instance(name, partial(_raise, error))


def _text_of(content: Content, reading: Reading) -> Iterator[bytes]:
    """Yield a file's whole text. If it unpacks to a lot, parse it first, so that the limits apply."""
    size = 0
    with warnings.catch_warnings(action="ignore"):  # the run itself will report the warnings
        for block in content.blocks():
            content.spend(-len(block))
            if content.compression and size <= FREE_BYTES < size + len(block):
                reading.parse(content.data)
            size += len(block)
            yield block


def _from_bytes(name: str, data: bytes, text: Iterable[bytes], reading: Reading) -> Instance:
    return Instance(name, partial(reading.parse, data), _stamp(text, reading))


def _stamp(text: Iterable[bytes], reading: Reading) -> str:
    digest = sha256()
    for block in text:
        digest.update(block)
    stamp = f"sha256={digest.hexdigest()[:12]}"
    stamp += f" text-as={reading.text_as}" if reading.text_as else ""
    stamp += " cubes" * reading.cubes
    return stamp + " ignore-fixed" * reading.ignore_fixed + " in-turn" * reading.in_turn


Member = tuple[str, dict[str, Any]]  # a family, and all its options


def members_of(
    family: str, sizes: Iterable[int], count: int, options: dict[str, Any]
) -> Iterator[Member]:
    """Yield `count` members with successive seeds for each size, or one if the family has no seeds."""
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
