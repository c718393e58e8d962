"""The constraints on a plan: the boxes of an in-place plan, and the fixed squares."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.box import AnyBox, spans
from slidesq.model.cells import coordinates
from slidesq.model.question import Question


@final
class Constraints:
    """The boxes in which squares may come to rest, and the sorted table of the `fixed` squares.

    If there are no boxes, squares may rest anywhere.
    """

    def __init__(self, boxes: list[AnyBox], fixed: bytes = b"") -> None:
        self.fixed = fixed
        # For each box, where it starts and stops along x, y and z. A square counts as having z = 0.
        sides = [side for box in boxes for side in [*spans(box), range(1)][:3]]
        self.edges = vec[i64]([edge for side in sides for edge in (side.start, side.stop)])

    def holds(self, cell: i64) -> bool:
        """Return whether the cell lies in one of the boxes. Without boxes, return True."""
        edges = self.edges
        for at in range(0, len(edges), 6):
            x, y, z = coordinates(cell)
            is_over = edges[at] <= x < edges[at + 1] and edges[at + 2] <= y < edges[at + 3]
            if is_over and edges[at + 4] <= z < edges[at + 5]:
                return True
        return len(edges) == 0


def constraints_of(question: Question) -> Constraints:
    """Return the constraints on a plan that ends at the question's target, where it lies now."""
    boxes = [question.source.box, question.required_target().box] if question.in_place else []
    return Constraints(boxes, question.fixed_table)


def are_apart(one: AnyBox, other: AnyBox) -> bool:
    """Return whether at least two empty rows, columns or layers lie between the boxes.

    No plan is then in place: two squares would be outside when the first square reaches the other box.
    """
    sides = zip(spans(one), spans(other), strict=True)
    return any(max(a.start - b.stop, b.start - a.stop) >= 2 for a, b in sides)
