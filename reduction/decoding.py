"""From any legal sequence within the budget to a model of the formula."""

from slidesq.model.configuration import Cell
from slidesq.model.moves import Moves
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import Leg


def assignment_of(instance: Instance, moves: Moves, shift: Cell) -> list[int]:
    """A variable is true if its traveller touches an upper prong. The moves lie `shift` away."""
    visited = {(x - shift[0], y - shift[1]) for _, _, x, y in moves}
    cells = instance.gadgets.closing_cells()

    def is_true(variable: int, k: int) -> bool:
        legs = (Leg(variable, period) for period in range(k))
        return any(instance.place(cell, leg, 1) in visited for leg in legs for cell in cells)

    return [v if is_true(v, k) else -v for v, k in sorted(instance.layout.occurrences.items())]
