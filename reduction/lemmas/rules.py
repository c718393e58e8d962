"""The support rule for moves, in searches where some cells may count as either full or empty."""

from collections.abc import Callable, Container, Iterator

from slidesq.model.lattice import Cell

KING = tuple((dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy)


def beside(cell: Cell) -> Iterator[Cell]:
    x, y = cell
    yield from ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1))


def around(cell: Cell) -> Iterator[Cell]:
    return ((cell[0] + dx, cell[1] + dy) for dx, dy in KING)


def is_supported(a: Cell, b: Cell, is_full: Callable[[Cell], bool | None]) -> bool:
    """Return whether the move from `a` to `b` has the support that it needs.

    A cell for which `is_full` returns None counts as full or empty, whichever allows the move.
    """
    dx, dy = b[0] - a[0], b[1] - a[1]
    if dx and dy:
        one, other = is_full((a[0], b[1])), is_full((b[0], a[1]))
        return one is None or other is None or one != other
    return any(
        is_full((a[0] + x, a[1] + y)) is not False and is_full((b[0] + x, b[1] + y)) is not False
        for x, y in ((dy, dx), (-dy, -dx))
    )


def flood(starts: set[Cell], squares: Container[Cell]) -> set[Cell]:
    """Return `starts` and all `squares` that are connected to them."""
    reached, frontier = set(starts), list(starts)
    while frontier:
        for cell in beside(frontier.pop()):
            if cell not in reached and cell in squares:
                reached.add(cell)
                frontier.append(cell)
    return reached
