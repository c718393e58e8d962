"""Write a figure as a PNG, or a sequence of figures as a GIF."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from io import BytesIO
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageDraw, ImageFont

from slidesq.model.errors import InputError
from slidesq.model.stopping import checkpoint
from slidesq.render.figure import Boxes, Faces, Figure, Label, Ring, Stroke
from slidesq.render.palette import PAPER

PNG_ZOOM = 2  # image pixels per figure pixel, which gives 288 dpi
MAX_PNG_PIXELS = 80_000_000
MAX_GIF_PIXELS = 400_000_000  # in all frames together

# Faces are painted up to 4 times too large and then reduced, which makes their edges smooth.
_MOST_ENLARGED, _MOST_ENLARGED_PIXELS = 4, 30_000_000
_ANCHORS = {0: "ls", 0.5: "ms", 1: "rs"}
_WIDER_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "arial.ttf")


def png(figure: Figure) -> bytes:
    require_pixels(figure.width * figure.height * PNG_ZOOM**2, MAX_PNG_PIXELS, "PNG")
    file = BytesIO()
    _painted(figure, PNG_ZOOM).save(file, "PNG", dpi=(144 * PNG_ZOOM,) * 2)
    return file.getvalue()


def gif(frames: Iterable[tuple[Figure, int]]) -> bytes:
    """Return a looping GIF. Each frame is a figure and a duration in milliseconds; all have one size."""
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
            "choose a smaller --width, or fewer panels or frames"
        )


def _painted(figure: Figure, zoom: int) -> Image.Image:
    image = Image.new("RGB", (figure.width * zoom, figure.height * zoom), PAPER)
    faces: list[Faces] = []  # a run of faces is painted in one go
    for item in figure.items():
        if isinstance(item, Faces):
            faces.append(item)
        else:
            _paint_faces(image, faces, zoom)
            faces.clear()
            _paint(image, item, zoom)
    _paint_faces(image, faces, zoom)
    return image


def _paint(image: Image.Image, item: Boxes | Label | Stroke | Ring, zoom: int) -> None:
    pen, colour = ImageDraw.Draw(image), ImageColor.getrgb(item.colour)
    if isinstance(item, Boxes):
        near = np.floor(item.rows[:, :2] * zoom + 0.5)
        far = np.floor((item.rows[:, :2] + item.rows[:, 2:]) * zoom + 0.5)
        for corners in np.hstack([near, np.maximum(near, far - 1)]).tolist():
            pen.rectangle(corners, colour)
    elif isinstance(item, Label):
        font, anchor = _font(item.size * zoom, item.text.isascii()), _ANCHORS[item.before]
        pen.text((item.x * zoom, item.y * zoom), item.text, colour, font, anchor=anchor)
    else:
        for corner, distances in _surroundings(item, zoom):
            cover = np.clip(item.width * zoom / 2 + 0.5 - distances, 0, 1)
            image.paste(colour, corner, Image.fromarray((255 * cover).round().astype(np.uint8)))


def _paint_faces(image: Image.Image, items: list[Faces], zoom: int) -> None:
    if not items:
        return
    shapes = [item.corners() * zoom for item in items]
    points = np.concatenate(shapes).reshape(-1, 2)
    margin = max(item.width for item in items) * zoom + 1
    near, far = (points.min(axis=0) - margin).astype(int), (points.max(axis=0) + margin).astype(int)
    part = image.crop((*near, *far))
    room = math.isqrt(_MOST_ENLARGED_PIXELS // (part.width * part.height))
    times = max(1, min(_MOST_ENLARGED, room))
    part = part.resize((part.width * times, part.height * times), Image.Resampling.NEAREST)
    pen = ImageDraw.Draw(part)
    for item, corners in zip(items, shapes, strict=True):
        checkpoint()
        colour, edge = ImageColor.getrgb(item.colour), ImageColor.getrgb(item.edge)
        width = max(1, round(item.width * zoom * times))
        for outline in ((corners - near) * times).reshape(-1, 8).tolist():
            pen.polygon(outline, colour)
            pen.line(outline + outline[:2], edge, width)
    image.paste(part.reduce(times), tuple(near.tolist()))


def _surroundings(
    line: Stroke | Ring, zoom: int
) -> Iterator[tuple[tuple[int, int], NDArray[np.float64]]]:
    """Yield a block of pixels around each segment or ring, for anti-aliasing.

    A block is given by its top left corner and the distance of each of its pixels from the line.
    """
    radius = line.radius if isinstance(line, Ring) else 0
    margin = (radius + line.width / 2) * zoom + 1
    parts = [[line.centre] * 2] if isinstance(line, Ring) else line.lines()
    for ends in (leg for part in parts for leg in pairwise(part)):
        a, b = (complex(*end) * zoom for end in ends)
        xs = np.arange(int(min(a.real, b.real) - margin), max(a.real, b.real) + margin)
        ys = np.arange(int(min(a.imag, b.imag) - margin), max(a.imag, b.imag) + margin)
        pixels = xs + 0.5 + 1j * (ys[:, None] + 0.5) - a
        along = np.clip((pixels / (b - a)).real, 0, 1) if a != b else 0
        yield (int(xs[0]), int(ys[0])), np.abs(np.abs(pixels - along * (b - a)) - radius * zoom)


def _indexed(figure: Figure) -> Image.Image:
    """Paint a GIF frame. The figure's colours stay exact, and smoothed edges get the nearest colour.

    The colour table includes some extra greys for the edges of letters.
    """
    inks = sorted({PAPER, *figure.colours()})
    colours = [ImageColor.getrgb(ink) for ink in inks] + [(v, v, v) for v in range(48, 232, 16)]
    table = Image.new("P", (1, 1))
    table.putpalette([value for colour in colours for value in colour])
    return _painted(figure, 1).quantize(palette=table, dither=Image.Dither.NONE)


@cache
def _font(size: int, is_ascii: bool) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Return Pillow's own font for ASCII text, and otherwise a system font if there is one.

    Pillow's font is the same on every machine, but has few characters beyond ASCII.
    """
    file = None if is_ascii else wider_font()
    return ImageFont.truetype(file, size) if file else ImageFont.load_default(size)


@cache
def wider_font() -> str | None:
    """Return the path of a system font that covers much of Unicode, or None if none is installed."""
    for name in _WIDER_FONTS:
        with suppress(OSError):
            return str(ImageFont.truetype(name).path)
    return None
