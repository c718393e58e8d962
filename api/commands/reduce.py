"""`slidesq reduce`."""

import os
from collections import Counter
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace

from slidesq.formats.streams.io import name_of
from slidesq.model.document import Document
from slidesq.model.errors import (
    ImpossibleError,
    InputError,
    InternalError,
    LimitError,
    located,
    warn,
)
from slidesq.model.formula import Formula, is_literal
from slidesq.model.moves import Moves
from slidesq.model.stopping import Limits, enforcing
from slidesq.model.validation import choice
from slidesq.reduction.arranging import layout_in_some_order
from slidesq.reduction.gadgets import GADGETS
from slidesq.reduction.instance import SPACINGS, Instance, require_room
from slidesq.reduction.layout import Layout, draw
from slidesq.reduction.lemmas.catalogue import LAYOUT, Premises
from slidesq.reduction.rewriting.rewritten import Rewriting
from slidesq.reduction.witness import witness as witness_moves
from slidesq.support.checking import certified
from slidesq.support.inputs import GivenFormula, formula_of, limits_of

DEFAULT_SECONDS = 60.0


def reduce(
    formula: GivenFormula,
    *,
    witness: bool = False,
    assignment: Iterable[int] | None = None,
    order: Iterable[int] | None = None,
    spacing: str = "tight",
    rewrite: bool = False,
    time_limit: float | None = DEFAULT_SECONDS,
) -> Document:
    """Build an instance that can be solved within its budget exactly if `formula` is satisfiable.

    The formula is a DIMACS file or a list of clauses. It must be planar and monotone, unless
    `rewrite` is set. With `witness`, or with an `assignment` of true literals, the document also
    holds checked moves that meet the budget. `order` lists the variables from west to east.
    `time_limit` limits the search for an order, the rewriting, and the search for a satisfying
    assignment.

    >>> instance = reduce([[1, 2], [-1]], witness=True)
    >>> instance.budget == len(instance.moves) == 66 * 2 + 24 * 2
    True
    >>> import slidesq
    >>> slidesq.decode(reduce([[1, -2, 3, 4], [2]], rewrite=True, assignment=[-1, 2, 3, -4]))
    [-1, 2, 3, -4]
    """
    choice(spacing, "spacing", SPACINGS)
    limits = limits_of(time_limit, 1 << 20)
    place = (
        nullcontext() if not isinstance(formula, str | os.PathLike) else located(name_of(formula))
    )
    formula = formula_of(formula)
    if rewrite and order is not None:
        raise InputError("a rewritten formula has variables of its own, so no order can be given")
    model = None
    if rewrite and assignment is not None:  # refuse a false assignment before the long work
        model = _checked(formula, assignment)
    with place:
        layout, rewriting = _laid_out(formula, order, rewrite, limits)
    if repeats := len(layout.formula.clauses) - len(layout.forks):
        message = (
            f"clauses that repeat earlier ones get no gadget: {repeats} of {len(formula.clauses)}"
        )
        warn(message)
    instance = Instance(layout, spacing)
    require_room(instance.squares)
    if model is None and (witness or assignment is not None):
        model = _solved(formula, limits) if assignment is None else _checked(formula, assignment)
    if model is not None and rewriting is not None:
        model = _extended(layout.formula, rewriting.forward(set(model)), limits)
    document = _confirmed(instance)
    if rewriting is not None:
        record = {**document.meta["reduction"], "rewriting": rewriting.to_json()}
        document = replace(document, meta={"reduction": record})
    if model is None:
        return document
    return certified(replace(document, moves=Moves(witness_moves(instance, set(model)))))


def _laid_out(
    formula: Formula, order: Iterable[int] | None, rewrite: bool, limits: Limits
) -> tuple[Layout, Rewriting | None]:
    if rewrite:
        from slidesq.reduction.rewriting.driver import rewritten

        return rewritten(formula, limits)
    if order is not None:
        return layout_in(order, formula), None
    try:
        with enforcing(limits):
            return layout_in_some_order(formula), None
    except (InputError, LimitError) as error:
        error.args = (f"{error}; --rewrite takes any formula",)
        raise


def _confirmed(instance: Instance) -> Document:
    """Return the instance's document, after checking its layout and that it encodes the formula."""
    document, layout = instance.document(), instance.layout
    premises = Premises(document, GADGETS)
    for lemma in premises.check(LAYOUT):
        if not lemma.holds:
            raise InternalError(f"the instance fails the check {lemma.name!r}: {lemma.detail}")
    names = [0, *layout.occurrences]
    encoded = {
        frozenset(names[v] if v > 0 else -names[-v] for v in clause)
        for clause in premises.arrangement.clauses()
    }
    if encoded != set(map(frozenset, layout.formula.clauses)):
        raise InternalError("the instance's cells encode another formula")
    return document


def layout_in(order: Iterable[int], formula: Formula) -> Layout:
    order = _each_once(order, formula, "the order")
    if min(order, default=1) < 0:
        raise InputError("the order lists variables, which have no sign")
    with located("in the given order"):
        return draw(formula, order)


def _each_once(literals: Iterable[int], formula: Formula, what: str) -> list[int]:
    """Return one literal for each variable of the formula. Ignore other variables, and a final 0."""
    given = list(literals)
    given = given[:-1] if given[-1:] == [0] else given
    if not all(map(is_literal, given)):
        raise InputError(f"{what} must list whole numbers other than 0")
    counts, occurring = Counter(map(abs, given)), set(formula.variables)
    for variable in formula.variables:
        if counts[variable] != 1:
            cause = "lacks" if counts[variable] == 0 else "repeats"
            raise InputError(f"{what} {cause} variable {variable}")
    return [int(literal) for literal in given if abs(literal) in occurring]


def _checked(formula: Formula, assignment: Iterable[int]) -> list[int]:
    model = _each_once(assignment, formula, "the assignment")
    if (index := formula.first_false(model)) is not None:
        raise ImpossibleError(f"the assignment leaves {formula.name(index)} false")
    return model


def _solved(formula: Formula, limits: Limits) -> list[int]:
    from slidesq.reduction.solving import model_of

    with enforcing(limits):
        model = model_of(formula)
    if model is None:
        raise ImpossibleError(
            "the formula is unsatisfiable, so no sequence meets the budget; "
            "without --witness, the instance is built anyway"
        )
    return model


def _extended(rewritten: Formula, fixed: list[int], limits: Limits) -> list[int]:
    from slidesq.reduction.solving import model_of

    with enforcing(limits):
        model = model_of(Formula((*rewritten.clauses, *zip(fixed))))
    if model is None:
        raise InternalError("a model of the formula does not extend to the rewritten one")
    return model
