"""The direct planner as a whole: try the strategies, and polish the shortest plan."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from slidesq.engine.exact.bracket import Bracket
from slidesq.engine.grid.fence import Fence
from slidesq.engine.grid.shape import Shape
from slidesq.engine.planners.direct.approach import approach
from slidesq.engine.planners.direct.cheapest import cheapest_first
from slidesq.engine.planners.direct.dice import Dice
from slidesq.engine.planners.direct.farthest import farthest_first
from slidesq.engine.planners.direct.meeting import NO_LIMIT, Meeting
from slidesq.engine.planners.direct.polishing.polisher import Polisher
from slidesq.engine.planners.gather_compact.algorithm import reconfigure, require_room_for_shift
from slidesq.engine.planners.phases import Phases, joined, length
from slidesq.model.cells import difference, key_count, keys_in, sorted_table, table_of
from slidesq.model.configuration import Configuration
from slidesq.model.errors import LimitError
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves

PARTS = ("approach", "repairs", "helpers", "search", "gather-compact", "polishing")

# Efforts. Raising one gives shorter plans, later.
_ATTEMPT = 5_000  # for each square and each move of the bound; most attempts need a fifth of it
_MORE = 1.3  # times as much is given to an attempt after one that ran out
_ALL_ATTEMPTS = 20  # times the first, and `_LEAST_ATTEMPTS` on top; then Gather&Compact takes over
_LEAST_ATTEMPTS = 200_000_000
_NOT_HALFWAY = 10  # times its effort is charged for an attempt that leaves most of the defects
_SECOND_TRY = 10  # times the effort of farthest first are given to cheapest first
_LEAST_SECOND_TRY = 10_000_000
_PATIENT_TRY = 0.2  # of the effort of polishing is given to a patient attempt, if that may do
_POLISH_A_SQUARE = 80_000  # for each square that the target lacks,
_POLISH_ANY_SQUARE = 20_000  # or if that is more, for each square at all,
_MOST_SQUARES = 500  # up to so many
_POLISH_A_MOVE = 700
_MOST_POLISH = 250_000_000  # or as much as the strategies took
_WORTH_MORE = 0.02  # if a quarter of that effort saves this share of the moves, another follows,
_MOST_QUARTERS = 12  # up to so many in all
_BACK_OFFS = 30  # of meetings that are stuck
_SEARCH_SIZE = 80 << 20  # bytes times squares: the time for a state grows with its squares


@dataclass(frozen=True)
class Outcome:
    """The phases of a plan, and how many moves each of `PARTS` made, or for polishing, saved."""

    phases: Phases
    shares: dict[str, int]


class _Draft(NamedTuple):
    """The moves of both sides, some of them counted, and both shapes if they still differ."""

    there: Moves
    back: Moves
    approached: int = 0
    helped: int = 0
    apart: tuple[bytes, bytes] | None = None

    def moves(self) -> int:
        return len(self.there) + len(self.back)


class DirectPlanner:
    """With `fenced`, the plan stays in place if it can. A `known` plan competes with the strategies.

    `start`, `improve` and `persist` may be left by an exception at any moment. After that only
    `outcome` may be asked, which rests on the last state that was noted as whole.
    """

    def __init__(
        self,
        source: Configuration,
        target: Configuration,
        bound: int,
        fenced: bool = False,
        known: Moves | None = None,
    ) -> None:
        require_room_for_shift(source, target)
        self.source, self.target, self.bound, self.fenced = source, target, bound, fenced
        self._fence, self._dice = Fence([source.box, target.box] if fenced else []), Dice()
        self._draft = _Draft(Moves(), Moves(), apart=(source.table, target.table))
        if known is not None:
            self._draft = _Draft(known, Moves())
        self._surplus = int(key_count(difference(source.table, target.table)))
        self._attempt = min(_ATTEMPT * (bound + len(source)), NO_LIMIT)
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
        meeting = self._new_meeting(self._attempt)
        if farthest_first(meeting):
            self._finish(meeting)
            effort = max(_SECOND_TRY * meeting.effort(), _LEAST_SECOND_TRY)
            meeting = self._new_meeting(effort if meeting.has_succeeded() else self._attempt)
        self._finish(meeting)

    def improve(self) -> None:
        """The usual work after `start`: more attempts until the sides meet, and then polishing."""
        self._retry(_ALL_ATTEMPTS * self._attempt + _LEAST_ATTEMPTS)
        effort = self._polishing_effort()
        may_do = 2 * self._effort <= _PATIENT_TRY * effort
        if self._has_room() and may_do and not self._is_patient:
            self._is_patient = True
            self._finish(self._new_meeting(int(_PATIENT_TRY * effort)))
            effort -= self._effort
        for quarter in range(_MOST_QUARTERS):
            before = self._polish(0)
            if self._polish(effort / 4) > (1 - _WORTH_MORE) * before and quarter >= 3:
                break

    def persist(self) -> None:
        """Improve until the plan meets the bound, which may be never."""
        while not self.has_met():
            self._attempt_again()
            self._retry(math.inf)
        self._polish(math.inf)

    def _has_room(self) -> bool:
        return self.has_met() and self._draft.moves() > self.bound

    def _polishing_effort(self) -> int:
        squares = min(len(self.source), _MOST_SQUARES)
        effort = max(_POLISH_A_SQUARE * self._surplus, _POLISH_ANY_SQUARE * squares)
        return min(effort + _POLISH_A_MOVE * self._draft.moves(), max(_MOST_POLISH, self._effort))

    def _new_meeting(self, effort: int) -> Meeting:
        source, target = self.source.table, self.target.table
        self._meeting = meeting = Meeting(Shape(source), Shape(target), self._fence, self._dice)
        if not self.fenced:
            approach(meeting.first, meeting.second.shape)
        self._approached = meeting.moves()
        here = sorted_table(meeting.first.shape.table()) if self._approached else source
        meeting.begin(keys_in(difference(here, target) + difference(target, here)))
        meeting.allow(self._draft.moves() if self.has_met() else NO_LIMIT, effort)
        return meeting

    def _finish(self, meeting: Meeting) -> None:
        """Note the meeting's end if it is the best plan, or if there is none."""
        has_met = cheapest_first(meeting, self._is_patient)
        self._effort = meeting.effort()
        if has_met or not self.has_met():
            sides = meeting.first, meeting.second
            there, back = (Moves.from_table(table_of(side.since(0))) for side in sides)
            apart = None if has_met else (sides[0].shape.table(), sides[1].shape.table())
            self._draft = _Draft(there, back, self._approached, meeting.helpers.moves, apart)

    def _retry(self, effort: float) -> None:
        """If stuck, go back some way and on in another order. If that drags on, start again.

        A meeting that has used up its cycles can take a hundred times as long as the next.
        """
        back_offs = _BACK_OFFS
        while not self.has_met() and self._meeting is not None:
            if self._meeting.is_tired():
                is_far = len(self._meeting.defects) > self._surplus
                effort -= self._effort * (_NOT_HALFWAY if is_far else 1)
                if effort < self._attempt:
                    return
                self._attempt_again()
            elif (back_offs := back_offs - 1) >= 0:
                self._meeting.back_off()
                self._finish(self._meeting)
            else:
                return

    def _attempt_again(self) -> None:
        self._attempt = min(int(_MORE * self._attempt), NO_LIMIT)
        self._is_patient = not self._is_patient
        self._finish(self._new_meeting(self._attempt))

    def _polish(self, effort: float) -> int:
        """Return the moves of the plan."""
        if self._has_room():
            self._meeting = None
            self._polisher = self._polisher or Polisher(
                self.source, self.target, joined(self.outcome().phases), self._fence
            )
            return self._polisher.polish(self.bound, effort)
        return self._draft.moves()

    def outcome(self) -> Outcome:
        """The best plan so far. Gather&Compact joins sides that have not met."""
        there, back, approached, helped, apart = self._draft
        rest: Phases = []
        if apart is not None:
            rest = reconfigure(
                Configuration.from_table(apart[0]), Configuration.from_table(apart[1])
            )
        phases = [("approach", there[:approached]), ("repair", there[approached:]), *rest]
        phases.append(("undo-repair", back.undone()))
        polished = self._polisher.moves() if self._polisher else None
        saved = 0 if polished is None else length(phases) - len(polished)
        if polished is not None and saved:
            phases = [("polished", polished)]
        transfers = self._draft.moves() - approached - helped
        shares = approached, transfers, helped, 0, length(rest), -saved
        return Outcome([part for part in phases if part[1]], dict(zip(PARTS, shares, strict=True)))


def searched(source: Configuration, target: Configuration, bracket: Bracket) -> Outcome | None:
    """A plan within the bracket, if a search of fixed size finds one."""
    if not bracket.is_closed():
        from slidesq.engine.exact.astar import AStar

        with suppress(LimitError):
            AStar(source, target, Fence([])).close(
                bracket, Allowance(memory=_SEARCH_SIZE // len(source))
            )
    if bracket.plan is None:
        return None
    return Outcome(
        [("search", bracket.plan)], dict.fromkeys(PARTS, 0) | {"search": len(bracket.plan)}
    )
