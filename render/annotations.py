"""What is written on and around a panel: rings, the frames of close-ups, names and axes."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, product

from slidesq.model.configuration import Box
from slidesq.render import palette
from slidesq.render.colouring import Layer
from slidesq.render.figure import Item, Label, Point, Stroke, box
from slidesq.render.keys import cells_of, inside
from slidesq.render.panel import LEGIBLE, Name, Panel, Placed, outlined, rings
from slidesq.render.text import breadth

Rings = list[tuple[Layer, list[Point]]]

AXIS_HEIGHT = 19  # below a panel

_NAME, _NUMBER, _TICK = 14, 12, 4
_ASIDE = (0, -0.6, 0.6, -1.2, 1.2, -2.4, 2.4)  # the places that a name tries, in its own widths
_RING = 5  # the least radius, beyond the cell
_MOST_RINGS = 800  # in a panel
_AREA_A_RING = 1000  # pixels of the panel, at least


def axis_width(cells: Box) -> int:
    """To the left of a panel."""
    ends = (str(y) for y in (cells.y, cells.y + cells.height - 1))
    return math.ceil(max(breadth(end, _NUMBER) for end in ends)) + _TICK + 2


def axes(placed: Placed) -> Iterator[Item]:
    """Round numbers, at the middle of their rows and columns."""
    cells, left, bottom = placed.panel.box, placed.x, placed.y + placed.height
    widest = max(breadth(str(x), _NUMBER) for x in (cells.x, cells.x + cells.width - 1))
    for x in _ticks(cells.x, cells.width, (widest + 8) / placed.scale):
        at = placed.centre((x, cells.y))[0]
        yield Stroke([(at, bottom), (at, bottom + _TICK)], palette.FAINT, "tick", 1)
        yield Label(
            at, bottom + _TICK + _NUMBER, str(x), _NUMBER, palette.FAINT, "x axis", 0.5, str(x)
        )
    for y in _ticks(cells.y, cells.height, (_NUMBER + 6) / placed.scale):
        at = placed.centre((cells.x, y))[1]
        yield Stroke([(left - _TICK, at), (left, at)], palette.FAINT, "tick", 1)
        yield Label(left - _TICK - 2, at + 4, str(y), _NUMBER, palette.FAINT, "y axis", 1, str(y))


def _ticks(first: int, cells: int, least_step: float) -> list[int]:
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step >= least_step)
    return list(range(first + -first % step, first + cells, step)) or [first]


def ringed(placed: Placed) -> Rings:
    """The centres of the rings for each layer that has any: one for cells that lie close together."""
    found = []
    for layer in placed.panel.ringed if placed.scale < LEGIBLE else ():
        cells = cells_of(inside(layer.cells, placed.panel.box))
        if centres := {(x // _RING, y // _RING): (x, y) for x, y in map(placed.centre, cells)}:
            found.append((layer, list(centres.values())))
    return found


def have_room_for_rings(panels: Sequence[Panel], scale: float) -> bool:
    """All or none, or a panel without would seem to have no differences."""
    for panel in panels:
        if sum(len(inside(layer.cells, panel.box)) for layer in panel.ringed) > _MOST_RINGS:
            return False
    placed = [Placed(panel, 0, 0, scale) for panel in panels]
    count = sum(len(centres) for each in placed for _, centres in ringed(each))
    return _AREA_A_RING * count <= sum(each.width * each.height for each in placed)


def notes(placed: Placed, circled: Rings) -> tuple[list[Item], list[str]]:
    """All that lies over the squares, and the names that are in view, whether or not they have room."""
    items: list[Item] = []
    for wider, (layer, centres) in enumerate(circled):
        items += rings(centres, _RING + 3 * wider + placed.scale / 2, layer.ink, 1.5)
    room, words, names = _Room(placed), list[Item](), []
    for letter, inset in placed.panel.insets:
        if placed.shows((inset.x + inset.width // 2, inset.y + inset.height // 2)):
            west, north = placed.centre((inset.x - 0.5, inset.y + inset.height - 0.5))
            east, south = placed.centre((inset.x + inset.width - 0.5, inset.y - 0.5))
            west, north = min(west, (west + east) / 2 - 9), min(north, (north + south) / 2 - 9)
            east, south = max(east, west + 18), max(south, north + 18)
            corners = [(west, north), (east, north), (east, south), (west, south), (west, north)]
            items += outlined([Stroke(corners, palette.BLACK, "frame", 1)])
            beside = east + 9 if east + 18 < placed.x + placed.width else west - 9
            words += room.taken_by(Name((beside, max(north, placed.y)), math.inf, letter))
    for name in _in_view(placed):
        words += room.taken_by(name)
        names.append(name.text)
    return items + words, names


def _in_view(placed: Placed) -> Iterator[Name]:
    """In pixels, for the part of each gadget that is shown. A sliver has none: it would name the next.

    If one value is wider than its variable, all are brief.
    """
    names, cells, scale = placed.panel.names, placed.panel.box, placed.scale
    if any(
        name.brief[0] != name.text and breadth(name.text, _NAME) > 2 * name.reach * scale
        for name in names
    ):
        names = [name._replace(text=name.brief[0], math=name.brief[1]) for name in names]
    for name in names:
        x, y = name.place
        west, east = max(x - name.reach, cells.x), min(x + name.reach, cells.x + cells.width - 1)
        is_enough = east - west >= min(name.reach, (breadth(name.text, _NAME) + 2) / scale)
        if is_enough and placed.shows(middle := ((west + east) / 2, y)):
            yield name._replace(place=placed.centre(middle), reach=(east - west) / 2 * scale)


class _Room:
    """No word stands on another. Places and reaches are in pixels here."""

    def __init__(self, placed: Placed) -> None:
        self.placed = placed
        self.taken: list[tuple[float, float, float]] = []  # the left, the right and the middle in y

    def taken_by(self, name: Name) -> list[Item]:
        placed, width = self.placed, breadth(name.text, _NAME) + 2
        for lines, widths in product((0,) if name.keeps_its_row else (0, -1, 1), _ASIDE):
            x, y = name.place[0] + widths * width, name.place[1] + lines * (_NAME + 2)
            left = max(placed.x, min(x - width / 2, placed.x + placed.width - width))
            off = abs(left + width / 2 - name.place[0]) + (width / 2 if widths else 0)
            is_inside = placed.y <= y <= placed.y + placed.height
            if off <= name.reach + 1 and is_inside and self._is_free(left, width, y):
                self.taken.append((left, left + width, y))
                words = name.text, _NAME, palette.BLACK, "name", 0.5, name.math
                return [
                    box(left, y - _NAME / 2 - 1, width, _NAME + 2, palette.PAPER, "name ground"),
                    Label(left + width / 2, y + 4, *words),
                ]
        return []

    def _is_free(self, left: float, width: float, y: float) -> bool:
        return all(
            east <= left or left + width <= west or abs(y - other) > _NAME + 1
            for west, east, other in self.taken
        )
