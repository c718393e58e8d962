"""Place the labels of gadgets and the letters of close-ups, if possible where they hide nothing."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from slidesq.render import palette
from slidesq.render.figure import Item, Label, Point, Stroke, box
from slidesq.render.scene.cell_arrays import Keys, inside, unpacked
from slidesq.render.scene.panel import Name, Placed
from slidesq.render.text import breadth

Rectangle = tuple[float, float, float, float]  # left, top, right and bottom, in pixels

_SIZE = 14  # font size; all lengths here are in pixels
_HEIGHT = 12  # the height of a capital letter with a subscript
_GAP = 3  # between a label and its object
_CLEAR = 3  # extra space on a label's far side, so that it does not seem to label something else
_MOST_PLACES = 200  # positions that a clause's label tries in each direction along the bar
_LINE = 18  # the line height of the variables' labels below a panel


class Room:
    """A record of which pixels of a panel are occupied, by squares or by annotations placed earlier."""

    def __init__(self, placed: Placed, cells: Keys) -> None:
        self.placed, self._words = placed, list[Rectangle]()
        self._taken = np.zeros((math.ceil(placed.height) + 1, math.ceil(placed.width) + 1), bool)
        area, side = placed.panel.box, math.ceil(placed.scale)
        xs, ys = unpacked(inside(cells, area))
        lefts, tops = (xs - area.x) * placed.scale, (area.y + area.height - 1 - ys) * placed.scale
        if side <= 4:
            for down, across in np.ndindex(side + 1, side + 1):
                rows = (tops + min(down, placed.scale * 0.999)).astype(int)
                self._taken[rows, (lefts + min(across, placed.scale * 0.999)).astype(int)] = True
        else:
            for left, top in zip(lefts.astype(int), tops.astype(int), strict=True):
                self._taken[top : top + side + 1, left : left + side + 1] = True

    def _part(self, rectangle: Rectangle) -> tuple[slice, slice]:
        left, top, right, bottom = rectangle
        x, y = self.placed.x, self.placed.y
        rows = slice(max(0, math.floor(top - y)), max(0, math.ceil(bottom - y)))
        return rows, slice(max(0, math.floor(left - x)), max(0, math.ceil(right - x)))

    def share_taken(self, rectangle: Rectangle) -> float:
        part = self._taken[self._part(rectangle)]
        return float(part.mean()) if part.size else 0

    def take(self, rectangle: Rectangle) -> None:
        self._taken[self._part(rectangle)] = True

    def write(
        self, text: str, tex: str, free: Iterable[tuple[Point, Point]], last: Iterable[Point]
    ) -> list[Item]:
        """Place a label, and return its items. Return no items if there is no room for it.

        The label is centred at the first of the `free` places where it hides nothing. Each of these
        places comes with its direction from the labelled object, or with (0, 0). The label needs extra
        space in that direction, and gets a tick that points back to the object.

        If no such place is free, the label is drawn on a white background, at the first of the `last`
        places where it hides no other label.
        """
        placed, half = self.placed, breadth(text, _SIZE) / 2

        def around(x: float, y: float, dx: float = 0, dy: float = 0) -> Rectangle:
            left, top, right, bottom = x - half, y - _HEIGHT / 2, x + half, y + _HEIGHT / 2
            return left + min(dx, 0), top + min(dy, 0), right + max(dx, 0), bottom + max(dy, 0)

        def written(x: float, y: float) -> Label:
            self.take(rectangle := around(x, y))
            self._words.append(rectangle)
            return Label(x, y + 4.5, text, _SIZE, palette.BLACK, "name", 0.5, tex)

        for (x, y), (dx, dy) in free:
            is_inside = half <= x - placed.x <= placed.width - half
            is_inside = is_inside and _HEIGHT / 2 <= y - placed.y <= placed.height - _HEIGHT / 2
            if is_inside and not self.share_taken(around(x, y, dx * _CLEAR, dy * _CLEAR)):
                tick = [(x - dx * (half + k), y - dy * (_HEIGHT / 2 + k)) for k in (0, _GAP - 0.5)]
                return [written(x, y), *[Stroke(tick, palette.BLACK, "tick", 0.8)] * bool(dx or dy)]
        for x, y in last:
            x = max(placed.x + half, min(x, placed.x + placed.width - half))
            left, top, right, bottom = around(x, y)
            if all(
                e < left or right < w or s + 2 < top or bottom + 2 < n for w, n, e, s in self._words
            ):
                ground = box(
                    left - 1, top - 1, 2 * half + 2, _HEIGHT + 2, palette.PAPER, "name ground"
                )
                return [ground, written(x, y)]
        return []


def letter_of_frame(room: Room, letter: str, frame: Rectangle) -> list[Item]:
    """Place the letter of a close-up beside a corner or a side of its frame."""
    left, top, right, bottom = frame
    xs = right + _GAP + 4, left - _GAP - 4, right - 4, left + 4
    ys = (
        top - _GAP - _HEIGHT / 2,
        bottom + _GAP + _HEIGHT / 2,
        top + _HEIGHT / 2,
        bottom - _HEIGHT / 2,
    )
    places = [(x, y) for y in ys for x in xs if not (left < x < right and top < y < bottom)]
    last = [(x, min(max(y, room.placed.y), room.placed.y + room.placed.height)) for x, y in places]
    return room.write(letter, "", ((place, (0, 0)) for place in places), last)


def name_of_clause(room: Room, name: Name) -> list[Item]:
    """Place a clause's label above or below its bar, or else at an end, or as a last resort on it."""
    (x, y), half = name.place, breadth(name.text, _SIZE) / 2
    slack, away = max(0, name.reach - half), (room.placed.scale + _HEIGHT) / 2 + _GAP
    step = max(2, slack / _MOST_PLACES)
    along = [x + sign * k * step for k in range(int(slack / step) + 1) for sign in (1, -1)]
    free = [((at, y + side * away), (0, side)) for at in along for side in (-1, 1)]
    end = name.reach + room.placed.scale / 2 + _GAP + half
    free += [((x + side * end, y), (side, 0)) for side in (-1, 1)]
    return room.write(name.text, name.math, free, ((at, y) for at in along))


