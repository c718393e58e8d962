"""The paper's xy-monotone shapes, at which compaction ends."""

from mypy_extensions import i64

from slidesq.model.cells import NORTH, key_at, key_count, y_of
from slidesq.model.configuration import Configuration


def is_xy_monotone(shape: Configuration) -> bool:
    """Return whether the columns rest on the bottom of the box, and get no taller towards the east."""
    table = shape.table
    bottom, tallest = i64(shape.box.y), i64(shape.box.y + shape.box.height)
    for index in range(key_count(table)):
        cell = key_at(table, index)
        if index > 0 and key_at(table, index - 1) + NORTH != cell:
            tallest = y_of(key_at(table, index - 1))
        is_footed = y_of(cell) == bottom or (index > 0 and key_at(table, index - 1) + NORTH == cell)
        if not is_footed or y_of(cell) > tallest:
            return False
    return True
