"""Read a file of any known format, told by its content, and write a document."""

import re
from collections.abc import Iterable, Iterator

from slidesq.formats import dimacs, document_json, picture
from slidesq.formats.streams import FilePath, as_text, name_of, read_utf8, write_whole
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located
from slidesq.model.formula import Formula
from slidesq.model.moves import Moves


def read(path: FilePath) -> Document | Moves:
    """The document in a file, or in standard input for "-".

    A configuration gives a document with a source alone; a file of moves alone gives `Moves`.
    """
    with located(name_of(path)):
        text = read_utf8(path)
        start = re.search(rb"\S", text)
        if start is None:
            raise InputError("the file is empty")
        if start[0] in b"{[":
            return document_json.parse(text)
        return Document(picture.parse(as_text(text)))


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
