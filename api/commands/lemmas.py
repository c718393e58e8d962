"""`slidesq lemmas`."""

from dataclasses import replace

from slidesq.formats.files import Reading
from slidesq.model.document import Document
from slidesq.model.errors import InputError, cubes_refused
from slidesq.model.limits import require_memory
from slidesq.reduction.correspondence import equisatisfiable
from slidesq.reduction.gadgets import GADGETS
from slidesq.reduction.lemmas.catalogue import CHECKS, Lemmas, Premises
from slidesq.reduction.samples import crowded
from slidesq.support.inputs import Given, GivenFormula, document_of, formula_of, require_one_stdin
from slidesq.verify.claims import judge

_BYTES_A_SQUARE = 150


def lemmas(
    document: Given | None = None,
    *,
    formula: GivenFormula | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Lemmas:
    """Check each fact that the reduction's correctness proof relies on.

    Without a `document`, the gadgets are checked in general. With one, only its cells and its
    budget are used. If all checks hold, then no plan is shorter than the budget, and a plan of that
    length exists exactly if the result's `clauses` are satisfiable. If you pass the `formula` that
    was reduced, two more checks show that it is satisfiable exactly if those clauses are.

    >>> import slidesq
    >>> result = lemmas(slidesq.reduce([[3, 5], [-5]], witness=True))
    >>> result.holds, result.clauses, result.optimal
    (True, ((1, 2), (-2,)), True)
    """
    require_one_stdin(document, formula)
    users = None if formula is None else formula_of(formula)
    if document is None:
        if cubes:
            raise cubes_refused("`lemmas`")
        if users is not None:
            raise InputError("a formula is compared with an instance: name the instance's file too")
        return Lemmas(tuple(Premises(crowded(GADGETS), GADGETS).check(CHECKS)))
    given = document_of(
        document, Reading(text_as, ignore_fixed, in_turn, cubes, only_squares="`lemmas`")
    )
    if given.fixed:
        raise InputError(
            "a hardness instance has no fixed squares; --ignore-fixed reads them as free"
        )
    if given.target is None:
        raise InputError("the document has no target, so it is not a hardness instance")
    require_memory(_BYTES_A_SQUARE * len(given.source), "checking the instance")
    instance = Document(given.source, given.target, budget=given.budget)
    premises = Premises(instance, GADGETS)
    result = Lemmas(tuple(premises.check(CHECKS.keys() - {"any-k"})))
    if result.checks[0].holds:
        encoded = premises.arrangement.clauses()
        compared = () if users is None else equisatisfiable(users, encoded, given.meta)
        result = Lemmas((*result.checks, *compared), encoded)
    if result.holds:
        result = replace(result, budget=given.budget)
        if given.moves is not None:
            claim = replace(instance, moves=given.moves, steps=given.steps)
            result = replace(result, optimal=judge(claim).valid)
    return result
