"""One state in one box of cells, and its drawing at a given place and scale."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from slidesq.model.configuration import Box
from slidesq.render import palette
from slidesq.render.colouring import Layer
from slidesq.render.figure import Boxes, Item, Point, Stroke, box
from slidesq.render.keys import rectangles, tiles, unit_rectangles
from slidesq.render.palette import Ink

DISTINCT = 5  # from this many pixels a cell, squares are drawn apart
LEGIBLE = 12  # and from this many, a move can be made out


class Motion(NamedTuple):
    """Squares at the cell coordinates `places`, and an arrow along each of the `paths`."""

    ink: Ink
    places: Sequence[Point]
    paths: Sequence[Sequence[Point]] = ()


class Panel(NamedTuple):
    box: Box
    layers: list[Layer]
    caption: tuple[str, ...] = ()
    motions: tuple[Motion, ...] = ()

    def inks(self) -> list[Ink]:
        """Those that are in use."""
        inks = [layer.ink for layer in self.layers if len(layer.cells)]
        return inks + [motion.ink for motion in self.motions]


class Placed(NamedTuple):
    """A panel with its top left corner at (x, y), and `scale` pixels to a cell."""

    panel: Panel
    x: float
    y: float
    scale: float

    @property
    def width(self) -> int:
        return math.ceil(self.panel.box.width * self.scale)

    @property
    def height(self) -> int:
        return math.ceil(self.panel.box.height * self.scale)

    def items(self) -> Iterator[Item]:
        yield box(self.x, self.y, self.width, self.height, palette.BACKDROP)
        for layer in self.panel.layers:
            if len((boxes := self._layer(layer)).rows):
                yield boxes
        if self.scale >= DISTINCT:
            yield self._grid()
        for motion in self.panel.motions:
            yield from self._movers(motion)
        for motion in self.panel.motions:
            yield from self._arrows(motion)

    def _layer(self, layer: Layer) -> Boxes:
        """Cells far smaller than a pixel are pooled, so thin lines show and files stay small."""
        block = 1 if self.scale >= 0.5 else math.ceil(1 / self.scale)
        cells = tiles(layer.cells, self.panel.box, block)
        inset = layer.ink.inset if self.scale >= DISTINCT else 0
        rows = unit_rectangles(cells) if inset else rectangles(cells)
        shrunk = rows + np.array([inset, inset, -2 * inset, -2 * inset], np.float64)
        corner = np.array([self.x, self.y, 0, 0], np.float64)
        return Boxes(shrunk * (block * self.scale) + corner, layer.ink.colour)

    def _grid(self) -> Boxes:
        x, y, scale, cells = self.x, self.y, self.scale, self.panel.box
        gap = 1 if scale >= LEGIBLE else 0.5
        down = [(x + k * scale - gap / 2, y, gap, self.height) for k in range(1, cells.width)]
        across = [(x, y + k * scale - gap / 2, self.width, gap) for k in range(1, cells.height)]
        return Boxes(np.array([*down, *across], np.float64).reshape(-1, 4), palette.PAPER)

    def _centre(self, cell: Point) -> Point:
        """Of a cell in the panel, or else the nearest point of the panel's edge."""
        cells = self.panel.box
        across = min(max(cell[0] - cells.x + 0.5, 0), cells.width)
        down = min(max(cells.y + cells.height - cell[1] - 0.5, 0), cells.height)
        return self.x + across * self.scale, self.y + down * self.scale

    def _shows(self, cell: Point) -> bool:
        x, y, width, height = self.panel.box
        return x <= cell[0] <= x + width - 1 and y <= cell[1] <= y + height - 1

    def _movers(self, motion: Motion) -> Iterator[Boxes]:
        side = max(self.scale - 1, 2)
        centres = [self._centre(place) for place in motion.places if self._shows(place)]
        if centres:
            rows = [(x - side / 2, y - side / 2, side, side) for x, y in centres]
            yield Boxes(np.array(rows, np.float64), motion.ink.colour)

    def _arrows(self, motion: Motion) -> Iterator[Stroke]:
        """Where cells are too small for arrows, a ring shows the place of a fault or a lone walk."""
        is_illegal = motion.ink == palette.ILLEGAL
        if self.scale < LEGIBLE and (is_illegal or len(motion.paths) == 1):
            ends = [path[0 if is_illegal else -1] for path in motion.paths]
            rings = [_ring(self._centre(end), 8 + self.scale) for end in ends if self._shows(end)]
            yield from _outlined(rings, motion.ink.colour, 2)
        if self.scale < (LEGIBLE if is_illegal else DISTINCT):
            return
        lines = [line for path in motion.paths for line in self._arrow(path)]
        yield from _outlined(lines, palette.BLACK, max(1, self.scale / 16))
        if is_illegal and self._shows(motion.paths[0][0]):
            ring = _ring(self._centre(motion.paths[0][-1]), self.scale * 0.45)
            yield from _outlined([ring], motion.ink.colour, 2)

    def _arrow(self, path: Sequence[Point]) -> Iterator[list[Point]]:
        """The parts of it that are in the panel, and its head."""
        for is_shown, run in groupby(pairwise(path), lambda leg: any(map(self._shows, leg))):
            if is_shown:
                legs = list(run)
                yield [self._centre(cell) for cell in (legs[0][0], *(leg[1] for leg in legs))]
        if any(map(self._shows, path[-2:])):
            yield _arrowhead(self._centre(path[-2]), self._centre(path[-1]), self.scale / 4)


def _outlined(lines: list[list[Point]], colour: str, width: float) -> Iterator[Stroke]:
    """With a white edge, so that they show on any ink."""
    yield from (Stroke(line, palette.PAPER, width + 1.5) for line in lines)
    yield from (Stroke(line, colour, width) for line in lines)


def _around(centre: Point, radius: float, angle: float) -> Point:
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def _ring(centre: Point, radius: float) -> list[Point]:
    return [_around(centre, radius, step * math.tau / 32) for step in range(33)]


def _arrowhead(tail: Point, tip: Point, size: float) -> list[Point]:
    back = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    return [_around(tip, size, back - 0.6), tip, _around(tip, size, back + 0.6)]
