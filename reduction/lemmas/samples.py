"""Small instances that between them hold every way in which two gadgets lie next to each other."""

from slidesq.model.formula import Formula
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.instance import Instance
from slidesq.reduction.layout import draw

# Side by side on one variable and on two; nested three deep, in either bay; above and below.
_CROWDED = ((1, 2, 3), (1, 2), (1,), (2,), (2, 3), (1, 3), (-1, -3), (-2,), (-3,), (-1, -2))


def instance_of(clauses: tuple[tuple[int, ...], ...], gadgets: Gadgets) -> Instance:
    formula = Formula(clauses)
    return Instance(draw(formula, formula.variables), gadgets=gadgets)


def single(gadgets: Gadgets) -> Instance:
    """(x ∨ x ∨ x)"""
    return instance_of(((1,),), gadgets)


def crowded(gadgets: Gadgets) -> Instance:
    return instance_of(_CROWDED, gadgets)
