"""`slidesq optimum`."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from slidesq.commands.arguments import Given, allowance_of, pair_of
from slidesq.commands.check import certified
from slidesq.engine.bounds.certificates import certificate_of
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.exact.solving import Search, best_method, methods_that_apply
from slidesq.engine.planners.direct.planner import DirectPlanner
from slidesq.engine.planners.phases import joined
from slidesq.engine.planners.planning import GRACE
from slidesq.formats.backups import guarding_inputs
from slidesq.formats.streams import FilePath, write_whole
from slidesq.model.configuration import Configuration
from slidesq.model.display import Displayed
from slidesq.model.document import Document
from slidesq.model.errors import InputError, InternalError, LimitError
from slidesq.model.interrupts import salvaging
from slidesq.model.limits.allowance import Allowance, enforcing, until
from slidesq.model.rows import choice, count

METHODS = ("auto", "astar", "bfs", "sat")
DEFAULT_MEMORY = 3072  # MiB


@dataclass(frozen=True)
class Optimum(Displayed):
    """The answer of `optimum`. Its `status` is "optimal", "exceeds" or "gave-up", for `reason`.

    `moves` is the length of the best plan known, if that is within `max_moves`. No plan is shorter
    than `lower_bound`, by the search; `document` holds the plan and the certificate of the smaller
    `matching_bound`, which is the part that `check` can confirm. `cross_check` gives each method
    that was asked as well, and its status.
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

    def to_json(self) -> dict[str, Any]:
        """The object that `slidesq optimum --json` prints."""
        return {name: value for name, value in vars(self).items() if name != "document"}


@guarding_inputs()
def optimum(
    source: Given,
    target: Given | None = None,
    *,
    method: str = "auto",
    align: str = "given",
    max_moves: int | None = None,
    time_limit: float | None = None,
    memory_limit: int = DEFAULT_MEMORY,
    cross_check: bool = False,
    dimacs: FilePath | None = None,
) -> Optimum:
    """The fewest moves from `source` to `target`, or that they exceed `max_moves`.

    The limits are in seconds and MiB. `cross_check` has the methods that apply each find the answer
    unaided, and raises InternalError unless they agree. `dimacs` first writes the formula for
    `max_moves` to that file.

    >>> optimum([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)]).moves
    4
    """
    choice(method, "method", METHODS)
    allowance = allowance_of(time_limit, memory_limit)
    upper = UNBOUNDED if max_moves is None else min(count(max_moves, "max_moves") + 1, UNBOUNDED)
    start, end = pair_of(source, target, align)
    is_free = align == "free"
    if dimacs is not None:
        if max_moves is None or is_free:
            raise InputError("--dimacs needs --max-moves, and a target that is placed: not free")
        from slidesq.engine.exact.sat.search import formula

        write_whole(dimacs, (line.encode() for line in formula(start, end, max_moves, allowance)))

    certificate: dict[str, Any] = {"value": 0, "align": "free" if is_free else "given"}
    with until(allowance.at_least(GRACE)):
        certificate, end = certificate_of(start, end, is_free, allowance)
    search = Search(start, end, is_free, Bracket(certificate["value"], upper), "interrupted")
    chosen = best_method(len(start)) if method == "auto" else method
    with salvaging(lambda: _result(search, chosen, certificate, max_moves)):
        if not search.bracket.is_closed():
            _start_from_a_plan(search, allowance)
        search.run(chosen, allowance)
        result = _result(search, chosen, certificate, max_moves)
        if cross_check and result.status != "gave-up":
            return replace(result, cross_check=_cross_check(result, end, is_free, upper, allowance))
        return result


def _start_from_a_plan(search: Search, allowance: Allowance) -> None:
    """Planning obeys the limits too, but has a moment even under the tightest, for small pairs."""
    bracket = search.bracket
    if len(search.source) == 1 or 200 * bracket.lower > max(allowance.memory or 0, 1 << 20):
        return
    with suppress(LimitError), enforcing(allowance.at_least(GRACE)):
        direct = DirectPlanner(search.source, search.end, bracket.lower)
        direct.start()
        try:
            direct.improve()
        finally:
            if direct.has_met():
                bracket.offer(joined(direct.outcome().phases))
        bracket.offer(joined(direct.outcome().phases))


def _result(search: Search, method: str, certificate: dict[str, Any], most: int | None) -> Optimum:
    bracket, reason = search.bracket, search.stopped
    lower = bracket.lower
    if not bracket.is_closed():
        status = "gave-up"
    elif bracket.plan is not None:
        status, reason = "optimal", None
    else:
        status, reason = "exceeds", f"every plan has more moves than {most}"
        if len(search.source) == 1:
            reason = "a lone square cannot move, so there is no plan at all"
            lower = max(certificate["value"], 0 if most is None else most + 1)
    moves = None if bracket.plan is None else len(bracket.plan)
    if moves is not None and lower > moves:
        raise InternalError(f"a plan of {moves} moves lies below the bound of {lower}")
    meta = {"planner": method, "search": {"status": status, "lower_bound": lower}}
    document = Document(search.source, search.end, bracket.plan, None, certificate, meta)
    counts = bracket.states, bracket.bytes
    return Optimum(
        status, moves, lower, certificate["value"], method, certified(document), reason, *counts
    )


def _cross_check(
    result: Optimum, target: Configuration, is_free: bool, upper: int, allowance: Allowance
) -> dict[str, str]:
    """Each method starts with neither the bound nor a plan, so that it can contradict both."""
    source, statuses = result.document.source, {}
    apt = methods_that_apply(len(source), result.matching_bound, result.moves or result.lower_bound)
    for method in sorted({result.method, *apt}):
        search = Search(source, target, is_free, Bracket(0, upper))
        search.run(method, allowance)
        found, lower = search.bracket.plan, search.bracket.lower
        if found is not None:
            certified(Document(source, search.end, found))
        is_too_short = found is not None and len(found) < result.lower_bound
        if is_too_short or (result.moves is not None and lower > result.moves):
            raise InternalError(
                f"the methods disagree: {result.method} says {result.status} at "
                f"{result.lower_bound} moves, and {method} says between {lower} and "
                f"{search.bracket.upper}"
            )
        statuses[method] = result.status if search.bracket.is_closed() else "gave-up"
    return statuses
