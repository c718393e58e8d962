"""The planners behind one call, and the choice between them."""

from contextlib import suppress
from dataclasses import dataclass, replace

from slidesq.engine.boundary_walk import to_rectangle, to_strip
from slidesq.engine.bounds.certificates import certificate_of
from slidesq.engine.direct.planner import plan_directly
from slidesq.engine.gather_compact.phases import (
    Settle,
    compact,
    fewest_compaction_moves,
    reconfigure,
    require_room_for_shift,
)
from slidesq.engine.parts import as_document
from slidesq.engine.waiting import Allowance
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import LimitError

PLANNERS = ("auto", "direct", "gather-compact", "boundary-walk")
CANONICAL: dict[str, Settle] = {"rectangle": to_rectangle, "strip": to_strip}


@dataclass(frozen=True)
class Request:
    """`allowance` is the time in which the direct planner goes on improving."""

    source: Configuration
    target: Configuration | None
    is_free: bool = False
    in_place: bool = False
    canonical: str = "rectangle"
    allowance: Allowance | None = None


def candidates(request: Request, planner: str) -> list[Document]:
    """Plans that have yet to be checked, the shortest first."""
    if planner in ("gather-compact", "boundary-walk") or request.target is None:
        return [_through_a_corner(request, "gather-compact" if planner == "auto" else planner)]
    source, target = request.source, request.target
    if not request.is_free:
        require_room_for_shift(source, target)
    certificate, placed = certificate_of(source, target, request.is_free)
    plans, refusal = [], None
    try:
        plans.append(_direct(request, placed, certificate["value"]))
    except LimitError as error:
        refusal = error
    least = fewest_compaction_moves(source) + fewest_compaction_moves(target)
    may_lose = planner == "auto" and (not plans or len(plans[0].moves or ()) > least)
    if may_lose or (request.in_place and (not plans or plans[0].meta["parts"]["gather-compact"])):
        with suppress(LimitError):
            plans.append(_through_a_corner(request, "gather-compact"))
    if not plans and refusal is not None:
        raise refusal
    plans.sort(key=lambda plan: len(plan.moves or ()))
    return [replace(plan, lower_bound=certificate) for plan in plans]


def _direct(request: Request, target: Configuration, bound: int) -> Document:
    outcome = plan_directly(
        request.source, target, bound, fenced=request.in_place, allowance=request.allowance
    )
    plan = as_document(request.source, target, outcome.phases, "direct")
    return replace(plan, meta={**plan.meta, "parts": outcome.shares})


def _through_a_corner(request: Request, planner: str) -> Document:
    source, target = request.source, request.target
    settle = compact if planner == "gather-compact" else CANONICAL[request.canonical]
    if target is None:
        parts, target = settle(source)
    else:
        if request.is_free:  # these planners work at a corner, and gain nothing by carrying
            target = target.placed_at(*source.box[:2])
        parts = reconfigure(source, target, settle)
    return as_document(source, target, parts, planner)
