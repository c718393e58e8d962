"""Laying out a planar monotone formula when no order of its variables is given."""

from slidesq.model.formula import Formula
from slidesq.reduction.layout import CrossingError, Layout, draw


def layout_in_some_order(formula: Formula, explains: bool = True) -> Layout:
    """Return a layout with the variables in numerical order, or else in any order without crossings.

    Raise InputError if there is no such order. With `explains`, the error names the clauses at fault.
    """
    try:
        return draw(formula, formula.variables)
    except CrossingError:
        from slidesq.reduction.ordering import find_order  # z3 and networkx are slow to load

        return draw(formula, find_order(formula, explains))