def names_of_variables(placed: Placed, names: list[Name], top: float) -> tuple[list[Item], float]:
    """Place the variables' labels below the panel, and return the items and the height that they use.

    Each label is under a bracket that spans its variable. A label that would overlap its neighbour moves
    to a second line, and is omitted if it does not fit there either.
    """
    items: list[Item] = []
    ends, lines = [-math.inf, -math.inf], 0
    for name in sorted(names):
        x, half = name.place[0], breadth(name.text, _SIZE) / 2
        west, east = x - name.reach, x + name.reach
        x = max(placed.x + half, min(x, placed.x + placed.width - half))
        line = next((line for line, end in enumerate(ends) if end + _GAP <= x - half), None)
        if line is not None and west - 1 <= x <= east + 1:
            ends[line], lines = x + half, max(lines, line + 1)
            west, east = min(west + 1, name.place[0]), max(east - 1, name.place[0])
            corners = [(west, top), (west, top + 3), (east, top + 3), (east, top)]
            items.append(Stroke(corners, palette.FAINT, "bracket", 1))
            if line:
                items.append(Stroke([(x, top + 3), (x, top + 6)], palette.FAINT, "bracket", 1))
            y = top + (line + 1) * _LINE - 1
            items.append(Label(x, y, name.text, _SIZE, palette.BLACK, "name", 0.5, name.math))
    return items, lines * _LINE + 4 * bool(lines)


def in_view(placed: Placed) -> Iterator[Name]:
    """Yield the labels of the visible gadgets, with `place` and `reach` in pixels for the visible part.

    A gadget of which only a sliver is visible gets no label, because the label would seem to belong to
    its neighbour. If any label with a value is wider than its variable, all values are abbreviated.
    """
    names, cells, scale = placed.panel.names, placed.panel.box, placed.scale
    if any(
        name.brief[0] != name.text and breadth(name.text, _SIZE) > 2 * name.reach * scale
        for name in names
    ):
        names = [name._replace(text=name.brief[0], math=name.brief[1]) for name in names]
    for name in names:
        x, y = name.place
        west, east = max(x - name.reach, cells.x), min(x + name.reach, cells.x + cells.width - 1)
        is_enough = east - west >= min(name.reach, (breadth(name.text, _SIZE) + 2) / scale)
        if is_enough and placed.shows(middle := ((west + east) / 2, y)):
            yield name._replace(place=placed.centre(middle), reach=(east - west) / 2 * scale)
