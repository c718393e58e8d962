"""Sets of cells, and configurations of squares or of cubes."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from math import prod
from typing import TYPE_CHECKING, Any, Self

from slidesq.model import cells, display
from slidesq.model.box import AnyBox, Box, Cuboid, spans
from slidesq.model.display import Displayed
from slidesq.model.errors import InputError, InternalError, located
from slidesq.model.lattice import CUBES, SQUARES, Cell, Lattice, lattice_of, offset_between, shifted
from slidesq.model.limits import MAX_SQUARES, require_memory
from slidesq.model.validation import as_cubes, coordinate, coordinates_of, pack_rows
from slidesq.model.wellformed import first_detached, first_repeated

if TYPE_CHECKING:
    import networkx as nx
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


class DisconnectedError(InputError):
    """The cells are not connected. The attributes are for use within slidesq.

    `table` holds the sorted keys, and `fixed` and `plane` hold what the file says about the cells.
    `part` is "source" or "target" if the file holds a pair, and None if it holds only these cells.
    """

    table = fixed = b""
    plane: int | None = None
    part: str | None = None


class Cells:
    """A finite set of cells, which need not be connected. It iterates in sorted order."""

    def __init__(self, squares: Iterable[Iterable[int]]) -> None:
        self._table = self._checked(pack_rows(squares, 1, "square", MAX_SQUARES))

    @classmethod
    def from_table(cls, table: bytes) -> Self:
        """For use within slidesq: make the set from a table of keys in any order."""
        value = cls.__new__(cls)
        value._table = cls._checked(table)
        return value

    @staticmethod
    def _checked(table: bytes) -> bytes:
        return require_distinct(table)

    @property
    def table(self) -> bytes:
        """For use within slidesq: the sorted keys."""
        return self._table

    @property
    def lattice(self) -> Lattice:
        """For use within slidesq: the grid that the cells lie on."""
        return lattice_of(self._table)

    @property
    def dimension(self) -> int:
        """2 for squares, and 3 for cubes."""
        return self.lattice.dimension

    def as_cubes(self, z: int = 0) -> Self:
        """Return squares as a flat layer of cubes at this z. Cubes are returned as they are."""
        return self if self.lattice is CUBES else self.from_table(as_cubes(self._table, z))

    def to_numpy(self) -> "NDArray[np.int64]":
        """Return an array with a row (x, y) or (x, y, z) for each cell. The constructor accepts it."""
        return coordinates_of(self._table, 1)

    def first_outside(self, other: "Cells") -> Cell | None:
        """For use within slidesq: return the first of these cells that is not in `other`, or None."""
        rest = cells.difference(self._table, other._table)
        return cells.cell_of(cells.key_at(rest, 0)) if rest else None

    def __len__(self) -> int:
        return cells.key_count(self._table)

    def __iter__(self) -> Iterator[Cell]:
        return map(cells.cell_of, cells.keys_in(self._table))

    def __contains__(self, cell: Any) -> bool:
        lattice, point = self.lattice, tuple(cell)
        if len(point) != lattice.dimension or not all(
            abs(at) <= lattice.max_coordinate and at == int(at) for at in point
        ):
            return False
        key = cells.key_of_cell(tuple(map(int, point)))
        index = bisect_left(range(len(self)), key, key=partial(cells.key_at, self._table))
        return index < len(self) and cells.key_at(self._table, index) == key

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cells) and self._table == other._table

    def __hash__(self) -> int:
        return hash(self._table)

    def __repr__(self) -> str:
        return f"Cells({list(self)})" if len(self) <= 12 else f"<{len(self):,} Cells>"


class Configuration(Cells, Displayed):
    """A finite, non-empty, connected set of squares (x, y) or of cubes (x, y, z).

    Squares are connected through edges, and cubes through faces. It iterates in sorted order.

    >>> shape = Configuration([(1, 0), (0, 0), (1, 1)])
    >>> list(shape), shape.box.perimeter
    ([(0, 0), (1, 0), (1, 1)], 8)
    >>> Configuration([(0, 0, 0), (0, 0, 1)]).box.size
    (1, 1, 2)
    """

    @staticmethod
    def _checked(table: bytes) -> bytes:
        if not table:
            raise InputError("the configuration is empty: it needs at least one square")
        table = require_distinct(table)
        if (index := first_detached(table)) >= 0:
            one, other = (cells.cell_of(cells.key_at(table, at)) for at in (0, index))
            sides = "faces" if lattice_of(table) is CUBES else "edges"
            error = DisconnectedError(
                f"the configuration is disconnected: no path of shared {sides} joins {one} to {other}"
            )
            error.table = table
            raise error
        return table

    @classmethod
    def from_file(
        cls, table: bytes, *, fixed: bytes = b"", plane: int | None = None, part: str | None = None
    ) -> "Configuration":
        """For use within slidesq: like `from_table`, but a DisconnectedError keeps the other facts."""
        try:
            return cls.from_table(table)
        except DisconnectedError as error:
            error.fixed, error.plane, error.part = fixed, plane, part
            raise

    @cached_property
    def box(self) -> AnyBox:
        """The bounding box, with an `origin` and a `size`."""
        ends, axes = cells.extent(self._table), self.dimension
        sizes = (high - low + 1 for low, high in zip(ends[:axes], ends[axes:], strict=True))
        return (Box if axes == 2 else Cuboid)._make((*ends[:axes], *sizes))

    @property
    def rectangle(self) -> Box:
        """For use within slidesq: the bounding box, in code that handles only squares."""
        if not isinstance(self.box, Box):
            raise InternalError("code that handles only squares was given cubes")
        return self.box

    def translated(self, dx: int, dy: int, dz: int = 0) -> "Configuration":
        """Return the same shape, shifted by these numbers of cells. Only cubes can have a `dz`."""
        if dz and self.lattice is SQUARES:
            raise InputError("squares have no z; `as_cubes` turns them into cubes")
        offset = (dx, dy, dz)[: self.dimension]
        with located(f"once shifted by ({', '.join(map(str, offset))})"):
            for span, step in zip(spans(self.box), offset, strict=True):
                coordinate(span[0] + step, self.lattice)
                coordinate(span[-1] + step, self.lattice)
        return Configuration.from_table(cells.shifted_table(self._table, *map(int, offset)))

    def placed_at(self, x: int, y: int, z: int = 0) -> "Configuration":
        """Return the same shape, with the origin of its bounding box at this cell."""
        origin = (*self.box.origin, 0)[:3]
        return self if origin == (x, y, z) else self.translated(*offset_between(origin, (x, y, z)))

    def to_grid(self) -> "NDArray[np.bool_]":
        """Return the bounding box as an array that is True at each square, with the top row first.

        For cubes, the array has one such grid for each z, from the lowest z up.
        """
        import numpy as np

        require_memory(prod(self.box.size), "the grid")
        grid = np.zeros(self.box.size[::-1], dtype=bool)
        grid[..., ::-1, :][tuple((self.to_numpy() - self.box.origin).T[::-1])] = True
        return grid

    @classmethod
    def from_grid(cls, grid: "ArrayLike", origin: Cell = (0, 0)) -> "Configuration":
        """Read rows of 0 and 1, with the top row first. The bottom row starts at the cell `origin`.

        A list of such grids gives cubes, with one grid for each z from the lowest z up.
        """
        import numpy as np

        try:
            values = np.asarray(grid)
        except ValueError:
            raise InputError("the rows of the grid differ in length") from None
        if values.ndim not in (2, 3) or not np.isin(values, (0, 1)).all():
            raise InputError(
                "a grid has two dimensions, or three for cubes, and holds only 0 and 1"
            )
        return cls(np.argwhere(values[..., ::-1, :].T).tolist()).translated(*origin)

    def to_picture(self) -> str:
        """Return the bounding box as lines of text, with # for a square and . for an empty cell.

        For cubes, each layer follows a line such as `z = 0`, from the lowest layer up.
        """
        return display.pictures.as_text(self)

    @classmethod
    def from_picture(cls, picture: str, origin: Cell = (0, 0)) -> "Configuration":
        """Read lines of # and ., ignoring their common indent. The last line starts at `origin`.

        For cubes, put a line such as `z = 0` above each layer. A z in `origin` is added to theirs.
        """
        document = display.pictures.from_text(picture, origin)
        if document.fixed:
            raise InputError("only a document has fixed squares (@): use Document.from_picture")
        shape: Configuration = document.source
        return shape

    def to_networkx(self) -> "nx.Graph[Cell]":
        """Return the graph of modules that share a side. The constructor accepts such a graph."""
        import networkx as nx

        graph: nx.Graph[Cell] = nx.Graph()
        graph.add_nodes_from(self)
        steps = sorted({step for step in self.lattice.rings[::2] if sum(step) == 1}, reverse=True)
        edges = ((cell, shifted(cell, step)) for cell in self for step in steps)
        graph.add_edges_from(edge for edge in edges if edge[1] in graph)
        return graph

    def __repr__(self) -> str:
        if len(self) <= 12:
            return f"Configuration({list(self)})"
        return f"<Configuration of {len(self):,} {self.lattice.noun}s in {self.box}>"


def require_distinct(table: bytes) -> bytes:
    """Return the table in sorted order. Raise InputError if a cell appears twice."""
    table = cells.sorted_table(table)
    if (index := first_repeated(table)) >= 0:
        raise InputError(f"the cell {cells.cell_of(cells.key_at(table, index))} is repeated")
    return table
