"""`slidesq census`."""

from dataclasses import dataclass, field, replace
from typing import Any

from slidesq.commands.optimum import optimum
from slidesq.engine.exact import census as graph
from slidesq.experiments.families import POLYOMINO_COUNTS
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError, InternalError, LimitError
from slidesq.model.validation import count

MAX_SIZE = 11


@dataclass(frozen=True)
class Census:
    """The fewest moves between every two polyominoes of `size` squares, up to translation.

    `shapes` is the number of polyominoes, and `pairs[d]` the number of ordered pairs that need d
    moves. `diameter` is the largest such d. `furthest` has a document for each unordered pair at
    that distance, with a plan and the proof that no translation has a shorter plan.
    """

    size: int
    shapes: int
    diameter: int
    pairs: tuple[int, ...]
    furthest: tuple[Document, ...] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """Return the object that `slidesq census --json` prints."""
        ends = [
            {"source": list(each.source), "target": list(each.target or ())}
            for each in self.furthest
        ]
        return vars(self) | {"pairs": list(self.pairs), "furthest": ends}


def census(size: int) -> Census:
    """Find the fewest moves between every two polyominoes of `size` squares, up to translation.

    >>> census(3).pairs
    (6, 24, 6)
    """
    size = count(size, "the size")
    if size == 0:
        raise InputError("the size must be 1 or more")
    if size > MAX_SIZE:
        raise LimitError(
            f"a census reaches size {MAX_SIZE}; each further square takes 15 times as long"
        )
    known = POLYOMINO_COUNTS[size - 1]
    found = graph.Census(size, known)
    found.measure()
    if len(found.shapes) != known or sum(found.pairs) != known**2:
        raise InternalError(
            f"the census does not count {known:,} shapes, and each pair of them once"
        )
    diameter = len(found.pairs) - 1
    ends = sorted(sorted(found.shapes[shape] for shape in pair) for pair in found.furthest)
    furthest = (_proved(*map(Configuration.from_table, pair), distance=diameter) for pair in ends)
    return Census(size, known, diameter, tuple(found.pairs), tuple(furthest))


def _proved(*ends: Configuration, distance: int) -> Document:
    best = optimum(*ends, align="free")
    if best.status == "gave-up" or not best.proved:
        raise LimitError(f"the distance of a furthest pair is not proved: {best.reason}")
    if best.moves != distance:
        raise InternalError(
            f"the census puts a pair at {distance} moves, and `optimum` at {best.moves}"
        )
    return replace(best.document, meta={"census": {"size": len(ends[0])}})
