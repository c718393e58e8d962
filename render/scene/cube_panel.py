"""Draw a panel of cubes: the floor, the cubes from back to front, and the paths over them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from slidesq.model.errors import InputError
from slidesq.render import palette
from slidesq.render.figure import Faces, Group, Item, Point, Ring, Stroke
from slidesq.render.palette import Ink
from slidesq.render.scene.camera import CORNERS, Camera, Reals
from slidesq.render.scene.cell_arrays import (
    CUBE_STEPS,
    NOTHING,
    Integers,
    Keys,
    among,
    cube_keys,
    distinct,
    inside,
    points_of,
    without,
)
from slidesq.render.scene.occlusion import Occlusion
from slidesq.render.scene.panel import DISTINCT, LEGIBLE, Motion, Placed, outlined, start_dot

T = TypeVar("T")

MAX_EXPOSED = 3_000_000  # faces in a panel that are turned to the viewer and touch no other cube

_SMALLEST = 3  # pixels per edge; smaller cubes are merged into blocks
_MOST_DOTS = 5000  # of more empty target cells than this, only the outer ones get a dot
_MOST_FRAMES = 12  # with more paths than this, the cells at their starts get no wire frames
_GRID = "#d0d4da"
# The twelve edges of a cube, as pairs of corners.
_EDGES = np.array(
    [(a, b) for a in CORNERS for b in CORNERS if abs(b - a).sum() == (b - a).sum() == 1]
)


class _Batch(NamedTuple):
    """The faces across one `axis` of the cubes at `points`, which all have one colour."""

    ink: Ink
    axis: int
    points: Integers


@dataclass(frozen=True)
class PlacedCubes(Placed):
    """A placed panel of cubes, with `scale` pixels per edge.

    The back of its box is drawn as a floor, and if `has_walls`, also as two walls.
    """

    camera: Camera = field(kw_only=True)
    has_walls: bool = False

    @property
    def width(self) -> float:
        return float(self.camera.size(self.panel.box)[0]) * self.scale

    @property
    def height(self) -> float:
        return float(self.camera.size(self.panel.box)[1]) * self.scale

    @cached_property
    def _size(self) -> Integers:
        return np.array(self.panel.box.size)

    @cached_property
    def _block(self) -> int:
        """The number of cells along each edge of a drawn cube."""
        return math.ceil(_SMALLEST / self.scale)

    def pixels(self, offsets: Reals) -> Reals:
        """Return the pixels of points, which are measured from the centre of the box's least cell."""
        middle = self.x + self.width / 2, self.y + self.height / 2
        return self.camera.image(offsets - (self._size - 1) / 2) * self.scale + middle

    def _offsets(self, cells: Sequence[Point]) -> Reals:
        """Return cells as `pixels` takes them. A cell outside the box moves to the box's boundary."""
        offsets = np.array(cells, np.float64).reshape(-1, 3) - self.panel.box.origin
        return np.asarray(np.clip(offsets, -0.5, self._size - 0.5))

    def centre(self, cell: Point) -> Point:
        return tuple(self.pixels(self._offsets([cell]))[0].tolist())

    def group(self, items: list[Item]) -> Group:
        x, y = self.centre(self.panel.box.origin)
        return Group(x, y, self.scale, self.panel.box, items, self.camera.directions.tolist())

    def is_obscure(self, cell: Point) -> bool:
        return self.scale < LEGIBLE or bool(self._occlusion.covers(self._offsets([cell]))[0])

    def items(self, under: Iterable[Item] = (), over: Iterable[Item] = ()) -> Iterator[Item]:
        yield from self._backdrop()
        yield from under
        yield from (faces for _, faces in sorted(self._levels(), key=lambda each: each[0]))
        yield from over
        for motion in self.panel.motions:
            if self.scale >= LEGIBLE and motion.ink == palette.ILLEGAL:
                yield from self._frames_of_fault(motion)
            elif self.scale >= LEGIBLE and len(motion.paths) <= _MOST_FRAMES:
                yield from self._frames_of_starts(motion.paths)
            yield from self._arrows(motion)

    def _backdrop(self) -> Iterator[Faces]:
        """Yield the far sides of the box, with a grid if the cells are large enough."""
        has_floor_only = 2 in self.camera.facing and not self.has_walls
        colour = palette.PAPER if self.has_outlines else palette.BACKDROP
        edge = palette.in_grey("grid", _GRID) if self.has_outlines else _GRID
        for axis in [2] if has_floor_only else self.camera.facing:
            far = np.eye(3)[axis] * self._size * (self.camera.signs < 0)
            corner, steps = self.pixels(far - 0.5), self.camera.face(axis, self.scale)[1]
            counts = np.delete(self._size, axis)
            sides = steps * counts[:, None]
            yield Faces(corner[None], sides, colour, "backdrop", edge, 0.6)
            for k in (0, 1):
                if self.scale >= LEGIBLE and counts[k] > 1 and np.hypot(*steps[k]) >= 2:
                    starts = corner + np.arange(1, counts[k])[:, None] * steps[k]
                    line = np.array([sides[1 - k], (0, 0)])  # a parallelogram without width
                    yield Faces(starts, line, colour, "grid", edge, 0.6)

    def _blocks(self, cells: Keys) -> Keys:
        """Return the blocks that contain the shown ones of the cells, counted from the box's origin."""
        offsets = points_of(inside(cells, self.panel.box)) - np.array(self.panel.box.origin)
        return distinct(cube_keys(offsets // self._block))

    @cached_property
    def _batches(self) -> list[_Batch]:
        """The faces of the layers that are turned to the viewer and touch no resting cube."""
        has_dots, movers = self.scale >= DISTINCT, self.panel.movers()
        layers, solid = [], NOTHING
        for ink, cells, _ in reversed(self.panel.layers):
            if ink.inset and has_dots:
                layers.append((ink, self._blocks(without(cells, movers))))
            else:
                layers.append(
                    (ink._replace(inset=0), without(self._blocks(without(cells, movers)), solid))
                )
                solid = np.sort(np.concatenate([solid, layers[-1][1]]), kind="stable")
        batches = []
        for ink, cells in reversed(layers):
            fronts = {k: cells + self.camera.signs[k] * CUBE_STEPS[k] for k in self.camera.facing}
            is_wanted = np.ones(len(cells), np.bool_)
            if _floats(ink) and len(cells) > _MOST_DOTS:
                is_wanted = ~np.all([among(each, cells) for each in fronts.values()], axis=0)
            for axis, front in fronts.items():
                is_open = is_wanted if _floats(ink) else ~among(front, solid)
                batches.append(_Batch(ink, axis, points_of(cells[is_open])))
        if (count := sum(len(batch.points) for batch in batches)) > MAX_EXPOSED:
            raise InputError(
                f"the cubes turn {count:,} free faces to the viewer, and the limit for one panel is "
                f"{MAX_EXPOSED:,}: choose a smaller --width, or show less with --cut"
            )
        return batches

    @cached_property
    def _occlusion(self) -> Occlusion:
        opaque = [cube_keys(batch.points) for batch in self._batches if not batch.ink.inset]
        cubes = points_of(distinct(np.concatenate([NOTHING, *opaque])))
        return Occlusion(self.camera, -(-self._size // self._block), cubes)

    def _levels(self) -> Iterator[tuple[float, Faces]]:
        """Yield the faces that may be visible, with their levels. See `occlusion`."""
        for ink, axis, points in self._batches:
            if len(points):
                size = 1 - 2 * ink.inset if _floats(ink) else 1
                yield from self._by_level(
                    ink, axis, points[self._occlusion.may_show(points, axis, size)]
                )
        for ink, places, _ in self.panel.motions:
            offsets = self._offsets([place for place in places if self.shows(place)])
            for axis in self.camera.facing:
                yield from self._by_level(
                    ink, axis, offsets // self._block if self._block > 1 else offsets
                )

    def _by_level(
        self, ink: Ink, axis: int, blocks: Reals | Integers
    ) -> Iterator[tuple[float, Faces]]:
        levels = self._occlusion.levels(blocks)
        order = np.argsort(levels, kind="stable")
        # Where the box is thinner than a block, the block is centred on the box.
        centres = self.pixels((blocks[order] + 0.5) * np.minimum(self._block, self._size) - 0.5)
        faces = _faces(ink, axis, centres, self.scale * self._block, self.camera, self.has_outlines)
        values, firsts = np.unique(levels[order], return_index=True)
        for level, rows in zip(values.tolist(), np.split(faces.rows, firsts[1:]), strict=False):
            yield level, faces._replace(rows=rows)

    def _frames_of_fault(self, fault: Motion) -> Iterator[Item]:
        """Yield wire frames around the cells of the illegal moves, in front of all cubes.

        A moving cube that is in plain view needs no frame.
        """
        plain = {place for place in fault.places if not self.is_obscure(place)}
        framed = {cell for move in fault.paths for cell in move if self.shows(cell)} - plain
        cells = self._offsets(sorted(framed | {end for _, end in fault.paths if end in plain}))
        edges = _EDGES[~(_EDGES * self.camera.signs < 0).all(axis=2).any(axis=1)]
        ink, width = palette.ILLEGAL, max(1, self.scale / 24)
        ends = self.pixels(cells[:, None, None] + edges).reshape(-1, 2, 2).tolist()
        lines = [list(map(tuple, pair)) for pair in ends]
        return outlined([Stroke(line, ink.colour, f"{ink.label} frame", width) for line in lines])

    def _ring_of_fault(self, end: Point) -> Iterable[Item]:
        return ()  # the wire frame takes its place

    def _frames_of_starts(self, paths: Sequence[Sequence[Point]]) -> Iterator[Stroke]:
        """Yield the visible parts of a wire frame in each cell that a cube has left empty."""
        starts = {path[0] for path in paths if self.shows(path[0])} - {path[-1] for path in paths}
        edges = self._offsets(sorted(starts))[:, None, None] + _EDGES * 0.98
        for one, other in edges.reshape(-1, 2, 3):
            points = np.linspace(one, other, 13)
            is_hidden = self._occlusion.hides((points[1:] + points[:-1]) / 2)
            for first, last, hidden in _runs(is_hidden.tolist()):
                if not hidden:
                    ends = self.pixels(points[[first, last]]).tolist()
                    yield Stroke(ends, palette.MOVER.colour, "cell left", max(0.7, self.scale / 36))

    def _path(
        self, path: Sequence[Point], lane: float, width: float, is_illegal: bool
    ) -> Iterator[Stroke | Ring]:
        """Yield a path's arrow, which is dashed where resting cubes hide it, and the dot at its start."""
        if is_illegal or self.scale < DISTINCT:
            yield from super()._path(path, 0, width, is_illegal)
            return
        parts = 2 * max(1, round(self.scale / 12))  # of each leg
        cells = self._offsets(path)
        steps = np.repeat(np.diff(cells, axis=0) / parts, parts, axis=0)
        points = np.cumsum(np.vstack([cells[:1], steps]), axis=0)
        pixels = (self.pixels(points) + lane * self.scale / 2).tolist()
        is_shown = np.repeat([any(map(self.shows, leg)) for leg in pairwise(path)], parts)
        is_hidden = self._occlusion.hides(points[:-1] + steps / 2)
        is_hidden[-1] = False  # the arrowhead needs a line
        for first, last, (shown, hidden) in _runs(zip(is_shown, is_hidden, strict=True)):
            if shown and hidden:
                for at in range(first + first % 2, last, 2):
                    dash = (
                        self.pixels(points[at] + steps[at] * [[0.15], [0.85]])
                        + lane * self.scale / 2
                    )
                    yield Stroke(dash.tolist(), palette.BLACK, "hidden path", width * 0.6)
            elif shown:
                turns = (at for at in range(first + 1, last) if (steps[at] != steps[at - 1]).any())
                line = [same for same, _ in groupby(pixels[at] for at in (first, *turns, last))]
                head = max(self.scale / 4, 3) if last == len(steps) else 0
                if len(line) > 1:
                    yield Stroke(line, palette.BLACK, "path", width, head)
        if self.shows(path[0]):
            yield start_dot(pixels[0], width)


def _runs(values: Iterable[T]) -> Iterator[tuple[int, int, T]]:
    """Yield the start, the stop and the value of each run of equal values."""
    start = 0
    for value, run in groupby(values):
        yield start, (start := start + len(list(run))), value


def for_cubes(label: str) -> str:
    return label.replace("square", "cube")


def _floats(ink: Ink) -> bool:
    """Return whether an ink is drawn as a small cube in an empty cell. Other dots lie on faces."""
    return ink == palette.VACANT


def _faces(
    ink: Ink, axis: int, centres: Reals, scale: float, camera: Camera, is_grey: bool
) -> Faces:
    """Return one shaded face, or the dot on it, for each of the cubes with these centres in pixels."""
    size = scale * (1 - 2 * ink.inset)
    sides = camera.face(axis, size)[1]
    corner = camera.face(axis, size if _floats(ink) else scale)[0] - sides.sum(axis=0) / 2
    colour = palette.in_grey(ink.label, ink.colour) if is_grey else ink.colour
    fill = palette.shaded(colour, camera.light(axis))
    # Small cubes get outlines in their own colour, which close the seams between them.
    edge = fill if scale < DISTINCT else palette.BLACK if is_grey else palette.shaded(colour, 0.35)
    width = 0.5 if scale < DISTINCT else min(1, max(0.25, size / 30))
    style = f"{for_cubes(ink.label)} {'xyz'[axis]} face"
    return Faces(centres + corner, sides, fill, style, edge, round(width, 2))


def swatch(
    ink: Ink, centre: Point, side: float, camera: Camera, is_grey: bool, has_dots: bool
) -> list[Item]:
    """Return a cube that shows an ink in the legend, and is about `side` pixels wide."""
    scale = 1.15 * side / np.abs(camera.directions).sum(axis=0).max()
    inks = [ink if has_dots else ink._replace(inset=0)]
    if inks[0].inset and _floats(ink):
        scale *= 1.5
    elif inks[0].inset:
        inks.insert(0, Ink("cube under a dot", palette.BACKDROP))
    place = np.array([centre])
    return [_faces(each, k, place, scale, camera, is_grey) for each in inks for k in camera.facing]
