"""The structure of a configuration in the paper's terms, as `inspect` reports it."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

from slidesq.engine.grid.shape import Shape
from slidesq.engine.structure.components import Decomposition
from slidesq.engine.structure.monotone import is_xy_monotone
from slidesq.model.box import Box
from slidesq.model.cells import cell_of, key_of
from slidesq.model.configuration import Cells, Configuration
from slidesq.model.lattice import Cell


@dataclass(frozen=True)
class Component:
    """A node of the component tree. Its `kind` is "chunk" or "link".

    `parent` is an index in `Anatomy.components`, or None for the root of the tree. A chunk is `fragile`
    if it encloses a hole.
    """

    kind: str
    squares: tuple[Cell, ...] = field(repr=False)
    parent: int | None
    fragile: bool


@dataclass(frozen=True)
class Anatomy:
    """The structure of a configuration. `components[0]` holds the `root` square."""

    squares: int
    box: Box
    holes: int
    xy_monotone: bool
    root: Cell
    cut_squares: tuple[Cell, ...] = field(repr=False)
    connectors: tuple[Cell, ...] = field(repr=False)
    components: tuple[Component, ...] = field(repr=False)
    fixed: tuple[Cell, ...] = field(default=(), repr=False)

    @property
    def perimeter(self) -> int:
        return self.box.perimeter

    @property
    def light(self) -> bool:
        return self.squares < self.perimeter

    @property
    def chunks(self) -> tuple[Component, ...]:
        return tuple(part for part in self.components if part.kind == "chunk")

    @property
    def links(self) -> tuple[Component, ...]:
        return tuple(part for part in self.components if part.kind == "link")

    @cached_property
    def hole_runs(self) -> tuple[tuple[int, int, int], ...]:
        """The cells of the holes, as vertical runs (x, y, height) that start at their lowest cell."""
        squares = sorted(
            {cell for part in self.components for cell in part.squares} if self.holes else ()
        )
        shape = Shape(Cells(squares).table)
        return tuple(
            (x, y + 1, above - y - 1)
            for (x, y), (column, above) in pairwise(squares)
            if column == x and above > y + 1 and shape.face(key_of(x, y + 1)) != shape.outside
        )

    def to_json(self) -> dict[str, Any]:
        """Return the object that `slidesq inspect --json` prints."""
        return {
            "dimension": 2,
            "squares": self.squares,
            "box": self.box._asdict(),
            "perimeter": self.perimeter,
            "light": self.light,
            "xy_monotone": self.xy_monotone,
            "holes": self.holes,
            "chunks": len(self.chunks),
            "links": len(self.links),
            "root": self.root,
            "fixed": self.fixed,
            "cut_squares": self.cut_squares,
            "connectors": self.connectors,
            "components": [vars(part) for part in self.components],
        }


def anatomy_of(shape: Configuration) -> Anatomy:
    found = Decomposition(shape.table)
    parts = zip(found.is_chunk, found.members, found.parents, found.is_fragile, strict=True)
    return Anatomy(
        squares=len(shape),
        box=shape.rectangle,
        holes=found.holes,
        xy_monotone=is_xy_monotone(shape),
        root=cell_of(found.root),
        cut_squares=tuple(found.cut_squares),
        connectors=tuple(sorted(found.connectors)),
        components=tuple(
            Component("chunk" if is_chunk else "link", tuple(members), parent, fragile)
            for is_chunk, members, parent, fragile in parts
        ),
    )
