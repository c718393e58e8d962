"""Write a figure as a TikZ picture, or as a one-page LaTeX document that contains the picture.

The point (x, y) is the centre of cell (x, y) in the first panel. Each panel is a scope whose coordinates
are that panel's cells. docs/pictures.md shows how to annotate and restyle the picture.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from slidesq.model.errors import InputError
from slidesq.render.backends.latex import are_squares_apart, font_of, text_of
from slidesq.render.figure import (
    POINTS,
    Boxes,
    Figure,
    Group,
    Item,
    Label,
    Point,
    Ring,
    decimal,
    style_name,
)

MAX_HEIGHT = 16_000  # pixels; TeX's dimensions must be below 16,384
_LARGEST = 8_000  # the largest coordinate, or length in points, that TeX is given
_RECTANGLES_PER_PATH = (
    50  # rectangles per path, because TikZ takes time quadratic in a path's length
)
_ANCHORS = {0: "base west", 0.5: "base", 1: "base east"}


class _Frame(NamedTuple):
    """A TikZ coordinate system with its origin at the pixel (x, y), and `unit` pixels per unit.

    `note` is a TeX comment that explains the coordinates if they are not the cells' own.
    """

    x: float
    y: float
    unit: float
    note: str = ""

    def point(self, x: float, y: float) -> str:
        return f"({decimal((x - self.x) / self.unit, 3)},{decimal((self.y - y) / self.unit, 3)})"

    def axes(self) -> str:
        unit = decimal(self.unit * POINTS, 5)
        return f"x={unit}bp, y={unit}bp"


def _frame_of(group: Group, figure: Figure) -> _Frame:
    """Return a panel's coordinate system.

    It uses the cells' own coordinates. If they would overflow in TeX, the origin moves to the panel's
    lower left cell, and the unit grows by a power of ten if necessary.
    """
    box, reach = group.box, max(figure.width, figure.height) / group.scale
    is_far = (reach + max(abs(box.x), abs(box.y))) * max(1, group.scale * POINTS) > _LARGEST
    west, south = (box.x, box.y) if is_far else (0, 0)
    cells = 10 ** max(0, math.ceil(math.log10(reach / _LARGEST)))
    x = group.x + (west - box.x + 0.5) * group.scale
    y = group.y + (box.y + box.height - south - 0.5) * group.scale
    note = f"% Here (0,0) is the cell ({west}, {south}), and 1 stands for {cells:,} of them.\n"
    return _Frame(x, y, cells * group.scale, note if (west, south, cells) != (0, 0, 1) else "")


def picture(figure: Figure) -> str:
    if figure.height > MAX_HEIGHT:
        raise InputError(
            f"the picture is {figure.height:,} pixels high, and the limit for TikZ is {MAX_HEIGHT:,}"
        )
    frames = [_frame_of(part, figure) for part in figure.parts if isinstance(part, Group)]
    writer, page = _Writer(are_squares_apart(figure, "TikZ")), frames[0]
    body, scopes = list[str](), list[str]()
    for part in figure.parts:
        if isinstance(part, Group):
            frame, name = frames[len(scopes)], f"slidesq panel {len(scopes) + 1}"
            place = f"shift={{{page.point(frame.x, frame.y)}}}, {frame.axes()}"
            scopes.append(f"{name}/.style={{{place}}}")
            body.append(rf"{frame.note}\begin{{scope}}[{name}]")
            body += [line for item in part.items for line in writer.commands(item, frame)]
            body.append(r"\end{scope}")
        else:
            body += writer.commands(part, page)
    options = [
        f"{page.axes()}, line cap=round, line join=round",
        rf"scale={{min(1, (\linewidth - \parindent) / {figure.width * POINTS + 0.5}bp)}}",
        *(f"{name}/.style={{{', '.join(look)}}}" for name, look in writer.styles.items()),
        *scopes,
        "every slidesq picture/.try",
    ]
    colours = sorted({item.colour for item in figure.items()})
    lines = [
        "\\begin{tikzpicture}[\n  " + ",\n  ".join(options) + "]",
        *(rf"\definecolor{{{_name(each)}}}{{HTML}}{{{each[1:].upper()}}}" for each in colours),
        rf"\useasboundingbox {page.point(0, figure.height)} rectangle {page.point(figure.width, 0)};",
        *body,
        r"\tikzset{slidesq annotations/.try}",
        "\\end{tikzpicture}%\n",
    ]
    return "\n".join(lines)


def document(figure: Figure) -> str:
    paper = f"{figure.width * POINTS + 0.5}bp,{figure.height * POINTS + 1}bp"
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{paper}}}, margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\setlength{\parindent}{0pt}",
        r"\begin{document}",
        picture(figure) + "\\end{document}\n",
    ]
    return "\n".join(lines)


def _name(colour: str) -> str:
    return "slidesq" + colour[1:]


class _Writer:
    """A writer of TikZ commands, which collects the styles that they use.

    The first item of a style defines the style. A later item that looks different gets extra options.
    """

    def __init__(self, are_apart: bool) -> None:
        self.are_apart = are_apart
        self.styles: dict[str, list[str]] = {}

    def commands(self, item: Item, frame: _Frame) -> Iterator[str]:
        look, name = _look(item), f"slidesq {style_name(item.style)}"
        usual = self.styles.setdefault(name, look)
        style = ", ".join([name, *(option for option in look if option not in usual)])
        if isinstance(item, Boxes):
            rows = item.apart() if self.are_apart else item.rows.tolist()
            parts = [
                f"{frame.point(x, y + h)} rectangle {frame.point(x + w, y)}" for x, y, w, h in rows
            ]
            for first in range(0, len(parts), _RECTANGLES_PER_PATH):
                yield (
                    rf"\path[{style}] "
                    + "\n  ".join(parts[first : first + _RECTANGLES_PER_PATH])
                    + ";"
                )
        elif isinstance(item, Label):
            yield rf"\node[{style}] at {frame.point(item.x, item.y)} {{{text_of(item)}}};"
        elif isinstance(item, Ring):
            radius = decimal(item.radius / frame.unit, 3)
            yield rf"\path[{style}] {frame.point(*item.centre)} circle[radius={radius}];"
        else:
            points: list[Point] = list(item.points)
            yield rf"\path[{style}] " + " -- ".join(frame.point(*point) for point in points) + ";"


def _look(item: Item) -> list[str]:
    colour = _name(item.colour)
    if isinstance(item, Boxes):
        return [f"fill={colour}"]
    if isinstance(item, Label):
        place = [f"anchor={_ANCHORS[item.before]}", "inner sep=0", "outer sep=0", "transform shape"]
        return [f"text={colour}", f"font={font_of(item)}", *place]
    pen = [f"draw={colour}", f"line width={decimal(item.width * POINTS)}bp"]
    has_head = not isinstance(item, Ring) and item.head and item.style != "halo"
    return [*pen, "->" if has_head else "-"]
