"""Write a figure as a vector PDF of one page, with its font embedded."""

from functools import cache
from io import BytesIO
from typing import Any

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from slidesq.model.errors import warn
from slidesq.render.figure import POINTS, Boxes, Faces, Figure, Item, Label, Ring
from slidesq.render.text import breadth


def pdf(figure: Figure) -> bytes:
    file, size = BytesIO(), (figure.width * POINTS, figure.height * POINTS)
    # Without an initial font, the file would refer to a default font that is not embedded.
    font: Any = _font(True).fontName
    canvas = Canvas(file, size, pageCompression=1, invariant=1, initialFontName=font)
    canvas.setTitle(figure.description)
    canvas.setCreator("slidesq")
    for unsaid in (canvas.setAuthor, canvas.setSubject):
        unsaid("")
    canvas.transform(POINTS, 0, 0, -POINTS, 0, size[1])
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    for item in figure.items():
        _draw(canvas, item)
    canvas.save()
    return file.getvalue()


def _draw(canvas: Canvas, item: Item) -> None:
    path = canvas.beginPath()
    if isinstance(item, Label):
        _write(canvas, item)
    elif isinstance(item, Boxes):
        canvas.setFillColor(item.colour)
        for row in item.rows.tolist():
            path.rect(*row)
        canvas.drawPath(
            path, stroke=0, fill=1, fillMode=1
        )  # non-zero rule, as rectangles may overlap
    elif isinstance(item, Faces):
        canvas.setFillColor(item.colour)
        canvas.setStrokeColor(item.edge)
        canvas.setLineWidth(item.width)
        # ReportLab's paths are too slow for this many corners. "b" closes, fills and strokes a path.
        face = "{:.2f} {:.2f} m" + " {:.2f} {:.2f} l" * 3 + " b"
        for corners in item.corners().reshape(-1, 8).tolist():
            canvas.addLiteral(face.format(*corners))
    else:
        canvas.setStrokeColor(item.colour)
        canvas.setLineWidth(item.width)
        if isinstance(item, Ring):
            path.circle(item.centre[0], item.centre[1], item.radius)
        else:
            for first, *others in item.lines():
                path.moveTo(*first)
                for point in others:
                    path.lineTo(*point)
        canvas.drawPath(path)


def _write(canvas: Canvas, label: Label) -> None:
    """Draw a label, and compress it horizontally if it is wider than the layout estimated."""
    font = _font(label.text.isascii())
    if lacking := [sign for sign in label.text if ord(sign) not in font.face.charToGlyph]:
        warn(
            f"no available font has the character {lacking[0]!r}; "
            "try SVG or TikZ, which do not embed a font"
        )
    width = font.stringWidth(label.text, label.size)
    fitted = min(width, breadth(label.text, label.size))
    text = canvas.beginText()
    text.setFont(font.fontName, label.size)
    text.setFillColor(label.colour)
    text.setTextTransform(
        fitted / width if width else 1, 0, 0, -1, label.x - label.before * fitted, label.y
    )
    text.textOut(label.text)
    canvas.drawText(text)


@cache
def _font(is_ascii: bool) -> TTFont:
    """Return ReportLab's own font for ASCII text, and otherwise a system font if there is one.

    ReportLab's font is the same on every machine, but has few characters beyond ASCII.
    """
    file = "Vera.ttf"
    if not is_ascii:
        from slidesq.render.backends.raster import wider_font

        file = wider_font() or file
    font = TTFont(f"slidesq-{'plain' if is_ascii else 'wider'}", file)
    registerFont(font)
    return font
