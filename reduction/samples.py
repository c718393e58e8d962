"""The built-in instance on which `lemmas` checks the gadgets when it is given no file."""

from slidesq.model.document import Document
from slidesq.model.formula import Formula
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import draw

# These clauses lie side by side on one variable and on two, above the axis and below it. They are
# nested up to three deep, both between a clause's first two legs and between its last two.
_CROWDED = ((1, 2, 3), (1, 2), (1,), (2,), (2, 3), (1, 3), (-1, -3), (-2,), (-3,), (-1, -2))


def crowded(gadgets: Gadgets) -> Document:
    """Return an instance that contains every way in which two gadgets can lie next to each other."""
    formula = Formula(_CROWDED)
    return Instance(draw(formula, formula.variables), gadgets=gadgets).document()
