"""`slidesq shorten`."""

from contextlib import suppress
from dataclasses import replace

from slidesq.commands.arguments import Given, allowance_of, sequence_of, without_phases
from slidesq.commands.check import certified, require_valid
from slidesq.commands.plan import best_of
from slidesq.engine.planners.direct.shortening import Shortening
from slidesq.engine.planners.planning import GRACE, Planning, Request
from slidesq.model.document import Document
from slidesq.model.errors import LimitError, warn
from slidesq.model.interrupts import salvaging
from slidesq.model.limits.allowance import enforcing, until
from slidesq.model.moves import Moves
from slidesq.verify.claims import end_of

_WIDTHS = (1024, 128, 16, 5, 3, 2)
_FOR_THE_WHOLE = 0.75  # of a time limit; the rest is for the windows


def shorten(
    document: Given,
    *,
    source: Given | None = None,
    in_place: bool = False,
    time_limit: float | None = None,
) -> Document:
    """A checked sequence with the same ends that is no longer. Illegal moves raise ImpossibleError.

    It plans the whole afresh, keeps the shorter of the two, and then plans windows of it afresh.
    With `in_place`, the given moves must be in place, and so is the result. With a `time_limit`,
    it is the best that is found in so many seconds.

    >>> detour = [(2, 0, 1, 1), (1, 1, 0, 1), (0, 1, 1, 1)]
    >>> list(shorten(Document([(0, 0), (1, 0), (2, 0)], moves=detour)).moves)
    [(2, 0, 1, 1)]
    """
    allowance = allowance_of(time_limit)
    given, moves = sequence_of(document, source)
    refusal, limit = "only a valid sequence can be shortened", allowance.at_least(GRACE)
    require_valid(replace(given, budget=None, lower_bound=None), refusal, in_place)
    start, end = given.source, end_of(given.source, moves)
    bound, is_offered = None, False
    # A bound on in-place plans says nothing of the others.
    if given.lower_bound is not None and (in_place or not given.lower_bound.get("in_place")):
        with until(limit):
            require_valid(Document(start, end, lower_bound=given.lower_bound), refusal)
            bound = given.lower_bound
        if bound is None:
            warn("the lower bound is left out: its proof takes longer than the time limit")
    shortening = Shortening(start, moves, [start.box, end.box] if in_place else [])
    share = allowance.lasting(None if time_limit is None else _FOR_THE_WHOLE * time_limit)
    planning = Planning(Request(start, end, False, in_place, "rectangle", share), "direct")

    def offer_fresh_plan() -> None:
        nonlocal bound, is_offered
        if not is_offered:
            with suppress(LimitError):  # the moves at hand remain
                fresh = best_of(planning)
                shortening.offer(fresh.moves or Moves())
                bound = bound or fresh.lower_bound
            is_offered = True

    def result() -> Document:
        offer_fresh_plan()
        best = shortening.best()
        meta = dict(given.meta) if best == moves else without_phases(given.meta)
        budget = given.budget if given.budget is not None and len(best) <= given.budget else None
        whole = Document(start, end, best, budget, meta=meta | {"shortened_from": len(moves)})
        return replace(certified(whole, in_place=in_place), lower_bound=bound)  # checked before

    with salvaging(result):
        with suppress(LimitError), enforcing(limit):
            planning.run()
        offer_fresh_plan()
        with until(limit):
            for width in _WIDTHS:
                for offset in (width, width // 2):
                    if len(shortening.best()) > (bound["value"] if bound else 0):
                        shortening.replan_windows(width, offset)
        return result()
