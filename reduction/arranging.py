"""A layout for a formula as it stands: in the order of its numbers, or else in any that works."""

from slidesq.model.formula import Formula
from slidesq.reduction.layout import CrossingError, Layout, draw


def layout_in_some_order(formula: Formula, explains: bool = True) -> Layout:
    try:
        return draw(formula, formula.variables)
    except CrossingError:
        from slidesq.reduction.ordering import find_order  # z3 and networkx are slow to load

        return draw(formula, find_order(formula, explains))
