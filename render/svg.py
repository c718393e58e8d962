"""A figure as SVG."""

from html import escape

from slidesq.render.figure import Boxes, Figure, Item, Stroke, decimal
from slidesq.render.palette import PAPER


def svg(figure: Figure) -> str:
    size = f'width="{figure.width}" height="{figure.height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img"'
        f' viewBox="0 0 {figure.width} {figure.height}" font-family="Helvetica, Arial, sans-serif"'
        ' stroke-linecap="round" stroke-linejoin="round">',
        f"<title>{escape(figure.description)}</title>",
        f'<rect {size} fill="{PAPER}"/>',
        *map(_element, figure.items),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _element(item: Item) -> str:
    if isinstance(item, Boxes):
        rows = (map(decimal, row) for row in item.rows.tolist())
        outline = "".join(f"M{x} {y}h{w}v{h}h-{w}z" for x, y, w, h in rows)
        return f'<path fill="{item.colour}" d="{outline}"/>'
    if isinstance(item, Stroke):
        points = " ".join(f"{decimal(x)},{decimal(y)}" for x, y in item.points)
        pen = f'stroke="{item.colour}" stroke-width="{decimal(item.width)}"'
        return f'<polyline fill="none" {pen} points="{points}"/>'
    place = f'x="{decimal(item.x)}" y="{decimal(item.y)}"'
    return f'<text {place} font-size="{item.size}" fill="{item.colour}">{escape(item.text)}</text>'
