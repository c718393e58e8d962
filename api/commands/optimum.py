"""`slidesq optimum`."""

from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from slidesq.commands.check import certified
from slidesq.commands.impossible import NO_PLAN, walled_off, walls_certificate
from slidesq.engine.bounds.certificates import certificate_of
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.exact.solving import Search, best_method, methods_that_apply
from slidesq.engine.planners.direct.planner import DirectPlanner
from slidesq.engine.planners.phases import joined
from slidesq.engine.planners.planning import ALWAYS_SOLVED, GRACE
from slidesq.formats.backups import guarding_inputs
from slidesq.formats.files import reading
from slidesq.formats.streams.io import FilePath, write_whole
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.display import Displayed
from slidesq.model.document import Document
from slidesq.model.errors import InputError, InternalError, LimitError
from slidesq.model.interrupts import salvaging
from slidesq.model.limits.allowance import Allowance, enforcing, until
from slidesq.model.moves import Moves
from slidesq.model.progress import listening
from slidesq.model.validation import choice, count
from slidesq.support.arguments import Given, allowance_of, ends_of, paired, placed, target_in
from slidesq.support.serialise import serialised
from slidesq.verify.claims import end_of, judge
from slidesq.verify.proof_format import MAX_LEVEL

METHODS = ("auto", "astar", "bfs", "sat")
DEFAULT_MEMORY = 3072  # MiB

_CHECKING = 2.0  # times as long as the round that it follows
_AFTER_CTRL_C = 2.0  # seconds for a proof
_LEAST_FOR_A_PROOF = 20.0  # seconds to find one for another method's answer, without a time limit


