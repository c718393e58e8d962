"""The panels that show a film: its ends, one state, a strip of states, or its illegal move."""

import numpy as np

from slidesq.model.cells import key_of
from slidesq.model.configuration import Box, Cell
from slidesq.render import palette
from slidesq.render.colouring import Colouring
from slidesq.render.film import Film
from slidesq.render.keys import Keys, among, box_of
from slidesq.render.panel import Motion, Panel

_NEAR = 4  # the cells on each side of an illegal move that belong to its place


class Views:
    """All panels show the `window`, if there is one."""

    def __init__(self, film: Film, colouring: Colouring, window: Box | None = None) -> None:
        self.film, self.colouring, self.window = film, colouring, window
        self.box = window or _with_illegal_move(film)

    def overview(self) -> list[Panel]:
        """The illegal move, if there is one, and else the source against the target or the end."""
        film = self.film
        if film.illegal:
            return self.moment(film.length)
        end = film.target if len(film.target) else film.state(film.length)
        if self.colouring.gadgets or not (len(film.target) or film.length):
            box = self.window or box_of(film.source, end)
            return [Panel(box, self.colouring.layers(film.source))]
        names = "source", "target" if len(film.target) else _clock(film.length)
        boxes = [self.window] * 2 if self.window else _boxes(film.source, end)
        return [
            Panel(box, self.colouring.layers(squares), (name,))
            for box, squares, name in zip(boxes, (film.source, end), names, strict=True)
        ]

    def moment(self, time: int) -> list[Panel]:
        """The state after `time` moves, with the move that led there."""
        time = min(time, self.film.length)
        squares = self.film.state(time)
        panel = self.snapshot(time, squares)
        if time and not panel.motion:
            path = self.path(time - 1, squares)
            panel = panel._replace(motion=Motion(palette.MOVER, path[-1], path))
        return [panel]

    def strip(self, count: int) -> list[Panel]:
        return [self.snapshot(*state) for state in self.film.states(self.film.samples(count))]

    def snapshot(self, time: int, squares: Keys) -> Panel:
        """The `squares` after `time` moves, and the illegal move if it comes next."""
        film, motion = self.film, None
        caption = (_clock(time), film.phase(time))[: 2 if film.phases else 1]
        if time == film.length and film.illegal and film.illegal.cells:
            start = film.illegal.cells[0]
            place = start if _holds(squares, start) else None
            motion = Motion(palette.ILLEGAL, place, film.illegal.cells)
        return Panel(self.box, self.colouring.layers(squares), caption, motion)

    def path(self, index: int, squares: Keys) -> tuple[Cell, ...]:
        """The cells that a legal move passes, from the `squares` just before or just after it."""
        ax, ay, bx, by = self.film.moves[index]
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


def _with_illegal_move(film: Film) -> Box:
    """A move to the other end of the plane would shrink everything else to a dot, and is cut."""
    x, y, width, height = film.box
    cells = [(x, y), (x + width - 1, y + height - 1)]
    for cx, cy in (film.illegal and film.illegal.cells) or ():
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
