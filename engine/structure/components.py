"""The component tree of a configuration: its chunks and links, and how they are connected."""

from mypy_extensions import i64

from slidesq.engine.grid.compass import LEFT, SIDES
from slidesq.engine.grid.containers import CellMap, CellSet
from slidesq.engine.grid.shape import Contour, Shape
from slidesq.engine.structure.chunks import collect_chunk, is_core_edge
from slidesq.model.cells import SOUTH, cell_of, key_at, key_count, keys_in, y_of
from slidesq.model.lattice import Cell
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint


def root_square(table: bytes) -> i64:
    """Return the westernmost square of the bottom row."""
    root = key_at(table, 0)
    for index in range(key_count(table)):
        cell = key_at(table, index)
        if y_of(cell) < y_of(root) or (y_of(cell) == y_of(root) and cell < root):
            root = cell
    return root


def pieces(cells: set[int]) -> list[list[int]]:
    """Return the edge-connected pieces in the order of their least keys, each with that key first."""
    found, unseen = [], set(cells)
    for start in sorted(cells):
        if start in unseen:
            unseen.remove(start)
            piece = [start]
            for done, cell in enumerate(piece):
                if done & 0xFFFF == 0xFFFF:
                    checkpoint()
                beside = [int(cell + side) for side in SIDES if cell + side in unseen]
                unseen.difference_update(beside)
                piece += beside
            found.append(piece)
    return found


class Decomposition:
    """The chunks and links of a configuration, in the order in which a walk from the root finds them.

    A square that two chunks share is listed in both. The parent of a component is the component from
    which the walk entered it. The first component has no parent.
    """

    def __init__(self, table: bytes) -> None:
        self.shape = Shape(table)
        self.root = root_square(table)
        self.holes = int(self.shape.first_holes)
        self.cut_squares = [
            cell_of(square) for square in keys_in(table) if not self.shape.is_stable(square)
        ]
        self.members: list[list[Cell]] = []
        self.is_chunk: list[bool] = []
        self.is_fragile: list[bool] = []
        self.parents: list[int | None] = []
        self.connectors: set[Cell] = set()
        self._owner = CellMap()  # for each square, the last component that has it, counted from 1
        self._found = CellSet()
        self._walk_boundary()

    def _walk_boundary(self) -> None:
        """Find all components along the outer contour, which passes every edge between components."""
        shape = self.shape
        self._start_component(self.root, self.root, None)
        contour = Contour(shape)
        contour.start(self.root, SOUTH, LEFT)
        while True:
            square, side = contour.square, contour.side
            if contour.advance() < 0:  # pass through the square in the corner
                self._cross(square, contour.square - side)
                square = contour.square - side
            if contour.square != square:
                self._cross(square, contour.square)
            if contour.is_round():
                break

    def _cross(self, known: i64, square: i64) -> None:
        if self._owner.get(square) == 0:
            self._start_component(known, square, int(self._owner.get(known)) - 1)

    def _start_component(self, known: i64, square: i64, parent: int | None) -> None:
        if len(self.members) & 0x3FF == 0:
            report("finding components", len(self.members))
            checkpoint()
        anchor, side = self._core_edge(known, square)
        if side != 0:
            collect_chunk(self.shape, anchor, side, self._found)
        else:
            self._collect_link(square)
        if parent is not None:
            if self.is_chunk[parent]:
                self.connectors.add(cell_of(known))
            if side != 0 and not self._found.has(known):
                self.connectors.add(cell_of(square))
        number = len(self.members) + 1
        squares = self._found.cells.copy()
        for member in squares:
            self._owner.set(member, number)
        self.members.append([cell_of(member) for member in sorted(squares)])
        self.is_chunk.append(side != 0)
        self.is_fragile.append(side != 0 and self._encloses_hole())
        self.parents.append(parent)

    def _core_edge(self, known: i64, square: i64) -> tuple[i64, i64]:
        """Return a core edge of the chunk that is entered by going from `known` to `square`.

        The edge is given as a square and a side. The side is 0 if `square` is in no chunk.
        """
        if square != known and is_core_edge(self.shape, known, square - known):
            return known, square - known
        is_leaf = self.shape.degree(square) == 1
        for side in SIDES:
            anchor = square + side if is_leaf else square
            if self.shape.is_full(square + side):
                for onward in SIDES:
                    if is_core_edge(self.shape, anchor, onward):
                        return anchor, onward
        return square, 0

    def _collect_link(self, square: i64) -> None:
        link = self._found
        link.clear()
        link.add(square)
        place: i64 = 0
        while place < link.size():
            for side in SIDES:
                beside = link.at(place) + side
                if self.shape.is_full(beside) and self._core_edge(beside, beside)[1] == 0:
                    link.add(beside)
            place += 1

    def _encloses_hole(self) -> bool:
        """Return whether the chunk just found has fewer 2 × 2 blocks than independent cycles."""
        chunk = self._found
        east, north = SIDES[0], SIDES[1]
        holes: i64 = 1 - chunk.size()
        for place in range(chunk.size()):
            square = chunk.at(place)
            has_east, has_north = chunk.has(square + east), chunk.has(square + north)
            if has_east:
                holes += 1
            if has_north and not (has_east and chunk.has(square + east + north)):
                holes += 1
        return holes > 0
