"""The formulas for the effort that each stage of the direct planner gets. `tuning` has the numbers."""

from slidesq.engine.planners.direct import tuning
from slidesq.engine.planners.direct.meeting import NO_LIMIT


def first_attempt(squares: int, bound: int, has_plan: bool) -> int:
    effort = tuning.ATTEMPT_EFFORT_PER_SQUARE_OR_MOVE * (squares + bound)
    return min(effort, tuning.MOST_EFFORT_TO_BEAT_A_PLAN if has_plan else NO_LIMIT)


def second_strategy(effort_of_the_first: int) -> int:
    """Return the effort for cheapest first when there is already a plan to beat."""
    effort = tuning.SECOND_STRATEGY_FACTOR * effort_of_the_first
    return min(max(effort, tuning.LEAST_SECOND_STRATEGY_EFFORT), tuning.MOST_EFFORT_TO_BEAT_A_PLAN)


def next_attempt(last: int, is_halfway: bool) -> tuple[int, int]:
    """Return the effort for a retry, and how much of the total for all retries it uses up.

    The previous attempt ran out of the effort `last`. If it was past halfway, it was probably unlucky.
    Otherwise it needed much more effort, or no attempt will succeed.
    """
    if is_halfway:
        effort = min(last * tuning.RETRY_PERCENT_AFTER_LATE_FAILURE // 100, NO_LIMIT)
        return effort, effort
    effort = min(last * tuning.RETRY_PERCENT_AFTER_EARLY_FAILURE // 100, NO_LIMIT)
    return effort, tuning.EARLY_FAILURE_PENALTY * effort


def all_retries(first: int, has_plan: bool) -> int:
    """Return the total for all retries, given the effort of the first attempt."""
    if has_plan:
        return tuning.TOTAL_RETRY_EFFORT - tuning.RETRY_DEDUCTION_WITH_PLAN * first
    return tuning.TOTAL_RETRY_EFFORT + tuning.RETRY_BONUS_WITHOUT_PLAN * first


def polishing(squares: int, surplus: int, moves: int) -> int:
    """Return the effort for polishing. `surplus` squares of the source are not in the target."""
    for_surplus = surplus * max(
        tuning.POLISH_EFFORT_PER_SURPLUS_SQUARE, tuning.POLISH_EFFORT_PER_SURPLUS_SQUARED * surplus
    )
    counted = min(squares, tuning.MOST_SQUARES_FOR_LEAST_POLISH)
    least = tuning.LEAST_POLISH_EFFORT_PER_SQUARE * counted
    return max(for_surplus, least) + tuning.POLISH_EFFORT_PER_MOVE * moves


def most_polishing(attempt: int, has_used_fallback: bool, is_given: bool) -> int:
    """Return the upper limit on the effort for polishing. `attempt` is the last attempt's effort."""
    if has_used_fallback:
        return tuning.MOST_POLISH_EFFORT_AFTER_FALLBACK
    if is_given:
        return tuning.MOST_POLISH_EFFORT_FOR_GIVEN_PLAN
    return max(tuning.MOST_POLISH_EFFORT, attempt)


def least_gain(rounds_done: int, round_effort: float) -> float:
    """Return the fraction of the moves that a round of polishing must save for another to follow."""
    if rounds_done >= tuning.PLANNED_POLISH_ROUNDS:
        return tuning.GAIN_FOR_EXTRA_ROUND
    return tuning.GAIN_AFTER_LONG_ROUND if round_effort >= tuning.LONG_ROUND_EFFORT else 0
