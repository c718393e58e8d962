"""What the public functions accept in place of a configuration, and how they place a target."""

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sized
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from slidesq.formats.files import current_reading, read, read_formula, reading
from slidesq.formats.streams.io import FilePath, name_of
from slidesq.model.cells import difference, extent
from slidesq.model.configuration import Cells, Configuration, DisconnectedError
from slidesq.model.document import (
    ALIGNMENTS,
    Document,
    HasDocument,
    UnfitTarget,
    document_in,
    require_equal_counts,
)
from slidesq.model.errors import InputError, located, warn
from slidesq.model.formula import Formula
from slidesq.model.limits import memory_at_hand
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves
from slidesq.model.validation import choice, count, note_labels
from slidesq.verify.claims import end_of, judge

Given = Document | Configuration | Moves | HasDocument | FilePath | Iterable[Iterable[int]]
GivenFormula = Formula | FilePath | Iterable[Iterable[int]]


def formula_of(given: GivenFormula) -> Formula:
    if isinstance(given, str | os.PathLike):
        return read_formula(given)
    return given if isinstance(given, Formula) else Formula(given)  # type: ignore[arg-type]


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
        note_labels(rows)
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
    fixed_cells = Cells.from_table(fixed)
    return replace(_pinnable(content, fixed_cells), source=start.source, fixed=fixed_cells)


def _pinnable(document: Document, fixed: Cells | None) -> Document:
    """Prepare a document to take over these fixed squares from another file.

    More fixed squares could make a false lower bound true, so a bound that fails without them is left
    out. A caller that gives a verdict keeps the bound, and reports it as false.
    """
    is_at_stake = len(fixed or ()) > len(document.fixed or ()) and document.lower_bound is not None
    if not is_at_stake or current_reading().to_be_judged:
        return document
    if document.target is None and document.moves is None:
        return document
    end = document.target or end_of(document)
    claim = Document(document.source, end, lower_bound=document.lower_bound, fixed=document.fixed)
    if (error := judge(claim).error) is None:
        return document
    warn(f"the lower bound is left out, as it fails in its own file: {error.message}")
    return replace(document, lower_bound=None)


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
    start: Document, given: Given | Callable[[], Given], align: str = "given", cover: bool = False
) -> Document:
    """`start` with this target. A document stands for its target there, if it has one.

    Where `start` has fixed squares, a target is lined up by its own, or may be the free squares alone.
    Those need not be connected, so a caller that reads them itself gives the function that does.
    With `cover`, a target of fewer squares is accepted, and becomes the result's `unfit_target`.
    """
    free = len(start.source) - len(start.fixed or ())
    end: Cells
    try:
        with reading(any_target=True):
            other = document_of(given() if callable(given) else given)
        end, fixed, plane = own_target(other) or other.source, other.fixed, other.plane
    except DisconnectedError as error:
        end, fixed, plane = Cells.from_table(error.table), None, error.plane
        if not (start.fixed and len(end) == free) and not (cover and len(end) < len(start.source)):
            raise
    if fixed and start.fixed:
        end, plane = shifted(end, *_offset(fixed, start.fixed)), None
    if align == "given" or start.fixed or fixed:
        _require_one_plane(start.plane, plane)
    # A target to cover that lists a fixed square is not the free squares alone, whatever its size.
    lists_fixed = cover and difference(start.fixed_table, end.table) != start.fixed_table
    if start.fixed and len(end) == free and not (fixed or lists_fixed):
        return _with_free_squares(start, end.table)
    if cover and len(end) < len(start.source):
        target, unfit = None, UnfitTarget(end.table, "it has fewer squares")
    else:
        require_equal_counts(start.source, end)
        target, unfit = connected(end), None
    fixed = start.fixed or fixed
    with located("what the target marks as"):
        return replace(_pinnable(start, fixed), target=target, fixed=fixed, unfit_target=unfit)


def connected(target: Cells) -> Configuration:
    with located("the target"):
        return (
            target if isinstance(target, Configuration) else Configuration.from_table(target.table)
        )


def own_target(document: Document) -> Cells | None:
    """The cells of a document's target, even if they do not fit its source."""
    if document.target is not None or document.unfit_target is None:
        return document.target
    if document.unfit_target.table is None:
        raise InputError(
            f"the file has a target, which slidesq cannot read: {document.unfit_target.reason}; "
            "`slidesq convert --part source` writes the source alone"
        )
    return Cells.from_table(document.unfit_target.table)


def shifted(cells: Cells, dx: int, dy: int) -> Cells:
    if isinstance(cells, Configuration):
        return cells.translated(dx, dy)
    return Cells((x + dx, y + dy) for x, y in cells)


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


def require_one_stdin(*given: object) -> None:
    if sum(isinstance(each, str) and each == "-" for each in given) > 1:
        raise InputError("standard input can stand for only one file")


def paired(source: Given, target: Given | None, align: str, cover: bool = False) -> Document:
    """The source's document, with the target that is given or else its own."""
    choice(align, "align", ALIGNMENTS)
    require_one_stdin(source, target)
    with reading(any_target=True):
        document = document_of(source)
    if target is None and (document.target is not None or document.unfit_target is None):
        return document
    start = replace(document, lower_bound=None, unfit_target=None)
    return with_target(start, document if target is None else target, align, cover)


def ends_of(source: Given, target: Given | None, align: str, cover: bool = False) -> Document:
    """The source, the target and the fixed squares, without any other claim."""
    pair = paired(source, target, align, cover)
    return Document(pair.source, pair.target, fixed=pair.fixed, unfit_target=pair.unfit_target)


def cells_to_cover(ends: Document, align: str) -> Cells | None:
    """The smaller target that `cover` has accepted, if there is one, shifted for "corner"."""
    if ends.target is not None or (cells := own_target(ends)) is None:
        return None
    if align != "corner":
        return cells
    west, south, _, _ = extent(cells.table)
    return shifted(cells, ends.source.box.x - west, ends.source.box.y - south)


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
