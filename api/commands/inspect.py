"""`slidesq inspect`."""

from dataclasses import replace

from slidesq.engine.structure.anatomy import Anatomy, anatomy_of
from slidesq.engine.structure.cubes import CubeAnatomy, cut_cubes
from slidesq.formats.files import Reading
from slidesq.model.box import Cuboid
from slidesq.support.inputs import Given, document_of
from slidesq.verify.walls import count_rooms


def inspect(
    configuration: Given,
    *,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Anatomy | CubeAnatomy:
    """Return the box, holes, cut squares and component tree of a shape, or of a document's source.

    For cubes, return a `CubeAnatomy` with the box, the cut cubes and the number of cavities.

    >>> found = inspect([(0, 0), (1, 0), (0, 1), (1, 1), (2, 1), (3, 1)])
    >>> [part.kind for part in found.components], found.connectors
    (['chunk', 'link'], ((1, 1),))
    """
    document = document_of(configuration, Reading(text_as, ignore_fixed, in_turn, cubes))
    shape, fixed = document.source, tuple(document.fixed or ())
    if isinstance(shape.box, Cuboid):
        return CubeAnatomy(len(shape), shape.box, count_rooms(shape), cut_cubes(shape), fixed)
    return replace(anatomy_of(shape), fixed=fixed)
