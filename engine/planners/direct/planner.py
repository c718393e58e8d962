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
_ATTEMPT = 10_000  # for each square and each move of the bound; then Gather&Compact takes over
_SECOND_TRY = 10  # times the effort of farthest first are given to cheapest first
_LEAST_SECOND_TRY = 10_000_000
_POLISH_A_SQUARE = 80_000  # for each square that the target lacks
_POLISH_A_MOVE = 700
_MOST_POLISH = 250_000_000  # or as much as the strategies took
_RETRIES = 30  # of a meeting that is stuck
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
        self._usual_effort = min(_ATTEMPT * (bound + len(source)), NO_LIMIT)
        self._effort = 0
        self._meeting: Meeting | None = None
        self._approached = 0
        self._polisher: Polisher | None = None

    def has_met(self) -> bool:
        """Whether `outcome` has nothing left to do."""
        return self._draft.apart is None

    def start(self) -> None:
        """Try the strategies. Where no defect is deep, the first does nothing, and the two are one."""
        meeting = self._new_meeting(self._usual_effort)
        if farthest_first(meeting):
            self._finish(meeting)
            effort = max(_SECOND_TRY * meeting.effort(), _LEAST_SECOND_TRY)
            meeting = self._new_meeting(effort if meeting.has_succeeded() else self._usual_effort)
        self._finish(meeting)

    def improve(self) -> None:
        """The usual work after `start`: some more tries while stuck, and then polishing."""
        self._retry()
        surplus = int(key_count(difference(self.source.table, self.target.table)))
        effort = _POLISH_A_SQUARE * surplus + _POLISH_A_MOVE * self._draft.moves()
        self._polish(min(effort, max(_MOST_POLISH, self._effort)))

    def persist(self) -> None:
        """Improve until the plan meets the bound, which may be never."""
        while not self.has_met():
            self._meeting = self._meeting or self._new_meeting(0)
            self._meeting.allow(NO_LIMIT, self._usual_effort)
            self._retry()
        self._polish(math.inf)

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
        has_met = cheapest_first(meeting)
        self._effort = max(self._effort, meeting.effort())
        if has_met or not self.has_met():
            sides = meeting.first, meeting.second
            there, back = (Moves.from_table(table_of(side.since(0))) for side in sides)
            apart = None if has_met else (sides[0].shape.table(), sides[1].shape.table())
            self._draft = _Draft(there, back, self._approached, meeting.helpers.moves, apart)

    def _retry(self) -> None:
        """While stuck, go back some way and on again, in another order."""
        for _ in range(_RETRIES):
            if self.has_met() or self._meeting is None or self._meeting.is_tired():
                return
            self._meeting.back_off()
            self._finish(self._meeting)

    def _polish(self, effort: float) -> None:
        if self.has_met() and self._draft.moves() > self.bound:
            self._meeting = None
            self._polisher = self._polisher or Polisher(
                self.source, self.target, joined(self.outcome().phases), self._fence
            )
            self._polisher.polish(self.bound, effort)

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
