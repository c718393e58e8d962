"""The parallel projection through which cubes are seen."""

import math
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from slidesq.model.box import AnyBox
from slidesq.render.options import View

Reals = NDArray[np.float64]

CORNERS: Reals = np.array(list(product((-0.5, 0.5), repeat=3)))  # of a cube, from its centre

# The brightness of the top or bottom face, of the face on the left, and of the face on the right.
_LIGHT = 1.14, 0.93, 0.7


class Camera:
    """The view from one direction.

    `towards` is the unit vector that points to the viewer, and `signs` holds the signs of its
    coordinates. `facing` lists the axes across which a cube shows a face. Row k of `directions` is the
    image of the unit vector of axis k, with x to the right and y downwards.
    """

    def __init__(self, view: View) -> None:
        (sin, cos), (rise, run) = ((math.sin(a), math.cos(a)) for a in map(math.radians, view))
        right, down = (cos, sin, 0), (sin * rise, -cos * rise, -run)
        # Rounding makes a view along an axis exact.
        self.directions: Reals = np.round(np.transpose([right, down]), 12)
        self.towards: Reals = np.round([sin * run, -cos * run, rise], 12)
        self.signs = np.sign(self.towards).astype(np.int64)
        self.facing = [axis for axis in range(3) if self.signs[axis]]

    def image(self, points: ArrayLike) -> Reals:
        return np.asarray(points, np.float64) @ self.directions

    def size(self, box: AnyBox) -> Reals:
        """Return the width and height of a box's image."""
        return np.array(box.size, np.float64) @ np.abs(self.directions)

    def face(self, axis: int, size: float = 1) -> tuple[Reals, Reals]:
        """Return the image of the face across `axis` that a cube of this size turns to the viewer.

        The result is the face's centre, measured from the cube's, and the face's two sides.
        """
        centre = self.directions[axis] * self.signs[axis] * size / 2
        return centre, np.delete(self.directions, axis, axis=0) * size

    def light(self, axis: int) -> float:
        """Return the brightness of the faces across an axis."""
        if len(self.facing) == 1:
            return 1
        return _LIGHT[0 if axis == 2 else 1 if self.face(axis)[0][0] <= 0 else 2]
