"""How much effort each step of the planner gets. Raising a number gives shorter plans, later."""

from slidesq.engine.planners.direct.meeting import NO_LIMIT

A_MOVE = 2_000  # more for each move that an attempt makes, since a plan may lie far above the bound
BACK_OFFS = 30  # of meetings that are stuck
PATIENT_SHARE = 0.2  # of the effort for polishing goes to a patient attempt, if that may do
MOST_QUARTERS = 12  # of that effort
CLOSE_ENOUGH = 1.005  # times the bound: no further quarter follows
_TO_BEAT_A_PLAN = 100_000_000  # at most, for an attempt that is not needed


def first_attempt(squares: int, bound: int, has_plan: bool) -> int:
    """Most need a fifth of it. With more, one that drags on is dropped later."""
    return min(5_000 * (squares + bound), _TO_BEAT_A_PLAN if has_plan else NO_LIMIT)


def second_strategy(effort_of_the_first: int) -> int:
    """When there is a plan to beat. Cheapest first is the slower one where it is the worse."""
    return min(max(10 * effort_of_the_first, 10_000_000), _TO_BEAT_A_PLAN)


def next_attempt(last: int, is_halfway: bool) -> tuple[int, int]:
    """After one that ran out: its effort, and what is charged for it.

    Past halfway the last has had bad luck. Before that it needed more, or nothing will do.
    """
    effort = min(last * 13 // 10 if is_halfway else 3 * last, NO_LIMIT)
    return effort, effort if is_halfway else 5 * effort


def all_attempts(first: int, has_plan: bool) -> int:
    """What may be charged. Without a plan Gather&Compact then takes over, at up to 30 times the moves."""
    return 400_000_000 - 3 * first if has_plan else 400_000_000 + 20 * first


def polishing(squares: int, surplus: int, moves: int) -> int:
    """In step with the squares that must move, but a fair start for few in a large shape."""
    a_square = max(80_000, 50 * surplus)  # in a large plan, more goes into finding the trips
    return max(a_square * surplus, 20_000 * min(squares, 500)) + 700 * moves


def most_polishing(attempt: int, has_rest: bool, is_known: bool) -> int:
    """Some seconds, or as long as the attempt took. Less for plans of others, where gains are slow."""
    return 20_000_000 if has_rest else 180_000_000 if is_known else max(300_000_000, attempt)


def worth_more(quarter: int, effort: float) -> float:
    """The share of the moves that a quarter of the polishing has to save, for another to follow."""
    return 0.02 if quarter >= 3 else 0.006 if effort >= 50_000_000 else 0
