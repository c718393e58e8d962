"""`slidesq plan`."""

from dataclasses import replace
from functools import partial

from slidesq.engine.portfolio.short_plan import CANONICAL, PLANNERS, ShortPlan
from slidesq.formats.files import Reading
from slidesq.model.document import Document
from slidesq.model.errors import InputError, warn
from slidesq.model.validation import choice
from slidesq.support import checking
from slidesq.support.inputs import Given, limits_of
from slidesq.support.targets import alignment, paired, question_of


def plan(
    source: Given,
    target: Given | None = None,
    *,
    planner: str = "auto",
    align: str = "given",
    in_place: bool = False,
    time_limit: float | None = None,
    canonical: str = "rectangle",
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
    cover: bool = False,
) -> Document:
    """Return a checked plan from `source` to `target`. Without a target, compact the source.

    `source` may also be a document that holds both ends. The result's target is where the moves
    end. For a pair, the planners "auto" and "direct" add a certified lower bound, and with a
    `time_limit` they keep improving the plan for that many seconds. Only the first plan may take
    longer, with a warning. `canonical` is the shape that the planner "boundary-walk" builds.

    With fixed squares there may be no plan. That raises ImpossibleError if it is proved, and
    otherwise LimitError. The planners "gather-compact" and "boundary-walk" read fixed squares as
    free, with a warning.

    With `cover`, the target may have fewer squares than the source. The plan fills it, and the
    spare squares end anywhere. Such a plan has no lower bound.

    >>> list(plan([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (1, 0)]).moves)
    [(2, 0, 1, 1), (1, 1, 0, 1)]
    """
    choice(planner, "planner", PLANNERS)
    choice(canonical, "canonical", tuple(CANONICAL))
    limits = limits_of(time_limit)
    pair = paired(
        source,
        target,
        align,
        Reading(
            text_as,
            ignore_fixed,
            in_turn,
            cubes,
            only_squares="`plan`" if planner == "auto" else f"the planner {planner}",
        ),
        cover,
    )
    has_target = pair.target is not None or pair.unfit_target is not None
    if not has_target and (cover or planner == "direct"):
        raise InputError(f"{'--cover' if cover else 'the direct planner'} needs a target")
    if in_place and planner == "boundary-walk" and canonical == "strip":
        raise InputError("the strip grows out of the box, so it cannot be in place")
    if pair.fixed and (not has_target or planner not in ("auto", "direct")):
        warn(
            f"only the direct planner, which needs a target, honours fixed squares: "
            f"{len(pair.fixed):,} of them are read as free to move"
        )
        if cover:  # the cells to cover may have been lined up by the fixed squares
            align = alignment(pair, align)
        pair = replace(pair, fixed=None)
    question = question_of(pair, align, in_place, cover)
    planning = partial(
        ShortPlan, limits=limits, checker=checking, planner=planner, canonical=canonical
    )
    if question.cover is None:
        return planning(question).solve()
    from slidesq.engine.portfolio.covering import covering_plan  # numpy is slow to load

    return covering_plan(question, question.cover, planning)
