"""`slidesq plan`."""

from slidesq.commands.arguments import Given, allowance_of, ends_of
from slidesq.commands.check import certified
from slidesq.engine.grid.fence import are_apart
from slidesq.engine.planners.planning import CANONICAL, GRACE, PLANNERS, Planning, Request
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, LimitError, warn
from slidesq.model.interrupts import salvaging
from slidesq.model.moves import passes_the_limit
from slidesq.model.rows import choice
from slidesq.verify.claims import judge


def plan(
    source: Given,
    target: Given | None = None,
    *,
    planner: str = "auto",
    align: str = "given",
    in_place: bool = False,
    time_limit: float | None = None,
    canonical: str = "rectangle",
) -> Document:
    """A checked plan from `source` to `target`, or without one to an xy-monotone shape.

    A document that holds both may stand alone. The result's target is where the moves end. For a
    pair, "auto" and "direct" add the certified lower bound, and improve until `time_limit` seconds
    have passed if that is given. Only a first plan may take longer, with a warning. `canonical` is
    the shape that "boundary-walk" builds.

    >>> list(plan([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (1, 0)]).moves)
    [(2, 0, 1, 1), (1, 1, 0, 1)]
    """
    choice(planner, "planner", PLANNERS)
    choice(canonical, "canonical", tuple(CANONICAL))
    allowance = allowance_of(time_limit)
    start, end = ends_of(source, target, align)
    if end is None and planner == "direct":
        raise InputError("the direct planner needs a target")
    if in_place and planner == "boundary-walk" and canonical == "strip":
        raise InputError("the strip grows out of the box, so it cannot be in place")
    if end is not None and align != "free":
        if len(start) == 1 and start != end:
            raise ImpossibleError("a lone square cannot move, and the target lies elsewhere")
        if in_place and are_apart(start.box, end.box):
            raise ImpossibleError(
                "the boxes lie too far apart for one square outside them to bridge"
            )
    planning = Planning(
        Request(start, end, align == "free", in_place, canonical, allowance), planner
    )
    with salvaging(lambda: best_of(planning)):
        planning.run()
        if (
            time_limit is not None
            and (first := planning.first_plan_seconds or 0) > time_limit + GRACE
        ):
            warn(
                f"the time limit of {time_limit:g} s passed before there was a plan, "
                f"so planning went on until the first, after {first:.1f} s"
            )
        return best_of(planning)


def best_of(planning: Planning) -> Document:
    """The shortest of its plans that does what was asked, checked."""
    start, in_place = planning.request.source, planning.request.in_place
    for document in sorted(planning.candidates(), key=lambda plan: passes_the_limit(plan.moves)):
        is_cornered = start.box[:2] == (document.target or start).box[:2]
        certified(document, in_place=is_cornered and document.meta["planner"] == "gather-compact")
        if not in_place or judge(document).in_place:
            return document
    raise LimitError("found no plan that is in place; there always is one with --align corner")
