"""Gather&Compact as a whole: its phases in order, for one shape or for two."""

from collections.abc import Callable

from slidesq.engine.planners.gather_compact.compaction import Compaction
from slidesq.engine.planners.gather_compact.gathering import Gathering
from slidesq.engine.planners.gather_compact.site import Site
from slidesq.engine.planners.gather_compact.staircases import transform
from slidesq.engine.planners.journal import Journal
from slidesq.engine.planners.phases import Phases, undone
from slidesq.engine.structure.monotone import is_xy_monotone
from slidesq.model.cells import coordinate_sums
from slidesq.model.configuration import Configuration
from slidesq.model.errors import InternalError
from slidesq.model.limits import MAX_MOVES, require_room_for_moves

Settle = Callable[[Configuration, int], tuple[Phases, Configuration]]


def compact(start: Configuration, most_moves: int = MAX_MOVES) -> tuple[Phases, Configuration]:
    """Return the phases that make a shape xy-monotone at the origin of its box, and the final shape."""
    if is_xy_monotone(start):
        return [], start
    require_room_for_moves(fewest_compaction_moves(start))
    journal = Journal(most_moves)
    site = Site(start, journal)
    gathering, compaction = Gathering(site), Compaction(site)

    def gather_and_compact() -> bool:
        if site.all_overhangs() == 0:
            return True
        journal.begin("gather")
        gathering.gather()
        journal.begin("compact")
        return compaction.compact()

    # A *light configuration* has fewer than P squares, and must fill the origin before gathering.
    # A heavy configuration may need the same steps after its first round. A square that reaches the
    # origin becomes the root square, and the old root's side becomes a branch that was never gathered.
    is_light = len(start) < start.rectangle.perimeter
    if is_light or site.shape.is_full(site.origin) or not gather_and_compact():
        if not site.shape.is_full(site.origin):
            journal.begin("reach-origin")
            gathering.reach_origin()
        is_done = gather_and_compact()
        while not is_done:
            if not compaction.make_long_move():
                raise InternalError(
                    "Gather&Compact found no valid move before the shape was xy-monotone"
                )
            is_done = compaction.compact()
    return journal.phases(), Configuration.from_table(site.shape.table())


def reconfigure(
    source: Configuration,
    target: Configuration,
    settle: Settle = compact,
    most_moves: int = MAX_MOVES,
) -> Phases:
    """Return the phases that take `source` to `target`. Both must have the same size, at least 2.

    `settle` makes each shape xy-monotone. Raise SizeLimitError if one part of the plan alone needs far
    more than `most_moves`. A caller that already has a plan of that length then wastes little time.
    """
    if source == target:
        return []
    require_room_for_shift(source, target)
    require_room_for_moves(fewest_compaction_moves(source) + fewest_compaction_moves(target))
    (down, first), (up, second) = settle(source, most_moves), settle(target, most_moves)
    return down + across(first, second, most_moves) + undone(up)


def across(first: Configuration, second: Configuration, most_moves: int = MAX_MOVES) -> Phases:
    """Return the phase that turns one xy-monotone shape into another."""
    if first.box.x > second.box.x:
        return [(name, moves.undone()) for name, moves in across(second, first, most_moves)]
    journal = Journal(most_moves)
    journal.begin("transform" if first.box[:2] == second.box[:2] else "carry")
    transform(first, second, journal)
    return journal.phases()


def require_room_for_shift(source: Configuration, target: Configuration) -> None:
    """Raise SizeLimitError if the shapes are so far apart that every plan has too many moves.

    A move changes the sum of the x coordinates, and the sum of the y coordinates, by at most 1.
    """
    sums = zip(coordinate_sums(source.table), coordinate_sums(target.table), strict=True)
    require_room_for_moves(max(abs(before - after) for before, after in sums))


def fewest_compaction_moves(shape: Configuration) -> int:
    """Return a lower bound on the moves to any xy-monotone shape in the bounding box.

    Write the final shape as an H × W matrix a of zeros and ones, with row sums r and column sums c. The
    matrix covers the box, or a square around the box. Expanding Σ (a − r/W − c/H + n/WH)² ≥ 0 gives H Σ
    r² + W Σ c² ≤ nWH + n². In an xy-monotone shape, Σ r² = Σ (2x + 1) and Σ c² = Σ (2y + 1), where the
    right-hand sums run over the squares. A move lowers each right-hand sum by at most 2.
    """
    n, box, (xs, ys) = len(shape), shape.rectangle, coordinate_sums(shape.table)
    rows, columns, side = 2 * (xs - n * box.x) + n, 2 * (ys - n * box.y) + n, max(box[2:])
    return max(
        max(0, (high * rows + wide * columns - n * wide * high - n * n) // (2 * (wide + high)))
        for wide, high in (box[2:], (side, side))
    )
