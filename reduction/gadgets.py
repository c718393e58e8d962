"""The gadgets, each drawn once. Only the upper half is shown; the lower half is its mirror image.

`#` is a square, `x` is in the source only, and `o` in the target only. Letters mark the moves of a
clause that is served: a square leaves a capital letter for the empty cell with the small one.

A *variable* is `WEST_END`, a `PERIOD` for each of its k occurrences, and `EAST_END`. Its square `x`
has 20k + 24 columns to go, and does so on the upper rail (true) or under the lower one (false). It
passes each wall by relay, and closes a cycle through a *prong* as it passes under the prong's tip.

A *wire* stands on a prong. While the prong is on a cycle, A can close the wire, and then B can join
it to a *tine* of its clause. A *clause* is three tines and a *handle*, joined by a bar. The handle
stands on the third wire's prong, and its corner `x` can turn to `o` only while it is on a cycle.
"""

from dataclasses import dataclass
from functools import cached_property

from slidesq.model.configuration import Cell


@dataclass(frozen=True)
class Drawing:
    """Rows from the top down, whose lower left character is the cell `corner`."""

    corner: Cell
    rows: str

    def cells(self, signs: str) -> set[Cell]:
        x, y = self.corner
        rows = enumerate(reversed(self.rows.split()), y)
        return {(x + at, y) for y, row in rows for at, sign in enumerate(row) if sign in signs}

    def mark(self, sign: str) -> Cell:
        return self._marks[sign]

    @cached_property
    def _marks(self) -> dict[str, Cell]:
        return {sign: cell for sign in "xoABCTab" for cell in self.cells(sign)}

    @cached_property
    def squares(self) -> set[Cell]:
        """Those of the source."""
        return self.cells("#xABCT")

    @cached_property
    def summit(self) -> Cell:
        """The square from which a tine or a handle goes on upwards."""
        return max(self.squares, key=lambda cell: cell[::-1])

    @cached_property
    def width(self) -> int:
        return len(self.rows.split()[0])

    @property
    def top(self) -> int:
        return self.corner[1] + len(self.rows.split()) - 1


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
# T is the prong's tip. Its other leg stands on a small cycle, so that the traveller can pass.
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
# Tines and handles go on upwards to the bar.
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
    """What `reduce` builds from, and `lemmas` checks.

    Rows `window[0]` to `window[3]` over a wire's prong are its *window*. The rows `window[1]` to
    `window[2]` are the *core*, and those below and above it the *margins*.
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
        """The highest row that lies in no sealed region: those reach 3 rows beyond a core."""
        return self.window[1] - 4

    def closing_cells(self) -> set[Cell]:
        """The cells of a period on or beside the prong's free leg, up to `unsealed_top`."""
        x, y = self.period.mark("T")
        leg = {(x + dx, row) for dx in (-1, 0, 1) for row in range(y, self.unsealed_top + 1)}
        return leg | {(x, y - 1)}


GADGETS = Gadgets()


def mirrored(cells: set[Cell]) -> set[Cell]:
    """Both halves."""
    return cells | {(x, -y) for x, y in cells}
