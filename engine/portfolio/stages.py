"""The stages of answering a question: bound, plan, search and prove."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Protocol

from slidesq.engine.bounds.certificates import matching_bound
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.exact.solving import Search
from slidesq.engine.planners.phases import joined
from slidesq.engine.portfolio import tuning
from slidesq.model.certificates import MAX_LEVEL, NO_PLAN, LowerBound, Placements, Potential
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import LimitError, SizeLimitError, TimeLimitError
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.stopping import Condition, Limits, enforcing

if TYPE_CHECKING:
    from slidesq.engine.planners.direct.draft import Outcome
    from slidesq.engine.planners.direct.planner import DirectPlanner


class Checker(Protocol):
    """What the portfolio asks of the checker. The module `slidesq.support.checking` provides it."""

    def certified(self, document: Document, question: Question | None = None) -> Document: ...
    def is_in_place(self, document: Document) -> bool: ...
    def end_of(self, document: Document) -> Configuration: ...
    def why_no_plan(self, question: Question) -> str | None: ...


class Portfolio:
    """What is known so far about one question. Each stage adds to it, and may be stopped at any time.

    `search.bracket` has the best plan and the highest lower bound. `matching` is the matching bound,
    and `proved` is the highest bound that has a certificate. `stopped_by` is the error of the limit
    that ended the search early. Plans of more than `max_moves` moves are of no interest.
    """

    def __init__(self, question: Question, checker: Checker, max_moves: int | None = None) -> None:
        self.checker, self.max_moves = checker, max_moves
        upper = UNBOUNDED if max_moves is None else min(max_moves + 1, UNBOUNDED)
        self.search = Search(question, Bracket(0, upper))
        self.matching = self.proved = LowerBound(
            0, Placements() if question.is_free else Potential()
        )
        self.direct: DirectPlanner | None = None
        self.is_direct_planner_stuck = False
        self.stopped_by: LimitError | None = None

    @property
    def placed(self) -> Question:
        """The question, with the target at the best translation that is known."""
        return self.search.question.ending_at(self.search.end)

    def find_bound(self, limits: Limits | None = None) -> None:
        bound, self.search.end = matching_bound(self.search.question, limits)
        self.matching = self.proved = bound
        self.search.bracket.lower = bound.value

    def plan_directly(self, known: Moves | None = None, is_final: bool = False) -> "Outcome | None":
        """Run the direct planner, which also polishes a `known` plan. Fixed squares may leave no plan.

        `is_final` says that no full search will follow, so that the planner should try harder.
        """
        from slidesq.engine.planners.direct.planner import DirectPlanner  # it is slow to load

        question = self.placed
        self.direct = direct = DirectPlanner(question, self.matching.value, known)
        direct.start()
        is_constrained = question.in_place or bool(question.fixed)
        is_hard = len(question.source) > tuning.ALWAYS_SOLVED_SQUARES or (
            is_final and is_constrained
        )
        if is_hard and is_final:
            direct.retry()
        self.is_direct_planner_stuck = not direct.has_met()
        if self.is_direct_planner_stuck and question.fixed:
            return None
        if is_hard:
            direct.improve()
        return direct.outcome()

    def direct_outcome(self) -> "Outcome | None":
        """Return the direct planner's best plan so far, if that takes no more work."""
        return self.direct.outcome() if self.direct and self.direct.has_met() else None

    def offer(self, outcome: "Outcome") -> None:
        """Make a direct plan the upper bound of the search, if it answers the question."""
        moves, question = joined(outcome.phases), self.placed
        if not question.in_place or self.checker.is_in_place(question.document(moves=moves)):
            self.search.bracket.offer(moves)

    def run_search(self, method: str, limits: Limits, will_prove: bool = False) -> None:
        """Search until the answer is known or a limit is reached. With `will_prove`, stop in time."""
        reserve = [self._leaving_time_to_check(limits)] if will_prove else []
        try:
            with enforcing(limits, *reserve):
                self.search.run(method)
        except LimitError as error:
            self.stopped_by = error.with_traceback(None)  # the frames hold the search's memory
        except MemoryError:
            self.stopped_by = SizeLimitError("out of memory")

    def lower_bound(self) -> int:
        """Return the highest lower bound that the search has found, whether or not it is proved."""
        bracket = self.search.bracket
        if bracket.is_closed() and len(self.placed.source) == 1 and bracket.plan is None:
            return max(self.matching.value, 0 if self.max_moves is None else self.max_moves + 1)
        return max(NO_PLAN, self.matching.value) if bracket.lower == UNBOUNDED else bracket.lower

    def is_proved(self) -> bool:
        return self.proved.value == self.lower_bound()

    def why_exceeded(self) -> str | None:
        """Explain why no plan answers the question, if the search has shown that."""
        bracket, question = self.search.bracket, self.search.question
        if not bracket.is_closed() or bracket.plan is not None:
            return None
        noun = question.source.lattice.noun
        if len(question.source) == 1:
            return f"a lone {noun} cannot move, so there is no plan at all"
        if bracket.lower < UNBOUNDED:
            kind = "in-place plan" if question.in_place else "plan"
            return f"every {kind} has more than {self.max_moves} move{'s' * (self.max_moves != 1)}"
        return (
            "no plan is in place"
            if question.in_place
            else f"the fixed {noun}s leave no plan at all"
        )

    def prove(self, limits: Limits) -> None:
        """Find a proof of the lower bound, and have it checked. Both get a little extra time."""
        if self.is_proved():
            return
        finding: list[Condition]
        if limits.seconds is None:
            patience = tuning.PROOF_PER_ANSWER_SECOND * limits.elapsed()
            finding = [limits.with_seconds(max(tuning.LEAST_SECONDS_FOR_A_PROOF, patience))]
            checking = limits
        else:
            late = limits.with_seconds(limits.seconds + tuning.GRACE_SECONDS)
            finding = [late, self._leaving_time_to_check(late)]
            checking = limits.with_seconds(limits.seconds + 2 * tuning.GRACE_SECONDS)
        with suppress(LimitError, MemoryError), enforcing(*finding):
            self.search.prove(self.lower_bound())
        self.confirm_best_proof(checking)

    def confirm_best_proof(self, limits: Limits) -> None:
        """Raise `proved` to the highest bound whose proof the checker confirms within the limits."""
        if self.is_proved():
            return
        with suppress(LimitError, MemoryError):
            for bound, seconds in self.search.proved_bounds(self.lower_bound()):
                if not self.proved.value < bound.value <= MAX_LEVEL // 2:
                    return
                if limits.seconds is None or limits.elapsed() + seconds < limits.seconds:
                    asked = self.search.question  # a bound on all plans holds for in-place ones too
                    asked = replace(asked, in_place=asked.in_place and bound.in_place)
                    with enforcing(limits):
                        self.checker.certified(
                            self.placed.document(lower_bound=bound.to_json()), asked
                        )
                    self.proved = bound
                    return

    def _leaving_time_to_check(self, limits: Limits) -> Callable[[], None]:
        """Return a condition that stops a search while there is still time to check its proof."""

        def condition() -> None:
            if limits.seconds is not None:
                needed = tuning.CHECKING_PER_SEARCH_SECOND * self.search.seconds_at_stake()
                reserve = needed - tuning.GRACE_SECONDS
                if reserve > 0 and limits.elapsed() + reserve >= limits.seconds:
                    raise TimeLimitError(
                        f"the time limit of {limits.seconds:g} s leaves only the time for the proof"
                    )

        return condition


def existence_search_bytes(question: Question) -> int:
    """Return the memory for a search that decides whether the fixed squares leave any plan."""
    return max(tuning.LEAST_BYTES, tuning.EXISTENCE_SEARCH_SIZE // len(question.source))
