"""Reading a satisfying assignment from any legal plan within the budget."""

from collections.abc import Mapping

from slidesq.model.moves import Moves
from slidesq.reduction.gadgets import GADGETS


def assignment_of(moves: Moves, periods: Mapping[int, range], axis: int) -> list[int]:
    """Return the true literals. A variable is true if its traveller touches one of its upper prongs.

    `periods` maps each variable to the first columns of its periods. `axis` is the row of the
    variables.
    """
    visited, cells = {(x, y - axis) for _, _, x, y in moves}, GADGETS.closing_cells()

    def is_true(columns: range) -> bool:
        return any((column + x, y) in visited for column in columns for x, y in cells)

    return [v if is_true(columns) else -v for v, columns in sorted(periods.items())]
