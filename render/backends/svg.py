"""Write a figure as SVG. Each item's style becomes the class of its element."""

from html import escape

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
from slidesq.render.palette import PAPER

_ANCHORS = {0: "", 0.5: ' text-anchor="middle"', 1: ' text-anchor="end"'}


def svg(figure: Figure) -> str:
    size = shown = f'width="{figure.width}" height="{figure.height}"'
    if figure.is_measured:
        shown = f'width="{figure.width * POINTS}pt" height="{figure.height * POINTS}pt"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {shown} role="img"'
        f' viewBox="0 0 {figure.width} {figure.height}" font-family="Helvetica, Arial, sans-serif"'
        ' stroke-linecap="round" stroke-linejoin="round">',
        f"<title>{escape(figure.description)}</title>",
        f'<rect {size} fill="{PAPER}"/>',
        *map(_element, figure.items()),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _element(item: Item) -> str:
    kind = f'class="{style_name(item.style).replace(" ", "-")}"'
    if isinstance(item, Boxes):
        rows = (map(decimal, row) for row in item.rows.tolist())
        outline = "".join(f"M{x} {y}h{w}v{h}h-{w}z" for x, y, w, h in rows)
        return f'<path {kind} fill="{item.colour}" d="{outline}"/>'
    if isinstance(item, Faces):
        sides = " ".join(map(decimal, [*item.sides.flat, *-item.sides[0]]))
        outline = "".join(f"M{decimal(x)} {decimal(y)}l{sides}z" for x, y in item.rows.tolist())
        edge = f'stroke="{item.edge}" stroke-width="{decimal(item.width)}"'
        return f'<path {kind} fill="{item.colour}" {edge} d="{outline}"/>'
    if isinstance(item, Label):
        place = f'x="{decimal(item.x)}" y="{decimal(item.y)}"{_ANCHORS[item.before]}'
        font = f'font-size="{item.size}" fill="{item.colour}"'
        return f"<text {kind} {place} {font}>{escape(item.text)}</text>"
    pen = f'{kind} fill="none" stroke="{item.colour}" stroke-width="{decimal(item.width)}"'
    if isinstance(item, Ring):
        x, y, radius = map(decimal, (*item.centre, item.radius))
        return f'<circle {pen} cx="{x}" cy="{y}" r="{radius}"/>'
    lines = (" ".join(f"{decimal(x)},{decimal(y)}" for x, y in line) for line in item.lines())
    return "".join(f'<polyline {pen} points="{points}"/>' for points in lines)
