"""`slidesq schedule`."""

from dataclasses import replace

from slidesq.engine.grid.constraints import constraints_of
from slidesq.engine.planners.steps.scheduling import scheduled
from slidesq.formats.files import Reading
from slidesq.model.document import Document
from slidesq.model.limits import require_memory
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.support.checking import certified, require_valid
from slidesq.support.inputs import Given, sequence_of, without_phases
from slidesq.support.serialise import serialised
from slidesq.verify.claims import end_of


def schedule(
    document: Given,
    *,
    source: Given | None = None,
    in_place: bool = False,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Document:
    """Group the moves into few parallel `steps`, and check them. Illegal moves raise ImpossibleError.

    With `in_place`, the given moves must be in place, and the steps are in place too.

    >>> shape = Document.from_picture("###.\\n####")
    >>> schedule([(2, 1, 3, 1), (1, 1, 2, 1), (0, 1, 1, 1)], source=shape).steps
    (3,)
    """
    given, _ = sequence_of(
        document, source, Reading(text_as, ignore_fixed, in_turn, cubes, only_squares="`schedule`")
    )
    require_valid(given, "only a valid sequence can be scheduled", in_place)
    start, end, moves = given.source, end_of(given), serialised(given).moves or Moves()
    require_memory(100 * (len(moves) + len(start)), "scheduling")
    question = Question(start, end, given.fixed, in_place)
    moves, steps = scheduled(start.table, end.table, moves, constraints_of(question))
    if given.moves is not None and given.steps is not None and len(given.steps) <= len(steps):
        moves, steps = given.moves, given.steps
    meta = without_phases(given.meta)
    # The bound has been checked above, and its proof may be slow to check again.
    result = replace(given, target=end, moves=moves, steps=steps, lower_bound=None, meta=meta)
    return replace(certified(result, question), lower_bound=given.lower_bound)
