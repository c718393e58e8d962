"""The inks. Apart from greys and one tint, they are Okabe and Ito's palette for colour-blind readers."""

from typing import NamedTuple


class Ink(NamedTuple):
    """A colour and its meaning. With an `inset` it leaves that part of a cell free on each side."""

    label: str
    colour: str
    inset: float = 0


PAPER, BACKDROP, BLACK, FAINT = "#ffffff", "#f1f2f4", "#1a1a1a", "#5c6370"
_BLUE, _SKY, _GREEN, _YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
_ORANGE, _VERMILION, _PURPLE, _GREY = "#e69f00", "#d55e00", "#cc79a7", "#999999"

SQUARE = Ink("square", _BLUE)
# Two shades of one hue, so that the squares still read as one shape.
ON_TARGET = Ink("on the target", _BLUE)
OFF_TARGET = Ink("off the target", _SKY)
VACANT = Ink("empty target cell", "#eccb85", 0.3)
FIXED = Ink("fixed square", "#4d4d4d")
MOVER = Ink("moving square", _PURPLE)
ILLEGAL = Ink("illegal move", _VERMILION)

PINNED = Ink("fixed square", _VERMILION, 0.42)  # where marks have taken the colours
UNMARKED = Ink("other square", _GREY)
STRUCTURE = {
    "chunks": Ink("chunk", _SKY),
    "links": Ink("link", _ORANGE),
    "connectors": Ink("connector", _GREEN),
    "cut-squares": Ink("cut square", BLACK, 0.34),
}
HOLE = Ink("hole", "#f6dbea")
GADGETS = {
    "line": Ink("line", "#c4c4c4"),
    "variable": Ink("variable", _SKY),
    "clause": Ink("clause", _ORANGE),
    "wire": Ink("wire", _GREEN),
}
# An instance differs from its target in a few cells, which have to stand out among the gadgets.
SURPLUS = Ink("square off the target", BLACK)
MISSING = Ink("empty target cell", _BLUE, 0.28)

# Rings, where cells are too small to show such differences.
LEFT = Ink("only in the source", BLACK)
FILLED = Ink("only in the target", _VERMILION)

PHASES = (_SKY, _ORANGE, _GREEN, _YELLOW, _PURPLE, _BLUE)


def channels(colour: str) -> tuple[int, ...]:
    """Red, green and blue, from 0 to 255."""
    return tuple(bytes.fromhex(colour[1:]))
