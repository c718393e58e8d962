"""Join a source with its target, and turn the pair and the caller's options into a `Question`."""

from collections.abc import Callable
from dataclasses import replace

from slidesq.formats.files import PLAIN, Reading
from slidesq.model.cells import difference, extent
from slidesq.model.configuration import Cells, Configuration, DisconnectedError
from slidesq.model.document import ALIGNMENTS, Document, UnfitTarget, require_equal_counts
from slidesq.model.errors import InputError, located, warn
from slidesq.model.lattice import Cell, offset_between, shifted
from slidesq.model.question import Question
from slidesq.model.validation import choice
from slidesq.support.inputs import (
    FLAT_AS_CUBES,
    Given,
    as_cubes,
    document_of,
    require_one_plane,
    require_one_stdin,
    without_false_bound,
)


def paired(
    source: Given, target: Given | None, align: str, reading: Reading = PLAIN, cover: bool = False
) -> Document:
    """Read the source's document, with the given target if there is one, and else with its own."""
    choice(align, "align", ALIGNMENTS)
    require_one_stdin(source, target)
    document = document_of(source, reading.with_any_target())
    if target is None and (document.target is not None or document.unfit_target is None):
        return document
    start = replace(document, lower_bound=None, unfit_target=None)
    return with_target(start, document if target is None else target, align, reading, cover)


def question_of(
    pair: Document, align: str, in_place: bool = False, cover: bool = False
) -> Question:
    """Return the question about a document's pair. With `cover`, a smaller target is to be covered."""
    align = alignment(pair, align)
    cells = own_target(pair) if cover and pair.target is None else None
    if cells is not None and align == "corner":
        origin = extent(cells.table)[: cells.dimension]
        cells = _shifted(cells, offset_between(origin, pair.source.box.origin))
    return Question.of(pair, in_place=in_place, align=align, cover=cells)


def alignment(document: Document, align: str) -> str:
    """Return the alignment that applies to a document, with a warning if fixed squares override it."""
    if document.fixed and align != "given":
        warn(f"fixed squares pin the target to its place, so the alignment {align!r} has no effect")
        return "given"
    return align


def with_target(
    start: Document,
    given: Given | Callable[[], Given],
    align: str = "given",
    reading: Reading = PLAIN,
    cover: bool = False,
) -> Document:
    """Return `start` with this target. If a document is given, its target is used, or else its source.

    If `start` has fixed squares, the target is lined up by its own fixed squares, or it may list the
    free squares alone. The free squares need not be connected, so a caller that reads the target itself
    passes the function that reads it. With `cover`, a target with fewer squares is accepted, and becomes
    the result's `unfit_target`.
    """
    free = len(start.source) - len(start.fixed or ())
    end: Cells
    try:
        other = document_of(given() if callable(given) else given, reading.with_any_target())
        end, fixed, plane = own_target(other) or other.source, other.fixed, other.plane
    except DisconnectedError as error:
        end, fixed, plane = (
            Cells.from_table(error.table),
            Cells.from_table(error.fixed),
            error.plane,
        )
        may_be_apart = (start.fixed and len(end) == free) or (
            cover and len(end) < len(start.source)
        )
        if error.part == "source" or not may_be_apart:
            raise
    if end.dimension != start.dimension:
        start = as_cubes(start, reading)
        if end.dimension == 2 and plane is None and not reading.cubes:
            warn(FLAT_AS_CUBES)
        end, fixed, plane = end.as_cubes(plane or 0), fixed and fixed.as_cubes(plane or 0), None
    if fixed and start.fixed:
        end, plane = _shifted(end, _offset(fixed, start.fixed)), None
    if align == "given" or start.fixed or fixed:
        require_one_plane(start.plane, plane)
    # A target to cover that lists a fixed square is not the free squares alone, whatever its size.
    lists_fixed = cover and difference(start.fixed_table, end.table) != start.fixed_table
    if start.fixed and len(end) == free and not (fixed or lists_fixed):
        with located("the target, which is read as the free squares, with the source's fixed ones"):
            return replace(start, target=Configuration.from_table(end.table + start.fixed_table))
    if cover and len(end) < len(start.source):
        target, unfit = None, UnfitTarget(end.table, "it has fewer squares")
    else:
        require_equal_counts(start.source, end)
        target, unfit = connected(end), None
    fixed = start.fixed or fixed
    with located("what the target marks as"):
        start = without_false_bound(start, fixed, reading)
        return replace(start, target=target, fixed=fixed, unfit_target=unfit)


def connected(target: Cells) -> Configuration:
    with located("the target"):
        return (
            target if isinstance(target, Configuration) else Configuration.from_table(target.table)
        )


def own_target(document: Document) -> Cells | None:
    """Return the cells of a document's target, even if they do not fit its source."""
    if document.target is not None or document.unfit_target is None:
        return document.target
    if document.unfit_target.table is None:
        raise InputError(
            f"the file has a target, which slidesq cannot read: {document.unfit_target.reason}; "
            "`slidesq convert --part source` writes the source alone"
        )
    return Cells.from_table(document.unfit_target.table)


def _shifted(cells: Cells, offset: Cell) -> Cells:
    if isinstance(cells, Configuration):
        return cells.translated(*offset)
    return Cells(shifted(cell, offset) for cell in cells)


def _offset(of_target: Cells, of_source: Cells) -> Cell:
    """Return the translation that takes the target's fixed squares to the source's."""
    offset = offset_between(next(iter(of_target)), next(iter(of_source)))
    if [shifted(cell, offset) for cell in of_target] != list(of_source):
        raise InputError(
            f"the {len(of_target):,} fixed {of_target.lattice.noun}s of the target are not the "
            f"{len(of_source):,} of the source, however it is shifted"
        )
    return offset
