"""`slidesq repair`."""

from dataclasses import replace

from slidesq.commands.arguments import Given, sequence_of, target_of, without_phases
from slidesq.commands.check import certified, require_valid
from slidesq.engine.planners.repair import Repair
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document


def repair(
    document: Given, *, source: Given | None = None, target: Given | None = None
) -> Document:
    """A checked sequence that follows the given one as far as legal moves can.

    `meta["repair"]` lists the changes. If it cannot be mended, or then misses its target or its
    budget, ImpossibleError gives the reason.

    >>> halves = [(2, 0, 2, 1), (2, 1, 1, 1)]
    >>> mended = repair(Document([(0, 0), (1, 0), (2, 0)], moves=halves))
    >>> list(mended.moves), mended.meta["repair"]["changes"]
    ([(2, 0, 1, 1)], [{'move': 1, 'change': 'dropped-middle', 'cell': [2, 1]}])
    """
    given, moves = sequence_of(document, source)
    repairing = Repair(given.source.table, moves.table)
    repairing.run()
    mended, end = (
        repairing.journal.phases()[0][1],
        Configuration.from_table(repairing.shape.table()),
    )
    certified(Document(given.source, end, mended))
    for claimed in [given.target or end] + ([] if target is None else [target_of(target, given)]):
        require_valid(
            replace(given, target=claimed, moves=mended),
            "the moves are mended, but a claim is false",
        )
    meta = given.meta if mended == moves else without_phases(given.meta)
    record = {"before": len(moves), "changes": repairing.changes}
    return replace(given, target=end, moves=mended, meta={**meta, "repair": record})
