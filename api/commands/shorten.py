"""`slidesq shorten`."""

from contextlib import suppress
from dataclasses import replace

from slidesq.engine.portfolio.short_plan import ShortPlan
from slidesq.engine.portfolio.tuning import GRACE_SECONDS
from slidesq.formats.files import Reading
from slidesq.model.document import Document
from slidesq.model.errors import LimitError, warn
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.stopping import keeping_result, until
from slidesq.support import checking
from slidesq.support.checking import certified, require_valid
from slidesq.support.inputs import Given, limits_of, sequence_of, without_phases
from slidesq.support.serialise import serialised
from slidesq.verify.claims import end_of


def shorten(
    document: Given,
    *,
    source: Given | None = None,
    in_place: bool = False,
    time_limit: float | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Document:
    """Return a checked plan with the same start and end that is no longer than the given one.

    It makes a new plan, and then improves the shorter of the two. Parallel steps become single
    moves, and illegal moves raise ImpossibleError. With `in_place`, the given moves must be in
    place, and the result is in place too. With a `time_limit`, it returns the best plan found in
    that many seconds.

    >>> detour = [(2, 0, 1, 1), (1, 1, 0, 1), (0, 1, 1, 1)]
    >>> list(shorten(Document([(0, 0), (1, 0), (2, 0)], moves=detour)).moves)
    [(2, 0, 1, 1)]
    """
    limits = limits_of(time_limit)
    given, listed = sequence_of(
        document, source, Reading(text_as, ignore_fixed, in_turn, cubes, only_squares="`shorten`")
    )
    refusal, limit = "only a valid sequence can be shortened", limits.at_least(GRACE_SECONDS)
    require_valid(replace(given, budget=None, lower_bound=None), refusal, in_place)
    start, end, fixed = given.source, end_of(given), given.fixed
    moves = serialised(given).moves or Moves()
    bound = None
    # A bound on in-place plans says nothing about other plans.
    if given.lower_bound is not None and (in_place or not given.lower_bound.get("in_place")):
        with until(limit.is_overdue):
            require_valid(Document(start, end, lower_bound=given.lower_bound, fixed=fixed), refusal)
            bound = given.lower_bound
        if bound is None:
            warn("the lower bound is left out: its proof takes longer than the time limit")
    question = Question(start, end, fixed, in_place)
    planning = ShortPlan(question, limits, checking, "direct", known=moves)

    def result() -> Document:
        best, proved = moves, bound
        with suppress(LimitError):  # if no new plan is ready, the given moves remain
            fresh = planning.best()
            best, proved = min(moves, fresh.moves or Moves(), key=len), bound or fresh.lower_bound
        meta = dict(given.meta) if best == listed else without_phases(given.meta)
        budget = given.budget if given.budget is not None and len(best) <= given.budget else None
        meta["shortened_from"] = len(listed)
        whole = Document(start, end, best, budget, meta=meta, fixed=fixed)
        return replace(certified(whole, question), lower_bound=proved)  # the bound is checked

    with keeping_result(result):
        with suppress(LimitError):
            planning.run()
        return result()
