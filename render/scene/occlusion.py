"""Decide which cubes hide which.

The *level* of a cell is the sum of its coordinates, each with the sign of the direction to the viewer.
Along a line of sight towards the viewer, none of the three terms ever falls. So a cube can hide only
cubes of a lower level, and drawing the levels in ascending order gives a correct picture.

Leaving out hidden faces only makes that picture smaller. It uses a grid of small tiles over the image,
and errs on the side of keeping a face.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from slidesq.model.stopping import checkpoint
from slidesq.render.scene.camera import Camera, Reals
from slidesq.render.scene.cell_arrays import Integers

_TILES_PER_EDGE, _MOST_TILES_ACROSS = 12, 4000
_BARE = np.iinfo(np.int32).min  # the level of a tile that no cube covers


class Occlusion:
    """What some opaque `cubes` hide, within a box of this `size` whose least cell is (0, 0, 0).

    Points are rows (x, y, z), and must lie in the box.
    """

    def __init__(self, camera: Camera, size: Integers, cubes: Integers) -> None:
        self.camera, self._cubes = camera, cubes
        extent = (size + 1) @ np.abs(camera.directions)
        # An even number of tiles for each edge lets a view along an axis fit the tiles exactly.
        self._tiles = min(_TILES_PER_EDGE, max(2, _MOST_TILES_ACROSS / extent.max() // 2 * 2))
        self._middle = np.round(camera.image((size - 1) / 2) * self._tiles)
        self._width, self._height = (extent * self._tiles).astype(int) + 8
        # Rounding moves an image by up to half a tile, unless every edge spans whole tiles.
        self._error: Reals = np.where((camera.directions * self._tiles % 1).any(axis=0), 0.5, 0.0)

    def levels(self, points: Reals | Integers) -> Reals:
        return (points @ self.camera.signs).astype(np.float64)

    def may_show(self, cells: Integers, axis: int, size: float) -> NDArray[np.bool_]:
        """Return False for the cells in which one face of a cube of this size is surely hidden."""
        places, lowest = self._places(cells), np.full(len(cells), -(_BARE + 1), np.int32)
        for offset in self._stamp(*self.camera.face(axis, size), 0.5 + self._error - 1e-6):
            checkpoint()
            np.minimum(lowest, self._surely.take(places + offset), out=lowest)
        return lowest <= self.levels(cells)

    def hides(self, points: Reals) -> NDArray[np.bool_]:
        """Return for each point whether it lies in or behind a cube, to within a tile."""
        return self._roughly[self._places(points)] >= self.levels(np.round(points))

    def covers(self, points: Reals) -> NDArray[np.bool_]:
        """Return for each point whether it lies behind the cube of another cell, to within a tile."""
        return self._roughly[self._places(points)] > self.levels(np.round(points))

    @cached_property
    def _surely(self) -> NDArray[np.int32]:
        return self._highest(-0.5 - self._error + 1e-6)

    @cached_property
    def _roughly(self) -> NDArray[np.int32]:
        return self._highest(self._error)

    def _highest(self, margin: Reals) -> NDArray[np.int32]:
        """Return for each tile the highest level of a cube whose image, grown by `margin`, covers it."""
        highest = np.full(self._width * self._height, _BARE, np.int32)
        places, levels = self._places(self._cubes), self.levels(self._cubes).astype(np.int32)
        for offset in self._stamp(np.zeros(2), self.camera.directions, margin):
            checkpoint()
            np.maximum.at(highest, places + offset, levels)
        return highest

    def _places(self, points: Reals | Integers) -> Integers:
        """Return the index of the tile whose top left corner is nearest to the image of each point."""
        x, y = (np.round(self.camera.image(points) * self._tiles) - self._middle).astype(np.int64).T
        return np.asarray((y + self._height // 2) * self._width + x + self._width // 2)

    def _stamp(self, centre: Reals, sides: Reals, margin: Reals) -> Integers:
        """Return the offsets of the tiles whose centres lie in a convex shape near a cell's place.

        The shape is the Minkowski sum of the `sides`, around `centre`. It grows by `margin` tiles in x
        and y, or shrinks if the margin is negative.
        """
        reach = np.arange(-int(self._tiles) - 2, int(self._tiles) + 2)
        tiles = np.stack(np.meshgrid(reach, reach), axis=-1).reshape(-1, 2)
        normals = np.vstack([sides[:, ::-1] * (1, -1), np.eye(2)]).T
        room = np.abs(sides @ normals).sum(axis=0) * self._tiles / 2 + margin @ np.abs(normals)
        is_in = (np.abs((tiles + 0.5 - centre * self._tiles) @ normals) <= room).all(axis=1)
        return np.asarray(tiles[is_in] @ (1, self._width))
