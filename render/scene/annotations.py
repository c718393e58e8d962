"""The marks on and around a panel: rings, the frames that locate close-ups, and axes."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from slidesq.model.box import AnyBox, Box
from slidesq.render import palette
from slidesq.render.figure import Item, Label, Point, Stroke
from slidesq.render.scene import labels
from slidesq.render.scene.cell_arrays import cells_of, inside
from slidesq.render.scene.colouring import Layer
from slidesq.render.scene.panel import Name, Placed, frame_around, rings
from slidesq.render.text import breadth

Rings = list[tuple[Layer, list[Point]]]

AXIS_HEIGHT = 19  # pixels below a panel

NUMBER, TICK = 12, 4  # the axes' font size and tick length
_MOSTLY_FULL = 0.8  # a ring is drawn over the squares if they cover this fraction of its box
_RING = 5  # the smallest distance from a ring to its cell's edge, in pixels
_MOST_RINGS = 800  # per panel
_AREA_PER_RING = 1000  # the smallest panel area per ring, in pixels


def axis_width(cells: AnyBox) -> int:
    """Return the pixels that the y axis needs to the left of a panel."""
    ends = (str(y) for y in (cells.y, cells.y + cells.height - 1))
    return math.ceil(max(breadth(end, NUMBER) for end in ends)) + TICK + 2


def axes(placed: Placed) -> Iterator[Item]:
    """Yield ticks and numbers for both axes, at the centres of rows and columns with round numbers."""
    cells, left, bottom = placed.panel.box, placed.x, placed.y + placed.height
    widest = max(breadth(str(x), NUMBER) for x in (cells.x, cells.x + cells.width - 1))
    for x in ticks(cells.x, cells.width, (widest + 8) / placed.scale):
        at = placed.centre((x, cells.y))[0]
        yield Stroke([(at, bottom), (at, bottom + TICK)], palette.FAINT, "tick", 1)
        yield Label(
            at, bottom + TICK + NUMBER, str(x), NUMBER, palette.FAINT, "x axis", 0.5, str(x)
        )
    for y in ticks(cells.y, cells.height, (NUMBER + 6) / placed.scale):
        at = placed.centre((cells.x, y))[1]
        yield Stroke([(left - TICK, at), (left, at)], palette.FAINT, "tick", 1)
        yield Label(left - TICK - 2, at + 4, str(y), NUMBER, palette.FAINT, "y axis", 1, str(y))


def ticks(first: int, cells: int, least_step: float) -> list[int]:
    steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
    step = next(step for step in steps if step >= least_step)
    return list(range(first + -first % step, first + cells, step)) or [first]


def ringed(placed: Placed) -> Rings:
    """Return each layer that gets rings, with their centres. Cells that lie close share one ring."""
    found: Rings = []
    for layer in placed.panel.ringed:
        cells = filter(placed.is_obscure, cells_of(inside(layer.cells, placed.panel.box)))
        if centres := {(x // _RING, y // _RING): (x, y) for x, y in map(placed.centre, cells)}:
            found.append((layer, list(centres.values())))
    return found


def have_room_for_rings(placed: Sequence[Placed]) -> bool:
    """Return whether the rings of all these panels are few enough to draw.

    The answer holds for all panels, because a panel without rings would seem to have no differences.
    """
    for panel in (each.panel for each in placed):
        if sum(len(inside(layer.cells, panel.box)) for layer in panel.ringed) > _MOST_RINGS:
            return False
    count = sum(len(centres) for each in placed for _, centres in ringed(each))
    return _AREA_PER_RING * count <= sum(each.width * each.height for each in placed)


class Notes(NamedTuple):
    """The items to draw `under` and `over` a panel's squares, and the `names` of the gadgets in view."""

    under: list[Item]
    over: list[Item]
    names: list[Name]


def notes(placed: Placed, circled: Rings) -> Notes:
    """Return the marks for one panel: circles around cells, frames of close-ups, and names of clauses.

    A circle is drawn under the squares, unless they would hide most of it.
    """
    panel, found = placed.panel, Notes([], [], list(labels.in_view(placed)))
    if not (circled or panel.insets or found.names):
        return found
    room = None  # the rings of cubes lie over them, and need no room
    if isinstance(panel.box, Box):
        room = labels.Room(placed, panel.outline if len(panel.outline) else panel.squares())
    areas = []
    for wider, (layer, centres) in enumerate(circled):
        radius = _RING + 2.5 * wider + placed.scale / 2
        for x, y in centres:
            areas.append((x - radius, y - radius, x + radius, y + radius))
            halo, ring = rings([(x, y)], radius, layer.ink, 1.2)
            if room and room.share_taken(areas[-1]) < _MOSTLY_FULL:
                found.under.append(ring)
            else:
                found.over.extend([halo, ring])
    if room is None:
        return found
    frames = {letter: frame for letter, inset in panel.insets if (frame := _frame(placed, inset))}
    for area in (*areas, *frames.values()):
        room.take(area)
    found.over.extend(frame_around(frame, palette.BLACK) for frame in frames.values())
    for letter, frame in frames.items():
        found.over.extend(labels.letter_of_frame(room, letter, frame))
    for name in found.names:
        if not name.is_variable:
            found.over.extend(labels.name_of_clause(room, name))
    return found


def _frame(placed: Placed, inset: Box) -> labels.Rectangle | None:
    """Return the frame that locates a close-up, or None if the close-up's centre is not in view.

    The frame is at least 20 pixels wide and high, so that it can enclose a ring.
    """
    if not placed.shows((inset.x + inset.width // 2, inset.y + inset.height // 2)):
        return None
    west, north = placed.centre((inset.x - 0.5, inset.y + inset.height - 0.5))
    east, south = placed.centre((inset.x + inset.width - 0.5, inset.y - 0.5))
    west, north = min(west, (west + east) / 2 - 10), min(north, (north + south) / 2 - 10)
    return west, north, max(east, west + 20), max(south, north + 20)
