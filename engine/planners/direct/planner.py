"""The direct planner as a whole: try the strategies, and polish the shortest plan."""

import math

from slidesq.engine.grid.constraints import constraints_of
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct import tuning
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
    """With `in_place`, the plan stays in place if it can. A `known` plan competes with the strategies.

    Gather&Compact cannot honour `fixed` squares. With those, there is an `outcome` only if it `has_met`.

    The steps are `start`, `retry`, `improve` and `persist`. They may be left by an exception at any
    moment. After that only `outcome` may be asked, which rests on the last state that was whole.
    """

    def __init__(self, question: Question, bound: int, known: Moves | None = None) -> None:
        source, target = question.source, question.required_target()
        require_room_for_shift(source, target)
        self.source, self.target, self.bound, self.in_place = (
            source,
            target,
            bound,
            question.in_place,
        )
        self._constraints, self._rng = constraints_of(question), RandomGenerator()
        self._known = None if known is None else Draft(known, Moves())
        self._draft = self._known or Draft(Moves(), Moves(), apart=(source.table, target.table))
        self._surplus = int(key_count(difference(source.table, target.table)))
        self._attempt = tuning.first_attempt(len(source), bound, self.has_met())
        self._effort = 0  # of the last meeting
        self._is_patient = False
        self._meeting: Meeting | None = None
        self._approached = 0
        self._polisher: Polisher | None = None

    def has_met(self) -> bool:
        """Whether `outcome` has nothing left to do."""
        return self._draft.apart is None

    def start(self) -> None:
        """Try the strategies. Where no defect is deep, the first does nothing, and the two are one."""
        meeting = self._new_meeting()
        if farthest_first(meeting):
            self._finish(meeting)
            effort = tuning.second_strategy(self._effort) if self.has_met() else None
            meeting = self._new_meeting(effort)
        self._finish(meeting)

    def retry(self) -> None:
        """More attempts, if the sides have not met."""
        self._retry(tuning.all_attempts(self._attempt, self.has_met()))

    def improve(self) -> None:
        """Polish the plan. Without constraints, Gather&Compact first joins sides that have not met."""
        if not (self.in_place or self._constraints.fixed):
            self._draft = self._draft.closed()
        effort = min(
            tuning.polishing(len(self.source), self._surplus, self._moves()),
            tuning.most_polishing(self._effort, bool(self._draft.rest), self._draft is self._known),
        )
        may_do = 2 * self._effort <= tuning.PATIENT_SHARE * effort
        if self._has_room() and may_do and not self._is_patient:
            self._is_patient = True
            self._finish(self._new_meeting(int(tuning.PATIENT_SHARE * effort)))
            effort -= self._effort
        for quarter in range(tuning.MOST_QUARTERS):
            before = self._moves()
            self._polish(effort / 4)
            is_slow = self._moves() > (1 - tuning.worth_more(quarter, effort / 4)) * before
            if is_slow or self._moves() <= tuning.CLOSE_ENOUGH * self.bound:
                break

    def persist(self) -> None:
        """Improve until the plan meets the bound, which may be never."""
        while not self.has_met() or (self._draft.rest and self._has_room()):
            self._attempt_again(tuning.next_attempt(self._attempt, True)[0])
            self._retry(math.inf)
            self._polish(self._effort)
        self._polish(math.inf)

    def _has_room(self) -> bool:
        return self.has_met() and self._moves() > self.bound

    def _moves(self) -> int:
        return self._polisher.length() if self._polisher else self._draft.moves()

    def _new_meeting(self, effort: int | None = None) -> Meeting:
        """With the effort of a whole attempt, unless one is given."""
        source, target = self.source.table, self.target.table
        first, second = (
            Shape(source, self._constraints.fixed),
            Shape(target, self._constraints.fixed),
        )
        self._meeting = meeting = Meeting(first, second, self._constraints, self._rng)
        if not self.in_place:
            approach(meeting.first, meeting.second.shape)
        self._approached = meeting.moves()
        here = sorted_table(meeting.first.shape.table()) if self._approached else source
        meeting.begin(keys_in(difference(here, target) + difference(target, here)))
        allowed = (self._attempt, tuning.A_MOVE) if effort is None else (effort, 0)
        meeting.allow(self._moves() if self.has_met() else NO_LIMIT, *allowed)
        return meeting

    def _finish(self, meeting: Meeting) -> None:
        """Note the meeting's end if it is the best plan, or if there is none."""
        has_met = cheapest_first(meeting, self._is_patient)
        self._effort = meeting.effort()
        if has_met or not self.has_met():
            sides = meeting.first, meeting.second
            there, back = (Moves.from_table(table_of(side.since(0))) for side in sides)
            apart = None if has_met else (sides[0].shape.table(), sides[1].shape.table())
            draft = Draft(there, back, self._approached, meeting.helpers.moves, apart)
            self._polisher, self._draft = None, draft

    def _retry(self, effort: float) -> None:
        """If stuck, go back some way and on in another order. If that drags on, start again.

        A meeting that has used up its cycles can take a hundred times as long as the next.
        """
        back_offs = tuning.BACK_OFFS
        while (meeting := self._meeting) and (not self.has_met() or self._draft is self._known):
            if meeting.is_tired():
                is_halfway = len(meeting.defects) <= self._surplus
                attempt, charge = tuning.next_attempt(self._attempt, is_halfway)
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
        if self._has_room():
            self._meeting = None
            self._polisher = self._polisher or Polisher(
                self.source, self.target, joined(self._draft.outcome().phases), self._constraints
            )
            self._polisher.polish(self.bound, effort)

    def outcome(self) -> Outcome:
        """The best plan so far. Gather&Compact joins sides that have not met."""
        return self._draft.closed().outcome(self._polisher.moves() if self._polisher else None)
