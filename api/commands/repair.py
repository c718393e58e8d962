"""`slidesq repair`."""

from dataclasses import replace
from operator import itemgetter
from typing import Any

from slidesq.engine.planners.repair import Repair
from slidesq.engine.planners.steps.serialising import Serialiser
from slidesq.formats.files import Reading
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import warn
from slidesq.model.moves import Moves
from slidesq.support.checking import certified, require_valid
from slidesq.support.inputs import Given, sequence_of, without_phases
from slidesq.support.targets import with_target
from slidesq.verify.claims import end_of, judge


def repair(
    document: Given,
    *,
    source: Given | None = None,
    target: Given | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Document:
    """Return a checked sequence of moves that follows the given one as closely as legal moves can.

    `meta["repair"]` lists the changes. ImpossibleError is raised if the moves cannot be repaired,
    or if the repaired moves miss the target or the budget. Parallel steps are kept if all are
    legal, and otherwise all become single moves.

    >>> halves = [(2, 0, 2, 1), (2, 1, 1, 1)]
    >>> repaired = repair(Document([(0, 0), (1, 0), (2, 0)], moves=halves))
    >>> list(repaired.moves), repaired.meta["repair"]["changes"]
    ([(2, 0, 1, 1)], [{'move': 1, 'change': 'dropped-middle', 'cell': [2, 1]}])
    """
    reading = Reading(text_as, ignore_fixed, in_turn, cubes, only_squares="`repair`")
    given, moves = sequence_of(document, source, reading)
    ends = given if target is None else with_target(given, target, reading=reading)
    given = replace(given, lower_bound=ends.lower_bound)
    result = bare = Document(given.source, moves=moves, fixed=ends.fixed, steps=given.steps)
    changes: list[dict[str, Any]] = []
    if given.steps is None or not judge(bare):
        result, changes = _repaired(bare, moves)
    end = result.target or end_of(result)
    whole = replace(given, target=end, moves=result.moves, fixed=ends.fixed, steps=result.steps)
    for claimed in dict.fromkeys([given.target or end, ends.target or end]):
        require_valid(
            replace(whole, target=claimed), "the moves are repaired, but a claim is false"
        )
    meta = given.meta if result.moves == moves else without_phases(given.meta)
    return replace(whole, meta={**meta, "repair": {"before": len(moves), "changes": changes}})


def _repaired(given: Document, moves: Moves) -> tuple[Document, list[dict[str, Any]]]:
    numbers, changes = None, []
    if given.steps is not None:
        serialiser = Serialiser(given.source.table, moves.table, given.steps)
        firsts = map(min, serialiser.trains)
        changes = [
            {"move": at + 1, "change": "dropped-train", "cell": [*moves[at][:2]]} for at in firsts
        ]
        moves, numbers = serialiser.moves(), [move + 1 for move in serialiser.order.copy()]
        warn(
            "a step is illegal, so all are made single moves; `slidesq schedule` makes steps again"
        )
    repairing = Repair(given.source.table, moves.table, given.fixed_table, numbers)
    repairing.run()
    end, repaired = (
        Configuration.from_table(repairing.shape.table()),
        repairing.journal.phases()[0][1],
    )
    changes = sorted([*changes, *repairing.changes], key=itemgetter("move"))
    return certified(Document(given.source, end, repaired, fixed=given.fixed)), changes
