"""The axes of a picture of cubes: numbers along three edges of the box, or three small arrows."""

import math
from collections.abc import Iterator

import numpy as np

from slidesq.model.box import AnyBox, spans
from slidesq.render import palette
from slidesq.render.figure import Item, Label, Stroke
from slidesq.render.scene.annotations import NUMBER, TICK, ticks
from slidesq.render.scene.camera import CORNERS, Camera, Reals
from slidesq.render.scene.cube_panel import PlacedCubes
from slidesq.render.text import breadth

_ARM = 24  # the length of the indicator's arrows, in pixels
_SHORTEST = 0.1  # an axis is left out if it is foreshortened to less than this


def margin(box: AnyBox) -> int:
    """Return the pixels that the axes need to the left and to the right of a panel."""
    return math.ceil(max(map(_widest, spans(box)))) + TICK + NUMBER + 6


def _widest(span: range) -> float:
    return max(breadth(str(end), NUMBER) for end in (span[0], span[-1]))


def _shown_axes(camera: Camera) -> Iterator[tuple[int, Reals]]:
    """Yield each axis that does not point at the viewer, with the image of its unit vector."""
    return (each for each in enumerate(camera.directions) if math.hypot(*each[1]) >= _SHORTEST)


def axes(placed: PlacedCubes) -> Iterator[Item]:
    """Yield the ticks, numbers and name of each axis, along an edge on the outline of the box."""
    box, camera = placed.panel.box, placed.camera
    corners = (CORNERS + 0.5) * box.size - 0.5
    for axis, along in _shown_axes(camera):
        out = np.array([-along[1], along[0]]) / math.hypot(*along)
        out *= 1 if (out[1], -out[0]) > (0, 0) else -1  # downwards, or else to the left
        point = max(corners, key=lambda at: (round(camera.image(at) @ out, 6), at @ camera.towards))
        point, span, name = point.copy(), spans(box)[axis], "xyz"[axis]
        extent = np.array([_widest(span), NUMBER * 0.8])
        step = 1 / (np.abs(along) * placed.scale / (extent + 6)).max()
        for number in ticks(span[0], len(span), step):
            point[axis] = number - span[0]
            at = placed.pixels(point)
            yield Stroke([at.tolist(), (at + out * TICK).tolist()], palette.FAINT, "tick", 1)
            yield _label(str(number), at + out * (TICK + 2), out, f"{name} axis")
        point[axis] = (len(span) - 1) / 2
        beyond = TICK + 6 + extent @ np.abs(out)
        yield _label(name, placed.pixels(point) + out * beyond, out, "axis name")


def indicator(camera: Camera, left: float, top: float) -> tuple[list[Item], int, int]:
    """Return an arrow for each axis, and their width and height together."""
    arms = {"xyz"[axis]: along * _ARM for axis, along in _shown_axes(camera)}
    units = {name: arm / math.hypot(*arm) for name, arm in arms.items()}
    # Two arrows may point the same way. The name of the shorter one then goes below it.
    for name, arm in arms.items():
        if any(
            0 < (other - arm) @ units[name] + 1e-9 > math.dist(other, arm) - 1
            for other in arms.values()
            if other is not arm
        ):
            units[name] = np.array([0, 1.0])
    middles = np.array([(0, 0), *(arms[name] + units[name] * 8 for name in arms)])
    origin = np.array([left, top]) + NUMBER / 2 - middles.min(axis=0)
    items: list[Item] = []
    for name, arm in arms.items():
        line = [origin.tolist(), (origin + arm).tolist()]
        items.append(Stroke(line, palette.FAINT, "axis arrow", 1, 4))
        items.append(_label(name, origin + arm + units[name] * 3, units[name], "axis name"))
    width, height = np.ceil(np.ptp(middles, axis=0) + NUMBER).astype(int).tolist()
    return items, width, height


def _label(text: str, at: Reals, out: Reals, style: str) -> Label:
    """Return a text that lies just beyond the pixel `at`, in the direction of the unit vector `out`."""
    extent = np.array([breadth(text, NUMBER), NUMBER * 0.8])
    x, y = (at + out * (extent @ np.abs(out)) / 2).tolist()
    return Label(x, y + NUMBER * 0.33, text, NUMBER, palette.FAINT, style, 0.5, text)
