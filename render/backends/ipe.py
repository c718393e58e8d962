"""Write a figure as an Ipe drawing. Each style becomes a layer and a named colour."""

from collections.abc import Iterator
from html import escape

from slidesq.render.backends.latex import are_squares_apart, font_of, text_of
from slidesq.render.figure import (
    POINTS,
    Boxes,
    Faces,
    Figure,
    Item,
    Label,
    Ring,
    decimal,
    style_name,
)
from slidesq.render.palette import channels

_ALIGNMENTS = {0: "left", 0.5: "center", 1: "right"}
_QUOTES = str.maketrans({'"': "&quot;"})  # Ipe reads named entities, but not numeric ones
_ARROW = """<symbol name="arrow/slidesq(spx)">
<path stroke="sym-stroke" pen="sym-pen" cap="1" join="1">-0.83 0.56 m 0 0 l -0.83 -0.56 l</path>
</symbol>"""


def ipe(figure: Figure) -> str:
    are_apart, colours = are_squares_apart(figure, "Ipe"), dict[str, str]()
    for item in figure.items():
        colours.setdefault(_name(item), item.colour)
    size = f"{figure.width * POINTS} {figure.height * POINTS}"
    lines = [
        '<?xml version="1.0"?>',
        '<ipe version="70218" creator="slidesq">',
        f'<info title="{escape(figure.description, quote=False).translate(_QUOTES)}"/>',
        '<ipestyle name="slidesq">',
        f'<layout paper="{size}" origin="0 0" frame="{size}"/>',
        *(f'<color name="{name}" value="{_rgb(colour)}"/>' for name, colour in colours.items()),
        _ARROW,
        "</ipestyle>",
        "<page>",
        *(f'<layer name="{name}"/>' for name in colours),
        f'<view layers="{" ".join(colours)}" active="{next(reversed(colours))}"/>',
    ]
    for item in figure.items():
        ink = _name(item) if colours[_name(item)] == item.colour else _rgb(item.colour)
        lines += _objects(item, ink, figure.height, are_apart)
    return "\n".join([*lines, "</page>", "</ipe>\n"])


def _name(item: Item) -> str:
    return style_name(item.style).replace(" ", "-")


def _rgb(colour: str) -> str:
    return " ".join(decimal(value / 255, 3) for value in channels(colour))


def _objects(item: Item, ink: str, height: int, are_apart: bool) -> Iterator[str]:
    def point(x: float, y: float) -> str:
        return f"{decimal(x * POINTS, 3)} {decimal((height - y) * POINTS, 3)}"

    layer = f'layer="{_name(item)}"'
    if isinstance(item, Boxes):
        outlines = [
            f"{point(x, y)} m {point(x + w, y)} l {point(x + w, y + h)} l {point(x, y + h)} l h"
            for x, y, w, h in (item.apart() if are_apart else item.rows.tolist())
        ]
        for outline in outlines if are_apart and item.side else ["\n".join(outlines)]:
            yield f'<path {layer} fill="{ink}" fillrule="wind">{outline}</path>'
    elif isinstance(item, Faces):
        edge = f'stroke="{_rgb(item.edge)}" pen="{decimal(item.width * POINTS)}" join="1"'
        for corners in item.corners().tolist():
            first, *others = (point(*each) for each in corners)
            yield f'<path {layer} fill="{ink}" {edge}>{first} m {" l ".join(others)} l h</path>'
    elif isinstance(item, Label):
        place = (
            f'pos="{point(item.x, item.y)}" halign="{_ALIGNMENTS[item.before]}" valign="baseline"'
        )
        text = escape(f"{font_of(item)} {text_of(item)}", quote=False)
        yield f'<text {layer} type="label" stroke="{ink}" {place}>{text}</text>'
    else:
        pen = f'{layer} stroke="{ink}" pen="{decimal(item.width * POINTS)}" cap="1" join="1"'
        if isinstance(item, Ring):
            radius = decimal(item.radius * POINTS)
            yield f"<path {pen}>{radius} 0 0 {radius} {point(*item.centre)} e</path>"
        else:
            arrow = f' arrow="slidesq/{decimal(item.head * POINTS)}"' if item.head else ""
            first, *others = (point(*each) for each in item.points)
            yield f"<path {pen}{arrow}>{first} m {' l '.join(others)} l</path>"
