"""Choose the panels that show a playback: both ends, one state, a strip, or an illegal move."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from slidesq.model.box import AnyBox, Box, Cuboid, is_within
from slidesq.model.cells import cell_of, key_of_cell
from slidesq.model.lattice import CUBES, Cell, shifted
from slidesq.render import palette
from slidesq.render.options import Cut
from slidesq.render.scene.camera import Camera
from slidesq.render.scene.cell_arrays import Keys, bounds_of
from slidesq.render.scene.colouring import Colouring
from slidesq.render.scene.panel import Motion, Panel
from slidesq.render.scene.playback import Playback

_NEAR, _NEAR_CUBES = 4, 2  # cells shown on each side of an illegal move
# A strip draws paths only if the moves between two panels do not outnumber a panel's cells.
# That threshold is clamped to this range.
_FEW_MOVES, _MOST_MOVES = 60, 20_000


class Views:
    """A maker of panels for one playback.

    If a `window` is given, every panel shows only that box. A `cut` limits the panels of cubes.
    """

    def __init__(
        self,
        playback: Playback,
        colouring: Colouring,
        window: Box | None = None,
        has_paths: bool = True,
        cut: Sequence[Cut] = (),
    ) -> None:
        self.playback, self.colouring, self.window = playback, colouring, window
        self.has_paths, self.cut = has_paths, cut
        self.box = window or clipped(_with_illegal_move(playback), cut)

    def overview(self) -> list[Panel]:
        """Return the default view: the illegal move if any, or else the source and the target.

        Without a target, the second panel shows the last state. There is only one panel if gadgets are
        marked, or if there is neither a target nor a move.
        """
        playback = self.playback
        if playback.illegal:
            return self.moment(playback.length)
        end = playback.target if len(playback.target) else playback.state(playback.length)
        if self.colouring.marks_gadgets or not (len(playback.target) or playback.length):
            box = self.window or clipped(bounds_of(playback.source, end), self.cut)
            return [Panel(box, self.colouring.layers(playback.source))]
        names = "source", "target" if len(playback.target) else self.clock(playback.length)
        boxes = [self.window] * 2 if self.window else _boxes(playback.source, end)
        return [
            Panel(clipped(box, self.cut), self.colouring.layers(squares), (name,))
            for box, squares, name in zip(boxes, (playback.source, end), names, strict=True)
        ]

    def moment(self, time: int) -> list[Panel]:
        """Return the panel of the state at `time`, with arrows for the step that led to it."""
        time = min(time, self.playback.length)
        return [self.arrival(time, self.playback.state(time))]

    def arrival(self, time: int, squares: Keys) -> Panel:
        panel = self.snapshot(time, squares)
        if not time or panel.motions:
            return panel
        return self._with_walks(panel, time - 1, time, squares)

    def strip(self, count: int) -> list[Panel]:
        """Return up to `count` evenly spaced states, each with the paths since the previous panel.

        All paths are omitted if there are so many that they would hide the squares.
        """
        playback, panels = self.playback, []
        times = playback.samples(count)
        room = min(max(_FEW_MOVES, math.prod(sorted(self.box.size)[-2:])), _MOST_MOVES)
        has_room = self.has_paths and all(
            len(playback.between(*span)) <= 2 * room for span in pairwise(times)
        )
        for before, (time, squares) in zip([0, *times], playback.states(times), strict=False):
            panel = self.snapshot(time, squares)
            panels.append(
                self._with_walks(panel, before, time, squares) if time and has_room else panel
            )
        return panels

    def snapshot(self, time: int, squares: Keys) -> Panel:
        """Return the panel of the `squares` at `time`, with the illegal step if that comes next."""
        playback = self.playback
        caption = (self.clock(time), playback.phase(time))[: 2 if playback.phases else 1]
        panel = Panel(self.box, self.colouring.layers(squares), caption)
        if time < playback.length or not playback.illegal:
            return panel
        places = [start for start, _ in playback.illegal_moves if _holds(squares, start)]
        return panel._replace(motions=(Motion(palette.ILLEGAL, places, playback.illegal_moves),))

    def clock(self, time: int) -> str:
        """Return the caption for a time, such as "after 3 moves"."""
        return f"after {time:,} {self.playback.unit}{'s' * (time > 1)}" if time else "source"

    def _with_walks(self, panel: Panel, start: int, stop: int, squares: Keys) -> Panel:
        paths = self.walks(start, stop, squares)
        motion = Motion(
            palette.MOVER, [path[-1] for path in paths], paths if self.has_paths else ()
        )
        return panel._replace(motions=(motion, *panel.motions))

    def walks(self, start: int, stop: int, squares: Keys) -> list[list[Cell]]:
        """Return the path of each square that moves between the times `start` and `stop`.

        `squares` is the state at `stop`, from which the paths are traced backwards. A path includes the
        middle cell of each convex transition.
        """
        walks: dict[Cell, list[Cell]] = {}  # reversed paths, keyed by their earliest cell so far
        changed: dict[Cell, bool] = {}
        for time in range(stop, start, -1):
            cells = [cell_of(key) for key in self.playback.between(time - 1, time).tolist()]
            starts, ends = cells[::2], cells[1::2]
            changed |= dict.fromkeys(ends, False)
            paths = [walks.pop(end, [end]) for end in ends]
            for a, b, path in zip(starts, ends, paths, strict=True):
                middles = [(*a[:k], b[k], *a[k + 1 :]) for k in range(len(a)) if a[k] != b[k]]
                if len(middles) == 2:
                    one, other = middles
                    is_full = changed[one] if one in changed else _holds(squares, one)
                    path.append(other if is_full else one)
                path.append(a)
            walks |= zip(starts, paths, strict=True)
            changed |= dict.fromkeys(starts, True)
        return [path[::-1] for path in walks.values()]


def clipped(box: AnyBox, cut: Sequence[Cut]) -> AnyBox:
    """Return the part of a box that the cut keeps. If it keeps nothing, return its nearest layer."""
    origin, size = list(box.origin), list(box.size)
    for axis, least, most in cut:
        first, last = (
            min(max(at, least), most) for at in (origin[axis], origin[axis] + size[axis] - 1)
        )
        origin[axis], size[axis] = first, last - first + 1
    return type(box)(*origin, *size)


def around_the_fault(panel: Panel, camera: Camera | None) -> Panel | None:
    """Return a close-up of the panel's illegal move, or None if the panel shows no illegal move."""
    if not panel.motions or panel.motions[-1].ink != palette.ILLEGAL:
        return None
    moves = panel.motions[-1].paths
    start = tuple(map(int, moves[0][0]))
    if camera is None:
        box = Box(start[0] - _NEAR, start[1] - _NEAR, 2 * _NEAR + 1, 2 * _NEAR + 1)
        return Panel(box, panel.layers, (f"around {start}",), panel.motions[-1:])
    # Cut away the layers in front of the start, across an axis along which the moves go least far.
    spread = np.ptp([cell for move in moves for cell in move], axis=0)
    axis = min(camera.facing, key=lambda axis: (spread[axis], -abs(camera.towards[axis])))
    ends = sorted([start[axis], start[axis] - _NEAR_CUBES * int(camera.signs[axis])])
    around = Cuboid(*(at - _NEAR_CUBES for at in start), *[2 * _NEAR_CUBES + 1] * 3)
    kept = [(axis, ends[0], ends[1])]
    if panel.shows(start):  # the floor then stays where the panel has it
        kept.append((2, panel.box.origin[2], start[2] + _NEAR_CUBES))
    caption = f"around {start}", f"cut open at {'xyz'[axis]} = {start[axis]}"
    return Panel(clipped(around, kept), panel.layers, caption, panel.motions[-1:])


def _holds(squares: Keys, cell: Cell) -> bool:
    at = squares.searchsorted(key := int(key_of_cell(cell)))
    return bool(at < len(squares) and squares[at] == key)


def _with_illegal_move(playback: Playback) -> AnyBox:
    """Return the playback's box, extended to the cells of the illegal move if they are near.

    A distant cell is left out, because including it would shrink the squares to a dot.
    """
    box = playback.cuboid if playback.lattice is CUBES else playback.box
    cells = [box.origin, shifted(box.origin, tuple(size - 1 for size in box.size))]
    cells += [
        cell for move in playback.illegal_moves for cell in move if is_within(cell, box, _NEAR)
    ]
    return bounds_of(np.array([key_of_cell(cell) for cell in cells], np.int64))


def _boxes(source: Keys, end: Keys) -> list[AnyBox]:
    """Return a box for each shape: their common box, or two boxes of equal size if they lie far apart."""
    both, apart = bounds_of(source, end), [bounds_of(source), bounds_of(end)]
    size = tuple(map(max, apart[0].size, apart[1].size))
    if max(both.size) <= 3 * max(size):
        return [both, both]
    return [type(box)(*box.origin, *size) for box in apart]
