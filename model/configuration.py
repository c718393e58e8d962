"""Sets of cells, configurations and their boxes."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from slidesq.model import cells, display
from slidesq.model.display import Displayed
from slidesq.model.errors import InputError, located
from slidesq.model.limits import MAX_COORDINATE, MAX_SQUARES, require_memory
from slidesq.model.validation import coordinate, coordinates_of, pack_rows
from slidesq.model.wellformed import first_detached, first_repeated

if TYPE_CHECKING:
    import networkx as nx
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Cell = tuple[int, int]


class Box(NamedTuple):
    """A bounding box: its lower left cell, the *origin*, and its size in cells."""

    x: int
    y: int
    width: int
    height: int

    @property
    def perimeter(self) -> int:
        """The perimeter of the box, which the paper calls P."""
        return 2 * (self.width + self.height)

    def overlaps(self, other: "Box") -> bool:
        return (
            -other.width < other.x - self.x < self.width
            and -other.height < other.y - self.y < self.height
        )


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
        self._table = self._checked(pack_rows(squares, 2, "square", MAX_SQUARES))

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

    def to_numpy(self) -> "NDArray[np.int64]":
        """Return the cells as an array of n rows (x, y). The constructor accepts such an array."""
        return coordinates_of(self._table, 2)

    def first_outside(self, other: "Cells") -> Cell | None:
        """For use within slidesq: return the first of these cells that is not in `other`, or None."""
        rest = cells.difference(self._table, other._table)
        return cells.cell_of(cells.key_at(rest, 0)) if rest else None

    def __len__(self) -> int:
        return cells.key_count(self._table)

    def __iter__(self) -> Iterator[Cell]:
        return map(cells.cell_of, cells.keys_in(self._table))

    def __contains__(self, cell: Any) -> bool:
        x, y = cell
        if not (abs(x) <= MAX_COORDINATE >= abs(y) and x == int(x) and y == int(y)):
            return False
        key = cells.key_of(int(x), int(y))
        index = bisect_left(range(len(self)), key, key=partial(cells.key_at, self._table))
        return index < len(self) and cells.key_at(self._table, index) == key

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cells) and self._table == other._table

    def __hash__(self) -> int:
        return hash(self._table)

    def __repr__(self) -> str:
        return f"Cells({list(self)})" if len(self) <= 12 else f"<{len(self):,} Cells>"


class Configuration(Cells, Displayed):
    """A finite, non-empty, edge-connected set of cells. It iterates in sorted order.

    >>> shape = Configuration([(1, 0), (0, 0), (1, 1)])
    >>> list(shape), shape.box.perimeter
    ([(0, 0), (1, 0), (1, 1)], 8)
    """

    @staticmethod
    def _checked(table: bytes) -> bytes:
        if not table:
            raise InputError("the configuration is empty: it needs at least one square")
        table = require_distinct(table)
        if (index := first_detached(table)) >= 0:
            one, other = (cells.cell_of(cells.key_at(table, at)) for at in (0, index))
            error = DisconnectedError(
                f"the configuration is disconnected: no path of shared edges joins {one} to {other}"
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
    def box(self) -> Box:
        west, south, east, north = cells.extent(self._table)
        return Box(west, south, east - west + 1, north - south + 1)

    def translated(self, dx: int, dy: int) -> "Configuration":
        """Return the same shape, `dx` cells further east and `dy` cells further north."""
        box = self.box
        for low, size in ((box.x + dx, box.width), (box.y + dy, box.height)):
            with located(f"once shifted by ({dx}, {dy})"):
                coordinate(low)
                coordinate(low + size - 1)
        return Configuration.from_table(cells.shifted_table(self._table, int(dx), int(dy)))

    def placed_at(self, x: int, y: int) -> "Configuration":
        """Return the same shape, with the lower left cell of its bounding box at (x, y)."""
        return self.translated(x - self.box.x, y - self.box.y)

    def to_grid(self) -> "NDArray[np.bool_]":
        """Return the bounding box as an array that is True at each square, with the top row first."""
        import numpy as np

        box, points = self.box, self.to_numpy()
        require_memory(box.width * box.height, "the grid")
        grid = np.zeros((box.height, box.width), dtype=bool)
        grid[box.y + box.height - 1 - points[:, 1], points[:, 0] - box.x] = True
        return grid

    @classmethod
    def from_grid(cls, grid: "ArrayLike", origin: Cell = (0, 0)) -> "Configuration":
        """Read rows of 0 and 1, with the top row first. The bottom row starts at the cell `origin`."""
        import numpy as np

        try:
            values = np.asarray(grid)
        except ValueError:
            raise InputError("the rows of the grid differ in length") from None
        if values.ndim != 2 or not np.isin(values, (0, 1)).all():
            raise InputError("a grid has two dimensions, and holds only 0 and 1")
        return cls(np.argwhere(values[::-1].T).tolist()).translated(*origin)

    def to_picture(self) -> str:
        """Return the bounding box as lines of text, with # for a square and . for an empty cell."""
        return display.pictures.as_text(self)

    @classmethod
    def from_picture(cls, picture: str, origin: Cell = (0, 0)) -> "Configuration":
        """Read lines of # and ., ignoring their common indent. The last line starts at `origin`."""
        document = display.pictures.from_text(picture, origin)
        if document.fixed:
            raise InputError("only a document has fixed squares (@): use Document.from_picture")
        shape: Configuration = document.source
        return shape

    def to_networkx(self) -> "nx.Graph[Cell]":
        """Return the graph of squares that share an edge. The constructor accepts such a graph."""
        import networkx as nx

        graph: nx.Graph[Cell] = nx.Graph()
        graph.add_nodes_from(self)
        edges = (((x, y), beside) for x, y in self for beside in ((x + 1, y), (x, y + 1)))
        graph.add_edges_from(edge for edge in edges if edge[1] in graph)
        return graph

    def __repr__(self) -> str:
        if len(self) <= 12:
            return f"Configuration({list(self)})"
        return f"<Configuration of {len(self):,} squares in {self.box}>"


def require_distinct(table: bytes) -> bytes:
    """Return the table in sorted order. Raise InputError if a cell appears twice."""
    table = cells.sorted_table(table)
    if (index := first_repeated(table)) >= 0:
        raise InputError(f"the cell {cells.cell_of(cells.key_at(table, index))} is repeated")
    return table
