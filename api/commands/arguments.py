"""What the public functions accept in place of a configuration, and how they place a target."""

import math
import os
from collections.abc import Iterable, Mapping, Sized
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from slidesq.formats.files import read
from slidesq.formats.streams import FilePath, name_of
from slidesq.model.cells import extent
from slidesq.model.configuration import Configuration
from slidesq.model.document import (
    ALIGNMENTS,
    Document,
    HasDocument,
    document_in,
    require_equal_counts,
)
from slidesq.model.errors import InputError, located
from slidesq.model.limits import memory_at_hand
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves
from slidesq.model.rows import choice, count

Given = Document | Configuration | Moves | HasDocument | FilePath | Iterable[Iterable[int]]


def content_of(given: Given) -> Document | Moves:
    if isinstance(given, str | os.PathLike):
        return read(given)
    if isinstance(given, Document | Moves):
        return given
    if isinstance(given, Configuration):
        return Document(given)
    if isinstance(given, HasDocument):
        return document_in(given)
    return _listed(given)


def _listed(rows: Any) -> Document | Moves:
    """Cells, or by the look of the first row, moves: four numbers, or two cells. None are no moves."""
    if isinstance(rows, Iterable) and not isinstance(rows, bytes):
        rest = iter(rows)
        first = list(islice(rest, 1))
        rows = chain(first, rest)
        if not first or _length(first[0]) == 4:
            return Moves(rows)
        if _are_ends(first[0]):
            return Moves(chain.from_iterable(row) if _are_ends(row) else row for row in rows)
    return Document(Configuration(rows))


def _length(row: Any) -> int | None:
    return len(row) if isinstance(row, Sized) and not isinstance(row, str | bytes) else None


def _are_ends(row: Any) -> bool:
    return _length(row) == 2 and all(_length(end) == 2 for end in row)


def document_of(given: Given) -> Document:
    content = content_of(given)
    if isinstance(content, Moves):
        with located(name_of(given) if isinstance(given, str | os.PathLike) else "the argument"):
            if not content:
                raise InputError(
                    "it is empty, or holds moves alone, where a configuration is needed"
                )
            is_bits = set(extent(content.table)) <= {0, 1}
            raise InputError(
                "it holds moves alone, where a configuration is needed"
                + "; a grid of 0 and 1 with four columns needs --text-as grid" * is_bits
            )
    return content


def started(given: Given, source: Given | None) -> Document:
    """A document, or moves alone, with `source` in the place of any source of its own."""
    content = content_of(given)
    if source is None:
        if isinstance(content, Moves):
            raise InputError(
                "these are moves alone: name the configuration they start from (--source)"
            )
        return content
    start = document_of(source)
    if isinstance(content, Moves):
        return Document(start.source, moves=content, plane=start.plane)
    _require_one_plane(start, content)
    return replace(content, source=start.source)


def _require_one_plane(one: Document, other: Document) -> None:
    if None not in (one.plane, other.plane) and one.plane != other.plane:
        raise InputError(
            f"the files lie in different planes, z = {one.plane} and z = {other.plane}, "
            "and no move leaves its plane"
        )


def sequence_of(given: Given, source: Given | None) -> tuple[Document, Moves]:
    document = started(given, source)
    if document.moves is None:
        raise InputError("the document has no moves")
    return document, document.moves


def target_of(given: Given, start: Document, align: str = "given") -> Configuration:
    """A document in the place of a target stands for its target, if it has one."""
    document = document_of(given)
    if align == "given":
        _require_one_plane(start, document)
    return document.target or document.source


def require_one_stdin(*given: Given | None) -> None:
    if sum(isinstance(each, str) and each == "-" for each in given) > 1:
        raise InputError("standard input can stand for only one file")


def ends_of(
    source: Given, target: Given | None, align: str
) -> tuple[Configuration, Configuration | None]:
    """The source, and the target that is given or else that the source's document holds.

    For "corner" the target is shifted here. For "free" it is left to the caller to place.
    """
    choice(align, "align", ALIGNMENTS)
    require_one_stdin(source, target)
    document = document_of(source)
    end = document.target if target is None else target_of(target, document, align)
    if end is not None:
        require_equal_counts(document.source, end)
        if align == "corner":
            end = end.placed_at(*document.source.box[:2])
    return document.source, end


def pair_of(source: Given, target: Given | None, align: str) -> tuple[Configuration, Configuration]:
    start, end = ends_of(source, target, align)
    if end is None:
        raise InputError("a target is needed: name one, or a document that holds both ends")
    return start, end


def allowance_of(time_limit: float | None, memory_limit: int | None = None) -> Allowance:
    """From seconds and MiB. The memory at hand is a limit too."""
    is_number = isinstance(time_limit, int | float) and not isinstance(time_limit, bool)
    if time_limit is not None and not (is_number and 0 <= time_limit < math.inf):
        raise InputError(f"the time limit must be a number of seconds, not {time_limit!r}")
    if memory_limit is None:
        return Allowance(time_limit)
    memory = count(memory_limit, "the memory limit") << 20
    return Allowance(time_limit, min(memory, memory_at_hand() * 3 // 4))


def without_phases(meta: Mapping[str, Any]) -> dict[str, Any]:
    """The notes that still hold once a document's moves have changed."""
    return {
        name: value for name, value in meta.items() if name not in ("phases", "parts", "search")
    }
