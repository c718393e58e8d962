"""How `optimum` works: plan for an upper bound, search for the fewest moves, and prove it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from slidesq.engine.exact.bracket import UNBOUNDED
from slidesq.engine.exact.solving import best_method, methods_that_apply
from slidesq.engine.portfolio import tuning
from slidesq.engine.portfolio.stages import Checker, Portfolio, existence_search_bytes
from slidesq.model.certificates import NO_PLAN, LowerBound, Walls
from slidesq.model.display import Displayed
from slidesq.model.document import Document
from slidesq.model.errors import InternalError, LimitError
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.stopping import Limits, enforcing, keeping_result, until


@dataclass(frozen=True)
class Optimum(Displayed):
    """The answer of `optimum`. Its `status` is "optimal", "exceeds" or "gave-up".

    `reason` explains the last two. `moves` is the length of the best plan found, or None if no plan
    within `max_moves` is known. No plan is shorter than `lower_bound`, and `proved` says whether the
    checker has confirmed that. `document` holds the plan and the highest proved bound, which is at
    least `matching_bound`. `cross_check` maps each method that was also run to its status. With
    `in_place`, all of this is about in-place plans only. For cubes, it is about plans of single moves.

    `stopped_by` is for use within slidesq. It is the error of the limit at which the search gave up.
    """

    status: str
    moves: int | None
    lower_bound: int
    matching_bound: int
    method: str
    document: Document = field(repr=False)
    reason: str | None = None
    states: int = field(default=0, repr=False)
    bytes: int = field(default=0, repr=False)
    cross_check: dict[str, str] = field(default_factory=dict)
    proved: bool = False
    in_place: bool = False
    stopped_by: LimitError | None = field(default=None, repr=False, compare=False)

    def to_json(self) -> dict[str, Any]:
        """Return the object that `slidesq optimum --json` prints."""
        hidden = ("document", "stopped_by")
        return {name: value for name, value in vars(self).items() if name not in hidden}


class KnownPlan(NamedTuple):
    """A valid plan from the user's input file, which `optimum` tries to beat.

    `document` is the plan with any parallel steps. `moves` has the same moves, in an order that is
    legal one move at a time.
    """

    document: Document
    moves: Moves


class FewestMoves:
    """One run of `optimum`. The `method` is "astar", "bfs", "sat", or "auto" to choose by size."""

    def __init__(
        self,
        question: Question,
        limits: Limits,
        checker: Checker,
        method: str,
        max_moves: int | None,
    ) -> None:
        self.question, self.limits, self.checker = question, limits, checker
        self.portfolio = Portfolio(question, checker, max_moves)
        self.method = best_method(question) if method == "auto" else method
        self._known: Document | None = None

    def solve(self, known: KnownPlan | None, with_proof: bool, cross_check: bool) -> Optimum:
        """Return the checked answer. A `known` plan is returned as it is, unless it is beaten."""
        portfolio, limits, search = self.portfolio, self.limits, self.portfolio.search
        with until(limits.at_least(tuning.GRACE_SECONDS).is_overdue):
            portfolio.find_bound(limits)
        if reason := self.checker.why_no_plan(self.question):
            return self._walled_off(reason)
        if known is not None and len(known.moves) < search.bracket.upper:
            search.bracket.offer(known.moves)
            self._known, search.end = known.document, known.document.target or search.end

        def best_so_far() -> Optimum:
            if with_proof:
                portfolio.confirm_best_proof(Limits(tuning.SECONDS_AFTER_CTRL_C))
            return self._answer()

        with keeping_result(best_so_far):
            if not search.bracket.is_closed() and self.question.source.dimension == 2:
                self._plan()
            if self.question.fixed and self.method == "sat" and search.bracket.upper == UNBOUNDED:
                small = limits.at_most_bytes(existence_search_bytes(self.question))
                with suppress(LimitError), enforcing(small):
                    search.settle_existence()
            portfolio.run_search(self.method, limits, will_prove=with_proof)
            if with_proof:
                portfolio.prove(limits)
            answer = self._answer()
            if cross_check and answer.status != "gave-up":
                return replace(answer, cross_check=self._cross_check(answer))
            return answer

    def _plan(self) -> None:
        """Get an upper bound from the direct planner, if the memory limit has room for a plan."""
        portfolio, outcome = self.portfolio, None
        needed = tuning.PLANNER_BYTES_PER_MOVE * portfolio.matching.value
        if len(self.question.source) == 1 or needed > max(
            self.limits.memory or 0, tuning.LEAST_BYTES
        ):
            return
        try:
            with suppress(LimitError), enforcing(self.limits.at_least(tuning.GRACE_SECONDS)):
                outcome = portfolio.plan_directly()
        finally:  # a plan may be there even if the time or Ctrl-C has stopped its polishing
            with suppress(LimitError):
                if outcome := outcome or portfolio.direct_outcome():
                    portfolio.offer(outcome)

    def _walled_off(self, reason: str) -> Optimum:
        matching, most = self.portfolio.matching.value, self.portfolio.max_moves
        value = max(NO_PLAN, matching, 0 if most is None else self.portfolio.search.bracket.upper)
        proof = self.question.document(lower_bound=LowerBound(value, Walls()).to_json())
        self.checker.certified(proof, replace(self.question, in_place=False))
        facts = "exceeds", None, value, matching, self.method, proof
        return Optimum(*facts, reason, proved=True, in_place=self.question.in_place)

    def _answer(self) -> Optimum:
        """Check the best plan, and return it with the highest bound that the checker has confirmed."""
        portfolio, in_place = self.portfolio, self.question.in_place
        bracket, lower = portfolio.search.bracket, portfolio.lower_bound()
        moves = None if bracket.plan is None else len(bracket.plan)
        if moves is not None and lower > moves:
            raise InternalError(f"a plan of {moves} moves lies below the bound of {lower}")
        if bracket.is_closed():
            stopped_by, reason = None, portfolio.why_exceeded()
            status = "optimal" if reason is None else "exceeds"
        else:
            stopped_by = portfolio.stopped_by
            status, reason = "gave-up", str(stopped_by or "interrupted")
        notes = {"status": status, "lower_bound": lower} | ({"in_place": True} if in_place else {})
        document = portfolio.placed.document(moves=bracket.plan, meta={"planner": self.method})
        if self._known is not None and len(self._known.moves or ()) == moves:
            document = self._known
        document = replace(
            document,
            lower_bound=portfolio.matching.to_json(),
            meta={**document.meta, "search": notes},
        )
        self.checker.certified(
            document, replace(self.question, in_place=in_place and moves is not None)
        )
        return Optimum(
            *(status, moves, lower, portfolio.matching.value, self.method),
            replace(document, lower_bound=portfolio.proved.to_json()),
            *(reason, bracket.states, bracket.bytes),
            proved=portfolio.is_proved(),
            in_place=in_place,
            stopped_by=stopped_by,
        )

    def _cross_check(self, answer: Optimum) -> dict[str, str]:
        """Run each method that applies with no bound and no plan, so that it can contradict both."""
        question, statuses = self.question, {}
        longest = answer.moves or answer.lower_bound
        methods = {self.method, *methods_that_apply(question, answer.matching_bound, longest)}
        for method in sorted(methods - {"sat"} if longest >= NO_PLAN else methods):
            other = Portfolio(question, self.checker, self.portfolio.max_moves)
            other.run_search(method, self.limits)
            bracket = other.search.bracket
            if bracket.plan is not None:
                plan = other.placed.document(moves=bracket.plan)
                self.checker.certified(plan, question)
            is_too_short = bracket.plan is not None and len(bracket.plan) < answer.lower_bound
            if is_too_short or (answer.moves is not None and bracket.lower > answer.moves):
                raise InternalError(
                    f"the methods disagree: {self.method} says {answer.status} at "
                    f"{answer.lower_bound} moves, and {method} says between {bracket.lower} and "
                    f"{bracket.upper}"
                )
            statuses[method] = answer.status if bracket.is_closed() else "gave-up"
        return statuses
