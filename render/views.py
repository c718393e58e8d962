"""The panels that show a playback: its ends, one state, a strip of states, or its illegal move."""

import numpy as np

from slidesq.model.cells import key_of
from slidesq.model.configuration import Box, Cell
from slidesq.render import palette
from slidesq.render.colouring import Colouring
from slidesq.render.keys import Keys, among, box_of
from slidesq.render.panel import Motion, Panel
from slidesq.render.playback import Playback

_NEAR = 4  # the cells on each side of an illegal move that belong to its place


class Views:
    """All panels show the `window`, if there is one."""

    def __init__(self, playback: Playback, colouring: Colouring, window: Box | None = None) -> None:
        self.playback, self.colouring, self.window = playback, colouring, window
        self.box = window or _with_illegal_move(playback)

    def overview(self) -> list[Panel]:
        """The illegal move, if there is one, and else the source against the target or the end."""
        playback = self.playback
        if playback.illegal:
            return self.moment(playback.length)
        end = playback.target if len(playback.target) else playback.state(playback.length)
        if self.colouring.gadgets or not (len(playback.target) or playback.length):
            box = self.window or box_of(playback.source, end)
            return [Panel(box, self.colouring.layers(playback.source))]
        names = "source", "target" if len(playback.target) else _clock(playback.length)
        boxes = [self.window] * 2 if self.window else _boxes(playback.source, end)
        return [
            Panel(box, self.colouring.layers(squares), (name,))
            for box, squares, name in zip(boxes, (playback.source, end), names, strict=True)
        ]

    def moment(self, time: int) -> list[Panel]:
        """The state after `time` moves, with the move that led there."""
        time = min(time, self.playback.length)
        squares = self.playback.state(time)
        panel = self.snapshot(time, squares)
        if time and not panel.motion:
            path = self.path(time - 1, squares)
            panel = panel._replace(motion=Motion(palette.MOVER, path[-1], path))
        return [panel]

    def strip(self, count: int) -> list[Panel]:
        return [
            self.snapshot(*state) for state in self.playback.states(self.playback.samples(count))
        ]

    def snapshot(self, time: int, squares: Keys) -> Panel:
        """The `squares` after `time` moves, and the illegal move if it comes next."""
        playback, motion = self.playback, None
        caption = (_clock(time), playback.phase(time))[: 2 if playback.phases else 1]
        if time == playback.length and playback.illegal and playback.illegal.cells:
            start = playback.illegal.cells[0]
            place = start if _holds(squares, start) else None
            motion = Motion(palette.ILLEGAL, place, playback.illegal.cells)
        return Panel(self.box, self.colouring.layers(squares), caption, motion)

    def path(self, index: int, squares: Keys) -> tuple[Cell, ...]:
        """The cells that a legal move passes, from the `squares` just before or just after it."""
        ax, ay, bx, by = self.playback.moves[index]
        if ax == bx or ay == by:
            return (ax, ay), (bx, by)
        return (ax, ay), (ax, by) if _holds(squares, (bx, ay)) else (bx, ay), (bx, by)


def _clock(time: int) -> str:
    return f"after {time:,} move{'s' * (time > 1)}" if time else "source"


def close_up(panel: Panel) -> Panel | None:
    """The surroundings of the panel's illegal move, if it has one."""
    if not panel.motion or panel.motion.ink != palette.ILLEGAL:
        return None
    x, y = map(int, panel.motion.path[0])
    box = Box(x - _NEAR, y - _NEAR, 2 * _NEAR + 1, 2 * _NEAR + 1)
    return panel._replace(box=box, caption=(f"around ({x}, {y})",))


def _holds(squares: Keys, cell: Cell) -> bool:
    return bool(among(np.array([key_of(*cell)], np.int64), squares)[0])


def _with_illegal_move(playback: Playback) -> Box:
    """A move to the other end of the plane would shrink everything else to a dot, and is cut."""
    x, y, width, height = playback.box
    cells = [(x, y), (x + width - 1, y + height - 1)]
    for cx, cy in (playback.illegal and playback.illegal.cells) or ():
        if x - _NEAR <= cx < x + width + _NEAR and y - _NEAR <= cy < y + height + _NEAR:
            cells.append((cx, cy))
    return box_of(np.array([key_of(*cell) for cell in cells], np.int64))


def _boxes(source: Keys, end: Keys) -> list[Box]:
    """One box for both, or two of one size if they lie far apart."""
    both, apart = box_of(source, end), [box_of(source), box_of(end)]
    width, height = max(box.width for box in apart), max(box.height for box in apart)
    if max(both.width, both.height) <= 3 * max(width, height):
        return [both, both]
    return [Box(box.x, box.y, width, height) for box in apart]
