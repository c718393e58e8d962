"""A picture that is laid out, in pixels from its top left: all that a file format has to know.

On paper a pixel is half a point. An item's `style` names what it stands for, so that a format that is
edited by hand can let an author change all items of a kind at once.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slidesq.model.configuration import Box

Point = tuple[float, float]

POINTS = 0.5  # to a pixel, in 72nds of an inch
_MOST_APART = 3000  # squares of one kind in a panel that are shapes of their own


class Boxes(NamedTuple):
    """Filled rectangles, as rows (x, y, width, height). With a `side`, they are made of squares."""

    rows: NDArray[np.float64]
    colour: str
    style: str
    side: float = 0

    def apart(self) -> list[list[float]]:
        """The rows, with a row for each square where those are few."""
        rows: list[list[float]] = self.rows.tolist()
        if not self.side or sum(w * h for _, _, w, h in rows) > _MOST_APART * self.side**2:
            return rows
        return [
            [x + across * self.side, y + down * self.side, self.side, self.side]
            for x, y, width, height in rows
            for across in range(round(width / self.side))
            for down in range(round(height / self.side))
        ]


class Stroke(NamedTuple):
    """A line through some points, with round ends and joints, and an arrow's `head` of that size."""

    points: Sequence[Point]
    colour: str
    style: str
    width: float
    head: float = 0

    def lines(self) -> list[Sequence[Point]]:
        """For a format that has no arrows."""
        if not self.head:
            return [self.points]
        (ax, ay), (x, y) = self.points[-2:]
        angles = (math.atan2(ay - y, ax - x) + turn for turn in (-0.6, 0.6))
        one, other = ((x + self.head * math.cos(a), y + self.head * math.sin(a)) for a in angles)
        return [self.points, [one, (x, y), other]]


class Ring(NamedTuple):
    centre: Point
    radius: float
    colour: str
    style: str
    width: float


class Label(NamedTuple):
    """One line of text on the baseline y, with the share `before` of it to the left of x.

    `math` is the same in TeX, where the text is ours.
    """

    x: float
    y: float
    text: str
    size: int
    colour: str
    style: str
    before: float = 0
    math: str = ""


Item = Boxes | Stroke | Ring | Label


class Group(NamedTuple):
    """The items of a panel, whose `box` of cells has its top left at (x, y) and `scale` pixels a cell."""

    x: float
    y: float
    scale: float
    box: Box
    items: list[Item]


class Figure(NamedTuple):
    """Parts on white paper, the later over the earlier. `description` stands in for the picture.

    One that `is_measured` has been given its width on paper.
    """

    width: int
    height: int
    parts: list[Item | Group]
    description: str
    is_measured: bool = False

    def items(self) -> Iterator[Item]:
        for part in self.parts:
            yield from part.items if isinstance(part, Group) else [part]


def box(x: float, y: float, width: float, height: float, colour: str, style: str) -> Boxes:
    return Boxes(np.array([[x, y, width, height]], np.float64), colour, style)


def style_name(style: str) -> str:
    """With only such signs as a name may hold anywhere."""
    return re.sub("[^a-z0-9 ]", "", style)


def decimal(value: float, places: int = 2) -> str:
    """A coordinate for a text format.

    >>> decimal(120.0), decimal(1 / 3), decimal(-0.001)
    ('120', '0.33', '0')
    """
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
