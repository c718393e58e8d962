"""`slidesq shorten`."""

from contextlib import suppress
from dataclasses import replace

from slidesq.commands.arguments import Given, allowance_of, sequence_of, without_phases
from slidesq.commands.check import certified, require_valid
from slidesq.commands.plan import plan
from slidesq.engine.direct.shortening import replan_windows
from slidesq.engine.waiting import Allowance
from slidesq.model.document import Document
from slidesq.model.errors import LimitError
from slidesq.verify.claims import end_of

_WIDTHS = (1024, 128, 16, 5, 3, 2)


def shorten(
    document: Given,
    *,
    source: Given | None = None,
    in_place: bool = False,
    time_limit: float | None = None,
) -> Document:
    """A checked sequence with the same ends that is no longer. Illegal moves raise ImpossibleError.

    It plans the whole afresh, keeps the shorter of the two, and then plans windows of it afresh.
    With `in_place`, the given moves must be in place, and so is the result. The direct planner goes
    on improving for `time_limit` seconds.

    >>> detour = [(2, 0, 1, 1), (1, 1, 0, 1), (0, 1, 1, 1)]
    >>> list(shorten(Document([(0, 0), (1, 0), (2, 0)], moves=detour)).moves)
    [(2, 0, 1, 1)]
    """
    allowance_of(time_limit)
    given, moves = sequence_of(document, source)
    require_valid(replace(given, budget=None), "only a valid sequence can be shortened", in_place)
    start, end = given.source, end_of(given.source, moves)
    best, bound = moves, given.lower_bound
    with suppress(LimitError):  # the moves at hand remain
        fresh = plan(start, end, planner="direct", in_place=in_place, time_limit=time_limit)
        best, bound = min(moves, fresh.moves or moves[:0], key=len), bound or fresh.lower_bound
    boxes = [start.box, end.box] if in_place else []
    for width in _WIDTHS:
        for offset in (width, width // 2):
            if len(best) > (bound["value"] if bound else 0):
                best = replan_windows(start, best, width, offset, boxes, Allowance())
    meta = dict(given.meta) if best == moves else without_phases(given.meta)
    budget = given.budget if given.budget is not None and len(best) <= given.budget else None
    result = Document(start, end, best, budget, bound, meta | {"shortened_from": len(moves)})
    return certified(result, in_place=in_place)
