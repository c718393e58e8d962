"""How `plan` and `shorten` work: run the planners, search a little, and keep the shortest plan."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from slidesq.engine.grid.constraints import are_apart
from slidesq.engine.planners.boundary_walk import to_rectangle, to_strip
from slidesq.engine.planners.gather_compact.algorithm import (
    Settle,
    compact,
    fewest_compaction_moves,
    reconfigure,
    require_room_for_shift,
)
from slidesq.engine.planners.phases import as_document, length
from slidesq.engine.portfolio import tuning
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, LimitError, SizeLimitError, warn
from slidesq.model.limits import MAX_MOVES, memory_for_a_search
from slidesq.model.moves import Moves, passes_the_limit
from slidesq.model.question import Question
from slidesq.model.stopping import Limits, keeping_result, until

if TYPE_CHECKING:  # compaction starts sooner without these
    from slidesq.engine.planners.direct.draft import Outcome
    from slidesq.engine.portfolio.stages import Checker, Portfolio
    from slidesq.model.certificates import LowerBound

PLANNERS = ("auto", "direct", "gather-compact", "boundary-walk")
CANONICAL: dict[str, Settle] = {"rectangle": to_rectangle, "strip": to_strip}


class _Candidate(NamedTuple):
    """A plan that has not been checked yet."""

    document: Document
    moves: int
    passes_the_limit: bool  # a square gets beyond the largest coordinate
    may_leave_the_boxes: bool = False  # an in-place plan is wanted, and this may not be one
    must_be_in_place: bool = False  # the paper's theorem guarantees an in-place plan

    @property
    def is_sure(self) -> bool:
        """Whether the plan is sure to answer the question."""
        return not (self.passes_the_limit or self.may_leave_the_boxes)


class ShortPlan:
    """One run of `plan` or `shorten`, with one of the `PLANNERS`.

    With a time limit, the direct planner goes on improving until the time is up. It also polishes a
    `known` plan, if it finds no shorter one. `canonical` is the shape that "boundary-walk" builds.
    """

    def __init__(
        self,
        question: Question,
        limits: Limits,
        checker: "Checker",
        planner: str,
        canonical: str = "rectangle",
        known: Moves | None = None,
    ) -> None:
        self.question, self.limits, self.checker = question, limits, checker
        self.planner, self.canonical, self.known = planner, canonical, known
        self._deadline = limits.at_least(tuning.GRACE_SECONDS)
        self._patience = 0.0  # the seconds past the deadline that the first plan may take
        self._first_plan_seconds: float | None = None
        self._candidates: list[_Candidate] = []
        # The bound that the plan will carry. While it is None, the direct planner has not started.
        self._bound: LowerBound | None = None

    @cached_property
    def _portfolio(self) -> "Portfolio":
        from slidesq.engine.portfolio.stages import Portfolio

        return Portfolio(self.question, self.checker)

    def solve(self) -> Document:
        """Return the shortest plan found, checked. Raise ImpossibleError if there provably is none."""
        self._refuse_the_impossible()
        with keeping_result(self.best):
            self.run()
            if self.question.fixed and not self._has_plan():
                self._search_past_fixed_squares()
            limit, first = self.limits.seconds, self._first_plan_seconds or 0
            if limit is not None and first > limit + tuning.GRACE_SECONDS:
                warn(
                    f"the time limit of {limit:g} s passed before there was a plan, "
                    f"so planning went on until the first, after {first:.1f} s"
                )
            return self.best()

    def run(self) -> None:
        """Run the planners. However this ends, `best` returns the best plan so far."""
        question, target = self.question, self.question.target
        if self.planner in ("gather-compact", "boundary-walk") or target is None:
            self._plan_through_a_corner()
            return
        if not question.is_free:
            require_room_for_shift(question.source, target)
        least = fewest_compaction_moves(question.source) + fewest_compaction_moves(target)
        # Past the deadline, wait for a direct plan about as long as Gather&Compact would take.
        self._patience = tuning.SECONDS_PER_COMPACTION_MOVE * least
        if question.in_place or least > MAX_MOVES // 2:  # Gather&Compact may give no usable plan
            self._patience = math.inf
        with until(self._is_time_up):
            self._portfolio.find_bound()
            self._bound, refusal, is_optimal = self._portfolio.matching, None, False
            try:
                is_optimal = self._plan_directly()
            except SizeLimitError as error:
                refusal, self._portfolio.direct = error, None
            if not question.fixed and self._needs_gather_compact(least):
                sure = [each.moves for each in self._candidates if each.is_sure]
                with suppress(SizeLimitError):
                    self._plan_through_a_corner(most_moves=min(sure, default=MAX_MOVES))
            if refusal is not None and not self._candidates:
                raise refusal
            if self._candidates and not is_optimal:
                self._improve_until_the_limit()
        if not (self._candidates or self._has_plan() or question.fixed):
            self._plan_through_a_corner()

    def best(self) -> Document:
        """Return the shortest plan so far that answers the question, once the checker confirms it."""
        candidates, question = list(self._candidates), self.question
        if self._bound is not None and (outcome := self._portfolio.direct_outcome()):
            candidates.insert(0, self._direct_candidate(outcome))
        bound = None if self._bound is None else self._bound.to_json()
        for candidate in sorted(candidates, key=lambda each: (each.passes_the_limit, each.moves)):
            plan = replace(candidate.document, lower_bound=bound, fixed=question.fixed)
            self.checker.certified(plan, replace(question, in_place=candidate.must_be_in_place))
            if not question.in_place or self.checker.is_in_place(plan):
                return plan
        if question.fixed:
            raise LimitError(
                "found no plan past the fixed squares, and no proof that there is none; "
                "--time-limit sets how long it tries, and `slidesq optimum` searches further"
            )
        raise LimitError(
            "found no plan that is in place; with --align corner and no spare squares there always is one"
        )

    def _refuse_the_impossible(self) -> None:
        source, target = self.question.source, self.question.target
        if reason := self.checker.why_no_plan(self.question):
            raise ImpossibleError(reason)
        if target is None or self.question.is_free:
            return
        if len(source) == 1 and source != target:
            raise ImpossibleError("a lone square cannot move, and the target lies elsewhere")
        if self.question.in_place and are_apart(source.box, target.box):
            raise ImpossibleError(
                "the boxes lie too far apart for one square outside them to bridge"
            )

    def _plan_directly(self) -> bool:
        """Plan, and then search if the pair is small. Return whether the plan is known to be optimal."""
        portfolio, question = self._portfolio, self.question
        if (outcome := portfolio.plan_directly(self.known, is_final=True)) is None:
            return False
        self._add(self._direct_candidate(outcome))
        free_squares = len(question.source) - len(question.fixed or ())
        if question.in_place or free_squares > tuning.MOST_SQUARES_TO_SEARCH:
            return False
        portfolio.search.question = portfolio.placed  # trying other translations takes too long
        portfolio.offer(outcome)
        portfolio.run_search(
            "astar", Limits(memory=tuning.QUICK_SEARCH_SIZE // len(question.source))
        )
        found = portfolio.search.bracket.plan
        if found is not None and len(found) < length(outcome.phases):
            self._candidates[0] = self._direct_candidate(outcome.of_search(found))
        return portfolio.search.bracket.is_closed()

    def _search_past_fixed_squares(self) -> None:
        """Let a small search find a plan or prove that there is none. If it does neither, plan on."""
        from slidesq.engine.portfolio.stages import existence_search_bytes

        portfolio, limit = self._portfolio, self.limits.seconds
        seconds = limit and max(tuning.GRACE_SECONDS, (limit - self.limits.elapsed()) / 2)
        limits = Limits(seconds, memory_for_a_search(existence_search_bytes(self.question)))
        portfolio.run_search("astar", limits, will_prove=True)
        portfolio.prove(limits)
        if (reason := portfolio.why_exceeded()) and portfolio.is_proved():
            raise ImpossibleError(f"{reason}; `slidesq optimum -o FILE` writes the proof")
        if (moves := portfolio.search.bracket.plan) is None:
            self._improve_until_the_limit()
            return
        plan = as_document(
            self.question.source, portfolio.search.end, [("search", moves)], "direct"
        )
        self._candidates.append(_Candidate(plan, len(moves), passes_the_limit(moves)))
        # The bound in a plan is about all plans, and a proof for in-place plans does not cover them.
        self._bound = portfolio.matching if self.question.in_place else portfolio.proved

    def _plan_through_a_corner(self, most_moves: int = MAX_MOVES) -> None:
        """Run Gather&Compact or the boundary walk, which build up a shape in the corner of the box."""
        source, target = self.question.source, self.question.target
        is_walk = self.planner == "boundary-walk"
        settle = CANONICAL[self.canonical] if is_walk else compact
        if target is None:
            phases, target = settle(source, most_moves)
        else:
            if self.question.is_free:  # these planners gain nothing by carrying the shape elsewhere
                target = target.placed_at(*source.box[:2])
            phases = reconfigure(source, target, settle, most_moves)
        plan = as_document(source, target, phases, "boundary-walk" if is_walk else "gather-compact")
        is_in_place = not is_walk and source.box[:2] == target.box[:2]
        self._add(
            _Candidate(plan, length(phases), passes_the_limit(plan.moves), False, is_in_place)
        )

    def _needs_gather_compact(self, least_moves: int) -> bool:
        if not self._candidates:
            return self.planner == "auto" or self.question.in_place
        direct = self._candidates[0]
        return (self.planner == "auto" and direct.moves > least_moves) or not direct.is_sure

    def _improve_until_the_limit(self) -> None:
        if self.limits.seconds is not None and self._portfolio.direct:
            self._deadline = self.limits
            with until(self._is_time_up):
                self._portfolio.direct.persist()

    def _direct_candidate(self, outcome: "Outcome") -> _Candidate:
        plan = as_document(
            self.question.source, self._portfolio.search.end, outcome.phases, "direct"
        )
        plan = replace(plan, meta={**plan.meta, "parts": outcome.shares})
        may_leave = self.question.in_place and outcome.shares["gather-compact"] > 0
        return _Candidate(plan, length(outcome.phases), passes_the_limit(plan.moves), may_leave)

    def _add(self, candidate: _Candidate) -> None:
        self._candidates.append(candidate)
        self._note_first_plan()

    def _has_plan(self) -> bool:
        """Return whether there is a plan that is sure to answer the question."""
        if self.known is not None or any(each.is_sure for each in self._candidates):
            return True
        direct = None if self._bound is None else self._portfolio.direct
        return direct is not None and direct.has_met()

    def _note_first_plan(self) -> None:
        if self._first_plan_seconds is None and self._has_plan():
            self._first_plan_seconds = self.limits.elapsed()

    def _is_time_up(self) -> bool:
        """Return whether to stop. Only a first plan may take longer, unless there may be none at all."""
        if self._deadline.seconds is None:
            return False
        self._note_first_plan()
        if self._has_plan() or self.question.fixed:
            return self._deadline.is_overdue()
        # Once the direct planner is stuck, what remains is Gather&Compact's work in any case.
        patience = math.inf if self._portfolio.is_direct_planner_stuck else self._patience
        return self._deadline.elapsed() >= self._deadline.seconds + patience
