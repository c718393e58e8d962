"""`slidesq inspect`."""

from slidesq.commands.arguments import Given, document_of
from slidesq.engine.structure.anatomy import Anatomy, anatomy_of


def inspect(configuration: Given) -> Anatomy:
    """The box, holes, cut squares and component tree of a configuration, or a document's source.

    >>> found = inspect([(0, 0), (1, 0), (0, 1), (1, 1), (2, 1), (3, 1)])
    >>> [part.kind for part in found.components], found.connectors
    (['chunk', 'link'], ((1, 1),))
    """
    return anatomy_of(document_of(configuration).source)
