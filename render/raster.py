"""A figure as pixels: PNG, and GIF for many figures."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from io import BytesIO

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from slidesq.model.errors import InputError
from slidesq.render.figure import Boxes, Figure, Stroke
from slidesq.render.palette import PAPER

PNG_ZOOM = 2  # for print
MAX_PNG_PIXELS = 80_000_000
MAX_GIF_PIXELS = 400_000_000  # in all frames together

_WIDER_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "arial.ttf")


def png(figure: Figure) -> bytes:
    require_pixels(figure.width * figure.height * PNG_ZOOM**2, MAX_PNG_PIXELS, "PNG")
    file = BytesIO()
    _painted(figure, PNG_ZOOM).save(file, "PNG", dpi=(144 * PNG_ZOOM,) * 2)
    return file.getvalue()


def gif(frames: Iterable[tuple[Figure, int]]) -> bytes:
    """A loop of figures of one size, each shown for some milliseconds."""
    images, durations = [], []
    for figure, duration in frames:
        images.append(_indexed(figure))
        durations.append(duration)
    file = BytesIO()
    images[0].save(file, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0)
    return file.getvalue()


def require_pixels(count: int, limit: int, kind: str) -> None:
    if count > limit:
        raise InputError(
            f"the {kind} would have {count:,} pixels, and the limit is {limit:,}: "
            "choose a smaller width, or fewer states"
        )


def _painted(figure: Figure, zoom: int) -> Image.Image:
    image = Image.new("RGB", (figure.width * zoom, figure.height * zoom), PAPER)
    pen = ImageDraw.Draw(image)
    for item in figure.items:
        colour = ImageColor.getrgb(item.colour)
        if isinstance(item, Boxes):
            near = np.floor(item.rows[:, :2] * zoom + 0.5)
            far = np.floor((item.rows[:, :2] + item.rows[:, 2:]) * zoom + 0.5)
            for corners in np.hstack([near, np.maximum(near, far - 1)]).tolist():
                pen.rectangle(corners, colour)
        elif isinstance(item, Stroke):
            points = [(x * zoom, y * zoom) for x, y in item.points]
            pen.line(points, colour, round(item.width * zoom), joint="curve")
        else:
            font = _font(item.size * zoom, item.text.isascii())
            pen.text((item.x * zoom, item.y * zoom), item.text, colour, font, anchor="ls")
    return image


def _indexed(figure: Figure) -> Image.Image:
    """The inks stay exact. The edges of letters take the nearest of some greys."""
    inks = sorted({PAPER, *(item.colour for item in figure.items)})
    colours = [ImageColor.getrgb(ink) for ink in inks] + [(v, v, v) for v in range(48, 232, 16)]
    table = Image.new("P", (1, 1))
    table.putpalette([value for colour in colours for value in colour])
    return _painted(figure, 1).quantize(palette=table, dither=Image.Dither.NONE)


@cache
def _font(size: int, is_ascii: bool) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Pillow's own font is the same everywhere, but has few characters beyond ASCII."""
    for name in () if is_ascii else _WIDER_FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)
