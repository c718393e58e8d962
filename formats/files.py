"""Read a file of any known format, told by its content, and write a document."""

import re

from slidesq.formats import document_json, picture
from slidesq.formats.streams import FilePath, name_of, read_utf8, write_whole
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, located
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
        return Document(picture.parse(re.sub("\r\n?", "\n", text.decode(errors="replace"))))


def write(document: Document | Configuration, path: FilePath) -> None:
    """Write a document whole or not at all, or to standard output for "-"."""
    if isinstance(document, Configuration):
        document = Document(document)
    write_whole(path, document_json.pieces(document))
