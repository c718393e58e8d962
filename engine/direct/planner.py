"""The direct planner as a whole: meet, improve, and turn to other means for what is left."""

from contextlib import suppress
from dataclasses import dataclass

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.engine.direct.approach import approach
from slidesq.engine.direct.meeting import Meeting
from slidesq.engine.direct.sides import Fence, Side
from slidesq.engine.exact import astar
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.gather_compact.phases import reconfigure, require_room_for_shift
from slidesq.engine.parts import Parts, length
from slidesq.engine.waiting import Allowance
from slidesq.model.cells import difference, keys_in, table_of
from slidesq.model.configuration import Configuration
from slidesq.model.errors import LimitError
from slidesq.model.moves import Moves

PARTS = ("approach", "repairs", "helpers", "search", "gather-compact")

# Effort counts nodes, not seconds, so that the plan is the same on every machine.
_LEAST_EFFORT = 10_000
_MOST_EFFORT = 1_200_000
_MOST_RETRIES = 60
_MOST_FOR_SEARCH = 32  # squares
_ALWAYS_SOLVED = 8  # squares; for so few the search beats any retry
_SEARCH_MEMORY = 10 << 20


@dataclass(frozen=True)
class Outcome:
    """The phases of a plan, and how many of its moves each of `PARTS` made."""

    phases: Parts
    shares: dict[str, int]


def plan_directly(
    source: Configuration,
    target: Configuration,
    bound: int,
    *,
    fenced: bool = False,
    allowance: Allowance | None = None,
    search: bool = True,
) -> Outcome:
    """The shapes have more than one square. With an `allowance`, improve until its time is up.

    With `fenced`, repairs keep the plan in place; the last resorts need not. `search` lets an exact
    search of fixed size try to do better on few squares.
    """
    require_room_for_shift(source, target)
    first, second = Side(source.table), Side(target.table)
    if not fenced:
        approach(first, second.shape)
    approached = int(first.count())
    meeting = Meeting(first, second, Fence([source.box, target.box] if fenced else []))
    here = Configuration.from_table(first.shape.table()).table if approached else source.table
    defects = sorted(keys_in(difference(here, target.table) + difference(target.table, here)))
    meeting.attempt(vec[i64](defects), UNBOUNDED, Allowance())
    will_search = search and not fenced and len(source) <= _MOST_FOR_SEARCH
    if not (will_search and len(source) <= _ALWAYS_SOLVED):
        _improve(meeting, bound, allowance)

    there, back = (Moves.from_table(table_of(side.since(0))) for side in (first, second))
    rest: Parts = []
    if len(meeting.defects) > 0:
        left, right = (Configuration.from_table(side.shape.table()) for side in (first, second))
        rest = reconfigure(left, right)
    helped = int(meeting.helpers.moves)
    shares = approached, len(there) + len(back) - approached - helped, helped, 0, length(rest)
    phases = [("approach", there[:approached]), ("repair", there[approached:]), *rest]
    phases.append(("undo-repair", back.undone()))
    if will_search:
        found = _searched(source, target, Bracket(bound, length(phases)))
        if found is not None:
            phases, shares = [("search", found)], (0, 0, 0, len(found), 0)
    return Outcome([part for part in phases if part[1]], dict(zip(PARTS, shares, strict=True)))


def _improve(meeting: Meeting, bound: int, allowance: Allowance | None) -> None:
    """Spend as much effort again as the first attempt took, within limits; more while it is stuck."""
    first, squares = int(meeting.repairs.effort), int(meeting.first.shape.size)
    least = max(_LEAST_EFFORT, min(3 * squares**2, _MOST_EFFORT // 3))
    extra, retries = max(least, min(first, _MOST_EFFORT)), 0
    while len(meeting.defects) > 0 or meeting.moves() > bound:
        is_stuck = len(meeting.defects) > 0
        if (
            retries < _MOST_RETRIES
            and meeting.repairs.effort < first + (3 if is_stuck else 1) * extra
        ):
            meeting.retry(Allowance())
        elif allowance is not None and not allowance.is_overdue():
            meeting.retry(allowance)
        else:
            return
        retries += 1


def _searched(source: Configuration, target: Configuration, bracket: Bracket) -> Moves | None:
    """A plan within the bracket, if a search of fixed size finds one."""
    if not bracket.is_closed():
        with suppress(LimitError):
            astar.search(source, target, bracket, Allowance(memory=_SEARCH_MEMORY))
    return bracket.plan
