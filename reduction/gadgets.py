"""The drawings of the gadgets. They show the upper side; the lower side is its mirror image.

`#` is a square, `x` is full only in the source, and `o` is full only in the target. The letters A, B
and C are squares that move when a clause is finished. A and B move to the empty cells `a` and `b`.

A *variable* with k occurrences consists of `WEST_END`, k copies of `PERIOD`, and `EAST_END`. Its square
`x`, the *traveller*, must go 20k + 24 columns west. It moves on top of the upper rail (true) or under
the lower rail (false), and passes each wall by relay. Each period has an arch called a *prong*. The
traveller closes a cycle through the prong while it is under the tip of the prong's free leg.

A *wire* sits on a prong. While the prong is on a cycle, A can move to close the wire. B can then move
to join the wire to a *tine* of its clause.

A *clause* consists of three tines and a *handle*, which a horizontal bar joins. The handle sits on the
prong of the third wire. Its *corner* can move from `x` to `o` only while the handle is on a cycle.
"""

from dataclasses import dataclass
from functools import cached_property

from slidesq.model.lattice import Cell


@dataclass(frozen=True)
class Drawing:
    """A picture of a gadget, with `rows` from the top down. Its lower left cell is `corner`."""

    corner: Cell
    rows: str

    def cells(self, signs: str) -> set[Cell]:
        """Return the cells that are drawn with any of the characters in `signs`."""
        x, y = self.corner
        rows = enumerate(reversed(self.rows.split()), y)
        return {(x + at, y) for y, row in rows for at, sign in enumerate(row) if sign in signs}

    def mark(self, sign: str) -> Cell:
        """Return the cell that is drawn with the letter `sign`."""
        return self._marks[sign]

    @cached_property
    def _marks(self) -> dict[str, Cell]:
        return {sign: cell for sign in "xoABCTab" for cell in self.cells(sign)}

    @cached_property
    def squares(self) -> set[Cell]:
        """The cells that are full in the source."""
        return self.cells("#xABCT")

    @cached_property
    def summit(self) -> Cell:
        """The highest square, from which a tine or a handle continues up to the bar."""
        return max(self.squares, key=lambda cell: cell[::-1])

    @cached_property
    def width(self) -> int:
        return len(self.rows.split()[0])


WEST_END = Drawing(
    (-14, 0),
    """
    ########......
    #......#......
    #......#......
    #....#########
    #...##........
    #.o##.........
    """,
)
EAST_END = Drawing(
    (0, 0),
    """
    .......########
    .......#......#
    .......#......#
    ##########....#
    .........##...#
    ..........##x.#
    """,
)
# T is the prong's tip. The prong's other leg rests on a small cycle, so that the traveller can pass.
PERIOD = Drawing(
    (0, 0),
    """
    .....##A######......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....#.......#......
    .....T.......###....
    .............#.#....
    ####################
    ....................
    ....................
    """,
)
WIRE = Drawing(
    (5, 19),
    """
    ..b.
    ###B
    #..#
    #..#
    #..#
    #..a
    """,
)
# Tines and handles continue upwards to the bar.
TINE = Drawing((7, 25), "#")
HANDLE = Drawing(
    (12, 19),
    """
    #.
    Cx
    o#
    .#
    """,
)


@dataclass(frozen=True)
class Gadgets:
    """A set of drawings and distances, from which `reduce` builds and against which `lemmas` checks.

    The *window* around a wire spans the rows `window[0]` to `window[3]`. Rows `window[1]` to
    `window[2]` are its *core*, and the parts below and above the core are its *margins*. `lowest_bar`
    is the row of the lowest bars, and `bar_pitch` is the distance between the bars of nested clauses.
    """

    west_end: Drawing = WEST_END
    east_end: Drawing = EAST_END
    period: Drawing = PERIOD
    wire: Drawing = WIRE
    tine: Drawing = TINE
    handle: Drawing = HANDLE
    window: tuple[int, int, int, int] = (7, 15, 26, 34)
    lowest_bar: int = 37
    bar_pitch: int = 12

    @property
    def unsealed_top(self) -> int:
        """The highest row below all searched regions, which reach up to 3 rows beyond a core."""
        return self.window[1] - 4

    def closing_cells(self) -> set[Cell]:
        """Return a period's cells in or beside the prong's free leg, up to `unsealed_top`."""
        x, y = self.period.mark("T")
        leg = {(x + dx, row) for dx in (-1, 0, 1) for row in range(y, self.unsealed_top + 1)}
        return leg | {(x, y - 1)}


GADGETS = Gadgets()


def mirrored(cells: set[Cell]) -> set[Cell]:
    """Return the cells together with their mirror image in the axis."""
    return cells | {(x, -y) for x, y in cells}