@dataclass(frozen=True)
class Optimum(Displayed):
    """The answer of `optimum`. Its `status` is "optimal", "exceeds" or "gave-up", for `reason`.

    `moves` is the length of the best plan known, if that is within `max_moves`. No plan is shorter
    than `lower_bound`, and it is `proved` if the checker has confirmed that. `document` holds the plan
    and the best bound that is proved: `matching_bound` at least. `cross_check` gives each method that
    was asked as well, and its status. With `in_place`, all this is about in-place plans only.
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
    proved: bool = False
    in_place: bool = False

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
    no_proof: bool = False,
    in_place: bool = False,
    ignore_fixed: bool = False,
    in_turn: bool = False,
) -> Optimum:
    """The fewest moves from `source` to `target`, or that they exceed `max_moves`, with a proof.

    The limits are in seconds and MiB. `cross_check` has the methods that apply each find the answer
    unaided, and raises InternalError unless they agree. `dimacs` first writes the formula for
    `max_moves` to that file. `in_place` asks about in-place plans only. If `source` holds a plan for the
    pair, the answer is no longer, and is that very plan if it is optimal.

    >>> best = optimum([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)])
    >>> best.moves, best.proved
    (4, True)
    """
    choice(method, "method", METHODS)
    allowance = allowance_of(time_limit, memory_limit)
    upper = UNBOUNDED if max_moves is None else min(count(max_moves, "max_moves") + 1, UNBOUNDED)
    with reading(ignore_fixed, in_turn):
        given = paired(source, target, align)
    ends, is_free = placed(ends_of(given, None, align), align)
    start, end, fixed = ends.source, target_in(ends), ends.fixed_table
    search = Search(start, end, is_free, Bracket(0, upper), in_place, "interrupted", fixed)
    if dimacs is not None:
        if max_moves is None or is_free:
            raise InputError("--dimacs needs --max-moves, and a target that is placed: not free")
        from slidesq.engine.exact.sat.search import formula

        lines = formula(start, end, search.constraints(end), max_moves, allowance)
        write_whole(dimacs, (line.encode() for line in lines))

    certificate: dict[str, Any] = {"value": 0, "align": "free" if is_free else "given"}
    with until(allowance.at_least(GRACE)):
        certificate, search.end = certificate_of(start, end, is_free, allowance)
    search.bracket.lower = certificate["value"]
    chosen = best_method(len(start), len(ends.fixed or ())) if method == "auto" else method
    if reason := walled_off(ends):
        walls = walls_certificate(
            max(NO_PLAN, certificate["value"], 0 if max_moves is None else upper)
        )
        facts = "exceeds", None, walls["value"], certificate["value"], chosen
        proof = certified(replace(ends, lower_bound=walls))
        return Optimum(*facts, proof, reason, proved=True, in_place=in_place)
    result: Optimum | None = None
    own: Document | None = None

    def best_so_far() -> Optimum:
        plain = result or _result(search, chosen, certificate, max_moves, own)
        return plain if no_proof else _with_proof(plain, search, Allowance(_AFTER_CTRL_C))

    with salvaging(best_so_far):
        own = _start_from_the_given_moves(search, given, allowance)
        if not search.bracket.is_closed():
            _start_from_a_plan(search, allowance)
        if fixed and chosen == "sat" and search.bracket.upper == UNBOUNDED:
            search.settle_existence(allowance.holding(small_search(len(start))))
        with nullcontext() if no_proof else _leaving_time(search, allowance):
            search.run(chosen, allowance)
        result = _result(search, chosen, certificate, max_moves, own)
        if not no_proof and not result.proved:
            late = allowance.lasting(None if time_limit is None else time_limit + GRACE)
            patience = max(_LEAST_FOR_A_PROOF, 4 * allowance.elapsed())
            with suppress(LimitError, MemoryError), _leaving_time(search, late):
                search.prove(result.lower_bound, late.lasting(late.seconds or patience))
            result = _with_proof(
                result, search, late.lasting(late.seconds and late.seconds + GRACE)
            )
        if cross_check and result.status != "gave-up":
            return replace(result, cross_check=_cross_check(result, end, is_free, upper, allowance))
        return result


def small_search(squares: int) -> int:
    """The bytes of a search that takes some seconds. The time for a state grows with its squares."""
    return max(1 << 20, (2 << 30) // squares)


def _start_from_the_given_moves(
    search: Search, given: Document, allowance: Allowance
) -> Document | None:
    """If they answer the question that is asked. Then it returns them with their steps and notes."""
    if given.moves is None:
        return None
    own = replace(given, target=search.end, budget=None, lower_bound=None)
    with suppress(LimitError), enforcing(allowance.at_least(GRACE)):
        if judge(own, align="free" if search.is_free else "given", in_place=search.in_place):
            is_within = given.budget is not None and len(given.moves) <= given.budget
            own = replace(own, target=end_of(own), budget=given.budget if is_within else None)
            if len(moves := serialised(own).moves or Moves()) < search.bracket.upper:
                search.end = target_in(own)
                search.bracket.offer(moves)
                return own
    return None


def _start_from_a_plan(search: Search, allowance: Allowance) -> None:
    """Planning obeys the limits too, but has a moment even under the tightest, for small pairs."""
    bracket = search.bracket
    if len(search.source) == 1 or 200 * bracket.lower > max(allowance.memory or 0, 1 << 20):
        return

    def offer() -> None:
        if search.fixed and not direct.has_met():
            return
        plan = Document(search.source, search.end, joined(direct.outcome().phases))
        if not search.in_place or judge(plan).in_place:
            bracket.offer(plan.moves or Moves())

    with suppress(LimitError), enforcing(allowance.at_least(GRACE)):
        direct = DirectPlanner(
            search.source, search.end, bracket.lower, search.in_place, fixed=search.fixed
        )
        direct.start()
        if len(search.source) > ALWAYS_SOLVED:
            if direct.has_met():
                offer()  # the time may run out while it improves
            direct.improve()
        offer()


def _leaving_time(search: Search, allowance: Allowance) -> AbstractContextManager[None]:
    """Stop a search while there is still time to check what it has proved."""

    def watch(*_: object) -> None:
        if (limit := allowance.seconds) is not None:
            spare = max(0, _CHECKING * search.seconds_at_stake() - GRACE)
            if spare and allowance.elapsed() + spare >= limit:
                raise LimitError(
                    f"the time limit of {limit:g} s leaves only the time for the proof"
                )

    return listening(watch)


def _result(
    search: Search, method: str, certificate: dict[str, Any], most: int | None, own: Document | None
) -> Optimum:
    """With the matching bound as its only proof. The user's `own` plan stays, unless it is beaten."""
    bracket, reason = search.bracket, search.stopped
    lower = bracket.lower
    if not bracket.is_closed():
        status = "gave-up"
    elif bracket.plan is not None:
        status, reason = "optimal", None
    elif len(search.source) == 1:
        status, reason = "exceeds", "a lone square cannot move, so there is no plan at all"
        lower = max(certificate["value"], 0 if most is None else most + 1)
    elif lower == UNBOUNDED:
        status, lower = "exceeds", max(NO_PLAN, certificate["value"])
        reason = (
            "no plan is in place" if search.in_place else "the fixed squares leave no plan at all"
        )
    else:
        kind = "in-place plan" if search.in_place else "plan"
        status, reason = "exceeds", f"every {kind} has more moves than {most}"
    moves = None if bracket.plan is None else len(bracket.plan)
    if moves is not None and lower > moves:
        raise InternalError(f"a plan of {moves} moves lies below the bound of {lower}")
    notes = {"status": status, "lower_bound": lower} | (
        {"in_place": True} if search.in_place else {}
    )
    meta = {"planner": method, "search": notes}
    fixed = Cells.from_table(search.fixed)
    document = Document(
        search.source, search.end, bracket.plan, None, certificate, meta, fixed=fixed
    )
    if own is not None and len(own.moves or ()) == moves:
        document = replace(own, lower_bound=certificate, meta={**own.meta, "search": notes})
    return Optimum(
        *(status, moves, lower, certificate["value"], method),
        certified(document, in_place=search.in_place and moves is not None),
        *(reason, bracket.states, bracket.bytes),
        proved=lower == certificate["value"],
        in_place=search.in_place,
    )


