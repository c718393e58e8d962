"""A picture that is laid out, in pixels from its top left: all that a file format has to know."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]


class Boxes(NamedTuple):
    """Filled rectangles, as rows (x, y, width, height)."""

    rows: NDArray[np.float64]
    colour: str


class Stroke(NamedTuple):
    """A line through some points, with round ends and joints."""

    points: list[Point]
    colour: str
    width: float


class Label(NamedTuple):
    """One line of text, whose baseline starts at (x, y)."""

    x: float
    y: float
    text: str
    size: int
    colour: str


Item = Boxes | Stroke | Label


class Figure(NamedTuple):
    """Items on white paper, the later over the earlier. `description` stands in for the picture."""

    width: int
    height: int
    items: list[Item]
    description: str


def box(x: float, y: float, width: float, height: float, colour: str) -> Boxes:
    return Boxes(np.array([[x, y, width, height]], np.float64), colour)


def decimal(value: float) -> str:
    """A coordinate for a text format.

    >>> decimal(120.0), decimal(1 / 3)
    ('120', '0.33')
    """
    return f"{value:.2f}".rstrip("0").rstrip(".")
