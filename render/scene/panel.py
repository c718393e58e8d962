"""A panel, which shows one state within a box of cells, and its drawing at a given place and scale."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import groupby, pairwise, repeat
from typing import NamedTuple

import numpy as np

from slidesq.model.box import AnyBox, Box
from slidesq.model.cells import key_of_cell
from slidesq.render import palette
from slidesq.render.figure import Boxes, Group, Item, Point, Ring, Stroke, box
from slidesq.render.palette import Ink
from slidesq.render.scene.cell_arrays import (
    NOTHING,
    Keys,
    distinct,
    inside,
    rectangles,
    tiles,
    unit_rectangles,
    without,
)
from slidesq.render.scene.colouring import Layer

DISTINCT = 5  # from this many pixels per cell, squares are drawn with lines between them
LEGIBLE = 12  # from this many pixels per cell, a single move is large enough to see

# Below the scale DISTINCT, paths are drawn only if the panel has this much area per pixel of path.
_AREA_PER_PIXEL = 50
_LANES = (0, 0.2, -0.2, 0.38, -0.38)  # offsets of paths from the cells' centres, in cells


class Motion(NamedTuple):
    """Moving squares at `places`, and an arrow along each of the `paths`, all in cell coordinates."""

    ink: Ink
    places: Sequence[Point]
    paths: Sequence[Sequence[Point]] = ()


class Name(NamedTuple):
    """The label of a variable or a clause, as plain `text` and as TeX (`math`).

    The label belongs at `place`, or at most `reach` to the east or west of it. `brief` holds shorter
    forms of the text and the TeX, for use where space is tight.
    """

    place: Point
    reach: float
    text: str
    math: str = ""
    brief: tuple[str, str] = "", ""
    is_variable: bool = False


class Panel(NamedTuple):
    """One state within a `box` of cells, with its annotations.

    `ringed` holds the cells that get rings. `insets` holds the letter and the box of each close-up that
    is framed in this panel. `letter` is set if this panel is itself a close-up. `caption_math` is the
    first line of the caption in TeX.

    The labels in `names` avoid the cells in `outline`. These cells are the same in every state, so that
    the labels do not move during an animation.
    """

    box: AnyBox
    layers: list[Layer]
    caption: tuple[str, ...] = ()
    motions: tuple[Motion, ...] = ()
    ringed: Sequence[Layer] = ()
    names: Sequence[Name] = ()
    insets: Sequence[tuple[str, Box]] = ()
    letter: str = ""
    outline: Keys = NOTHING
    caption_math: str = ""

    def squares(self) -> Keys:
        """Return the cells in the box that hold a square."""
        filled = (inside(layer.cells, self.box) for layer in self.layers if layer.full)
        return distinct(np.concatenate([NOTHING, *filled]))

    def shows(self, cell: Point) -> bool:
        sides = zip(cell, self.box.origin, self.box.size, strict=True)
        return all(low <= at <= low + size - 1 for at, low, size in sides)

    def movers(self) -> Keys:
        """Return the cells that a moving square fills exactly."""
        places = (place for motion in self.motions for place in motion.places)
        cells = (tuple(map(int, place)) for place in places if not any(at % 1 for at in place))
        return distinct(np.array([key_of_cell(cell) for cell in cells], np.int64))

    def inks(self) -> list[Ink]:
        """Return the visible colours: those in the box that no later layer or moving square covers."""
        inks = []
        for motion in reversed(self.motions):
            starts = [path[0] for path in motion.paths] * (motion.ink == palette.ILLEGAL)
            inks += [motion.ink] * any(map(self.shows, [*motion.places, *starts]))
        covers = [self.movers()]
        for layer in reversed(self.layers):
            inks += [layer.ink] * bool(len(reduce(without, covers, inside(layer.cells, self.box))))
            covers += [] if layer.ink.inset else [layer.cells]
        return inks[::-1]

    def folded(self, count: int) -> list["Panel"]:
        """Cut the panel into at most `count` pieces, from west to east. The last may be narrower."""
        if count == 1:
            return [self]
        (x, y), (whole, height) = self.box.origin, self.box.size
        width = math.ceil(whole / count)
        return [
            self._replace(box=Box(west, y, min(width, x + whole - west), height))
            for west in range(x, x + whole, width)
        ]


@dataclass(frozen=True)
class Placed:
    """A panel with its top left corner at the pixel (x, y), drawn at `scale` pixels per cell.

    If `has_outlines` is true, each square has a black outline, and the grid lies behind the squares.
    """

    panel: Panel
    x: float
    y: float
    scale: float
    has_outlines: bool = False

    @property
    def width(self) -> float:
        return self.panel.box.width * self.scale

    @property
    def height(self) -> float:
        return self.panel.box.height * self.scale

    def group(self, items: list[Item]) -> Group:
        return Group(self.x, self.y, self.scale, self.panel.box, items)

    def is_obscure(self, cell: Point) -> bool:
        """Return whether a viewer needs help to find the cell."""
        return self.scale < LEGIBLE

    def items(self, under: Iterable[Item] = (), over: Iterable[Item] = ()) -> Iterator[Item]:
        """Yield the panel's items from back to front.

        The items in `under` lie behind the squares. The items in `over` lie between squares and arrows.
        """
        size = max(1, self.width), max(1, self.height)
        yield box(self.x, self.y, *size, palette.BACKDROP, "backdrop")
        has_grid_behind = self.has_outlines and self.scale >= LEGIBLE
        if has_grid_behind and len((grid := self._grid()).rows):
            yield grid
        if has_grid_behind or (self.has_outlines and self.panel.letter):  # white needs a border
            yield frame_around((self.x, self.y, self.x + size[0], self.y + size[1]), palette.FAINT)
        yield from under
        layers = list(map(self._layer, self.panel.layers))
        movers = list(map(self._movers, self.panel.motions))
        if self.scale >= DISTINCT:
            lines = self._outlines(self._all_squares()) if self.has_outlines else self._grid()
            # A moving square gets an outline, so that it can be recognised without colour.
            fills = [*layers, lines, *movers, *map(self._outlines, movers)]
        else:
            fills = [*([self._rim()] if self.has_outlines else []), *layers, *movers]
        yield from (boxes for boxes in fills if len(boxes.rows))
        yield from over
        for motion in self.panel.motions:
            yield from self._arrows(motion)

    def _all_squares(self) -> Boxes:
        return self._layer(Layer(palette.SQUARE, self.panel.squares()))

    def _outlines(self, squares: Boxes) -> Boxes:
        """Return the outline of every square in the rectangles."""
        side, pen = self.scale, 1 if self.scale >= LEGIBLE else 0.5
        lines = []
        for x, y, width, height in (squares.rows - [pen / 2, pen / 2, -pen, -pen]).tolist():
            lines += [(x + k * side, y, pen, height) for k in range(round(width / side) + 1)]
            lines += [(x, y + k * side, width, pen) for k in range(round(height / side) + 1)]
        return Boxes(np.array(lines, np.float64).reshape(-1, 4), palette.BLACK, "outline")

    def _rim(self) -> Boxes:
        """Return one outline around all squares, for a scale that is too small to outline each."""
        return Boxes(
            self._all_squares().rows + np.array([-0.25, -0.25, 0.5, 0.5]), palette.BLACK, "outline"
        )

    def _layer(self, layer: Layer) -> Boxes:
        """Return a layer's rectangles in pixels.

        Cells under half a pixel wide are merged, so that thin lines stay visible and files stay small.
        """
        block = 1 if self.scale >= 0.5 else math.ceil(1 / self.scale)
        cells = tiles(layer.cells, self.panel.box, block)
        inset = layer.ink.inset if self.scale >= DISTINCT else 0
        rows = unit_rectangles(cells) if inset else rectangles(cells)
        shrunk = rows + np.array([inset, inset, -2 * inset, -2 * inset], np.float64)
        corner = np.array([self.x, self.y, 0, 0], np.float64)
        side = self.scale * (1 - 2 * inset) if self.scale >= DISTINCT else 0
        return Boxes(
            shrunk * (block * self.scale) + corner, layer.ink.colour, layer.ink.label, side
        )

    def _grid(self) -> Boxes:
        x, y, scale, cells = self.x, self.y, self.scale, self.panel.box
        gap = 1 if scale >= LEGIBLE else 0.5
        down = [(x + k * scale - gap / 2, y, gap, self.height) for k in range(1, cells.width)]
        across = [(x, y + k * scale - gap / 2, self.width, gap) for k in range(1, cells.height)]
        return Boxes(np.array([*down, *across], np.float64).reshape(-1, 4), palette.PAPER, "grid")

    def centre(self, cell: Point) -> Point:
        """Return the pixel at a cell's centre, or the nearest point of the panel if it is outside."""
        cells = self.panel.box
        across = min(max(cell[0] - cells.x + 0.5, 0), cells.width)
        down = min(max(cells.y + cells.height - cell[1] - 0.5, 0), cells.height)
        return self.x + across * self.scale, self.y + down * self.scale

    def shows(self, cell: Point) -> bool:
        return self.panel.shows(cell)

    def _movers(self, motion: Motion) -> Boxes:
        side = max(self.scale, 2)
        centres = [self.centre(place) for place in motion.places if self.shows(place)]
        rows = np.array([(x - side / 2, y - side / 2, side, side) for x, y in centres], np.float64)
        return Boxes(rows.reshape(-1, 4), motion.ink.colour, motion.ink.label, side)

    def _arrows(self, motion: Motion) -> Iterator[Item]:
        """Yield the arrows of a motion.

        If cells are small, a ring locates an illegal move, or the end of the motion's only path.
        """
        is_illegal, ink = motion.ink == palette.ILLEGAL, motion.ink
        if self.scale < LEGIBLE and (is_illegal or len(motion.paths) == 1):
            ends = [path[0 if is_illegal else -1] for path in motion.paths]
            yield from rings(
                [self.centre(end) for end in ends if self.shows(end)], 8 + self.scale, ink
            )
        length = sum(len(path) for path in motion.paths) * self.scale
        is_crowded = self.scale < DISTINCT and _AREA_PER_PIXEL * length > self.width * self.height
        if is_crowded or (is_illegal and self.scale < LEGIBLE):
            return
        width = max(1, self.scale / 18)
        lines: list[Stroke | Ring] = []
        for path, lane in zip(
            motion.paths, repeat(0.0) if is_illegal else _lanes(motion.paths), strict=False
        ):
            lines += self._path(path, lane, width, is_illegal)
        yield from outlined(lines)
        if is_illegal and self.shows(motion.paths[0][0]):
            yield from self._ring_of_fault(motion.paths[0][-1])

    def _ring_of_fault(self, end: Point) -> Iterable[Item]:
        return rings([self.centre(end)], self.scale * 0.45, palette.ILLEGAL)

    def _path(
        self, path: Sequence[Point], lane: float, width: float, is_illegal: bool
    ) -> Iterator[Stroke | Ring]:
        """Yield a path's arrow and the dot at its start, `lane` cells aside from the cells' centres."""
        aside = replace(self, x=self.x + lane * self.scale, y=self.y + lane * self.scale)
        yield from aside._arrow(path, width)
        if self.shows(path[0]):
            yield start_dot(aside.centre(path[0]), width)

    def _arrow(self, path: Sequence[Point], width: float) -> Iterator[Stroke]:
        """Yield the parts of a path that are in the panel, with each straight run as one segment."""
        legs = [leg for leg in pairwise(path) if leg[0] != leg[1]]
        for is_shown, run in groupby(legs, lambda leg: any(map(self.shows, leg))):
            if is_shown:
                straights = [list(same) for _, same in groupby(run, _direction)]
                cells = [straights[0][0][0], *(straight[-1][1] for straight in straights)]
                head = max(self.scale / 4, 3) if straights[-1][-1] is legs[-1] else 0
                yield Stroke(list(map(self.centre, cells)), palette.BLACK, "path", width, head)


