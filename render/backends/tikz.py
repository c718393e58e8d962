"""Write a figure as a TikZ picture, or as a one-page LaTeX document that contains the picture.

The point (x, y) is the centre of cell (x, y) in the first panel. Each panel is a scope whose coordinates
are that panel's cells. docs/pictures.md shows how to annotate and restyle the picture.

Cubes are drawn in plane coordinates. The scopes of their panels serve only for annotations, and have
the coordinates (x, y, z).
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from slidesq.model.errors import InputError
from slidesq.render.backends.latex import are_squares_apart, font_of, text_of
from slidesq.render.figure import (
    POINTS,
    Boxes,
    Faces,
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

    def axes_in_space(self, directions: Sequence[Point]) -> str:
        unit = self.unit * POINTS
        return ", ".join(
            f"{name}={{({decimal(x * unit, 5)}bp,{decimal(-y * unit, 5)}bp)}}"
            for name, (x, y) in zip("xyz", directions, strict=True)
        )


def _frame_of(group: Group, figure: Figure) -> _Frame:
    """Return a panel's coordinate system.

    It uses the cells' own coordinates. If they would overflow in TeX, the origin moves to the panel's
    least cell, and the unit grows by a power of ten if necessary.
    """
    box, reach = group.box, max(figure.width, figure.height) / group.scale
    away = (sum if group.directions else max)(map(abs, box.origin))
    is_far = (reach + away) * max(1, group.scale * POINTS) > _LARGEST
    zero = box.origin if is_far else (0,) * len(box.origin)
    cells = 10 ** max(0, math.ceil(math.log10(reach / _LARGEST)))
    if group.directions:
        across, down = (np.subtract(zero, box.origin) @ np.array(group.directions)).tolist()
    else:
        across, down = zero[0] - box.x + 0.5, box.y + box.height - zero[1] - 0.5
    x, y = group.x + across * group.scale, group.y + down * group.scale
    origin = ",".join("0" * len(zero))
    note = f"% Here ({origin}) is the cell {zero}, and 1 stands for {cells:,} of them.\n"
    return _Frame(x, y, cells * group.scale, note if any(zero) or cells > 1 else "")


def picture(figure: Figure) -> str:
    if figure.height > MAX_HEIGHT:
        raise InputError(
            f"the picture is {figure.height:,} pixels high, and the limit for TikZ is {MAX_HEIGHT:,}"
        )
    frames = [_frame_of(part, figure) for part in figure.parts if isinstance(part, Group)]
    writer, page = _Writer(are_squares_apart(figure, "TikZ")), frames[0]
    body, scopes = list[str](), list[str]()
    annotations = r"\tikzset{slidesq annotations/.try}"
    for part in figure.parts:
        if not isinstance(part, Group):
            body += writer.commands(part, page)
            continue
        frame, name = frames[len(scopes)], f"slidesq panel {len(scopes) + 1}"
        plane = place = f"shift={{{page.point(frame.x, frame.y)}}}, {frame.axes()}"
        if part.directions:
            # The shift is a length, so that it means the same inside the first panel's scope.
            right, up = decimal((frame.x - page.x) * POINTS), decimal((page.y - frame.y) * POINTS)
            place = f"shift={{({right}bp,{up}bp)}}, {frame.axes_in_space(part.directions)}"
            annotations = r"\tikzset{slidesq panel 1, slidesq annotations/.try}"
        scopes.append(f"{name}/.style={{{place}}}")
        body.append(rf"{frame.note}\begin{{scope}}[{plane if part.directions else name}]")
        body += [line for item in part.items for line in writer.commands(item, frame)]
        body.append(r"\end{scope}")
    options = [
        f"{page.axes()}, line cap=round, line join=round",
        rf"scale={{min(1, (\linewidth - \parindent) / {figure.width * POINTS + 0.5}bp)}}",
        *(f"{name}/.style={{{', '.join(look)}}}" for name, look in writer.styles.items()),
        *scopes,
        "every slidesq picture/.try",
    ]
    colours = sorted(figure.colours())
    lines = [
        "\\begin{tikzpicture}[\n  " + ",\n  ".join(options) + "]",
        *(rf"\definecolor{{{_name(each)}}}{{HTML}}{{{each[1:].upper()}}}" for each in colours),
        rf"\useasboundingbox {page.point(0, figure.height)} rectangle {page.point(figure.width, 0)};",
        *body,
        annotations,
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
        if isinstance(item, Boxes | Faces):
            parts = self._outlines(item, frame)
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

    def _outlines(self, item: Boxes | Faces, frame: _Frame) -> list[str]:
        if isinstance(item, Faces):
            faces = item.corners().tolist()
            return ["".join(f"{frame.point(*at)}--" for at in face) + "cycle" for face in faces]
        rows = item.apart() if self.are_apart else item.rows.tolist()
        return [f"{frame.point(x, y + h)} rectangle {frame.point(x + w, y)}" for x, y, w, h in rows]


def _look(item: Item) -> list[str]:
    colour = _name(item.colour)
    if isinstance(item, Boxes):
        return [f"fill={colour}"]
    if isinstance(item, Label):
        place = [f"anchor={_ANCHORS[item.before]}", "inner sep=0", "outer sep=0", "transform shape"]
        return [f"text={colour}", f"font={font_of(item)}", *place]
    width = f"line width={decimal(item.width * POINTS)}bp"
    if isinstance(item, Faces):
        return [f"fill={colour}", f"draw={_name(item.edge)}", width]
    has_head = not isinstance(item, Ring) and item.head and item.style != "halo"
    return [f"draw={colour}", width, "->" if has_head else "-"]
