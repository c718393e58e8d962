"""What the public functions accept in place of a configuration, and how they place a target."""

import os
from collections.abc import Iterable

from slidesq.formats.files import read
from slidesq.formats.streams import FilePath, name_of
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document, require_equal_counts
from slidesq.model.errors import InputError, located
from slidesq.model.moves import Moves

Given = Document | Configuration | Moves | FilePath | Iterable[Iterable[int]]


def content_of(given: Given) -> Document | Moves:
    if isinstance(given, str | os.PathLike):
        return read(given)
    if isinstance(given, Document | Moves):
        return given
    return Document(given if isinstance(given, Configuration) else Configuration(given))


def document_of(given: Given) -> Document:
    content = content_of(given)
    if isinstance(content, Moves):
        with located(name_of(given) if isinstance(given, str | os.PathLike) else "the argument"):
            raise InputError("it holds moves alone, where a configuration is needed")
    return content


def target_of(given: Given) -> Configuration:
    """A document in the place of a target stands for its target, if it has one."""
    document = document_of(given)
    return document.target or document.source


def ends_of(source: Given, target: Given | None) -> tuple[Configuration, Configuration | None]:
    """The source, and the target that is given or else that the source's document holds."""
    if isinstance(source, str) and isinstance(target, str) and source == target == "-":
        raise InputError("standard input can stand for only one file")
    document = document_of(source)
    end = document.target if target is None else target_of(target)
    if end is not None:
        require_equal_counts(document.source, end)
    return document.source, end
