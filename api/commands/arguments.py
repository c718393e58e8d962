"""What the public functions accept in place of a configuration, and how they place a target."""

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from slidesq.formats.files import current_reading, read
from slidesq.formats.streams import FilePath, name_of
from slidesq.model.cells import difference, extent
from slidesq.model.configuration import Cells, Configuration, DisconnectedError
from slidesq.model.document import (
    ALIGNMENTS,
    Document,
    HasDocument,
    document_in,
    require_equal_counts,
)
from slidesq.model.errors import InputError, located, warn
from slidesq.model.limits import memory_at_hand
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves
from slidesq.model.rows import choice, count

Given = Document | Configuration | Moves | HasDocument | FilePath | Iterable[Iterable[int]]


def content_of(given: Given) -> Document | Moves:
    if isinstance(given, str | os.PathLike):
        return read(given)
    if isinstance(given, Document | Moves):
        return current_reading().applied(given)
    if isinstance(given, Configuration):
        return Document(given)
    if isinstance(given, HasDocument):
        return current_reading().applied(document_in(given))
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
    """A document, or moves alone, with `source` in the place of any source of its own.

    What either of them says is fixed, is.
    """
    content = content_of(given)
    if source is None:
        if isinstance(content, Moves):
            raise InputError(
                "these are moves alone: name the configuration they start from (--source)"
            )
        return content
    start = document_of(source)
    if isinstance(content, Moves):
        return Document(start.source, moves=content, fixed=start.fixed, plane=start.plane)
    _require_one_plane(start.plane, content.plane)
    fixed = start.fixed_table + difference(content.fixed_table, start.fixed_table)
    return replace(content, source=start.source, fixed=Cells.from_table(fixed))


def _require_one_plane(one: int | None, other: int | None) -> None:
    if None not in (one, other) and one != other:
        raise InputError(
            f"the files lie in different planes, z = {one} and z = {other}, "
            "and no move leaves its plane"
        )


def sequence_of(given: Given, source: Given | None) -> tuple[Document, Moves]:
    document = started(given, source)
    if document.moves is None:
        raise InputError("the document has no moves")
    return document, document.moves


def with_target(
    start: Document, given: Given | Callable[[], Given], align: str = "given"
) -> Document:
    """`start` with this target. A document stands for its target there, if it has one.

    Where `start` has fixed squares, a target is lined up by its own, or may be the free squares alone.
    Those need not be connected, so a caller that reads them itself gives the function that does.
    """
    free = len(start.source) - len(start.fixed or ())
    try:
        other = document_of(given() if callable(given) else given)
    except DisconnectedError as error:
        if not start.fixed or len(error.table) != 8 * free:
            raise
        _require_one_plane(start.plane, error.plane)
        return _with_free_squares(start, error.table)
    end = other.target or other.source
    if other.fixed and start.fixed:
        return replace(start, target=end.translated(*_offset(other.fixed, start.fixed)))
    if align == "given" or start.fixed or other.fixed:
        _require_one_plane(start.plane, other.plane)
    if start.fixed and len(end) == free:
        return _with_free_squares(start, end.table)
    require_equal_counts(start.source, end)
    with located("what the target marks as"):
        return replace(start, target=end, fixed=start.fixed or other.fixed)


def _with_free_squares(start: Document, table: bytes) -> Document:
    with located("the target, which is read as the free squares, with the source's fixed ones"):
        return replace(start, target=Configuration.from_table(table + start.fixed_table))


def _offset(theirs: Cells, ours: Cells) -> tuple[int, int]:
    """From the target's fixed squares to the source's."""
    (x, y), (our_x, our_y) = next(iter(theirs)), next(iter(ours))
    dx, dy = our_x - x, our_y - y
    if [(x + dx, y + dy) for x, y in theirs] != list(ours):
        raise InputError(
            f"the {len(theirs):,} fixed squares of the target are not the {len(ours):,} of the "
            "source, however it is shifted"
        )
    return dx, dy


def alignment(document: Document, align: str) -> str:
    """The one that holds for a document."""
    if document.fixed and align != "given":
        warn(f"fixed squares pin the target to its place, so the alignment {align!r} has no effect")
        return "given"
    return align


def require_one_stdin(*given: Given | None) -> None:
    if sum(isinstance(each, str) and each == "-" for each in given) > 1:
        raise InputError("standard input can stand for only one file")


def paired(source: Given, target: Given | None, align: str) -> Document:
    """The source's document, with the target that is given or else its own."""
    choice(align, "align", ALIGNMENTS)
    require_one_stdin(source, target)
    document = document_of(source)
    return document if target is None else with_target(document, target, align)


def ends_of(source: Given, target: Given | None, align: str) -> Document:
    """Those two and what is fixed, without any other claim."""
    document = paired(source, target, align)
    return Document(document.source, document.target, fixed=document.fixed)


def placed(ends: Document, align: str) -> tuple[Document, bool]:
    """With the target shifted for "corner", and whether it is free, and so for the caller to place."""
    align = alignment(ends, align)
    if align == "corner" and ends.target is not None:
        ends = replace(ends, target=ends.target.placed_at(*ends.source.box[:2]))
    return ends, align == "free"


def target_in(ends: Document) -> Configuration:
    if ends.target is None:
        raise InputError("a target is needed: name one, or a document that holds both ends")
    return ends.target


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
