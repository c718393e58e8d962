"""The planners behind one call, and the choice between them."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from slidesq.engine.planners.boundary_walk import to_rectangle, to_strip
from slidesq.engine.planners.gather_compact.algorithm import (
    PHASES,
    Settle,
    compact,
    fewest_compaction_moves,
    reconfigure,
    require_room_for_shift,
)
from slidesq.engine.planners.phases import as_document, length
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import LimitError
from slidesq.model.limits import MAX_MOVES
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves, passes_the_limit
from slidesq.model.progress import listening

if TYPE_CHECKING:  # compacting starts sooner without it
    from slidesq.engine.planners.direct.draft import Outcome
    from slidesq.engine.planners.direct.planner import DirectPlanner

PLANNERS = ("auto", "direct", "gather-compact", "boundary-walk")
CANONICAL: dict[str, Settle] = {"rectangle": to_rectangle, "strip": to_strip}

_MOST_FOR_SEARCH = 32  # free squares
ALWAYS_SOLVED = 8  # squares; for so few the search beats any retry
GRACE = 0.5  # seconds that the usual work has under any limit
_SECONDS_A_MOVE = 2e-5  # of Gather&Compact, for each move that it is known to need


class _TimeIsUp(Exception):
    """Not a LimitError, which the parts of a plan would take for a refusal of their own."""


@dataclass(frozen=True)
class Request:
    """With a limit of time in its `allowance`, the direct planner goes on improving until then.

    A `known` plan is polished too, if the direct planner finds none that is shorter. Only that planner
    takes `fixed` squares, and it may end without a plan.
    """

    source: Configuration
    target: Configuration | None
    is_free: bool
    in_place: bool
    canonical: str
    allowance: Allowance
    known: Moves | None = None
    fixed: Cells | None = None


class Planning:
    """`candidates` may be asked after `run`, however that has ended."""

    def __init__(self, request: Request, planner: str) -> None:
        self.request, self.planner = request, planner
        self._limit = request.allowance.at_least(GRACE)
        self._patience = 0.0  # the seconds past the limit that the first plan may take
        self.first_plan_seconds: float | None = None
        self._plans: list[Document] = []
        self._certificate: dict[str, Any] | None = None
        self._direct: DirectPlanner | None = None

    def candidates(self) -> list[Document]:
        """Plans that have yet to be checked, the shortest first."""
        plans = list(self._plans)
        if self._direct is not None and self._direct.has_met():
            plans.insert(0, self._document(self._direct, self._direct.outcome()))
        plans.sort(key=lambda plan: len(plan.moves or ()))
        return [
            replace(plan, lower_bound=self._certificate, fixed=self.request.fixed) for plan in plans
        ]

    def run(self) -> None:
        request, target = self.request, self.request.target
        if self.planner in ("gather-compact", "boundary-walk") or target is None:
            self._add_corner_plan("gather-compact" if self.planner == "auto" else self.planner)
            return
        from slidesq.engine.bounds.certificates import certificate_of

        if not request.is_free:
            require_room_for_shift(request.source, target)
        least = fewest_compaction_moves(request.source) + fewest_compaction_moves(target)
        # Past the limit, wait for a direct plan about as long as Gather&Compact would take instead.
        self._patience = _SECONDS_A_MOVE * least
        if request.fixed:  # there may be no first plan
            self._patience = 0
        elif request.in_place or least > MAX_MOVES // 2:  # it might not do
            self._patience = math.inf
        refusal = None
        with suppress(_TimeIsUp), listening(self._watch):
            self._certificate, placed = certificate_of(request.source, target, request.is_free)
            try:
                is_optimal = self._plan_directly(placed, self._certificate["value"])
            except LimitError as error:
                refusal, is_optimal, self._direct = error, False, None
            if not request.fixed and self._needs_corner_plan(least):
                with suppress(LimitError), listening(self._drop_if_behind):
                    self._add_corner_plan("gather-compact")
            if refusal is not None and not self._plans:
                raise refusal
            if self._plans and not is_optimal:
                self.persist()
        if not (self._plans or self._has_plan() or request.fixed):
            self._add_corner_plan("gather-compact")

    def persist(self) -> None:
        """Go on until the time limit, if there is one."""
        if self.request.allowance.seconds is not None and self._direct:
            self._limit = self.request.allowance
            with suppress(_TimeIsUp), listening(self._watch):
                self._direct.persist()

    def _has_plan(self) -> bool:
        """One that is sure to do."""
        has_met = self._direct is not None and self._direct.has_met()
        return (
            has_met or self.request.known is not None or not all(map(self._may_stray, self._plans))
        )

    def _may_stray(self, plan: Document) -> bool:
        """Whether it passes the limit, or is to be in place and has had help that need not be."""
        has_had_help = bool(plan.meta.get("parts", {}).get("gather-compact"))
        return (self.request.in_place and has_had_help) or passes_the_limit(plan.moves)

    def _watch(self, *_: object) -> None:
        if self._limit.seconds is not None:
            self._note_first_plan()
            extra = 0 if self._has_plan() else self._patience
            if self._limit.elapsed() >= self._limit.seconds + extra:
                raise _TimeIsUp

    def _drop_if_behind(self, stage: str, moves: int, _: object) -> None:
        """Gather&Compact may need millions of moves to lose."""
        if stage in PHASES and any(
            len(plan.moves or ()) < moves and not self._may_stray(plan) for plan in self._plans
        ):
            raise LimitError("there is a shorter plan")

    def _plan_directly(self, target: Configuration, bound: int) -> bool:
        """The usual work. Say whether a search has shown that no plan is shorter."""
        from slidesq.engine.exact.bracket import Bracket
        from slidesq.engine.planners.direct.planner import DirectPlanner, searched

        source, in_place = self.request.source, self.request.in_place
        known, fixed = self.request.known, self.request.fixed
        walls = fixed.table if fixed else b""
        self._direct = direct = DirectPlanner(source, target, bound, in_place, known, walls)
        direct.start()
        is_worth_it = in_place or fixed or len(source) > ALWAYS_SOLVED
        if is_worth_it:
            direct.retry()
        if not direct.has_met():
            if fixed:
                return False
            self._patience = math.inf  # what is left is Gather&Compact's work in any case
        if is_worth_it:
            direct.improve()
        outcome = direct.outcome()
        self._plans.append(self._document(direct, outcome))
        self._note_first_plan()
        if in_place or len(source) - len(fixed or ()) > _MOST_FOR_SEARCH:
            return False
        bracket = Bracket(bound, length(outcome.phases))
        if found := searched(source, target, walls, bracket):
            self._plans[0] = self._document(direct, found)
        return bracket.is_closed()

    def _needs_corner_plan(self, least: int) -> bool:
        best = self._plans[0] if self._plans else None
        may_win = self.planner == "auto" and (best is None or len(best.moves or ()) > least)
        return may_win or (self.request.in_place if best is None else self._may_stray(best))

    def _add_corner_plan(self, planner: str) -> None:
        self._plans.append(_through_a_corner(self.request, planner))
        self._note_first_plan()

    def _note_first_plan(self) -> None:
        if self.first_plan_seconds is None and self._has_plan():
            self.first_plan_seconds = self._limit.elapsed()

    @staticmethod
    def _document(direct: "DirectPlanner", outcome: "Outcome") -> Document:
        plan = as_document(direct.source, direct.target, outcome.phases, "direct")
        return replace(plan, meta={**plan.meta, "parts": outcome.shares})


def _through_a_corner(request: Request, planner: str) -> Document:
    source, target = request.source, request.target
    settle = compact if planner == "gather-compact" else CANONICAL[request.canonical]
    if target is None:
        phases, target = settle(source)
    else:
        if request.is_free:  # these planners work at a corner, and gain nothing by carrying
            target = target.placed_at(*source.box[:2])
        phases = reconfigure(source, target, settle)
    return as_document(source, target, phases, planner)