def _lanes(paths: Sequence[Sequence[Point]]) -> Iterator[float]:
    """Yield for each path the offset that is least used in its cells, so that paths can be told apart."""
    used: Counter[tuple[Point, float]] = Counter()
    for path in paths:
        lane = min(_LANES, key=lambda lane: sum(used[cell, lane] for cell in path))
        used.update((cell, lane) for cell in path)
        yield lane


def _direction(leg: tuple[Point, Point]) -> Point:
    return tuple(b - a for a, b in zip(*leg, strict=True))


def start_dot(centre: Point, width: float) -> Ring:
    return Ring(centre, width * 0.6, palette.BLACK, "start", width * 1.4)


def frame_around(rectangle: tuple[float, float, float, float], colour: str) -> Stroke:
    west, north, east, south = rectangle
    corners = [(west, north), (east, north), (east, south), (west, south), (west, north)]
    return Stroke(corners, colour, "frame", 0.8)


def outlined(lines: Sequence[Stroke | Ring]) -> Iterator[Item]:
    """Yield the lines on top of a white halo, so that they are visible on any colour."""
    yield from (
        line._replace(colour=palette.PAPER, style="halo", width=line.width + 1.5) for line in lines
    )
    yield from lines


def rings(centres: Sequence[Point], radius: float, ink: Ink, width: float = 2) -> Iterator[Item]:
    return outlined([Ring(at, radius, ink.colour, f"{ink.label} ring", width) for at in centres])
