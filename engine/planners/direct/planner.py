"""The direct planner as a whole: meet, improve, and turn to other means for what is left."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.grid.fence import Fence
from slidesq.engine.planners.direct.approach import approach
from slidesq.engine.planners.direct.meeting import Meeting
from slidesq.engine.planners.direct.sides import Side
from slidesq.engine.planners.gather_compact.algorithm import reconfigure, require_room_for_shift
from slidesq.engine.planners.phases import Phases, length
from slidesq.model.cells import difference, keys_in, table_of
from slidesq.model.configuration import Configuration
from slidesq.model.errors import LimitError
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves
from slidesq.model.progress import report

PARTS = ("approach", "repairs", "helpers", "search", "gather-compact")

# Effort counts nodes, not seconds, so that the plan is the same on every machine.
_LEAST_EFFORT = 10_000
_MOST_EFFORT = 1_200_000
_MOST_RETRIES = 60
_SEARCH_SIZE = 80 << 20  # bytes times squares: the time for a state grows with its squares


@dataclass(frozen=True)
class Outcome:
    """The phases of a plan, and how many of its moves each of `PARTS` made."""

    phases: Phases
    shares: dict[str, int]


class _State(NamedTuple):
    """The moves of both sides, how many of them are helpers', and both shapes if they still differ."""

    there: Moves
    back: Moves
    helped: int
    apart: tuple[bytes, bytes] | None


class DirectPlanner:
    """The shapes have more than one square. With `fenced`, the plan stays in place if it can.

    `start`, `improve` and `persist` may be left by an exception at any moment. After that only
    `outcome` may be asked, which rests on the last state that was noted as whole.
    """

    def __init__(
        self, source: Configuration, target: Configuration, bound: int, fenced: bool = False
    ) -> None:
        require_room_for_shift(source, target)
        self.source, self.target, self.bound, self.fenced = source, target, bound, fenced
        self._sides = Side(source.table), Side(target.table)
        self._meeting = Meeting(*self._sides, Fence([source.box, target.box] if fenced else []))
        self._approached = self._first_effort = 0
        self._noted = _State(Moves(), Moves(), 0, (source.table, target.table))

    def has_met(self) -> bool:
        """Whether `outcome` has nothing left to do."""
        return self._noted.apart is None

    def start(self) -> None:
        """The first attempt."""
        (first, second), source, target = self._sides, self.source.table, self.target.table
        if not self.fenced:
            approach(first, second.shape)
        approached = int(first.count())
        here = Configuration.from_table(first.shape.table()).table if approached else source
        defects = sorted(keys_in(difference(here, target) + difference(target, here)))
        self._meeting.attempt(vec[i64](defects), UNBOUNDED)
        self._approached, self._first_effort = approached, int(self._meeting.transfers.effort)
        self._note()

    def improve(self) -> None:
        """Spend as much effort again as the first attempt took, within limits; more while stuck."""
        first = self._first_effort
        least = max(_LEAST_EFFORT, min(3 * len(self.source) ** 2, _MOST_EFFORT // 3))
        extra = max(least, min(first, _MOST_EFFORT))
        for _ in range(_MOST_RETRIES):
            most = first + (1 if self.has_met() else 3) * extra
            if self._meeting.transfers.effort >= most or not self._retry():
                return

    def persist(self) -> None:
        """Improve until the plan meets the bound, which may be never."""
        while self._retry():
            report("improving; moves", int(self._meeting.moves()))

    def _retry(self) -> bool:
        """Try once more, unless the plan cannot be better."""
        if self.has_met() and self._meeting.moves() <= self.bound:
            return False
        if self._meeting.retry():
            self._note()
        return True

    def _note(self) -> None:
        first, second = self._sides
        there, back = (Moves.from_table(table_of(side.since(0))) for side in self._sides)
        is_stuck = len(self._meeting.defects) > 0
        apart = (first.shape.table(), second.shape.table()) if is_stuck else None
        self._noted = _State(there, back, int(self._meeting.helpers.moves), apart)

    def outcome(self) -> Outcome:
        """The best plan so far. Gather&Compact joins sides that have not met."""
        there, back, helped, apart = self._noted
        rest: Phases = []
        if apart is not None:
            rest = reconfigure(
                Configuration.from_table(apart[0]), Configuration.from_table(apart[1])
            )
        approached = min(self._approached, len(there))
        shares = approached, len(there) + len(back) - approached - helped, helped, 0, length(rest)
        phases = [("approach", there[:approached]), ("repair", there[approached:]), *rest]
        phases.append(("undo-repair", back.undone()))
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
