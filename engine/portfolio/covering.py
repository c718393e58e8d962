"""Plan for a target that has fewer squares than the source, by way of an ordinary pair."""

from collections.abc import Callable
from dataclasses import replace

from slidesq.engine.planners.cover import completed, most_overlapping, moves_until_covered
from slidesq.engine.planners.phases import as_document
from slidesq.engine.portfolio.short_plan import ShortPlan
from slidesq.model.cells import difference, key_count
from slidesq.model.configuration import Cells
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, LimitError
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.stopping import keeping_result


def covering_plan(
    question: Question, cells: Cells, planning: Callable[[Question], ShortPlan]
) -> Document:
    """Choose places for the spare squares, plan for that pair, and stop once the cells are full.

    A lower bound for the pair, or a proof that it has no plan, need not hold for other places of the
    spare squares. So neither is passed on.
    """
    source = question.source
    if question.is_free:
        cells = most_overlapping(cells, source)
    needed = len(cells) + int(key_count(difference(question.fixed_table, cells.table)))
    if needed > len(source):
        raise ImpossibleError(
            f"the target and the fixed squares have {needed:,} cells together, "
            f"and there are only {len(source):,} squares"
        )
    pair = planning(question.ending_at(completed(source, cells, question.fixed)))
    try:
        with keeping_result(lambda: _cut_short(pair, pair.best(), cells)):
            return _cut_short(pair, pair.solve(), cells)
    except ImpossibleError as error:
        if needed == len(source):  # no square had a choice
            raise
        raise LimitError(
            f"found no plan for the places that were chosen for the spare squares: {error}"
        ) from None


def _cut_short(pair: ShortPlan, whole: Document, cells: Cells) -> Document:
    """Drop the moves after the one that fills the last cell, unless the rest is then not in place."""
    checker, in_place, moves = pair.checker, pair.question.in_place, whole.moves or Moves()
    kept = moves[: moves_until_covered(whole.source, moves, cells)]
    if in_place and not checker.is_in_place(Document(whole.source, moves=kept)):
        kept = moves  # an earlier end has another bounding box
    phases = [
        (phase["name"], kept[phase["start"] : phase["start"] + phase["moves"]])
        for phase in whole.meta["phases"]
        if phase["start"] < len(kept)
    ]
    end = checker.end_of(Document(whole.source, moves=kept))
    plan = as_document(whole.source, end, phases, whole.meta["planner"])
    plan = replace(plan, fixed=whole.fixed, meta={**plan.meta, "spare": len(end) - len(cells)})
    return checker.certified(plan, replace(pair.question, target=None, cover=cells))
