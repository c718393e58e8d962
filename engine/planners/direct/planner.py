"""The direct planner as a whole: try the strategies, and polish the shortest plan."""

import math

from slidesq.engine.grid.constraints import constraints_of
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct import efforts, tuning
from slidesq.engine.planners.direct.approach import approach
from slidesq.engine.planners.direct.cheapest import cheapest_first
from slidesq.engine.planners.direct.draft import Draft, Outcome
from slidesq.engine.planners.direct.farthest import farthest_first
from slidesq.engine.planners.direct.meeting import NO_LIMIT, Meeting
from slidesq.engine.planners.direct.polishing.polisher import Polisher
from slidesq.engine.planners.direct.random_generator import RandomGenerator
from slidesq.engine.planners.gather_compact.algorithm import require_room_for_shift
from slidesq.engine.planners.phases import joined
from slidesq.model.cells import difference, key_count, keys_in, sorted_table, table_of
from slidesq.model.moves import Moves
from slidesq.model.question import Question


class DirectPlanner:
    """One run of the direct planner on one question.

    If the question asks for a plan in place, the planner keeps the plan in place where it can. A
    `known` plan competes with the plans that the strategies find.

    Call `start`, then any of `retry`, `improve` and `persist`, and read the plan from `outcome`. An
    exception may interrupt these stages at any moment. After that, run no further stage. `outcome`
    still works, because it uses the last complete result.

    Gather&Compact cannot respect fixed squares. With fixed squares, call `outcome` only if `has_met`.
    """

    def __init__(self, question: Question, bound: int, known: Moves | None = None) -> None:
        source, target = question.source, question.required_target()
        require_room_for_shift(source, target)
        self.source, self.target = source, target
        self.bound, self.in_place = bound, question.in_place
        self._constraints, self._rng = constraints_of(question), RandomGenerator()
        self._known = None if known is None else Draft(known, Moves())
        self._draft = self._known or Draft(Moves(), Moves(), apart=(source.table, target.table))
        self._surplus = int(key_count(difference(source.table, target.table)))
        self._attempt = efforts.first_attempt(len(source), bound, self.has_met())
        self._effort = 0  # spent by the last attempt
        self._is_patient = False
        self._meeting: Meeting | None = None
        self._approached = 0
        self._polisher: Polisher | None = None

    def has_met(self) -> bool:
        """Return whether there is a complete plan, so that `outcome` needs no Gather&Compact."""
        return self._draft.apart is None

    def start(self) -> None:
        """Make one attempt with each strategy.

        If no defect is deep, farthest first makes no move. The two attempts would then be the same, so
        only one is made.
        """
        meeting = self._new_meeting()
        if farthest_first(meeting):
            self._finish(meeting)
            effort = efforts.second_strategy(self._effort) if self.has_met() else None
            meeting = self._new_meeting(effort)
        self._finish(meeting)

    def retry(self) -> None:
        """Make further attempts, unless an attempt has already found a plan."""
        self._retry(efforts.all_retries(self._attempt, self.has_met()))

    def improve(self) -> None:
        """Shorten the plan with a limited effort: try one patient attempt if it is cheap, then polish.

        If the sides have not met and there are no constraints, Gather&Compact first completes the plan.
        """
        if not (self.in_place or self._constraints.fixed):
            self._draft = self._draft.closed()
        most = efforts.most_polishing(
            self._effort, bool(self._draft.rest), self._draft is self._known
        )
        effort = min(efforts.polishing(len(self.source), self._surplus, self._moves()), most)
        is_affordable = tuning.PATIENT_MARGIN * self._effort <= tuning.PATIENT_SHARE * effort
        if self._can_be_shortened() and is_affordable and not self._is_patient:
            self._is_patient = True
            self._finish(self._new_meeting(int(tuning.PATIENT_SHARE * effort)))
            effort -= self._effort
        round_effort = effort / tuning.PLANNED_POLISH_ROUNDS
        for rounds_done in range(1, tuning.MOST_POLISH_ROUNDS + 1):
            before = self._moves()
            self._polish(round_effort)
            is_slow = self._moves() > (1 - efforts.least_gain(rounds_done, round_effort)) * before
            if is_slow or self._moves() <= tuning.GOOD_ENOUGH_RATIO * self.bound:
                break

    def persist(self) -> None:
        """Keep improving the plan until it meets the lower bound. The caller must set a time limit."""
        while not self.has_met() or (self._draft.rest and self._can_be_shortened()):
            self._attempt_again(efforts.next_attempt(self._attempt, True)[0])
            self._retry(math.inf)
            self._polish(self._effort)
        self._polish(math.inf)

    def _can_be_shortened(self) -> bool:
        return self.has_met() and self._moves() > self.bound

    def _moves(self) -> int:
        return self._polisher.length() if self._polisher else self._draft.moves()

    def _new_meeting(self, effort: int | None = None) -> Meeting:
        """Set up an attempt that is limited to `effort`, or by default to a whole attempt's effort."""
        source, target, fixed = self.source.table, self.target.table, self._constraints.fixed
        first, second = Shape(source, fixed), Shape(target, fixed)
        self._meeting = meeting = Meeting(first, second, self._constraints, self._rng)
        if not self.in_place:
            approach(meeting.first, meeting.second.shape)
        self._approached = meeting.moves()
        here = sorted_table(meeting.first.shape.table()) if self._approached else source
        meeting.begin(keys_in(difference(here, target) + difference(target, here)))
        whole_attempt = self._attempt, tuning.ATTEMPT_EFFORT_PER_MOVE_MADE
        allowed = whole_attempt if effort is None else (effort, 0)
        meeting.allow(self._moves() if self.has_met() else NO_LIMIT, *allowed)
        return meeting

    def _finish(self, meeting: Meeting) -> None:
        """Continue an attempt with cheapest first, and keep its result unless a better plan is known."""
        has_met = cheapest_first(meeting, self._is_patient)
        self._effort = meeting.effort()
        if has_met or not self.has_met():
            sides = meeting.first, meeting.second
            there, back = (Moves.from_table(table_of(side.log.copy())) for side in sides)
            apart = None if has_met else (sides[0].shape.table(), sides[1].shape.table())
            draft = Draft(there, back, self._approached, meeting.helpers.moves, apart)
            self._polisher, self._draft = None, draft

    def _retry(self, effort: float) -> None:
        """Make attempts until one finds a plan, or `effort` is used up.

        A stuck attempt undoes some transfers and tries another order. An attempt that runs out of
        effort is replaced, because shapes that have lost their cycles can take a hundred times as long
        as a new start.
        """
        back_offs = tuning.BACK_OFFS
        while (meeting := self._meeting) and (not self.has_met() or self._draft is self._known):
            if meeting.is_out_of_effort():
                is_halfway = len(meeting.defects) <= self._surplus
                attempt, charge = efforts.next_attempt(self._attempt, is_halfway)
                if (effort := effort - charge) < 0:
                    return
                self._attempt_again(attempt)
            elif not self.has_met() and (back_offs := back_offs - 1) >= 0:
                meeting.back_off()
                self._finish(meeting)
            else:
                return

    def _attempt_again(self, effort: int) -> None:
        self._attempt, self._is_patient = effort, not self._is_patient
        self._finish(self._new_meeting())

    def _polish(self, effort: float) -> None:
        if self._can_be_shortened():
            self._meeting = None
            self._polisher = self._polisher or Polisher(
                self.source, self.target, joined(self._draft.outcome().phases), self._constraints
            )
            self._polisher.polish(self.bound, effort)

    def outcome(self) -> Outcome:
        """Return the best plan so far. If the sides have not met, Gather&Compact completes the plan."""
        return self._draft.closed().outcome(self._polisher.moves() if self._polisher else None)
