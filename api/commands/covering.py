"""`slidesq plan --cover`, for a target that has fewer squares than the source."""

from collections.abc import Callable
from dataclasses import replace

from slidesq.commands.check import certified
from slidesq.engine.planners.cover import completed, most_overlapping, moves_until_covered
from slidesq.engine.planners.phases import as_document
from slidesq.model.cells import difference, key_count
from slidesq.model.configuration import Cells
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, LimitError
from slidesq.model.interrupts import finishing
from slidesq.model.moves import Moves
from slidesq.support.arguments import alignment, cells_to_cover
from slidesq.verify.claims import end_of, judge


def covering(
    ends: Document, align: str, in_place: bool, plan: Callable[[Document], Document]
) -> Document:
    """Choose places for the spare squares, `plan` for that pair, and stop once the target is full.

    What is proved about the pair, a lower bound or that it has no plan, need not hold for other places
    of the spare squares. So neither is passed on.
    """
    align = alignment(ends, align)
    if (cells := cells_to_cover(ends, align)) is None:
        raise InputError("--cover needs a target")
    if align == "free":
        cells = most_overlapping(cells, ends.source)
    needed = len(cells) + int(key_count(difference(ends.fixed_table, cells.table)))
    if needed > len(ends.source):
        raise ImpossibleError(
            f"the target and the fixed squares have {needed:,} cells together, "
            f"and there are only {len(ends.source):,} squares"
        )
    pair = Document(ends.source, completed(ends.source, cells, ends.fixed), fixed=ends.fixed)

    def finish(whole: Document) -> Document:
        return _cut_short(whole, cells, in_place)

    try:
        with finishing(finish):
            whole = plan(pair)
    except ImpossibleError as error:
        if needed == len(ends.source):  # no square had a choice
            raise
        raise LimitError(
            f"found no plan for the places that were chosen for the spare squares: {error}"
        ) from None
    return finish(whole)


def _cut_short(whole: Document, cells: Cells, in_place: bool) -> Document:
    """The plan up to the move that fills the last of the cells, unless that part is not in place."""
    moves = whole.moves or Moves()
    kept = moves[: moves_until_covered(whole.source, moves, cells)]
    if in_place and not judge(Document(whole.source, moves=kept)).in_place:
        kept = moves  # the box of an earlier end is another
    phases = [
        (phase["name"], kept[phase["start"] : phase["start"] + phase["moves"]])
        for phase in whole.meta["phases"]
        if phase["start"] < len(kept)
    ]
    end = end_of(Document(whole.source, moves=kept))
    plan = as_document(whole.source, end, phases, whole.meta["planner"])
    meta = {**plan.meta, "spare": len(end) - len(cells)}
    return certified(replace(plan, fixed=whole.fixed, meta=meta), in_place=in_place, covered=cells)
