"""The examples that the page offers."""

from collections.abc import Callable
from dataclasses import replace

import slidesq
from slidesq.model.document import Document


def _pair(source: str, target: str) -> Document:
    """Return a document from text pictures of source and target, whose rows are separated by spaces."""
    start, end = (Document.from_picture("\n".join(each.split())) for each in (source, target))
    return replace(start, target=end.source)


EXAMPLES: dict[str, Callable[[], Document]] = {
    "A row becomes a column": lambda: _pair("#####", "# # # # #"),
    "Over a fixed wall": lambda: _pair("...@... ##.@... @@@@@@@", "...@... ...@.## @@@@@@@"),
    "Two random shapes": lambda: slidesq.generate("random", size=12, density=60, pair=True),
    "An illegal move": lambda: replace(
        Document.from_picture("#...\n####"), moves=slidesq.Moves([(0, 1, 1, 1), (2, 0, 2, 1)])
    ),
    "A hardness instance": lambda: slidesq.reduce([[1, 2], [-1]], witness=True),
}
