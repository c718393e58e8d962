"""Pictures, read back as a viewer would."""

import re
from xml.etree import ElementTree

import numpy as np
from PIL import ImageColor

from slidesq.render import palette

SVG = "{http://www.w3.org/2000/svg}"
MARKUP = "</title></text><script>alert(1)</script> & ]]> \\input{x} $^^5c%#_~"


def texts(picture):
    return [text.text for text in ElementTree.fromstring(picture.data).iter(SVG + "text")]


def boxes(picture):
    """The colour, x, y, width and height of each rectangle of an SVG, from the bottom up."""
    for path in ElementTree.fromstring(picture.data).iter(SVG + "path"):
        for numbers in re.findall(r"M(\S+) ([\d.]+)h([\d.]+)v([\d.]+)h", path.get("d")):
            yield path.get("fill"), *map(float, numbers)


def panels(picture, box):
    """For each panel of an SVG that shows `box`, the colour in the middle of each cell."""
    found = list(boxes(picture))
    for colour, left, top, width, _ in found:
        if colour == palette.BACKDROP and width > 14:
            scale, cells = width / box[2], {}
            for column, row in np.ndindex(*box[2:]):
                x, y = left + (column + 0.5) * scale, top + (row + 0.5) * scale
                over = [c for c, bx, by, w, h in found if bx < x < bx + w and by < y < by + h]
                if over[-1] != palette.BACKDROP:
                    cells[box[0] + column, box[1] + box[3] - 1 - row] = over[-1]
            yield cells


def inked(cells, *inks):
    return {cell for cell, colour in cells.items() if colour in [ink.colour for ink in inks]}


def after(document, count):
    squares = set(document.source)
    for move in document.moves[:count]:
        squares = squares - {move[:2]} | {move[2:]}
    return squares


def pixels_of(image, ink):
    return np.argwhere((np.array(image.convert("RGB")) == ImageColor.getrgb(ink.colour)).all(2))
