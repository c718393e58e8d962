"""Rays cast through cubes, to tell what a picture must show."""

import numpy as np


def directions(view):
    """Return the unit vectors that point right, down and at the viewer."""
    azimuth, elevation = np.radians(view)
    level = np.array([np.sin(azimuth), -np.cos(azimuth), 0])
    towards = np.cos(elevation) * level + [0, 0, np.sin(elevation)]
    right = np.cross([0, 0, 1], level)
    return right, np.cross(right, towards), towards


def cast(starts, towards, centres, sides):
    """Return how near each ray meets each box, or minus infinity, and the axis of that face."""
    along = np.where(abs(towards) < 1e-9, 1e-9, towards)
    middle, half = (centres - starts[:, None]) / along, sides[:, None] / 2 / abs(along)
    near, far = (middle + half).min(axis=2), (middle - half).max(axis=2)
    return np.where(near > far, near, -np.inf), (middle + half).argmin(axis=2)
