"""Bounding boxes: a `Box` around squares, and a `Cuboid` around cubes."""

from typing import NamedTuple

from slidesq.model.lattice import Cell


class Box(NamedTuple):
    """A bounding box of squares: its lower left cell, the *origin*, and its size in cells."""

    x: int
    y: int
    width: int
    height: int

    @property
    def origin(self) -> Cell:
        return self[:2]

    @property
    def size(self) -> tuple[int, ...]:
        return self[2:]

    @property
    def perimeter(self) -> int:
        """The perimeter of the box, which the paper calls P."""
        return 2 * (self.width + self.height)

    def overlaps(self, other: "Box") -> bool:
        return (
            -other.width < other.x - self.x < self.width
            and -other.height < other.y - self.y < self.height
        )


class Cuboid(NamedTuple):
    """A bounding box of cubes: its least coordinates, the *origin*, and its size along x, y and z."""

    x: int
    y: int
    z: int
    width: int
    height: int
    depth: int

    @property
    def origin(self) -> Cell:
        return self[:3]

    @property
    def size(self) -> tuple[int, ...]:
        return self[3:]


AnyBox = Box | Cuboid


def spans(box: AnyBox) -> list[range]:
    """Return the coordinates that the box covers along each axis."""
    return [range(low, low + size) for low, size in zip(box.origin, box.size, strict=True)]


def is_within(cell: Cell, box: AnyBox, margin: int = 0) -> bool:
    """Return whether a cell lies in the box, once that has grown by `margin` cells on every side."""
    sides = zip(cell, box.origin, box.size, strict=True)
    return all(-margin <= at - low < size + margin for at, low, size in sides)
