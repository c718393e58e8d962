"""Read a file of any known format, told by its content, and write a document."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from slidesq.formats import dimacs, document_json, scenario, text
from slidesq.formats.streams import FilePath, as_text, name_of, read_utf8, write_whole
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located
from slidesq.model.formula import Formula
from slidesq.model.moves import Moves
from slidesq.model.rows import choice

_reading: ContextVar[str | None] = ContextVar("reading", default=None)


@contextmanager
def reading_text_as(reading: str | None) -> Iterator[None]:
    """The `text_as` of every `read` inside the block that has none."""
    token = _reading.set(reading)
    try:
        yield
    finally:
        _reading.reset(token)


def current_reading() -> str | None:
    return _reading.get()


def read(path: FilePath, *, text_as: str | None = None) -> Document | Moves:
    """The document in a file of any known format, or in standard input for "-".

    A configuration gives a document with a source alone; a file of moves alone gives `Moves`.
    `text_as` is "picture", "grid" or "cells", and settles text that can be read in two ways.
    """
    if text_as is not None:
        choice(text_as, "text_as", text.READINGS)
    with located(name_of(path)):
        return parse(read_utf8(path), text_as or current_reading())


def parse(data: bytes, text_as: str | None = None) -> Document | Moves:
    if re.match(rb"\s*(\{|\[\s*([\[\]{]|$))", data):
        return document_json.parse(data)
    content = as_text(data)
    if not content.strip():
        raise InputError("the file is empty")
    if scenario.is_scenario(content):
        return scenario.parse(content)
    if re.search(r"^[ \t]*p[ \t]+cnf", content, re.MULTILINE):
        raise InputError("this is a formula in DIMACS form, which only `reduce` reads")
    return text.parse(content, text_as)


def read_formula(path: FilePath) -> Formula:
    """The formula in a DIMACS file, or in standard input for "-"."""
    with located(name_of(path)):
        return dimacs.parse(as_text(read_utf8(path)))


def write(document: Document | Configuration | Formula, path: FilePath) -> None:
    """Write a document, or a formula as DIMACS: whole or not at all. "-" is standard output."""
    if isinstance(document, Formula):
        write_whole(path, dimacs.pieces(document))
        return
    if isinstance(document, Configuration):
        document = Document(document)
    if not isinstance(document, Document):
        raise InputError(
            "`write` takes a Document, a Configuration or a Formula; `convert` takes more"
        )
    write_whole(path, document_json.pieces(document))


def write_lines(documents: Iterable[Document], path: FilePath) -> int:
    """Write one document a line, and count them."""
    count = 0

    def lines() -> Iterator[bytes]:
        nonlocal count
        for document in documents:
            count += 1
            yield b"".join(document_json.pieces(document)).replace(b",\n", b", ")

    write_whole(path, lines())
    return count