def _with_proof(result: Optimum, search: Search, allowance: Allowance) -> Optimum:
    """With the best certificate that the checker confirms within the allowance."""
    with suppress(LimitError, MemoryError):
        for certificate, seconds in search.certificates(result.lower_bound):
            value = certificate["value"]
            if result.proved or not result.matching_bound < value <= MAX_LEVEL // 2:
                break
            if allowance.seconds is None or allowance.elapsed() + seconds < allowance.seconds:
                document = replace(result.document, lower_bound=certificate)
                certified(document, allowance=allowance)
                return replace(result, document=document, proved=value == result.lower_bound)
    return result


def _cross_check(
    result: Optimum, target: Configuration, is_free: bool, upper: int, allowance: Allowance
) -> dict[str, str]:
    """Each method starts with neither the bound nor a plan, so that it can contradict both."""
    source, statuses = result.document.source, {}
    fixed, longest = result.document.fixed, result.moves or result.lower_bound
    apt = {
        result.method,
        *methods_that_apply(len(source) - len(fixed or ()), result.matching_bound, longest),
    }
    for method in sorted(apt - {"sat"} if longest >= NO_PLAN else apt):
        search = Search(source, target, is_free, Bracket(0, upper), result.in_place)
        search.fixed = result.document.fixed_table
        search.run(method, allowance)
        found, lower = search.bracket.plan, search.bracket.lower
        if found is not None:
            certified(Document(source, search.end, found, fixed=fixed), in_place=result.in_place)
        is_too_short = found is not None and len(found) < result.lower_bound
        if is_too_short or (result.moves is not None and lower > result.moves):
            raise InternalError(
                f"the methods disagree: {result.method} says {result.status} at "
                f"{result.lower_bound} moves, and {method} says between {lower} and "
                f"{search.bracket.upper}"
            )
        statuses[method] = result.status if search.bracket.is_closed() else "gave-up"
    return statuses
