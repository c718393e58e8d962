"""The structure of a configuration of cubes, as `inspect` reports it."""

from dataclasses import dataclass, field
from typing import Any

from slidesq.engine.grid.robot import Robot
from slidesq.model.box import Cuboid
from slidesq.model.cells import cell_of, keys_in
from slidesq.model.configuration import Configuration
from slidesq.model.lattice import Cell


@dataclass(frozen=True)
class CubeAnatomy:
    """The structure of a configuration of cubes. `squares` and `cut_squares` are about its cubes.

    A *cavity* is a finite set of empty cells that is connected through faces, and that no further empty
    cell shares a face with. A cube can neither enter nor leave it.
    """

    squares: int
    box: Cuboid
    cavities: int
    cut_squares: tuple[Cell, ...] = field(repr=False)
    fixed: tuple[Cell, ...] = field(default=(), repr=False)

    def to_json(self) -> dict[str, Any]:
        """Return the object that `slidesq inspect --json` prints."""
        return {"dimension": 3, **vars(self), "box": self.box._asdict()}


def cut_cubes(shape: Configuration) -> tuple[Cell, ...]:
    """Return, in sorted order, the cubes without which the others fall apart."""
    robot = Robot(shape.table)
    return tuple(cell_of(key) for key in keys_in(shape.table) if not robot.is_stable(key))
