"""`slidesq decode`."""

from collections.abc import Mapping
from dataclasses import replace

from slidesq.commands.arguments import Given, content_of, document_of, started
from slidesq.commands.check import require_valid
from slidesq.commands.reduce import layout_in
from slidesq.commands.singles import singled
from slidesq.formats.files import reading
from slidesq.model.document import Document
from slidesq.model.errors import InputError, InternalError, located
from slidesq.model.formula import Formula
from slidesq.model.moves import Moves
from slidesq.model.rows import whole_numbers
from slidesq.reduction.decoding import assignment_of
from slidesq.reduction.instance import SPACINGS, Instance
from slidesq.reduction.rewriting.rewritten import Rewriting


def decode(
    document: Given,
    *,
    source: Given | None = None,
    ignore_fixed: bool = False,
    in_turn: bool = False,
) -> list[int]:
    """The true literals that the moves of a reduced instance spell, one for each variable.

    `source` is the instance, for moves that come alone or without the record of their formula. The
    record is not trusted: the instance is built from it again, and compared. Moves that are illegal,
    miss the target or exceed 66m + 24n raise ImpossibleError. If the formula was rewritten, the answer
    is in the variables of the original, and is checked against its clauses.

    >>> import slidesq
    >>> decode(slidesq.reduce([[1, 2], [-1]], witness=True))
    [-1, 2]
    """
    with reading(ignore_fixed, in_turn):
        given = content_of(document)
        moves = given if isinstance(given, Moves) else given.moves
        if moves is None:
            raise InputError("the document has no moves to decode")
        content = given if source is None else document_of(source)
    if isinstance(content, Moves):
        raise InputError("these are moves alone: name the instance that they solve (--source)")
    instance, start = _rebuilt(content), content.source
    built = instance.document()
    shift = start.box.x - built.source.box.x, start.box.y - built.source.box.y
    end = instance.ends[1].translated(*shift)
    if built.source.translated(*shift) != start or content.target not in (None, end):
        raise InputError(
            "the configurations are not those of the formula that the document records"
        )
    moved = started(given, content)
    claim = replace(
        built, source=start, target=end, moves=moves, fixed=moved.fixed, steps=moved.steps
    )
    require_valid(claim, "these moves do not solve the instance")
    moves = singled(claim).moves or Moves()
    assignment, formula = assignment_of(instance, moves, shift), instance.layout.formula
    if (index := formula.first_false(assignment)) is not None:
        raise InternalError(
            f"the reduction is unsound: these moves leave {formula.name(index)} false"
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
            "the document records no formula: name the file that `reduce` wrote (--source)"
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
