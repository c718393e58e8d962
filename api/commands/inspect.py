"""`slidesq inspect`."""

from dataclasses import replace

from slidesq.engine.structure.anatomy import Anatomy, anatomy_of
from slidesq.formats.files import Reading
from slidesq.support.inputs import Given, document_of


def inspect(
    configuration: Given,
    *,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
) -> Anatomy:
    """Return the box, holes, cut squares and component tree of a shape, or of a document's source.

    >>> found = inspect([(0, 0), (1, 0), (0, 1), (1, 1), (2, 1), (3, 1)])
    >>> [part.kind for part in found.components], found.connectors
    (['chunk', 'link'], ((1, 1),))
    """
    document = document_of(configuration, Reading(text_as, ignore_fixed, in_turn))
    return replace(anatomy_of(document.source), fixed=tuple(document.fixed or ()))
