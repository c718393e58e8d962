"""`slidesq decode`."""

from collections.abc import Mapping
from dataclasses import replace

from slidesq.commands.reduce import layout_in
from slidesq.formats.files import Reading
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, InternalError, located
from slidesq.model.formula import Formula
from slidesq.model.moves import Moves
from slidesq.model.validation import whole_numbers
from slidesq.reduction.correspondence import dictionaries
from slidesq.reduction.decoding import assignment_of
from slidesq.reduction.gadgets import GADGETS
from slidesq.reduction.instance import SPACINGS, Instance
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.recognition import Recognition
from slidesq.reduction.rewriting.rewritten import Rewriting
from slidesq.support.checking import require_valid
from slidesq.support.inputs import (
    Given,
    GivenFormula,
    content_of,
    document_of,
    formula_of,
    require_one_stdin,
    started,
)
from slidesq.support.serialise import serialised
from slidesq.verify.claims import end_of


def decode(
    document: Given,
    *,
    source: Given | None = None,
    formula: GivenFormula | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> list[int]:
    """Read an assignment from the moves that solve a hardness instance, and return its true literals.

    If the moves come alone, `source` is the instance. Moves that are illegal, miss the target or
    exceed the budget of 66m + 24n raise ImpossibleError.

    The assignment is checked against `formula`, and ImpossibleError is raised if it does not
    satisfy it. Without `formula`, it is checked against the formula that the instance's `meta`
    records, which may not be yours.

    >>> import slidesq
    >>> decode(slidesq.reduce([[1, 2], [-1]], witness=True), formula=[[1, 2], [-1]])
    [-1, 2]
    """
    require_one_stdin(document, source, formula)
    reading = Reading(text_as, ignore_fixed, in_turn, cubes, only_squares="`decode`")
    given = content_of(document, reading)
    if not isinstance(given, Moves) and given.moves is None:
        raise InputError("the document has no moves to decode")
    content = given if source is None else document_of(source, reading)
    if isinstance(content, Moves):
        raise InputError("these are moves alone: name the instance that they solve (--source)")
    moved = started(
        given if isinstance(given, Moves) else replace(given, lower_bound=None), content
    )
    if formula is None:
        return _by_the_record(content, moved)
    return _by_the_cells(content, moved, formula_of(formula))


def _solution(moved: Document, end: Configuration, budget: int) -> Moves:
    """Have the checker confirm that the moves solve the instance, and return them one by one."""
    claim = replace(moved, target=end, budget=budget)
    require_valid(claim, "these moves do not solve the instance")
    return serialised(claim).moves or Moves()


def _by_the_cells(content: Document, moved: Document, formula: Formula) -> list[int]:
    """Recognise the gadgets in the cells, and return an assignment that satisfies the user's formula."""
    end = content.target or end_of(moved)
    recognition = Recognition(Document(content.source, end), GADGETS)
    try:
        found = recognition.arrangement()
    except Flaw as flaw:
        raise InputError(
            f"the cells are not a hardness instance: {flaw}; see `slidesq lemmas`"
        ) from None
    budget = sum(run.start[0] - run.goal[0] for run in found.runs) + 6 * len(found.groups)
    periods = {place: run.periods for place, run in enumerate(found.runs, 1)}
    true = set(assignment_of(_solution(moved, end, budget), periods, recognition.axis))
    false_clauses = []
    for dictionary in dictionaries(formula, found.clauses(), content.meta):
        if (index := formula.first_false(answer := dictionary.backward(true))) is None:
            return answer
        false_clauses.append(formula.name(index))
    raise ImpossibleError(
        f"the moves solve the instance, but their assignment leaves {false_clauses[0]} of your "
        "formula false; was the instance made from another formula?"
    )


def _by_the_record(content: Document, moved: Document) -> list[int]:
    """Build the instance again from the record in `meta`, and compare it with the cells."""
    instance, start = _rebuilt(content), content.source
    first, last = instance.ends
    dx, dy = start.box.x - first.box.x, start.box.y - first.box.y
    end = last.translated(dx, dy)
    if first.translated(dx, dy) != start or content.target not in (None, end):
        raise InputError(
            "the configurations are not those of the formula that the document records"
        )
    layout, width = instance.layout, GADGETS.period.width
    periods = {
        v: range(column + dx, column + dx + layout.occurrences[v] * width, width)
        for v, column in instance.starts.items()
    }
    assignment = assignment_of(_solution(moved, end, layout.budget), periods, dy)
    if (index := layout.formula.first_false(assignment)) is not None:
        raise InternalError(
            f"the reduction is unsound: these moves leave {layout.formula.name(index)} false"
        )
    record = content.meta["reduction"].get("rewriting")
    return assignment if record is None else _in_the_original(assignment, record)


def _in_the_original(assignment: list[int], record: object) -> list[int]:
    with located("the record of the reduction"):
        rewriting = Rewriting.from_json(record)
        answer, original = rewriting.backward(set(assignment)), rewriting.original
        if (index := original.first_false(answer)) is not None:
            raise InputError(f"its rewriting is wrong: it leaves {original.name(index)} false")
    return answer


def _rebuilt(document: Document) -> Instance:
    record = document.meta.get("reduction")
    if not isinstance(record, Mapping):
        raise InputError(
            "the document records no formula: name the file that `reduce` wrote (--source), "
            "or the formula (--formula)"
        )
    with located("the record of the reduction"):
        order, spacing = whole_numbers(record.get("order")), record.get("spacing")
        if not isinstance(order, list | tuple) or spacing not in SPACINGS:
            raise InputError('it has no valid "order" and "spacing"')
        formula = Formula(whole_numbers(record.get("formula", ())))
        instance = Instance(layout_in(order, formula), spacing)
        if instance.squares != len(document.source):
            raise InputError(f"it gives {instance.squares:,} squares, not {len(document.source):,}")
    return instance
