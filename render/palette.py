"""The colours of pictures.

Apart from the greys and the pale tints, they come from Okabe and Ito's palette for colour-blind readers.
"""

from typing import NamedTuple


class Ink(NamedTuple):
    """A colour, with the label that explains it in the legend.

    `inset` is the fraction of a cell that stays unpainted on each side. A positive inset gives a dot.
    """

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

PINNED = Ink("fixed square", _VERMILION, 0.42)  # a dot, for squares that are coloured by marks
UNMARKED = Ink("other square", _GREY)
STRUCTURE = {
    "chunks": Ink("chunk", _GREEN),  # not blue, which shows whether a square is on the target
    "links": Ink("link", _ORANGE),
    "connectors": Ink("connector", _YELLOW),
    "cut-squares": Ink("cut square", BLACK, 0.34),
}
HOLE = Ink("hole", "#f6dbea")
GADGETS = {
    "line": Ink("line", "#c4c4c4"),
    "variable": Ink("variable", _SKY),
    "clause": Ink("clause", _ORANGE),
    "wire": Ink("wire", _GREEN),
}
# A hardness instance differs from its target in only a few cells, which must be easy to find.
SURPLUS = Ink("square off the target", BLACK)
MISSING = Ink("empty target cell", _BLUE, 0.28)

# Rings mark the cells where source and target differ, if the cells are too small to see.
LEFT = Ink("only in the source", BLACK)
FILLED = Ink("only in the target", _VERMILION)
DETACHED = Ink("in a smaller piece", BLACK)  # a ring, since a piece of cubes may be hidden

PHASES = (_SKY, _ORANGE, _GREEN, _YELLOW, _PURPLE, _BLUE)

# The grey of each style under `--style print`, from 0 (black) to 255. Squares then have outlines.
_GREYS = {
    **dict.fromkeys(("backdrop", "halo", "name ground"), 255),
    **dict.fromkeys((SQUARE.label, ON_TARGET.label, "chunk", "variable"), 185),
    **dict.fromkeys((OFF_TARGET.label, "link", "wire"), 228),
    **dict.fromkeys(("connector", "clause"), 135),
    **dict.fromkeys((UNMARKED.label, "line"), 255),
    "grid": 215,
    VACANT.label: 150,
    # Black arrows and outlines must show on a moving square.
    **dict.fromkeys((MOVER.label, ILLEGAL.label), 120),
    **dict.fromkeys((FIXED.label, SURPLUS.label), 64),
    **dict.fromkeys(("cut square", f"{ILLEGAL.label} ring"), 26),
    f"{FILLED.label} ring": 135,
}


def in_grey(style: str, colour: str) -> str:
    """Return the grey that replaces a colour in print. A style not in `_GREYS` keeps its brightness."""
    red, green, blue = channels(colour)
    return "#" + f"{_GREYS.get(style, round(0.299 * red + 0.587 * green + 0.114 * blue)):02x}" * 3


def shaded(colour: str, light: float) -> str:
    """Return a colour with its red, green and blue values multiplied by `light`."""
    return "#" + bytes(min(255, round(value * light)) for value in channels(colour)).hex()


def channels(colour: str) -> tuple[int, ...]:
    """Return the red, green and blue values of "#rrggbb", each from 0 to 255."""
    return tuple(bytes.fromhex(colour[1:]))
