"""A picture after layout, as a list of simple shapes. The back ends need nothing else to write a file.

Coordinates are pixels from the top left corner. On paper a pixel is half a point. Each item has a
`style`, which names what the item represents, such as "fixed square". The editable formats use the style
to let an author change all items of one kind at once.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slidesq.model.box import AnyBox

Point = tuple[float, ...]  # x and y

POINTS = 0.5  # points (1/72 inch) per pixel
_MOST_APART = 3000  # the most squares into which `Boxes.apart` splits its rectangles


class Boxes(NamedTuple):
    """Filled rectangles, as rows (x, y, width, height).

    If `side` is not 0, each rectangle consists of squares with that side length.
    """

    rows: NDArray[np.float64]
    colour: str
    style: str
    side: float = 0

    def apart(self) -> list[list[float]]:
        """Return one row per square, or the unsplit rows if there are too many squares or no `side`."""
        rows: list[list[float]] = self.rows.tolist()
        if not self.side or sum(w * h for _, _, w, h in rows) > _MOST_APART * self.side**2:
            return rows
        return [
            [x + across * self.side, y + down * self.side, self.side, self.side]
            for x, y, width, height in rows
            for across in range(round(width / self.side))
            for down in range(round(height / self.side))
        ]


class Faces(NamedTuple):
    """Equal parallelograms that do not overlap, each with an outline in the colour `edge`.

    Each row (x, y) of `rows` is the first corner of a parallelogram, from which its two `sides` start.
    `width` is the width of the outline.
    """

    rows: NDArray[np.float64]
    sides: NDArray[np.float64]
    colour: str
    style: str
    edge: str
    width: float

    def corners(self) -> NDArray[np.float64]:
        """Return the four corners of each parallelogram, in order around it."""
        offsets = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) @ self.sides
        return np.asarray(self.rows[:, None] + offsets)


class Stroke(NamedTuple):
    """A polyline with round ends and joints. If `head` is not 0, it ends in an arrowhead of that size."""

    points: Sequence[Point]
    colour: str
    style: str
    width: float
    head: float = 0

    def lines(self) -> list[Sequence[Point]]:
        """Return the line and its arrowhead as plain polylines, for formats that have no arrows."""
        if not self.head:
            return [self.points]
        (ax, ay), (x, y) = self.points[-2:]
        angles = (math.atan2(ay - y, ax - x) + turn for turn in (-0.6, 0.6))
        one, other = ((x + self.head * math.cos(a), y + self.head * math.sin(a)) for a in angles)
        return [self.points, [one, (x, y), other]]


class Ring(NamedTuple):
    """The outline of a circle."""

    centre: Point
    radius: float
    colour: str
    style: str
    width: float


class Label(NamedTuple):
    """One line of text on the baseline y.

    `before` is the fraction of the text that lies to the left of x: 0, 0.5 or 1. `math` is the same text
    as TeX mathematics. Only text that slidesq generates has a `math` form, never a user's text.
    """

    x: float
    y: float
    text: str
    size: int
    colour: str
    style: str
    before: float = 0
    math: str = ""


Item = Boxes | Faces | Stroke | Ring | Label


class Group(NamedTuple):
    """The items of one panel.

    The panel shows the cells of `box` at `scale` pixels per cell, with its top left corner at (x, y).
    For cubes, (x, y) is instead the centre of the box's origin, and `directions` holds the images of
    the three axes' unit vectors at scale 1.
    """

    x: float
    y: float
    scale: float
    box: AnyBox
    items: list[Item]
    directions: Sequence[Point] = ()


class Figure(NamedTuple):
    """A whole picture on a white background. Later parts cover earlier parts.

    `description` is the picture's alternative text. `is_measured` is true if the user gave the width as
    a length on paper, such as 8cm.
    """

    width: int
    height: int
    parts: list[Item | Group]
    description: str
    is_measured: bool = False

    def items(self) -> Iterator[Item]:
        for part in self.parts:
            yield from part.items if isinstance(part, Group) else [part]

    def colours(self) -> set[str]:
        edges = {item.edge for item in self.items() if isinstance(item, Faces)}
        return edges | {item.colour for item in self.items()}


def box(x: float, y: float, width: float, height: float, colour: str, style: str) -> Boxes:
    return Boxes(np.array([[x, y, width, height]], np.float64), colour, style)


def style_name(style: str) -> str:
    """Return the style without the characters that some format forbids in names."""
    return re.sub("[^a-z0-9 ]", "", style)


def decimal(value: float, places: int = 2) -> str:
    """Format a coordinate for a text format, without trailing zeros.

    >>> decimal(120.0), decimal(1 / 3), decimal(-0.001)
    ('120', '0.33', '0')
    """
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
