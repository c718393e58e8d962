"""`slidesq plan`."""

from slidesq.commands.arguments import Given, ends_of
from slidesq.commands.check import certified
from slidesq.engine.gather_compact.phases import compact, reconfigure
from slidesq.engine.parts import as_document
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError
from slidesq.model.rows import choice

PLANNERS = ("auto", "gather-compact")


def plan(
    source: Given, target: Given | None = None, *, planner: str = "auto", align: str = "given"
) -> Document:
    """A checked plan from `source` to `target`, or without one to an xy-monotone shape.

    A document that holds both may stand alone. `align="corner"` first shifts the target so that
    the boxes' lower left corners meet. The result's target is where the moves end.

    >>> list(plan([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (1, 0)]).moves)
    [(2, 0, 1, 1), (1, 1, 0, 1)]
    """
    choice(planner, "planner", PLANNERS)
    start, end = ends_of(source, target, align)
    if end is None:
        parts, end = compact(start)
    else:
        if align == "free":  # Gather&Compact works at a corner, and gains nothing by carrying
            end = end.placed_at(start.box.x, start.box.y)
        if len(start) == 1 and start != end:
            raise ImpossibleError("a lone square cannot move, and the target lies elsewhere")
        parts = reconfigure(start, end)
    document = as_document(start, end, parts, "gather-compact")
    return certified(document, in_place=start.box[:2] == end.box[:2])
