"""The constraints on a plan: the boxes of an in-place plan, and the fixed squares."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from slidesq.model.cells import x_of, y_of
from slidesq.model.configuration import Box
from slidesq.model.question import Question


@final
class Constraints:
    """The boxes in which squares may come to rest, and the sorted table of the `fixed` squares.

    If there are no boxes, squares may rest anywhere.
    """

    def __init__(self, boxes: list[Box], fixed: bytes = b"") -> None:
        self.fixed = fixed
        self.edges = vec[i64](
            [edge for x, y, width, height in boxes for edge in (x, x + width, y, y + height)]
        )

    def holds(self, cell: i64) -> bool:
        """Return whether the cell lies in one of the boxes. Without boxes, return True."""
        edges = self.edges
        for at in range(0, len(edges), 4):
            if (
                edges[at] <= x_of(cell) < edges[at + 1]
                and edges[at + 2] <= y_of(cell) < edges[at + 3]
            ):
                return True
        return len(edges) == 0


def constraints_of(question: Question) -> Constraints:
    """Return the constraints on a plan that ends at the question's target, where it lies now."""
    boxes = [question.source.box, question.required_target().box] if question.in_place else []
    return Constraints(boxes, question.fixed_table)


def are_apart(one: Box, other: Box) -> bool:
    """Return whether at least two empty rows or columns lie between the boxes.

    No plan is then in place: two squares would be outside when the first square reaches the other box.
    """
    gap_x = max(one.x - other.x - other.width, other.x - one.x - one.width)
    gap_y = max(one.y - other.y - other.height, other.y - one.y - one.height)
    return max(gap_x, gap_y) >= 2
