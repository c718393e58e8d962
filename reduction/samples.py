"""An instance that holds every way in which two gadgets lie next to each other."""

from slidesq.model.document import Document
from slidesq.model.formula import Formula
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import draw

# Side by side on one variable and on two; nested three deep, in either bay; above and below.
_CROWDED = ((1, 2, 3), (1, 2), (1,), (2,), (2, 3), (1, 3), (-1, -3), (-2,), (-3,), (-1, -2))


def crowded(gadgets: Gadgets) -> Document:
    formula = Formula(_CROWDED)
    return Instance(draw(formula, formula.variables), gadgets=gadgets).document()
