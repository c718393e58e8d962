"""`slidesq plan`."""

from dataclasses import replace
from functools import partial

from slidesq.commands.check import certified
from slidesq.commands.impossible import walled_off
from slidesq.engine.grid.constraints import are_apart
from slidesq.engine.planners.phases import as_document
from slidesq.engine.planners.planning import CANONICAL, GRACE, PLANNERS, Planning, Request
from slidesq.formats.files import reading
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, LimitError, warn
from slidesq.model.interrupts import salvaging
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import passes_the_limit
from slidesq.model.validation import choice
from slidesq.support.arguments import Given, allowance_of, ends_of, placed, target_in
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
    ignore_fixed: bool = False,
    cover: bool = False,
) -> Document:
    """A checked plan from `source` to `target`, or without one to an xy-monotone shape.

    A document that holds both may stand alone. The result's target is where the moves end. For a
    pair, "auto" and "direct" add the certified lower bound, and improve until `time_limit` seconds
    have passed if that is given. Only a first plan may take longer, with a warning. `canonical` is
    the shape that "boundary-walk" builds.

    With fixed squares there may be no plan. That is an ImpossibleError where it is proved, and else a
    LimitError. "gather-compact" and "boundary-walk" read them as free, with a warning.

    With `cover`, the target may have fewer squares than the source. The plan fills it, and the spare
    squares end anywhere. Such a plan has no lower bound.

    >>> list(plan([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (1, 0)]).moves)
    [(2, 0, 1, 1), (1, 1, 0, 1)]
    """
    choice(planner, "planner", PLANNERS)
    choice(canonical, "canonical", tuple(CANONICAL))
    allowance = allowance_of(time_limit)
    with reading(ignore_fixed):
        ends = ends_of(source, target, align, cover)
    has_target = ends.target is not None or ends.unfit_target is not None
    if not has_target and (cover or planner == "direct"):
        raise InputError(f"{'--cover' if cover else 'the direct planner'} needs a target")
    if in_place and planner == "boundary-walk" and canonical == "strip":
        raise InputError("the strip grows out of the box, so it cannot be in place")
    if ends.fixed and (not has_target or planner not in ("auto", "direct")):
        warn(
            f"only the direct planner, which needs a target, honours fixed squares: "
            f"{len(ends.fixed):,} of them are read as free to move"
        )
        ends = replace(ends, fixed=None)
    between = partial(_between, planner, in_place, canonical, allowance)
    if ends.unfit_target is None:
        return between(*placed(ends, align))
    from slidesq.commands.covering import covering  # numpy is slow to load

    return covering(ends, align, in_place, lambda pair: between(pair, False))


def _between(
    planner: str,
    in_place: bool,
    canonical: str,
    allowance: Allowance,
    ends: Document,
    is_free: bool,
) -> Document:
    start, end, time_limit = ends.source, ends.target, allowance.seconds
    if reason := walled_off(ends):
        raise ImpossibleError(reason)
    if end is not None and not is_free:
        if len(start) == 1 and start != end:
            raise ImpossibleError("a lone square cannot move, and the target lies elsewhere")
        if in_place and are_apart(start.box, end.box):
            raise ImpossibleError(
                "the boxes lie too far apart for one square outside them to bridge"
            )
    planning = Planning(
        Request(start, end, is_free, in_place, canonical, allowance, fixed=ends.fixed), planner
    )
    with salvaging(lambda: best_of(planning)):
        planning.run()
        if ends.fixed and not planning.candidates():
            if found := _by_search(ends, in_place, allowance):
                return found
            planning.persist()
        if (
            time_limit is not None
            and (first := planning.first_plan_seconds or 0) > time_limit + GRACE
        ):
            warn(
                f"the time limit of {time_limit:g} s passed before there was a plan, "
                f"so planning went on until the first, after {first:.1f} s"
            )
        return best_of(planning)


def _by_search(ends: Document, in_place: bool, allowance: Allowance) -> Document | None:
    """After the direct planner, a small search may find a plan, or prove that there is none."""
    from slidesq.commands.optimum import optimum, small_search
    from slidesq.engine.bounds.certificates import certificate_of

    seconds = allowance.seconds and max(GRACE, (allowance.seconds - allowance.elapsed()) / 2)
    mebibytes = small_search(len(ends.source)) >> 20
    found = optimum(
        ends, method="astar", time_limit=seconds, memory_limit=mebibytes, in_place=in_place
    )
    if found.status == "exceeds" and found.proved:
        raise ImpossibleError(f"{found.reason}; `slidesq optimum -o FILE` writes the proof")
    if found.document.moves is None:
        return None
    plan = as_document(ends.source, target_in(ends), [("search", found.document.moves)], "direct")
    if in_place:  # a plan's bound is about all plans
        certificate = certificate_of(ends.source, target_in(ends), False)[0]
        return certified(replace(found.document, lower_bound=certificate, meta=plan.meta))
    return replace(found.document, meta=plan.meta)


def best_of(planning: Planning) -> Document:
    """The shortest of its plans that does what was asked, checked."""
    start, in_place = planning.request.source, planning.request.in_place
    for document in sorted(planning.candidates(), key=lambda plan: passes_the_limit(plan.moves)):
        is_cornered = start.box[:2] == (document.target or start).box[:2]
        certified(document, in_place=is_cornered and document.meta["planner"] == "gather-compact")
        if not in_place or judge(document).in_place:
            return document
    if planning.request.fixed:
        raise LimitError(
            "found no plan past the fixed squares, and no proof that there is none; "
            "--time-limit sets how long it tries, and `slidesq optimum` searches further"
        )
    raise LimitError(
        "found no plan that is in place; with --align corner and no spare squares there always is one"
    )
