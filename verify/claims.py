"""Judge every claim of a document, with one function for each kind of claim."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import repeat

from slidesq.model.box import AnyBox
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report
from slidesq.model.question import Question
from slidesq.model.stopping import checkpoint
from slidesq.verify import explain, reference, replay
from slidesq.verify.in_place import first_out_of_place
from slidesq.verify.verdict import Failure, Fault, Verdict


def judge(
    document: Document,
    question: Question | None = None,
    *,
    max_moves: int | None = None,
    by_reference: bool = False,
) -> Verdict:
    """Judge the document's claims, and whether the document answers the caller's `question`.

    Another source or more fixed squares can make a false claim true. So if the question's source or
    fixed squares differ from the document's, the claims are judged twice: first under the question's
    assumptions, and then under the document's own. `by_reference` selects the slow reference checkers.
    If the question is about cubes, so are all claims, even in a document of squares.
    """
    question = question or Question.of(document)
    if question.source.dimension == 3:
        document = document.as_cubes()
    verdict = _judge_both(document, question, max_moves, by_reference)
    return replace(verdict, dimension=document.dimension)


def _judge_both(
    document: Document, question: Question, max_moves: int | None, by_reference: bool
) -> Verdict:
    if (document.source, document.fixed) == (question.source, question.fixed):
        return _judge(document, question, max_moves, by_reference)
    joined = replace(document, source=question.source, fixed=question.fixed)
    verdict = _judge(joined, question, max_moves, by_reference)
    if not verdict.valid:
        return verdict
    if document.moves is None and document.target is None:  # the bound needs the caller's target
        document = replace(document, target=question.target)
    error = _judge(document, Question.of(document, align=question.align), None, by_reference).error
    if error is None:
        return verdict
    message = f"{error.message} (judged with the file's own source, target and fixed squares)"
    error = replace(error, message=message)
    return replace(_without_bounds(verdict), error=error)


def end_of(document: Document) -> Configuration:
    """Return the configuration after the moves, or just before the first illegal step."""
    return _replay(document, False)[1]


def _judge(
    document: Document, question: Question, max_moves: int | None, by_reference: bool
) -> Verdict:
    """Judge a document that has the question's source and fixed squares."""
    budgets = [budget for budget in (document.budget, max_moves) if budget is not None]
    targets = [question.aligned(each) for each in (document.target, question.target) if each]
    checked = _claims_made(document, question, bool(targets), bool(budgets))
    if document.moves is None:
        _require_a_bound_alone(document, question, max_moves, targets)
        if question.is_free:
            origin = (document.target or document.source).box.origin
            targets = [each.placed_at(*origin) for each in targets]
        return _judge_bound(Verdict(None, checked), document, question, targets, by_reference)

    moves, steps = len(document.moves), len(document.steps or document.moves)
    fault, end = _replay(document, by_reference)
    if fault is not None:
        return Verdict(explain.illegal(document, end, fault), checked, moves, False, steps=steps)
    if question.is_free:
        targets = [each.placed_at(*end.box.origin) for each in targets]
    boxes = document.source.box, (targets[0] if targets else end).box
    stray = _first_out_of_place(document, boxes, by_reference)
    failure = (
        _judge_in_place(document, stray if question.in_place else None, by_reference)
        or _judge_targets(end, targets)
        or _judge_cover(end, question)
        or _judge_budgets(moves, budgets)
    )
    verdict = Verdict(failure, checked, moves, stray is None, steps=steps)
    if failure is None:
        verdict = _judge_bound(verdict, document, question, [end], by_reference)
    if question.cover is not None:
        # The bound is about this plan's end, but other plans may cover the cells and end elsewhere.
        verdict = _without_bounds(verdict)
    return verdict


def _claims_made(
    document: Document, question: Question, has_target: bool, has_budget: bool
) -> tuple[str, ...]:
    """List the names of the claims that there are to judge, for `Verdict.checked`."""
    has_moves = document.moves is not None
    claims = {
        "moves": has_moves,
        "fixed": document.fixed is not None,
        "steps": document.steps is not None,
        "in-place": question.in_place,
        "target": has_moves and has_target,
        "cover": question.cover is not None,
        "budget": has_moves and has_budget,
        "lower-bound": document.lower_bound is not None,
    }
    return tuple(name for name, is_made in claims.items() if is_made)


def _require_a_bound_alone(
    document: Document, question: Question, max_moves: int | None, targets: list[Configuration]
) -> None:
    """Raise InputError unless a document without moves can answer the question with its bound."""
    if document.lower_bound is None:
        raise InputError("there is nothing to verify: no moves and no lower bound")
    if (question.in_place and not document.lower_bound.get("in_place")) or max_moves is not None:
        raise InputError("there are no moves, so --in-place and --max-moves have nothing to check")
    if question.cover is not None:
        raise InputError("there are no moves that could cover the target")
    if not targets:
        raise InputError("the lower bound needs a target, and there is none (--target)")


def _without_bounds(verdict: Verdict) -> Verdict:
    return replace(verdict, lower_bound=None, in_place_bound=None, single_move_bound=None)


def _judge_in_place(document: Document, stray: int | None, by_reference: bool) -> Failure | None:
    """Report the move with the index `stray`, which takes a second square out of the boxes."""
    if stray is None:
        return None
    before = _replay(document.before_move(stray), by_reference)[1]
    return explain.illegal(document, before, Fault("not-in-place", stray))


def _judge_targets(end: Configuration, targets: list[Configuration]) -> Failure | None:
    return next((explain.wrong_target(end, each) for each in targets if each != end), None)


def _judge_cover(end: Configuration, question: Question) -> Failure | None:
    if question.cover is not None and (empty := question.cover.first_outside(end)):
        return Failure("wrong-target", f"the moves leave the target's cell {empty} empty")
    return None


def _judge_budgets(moves: int, budgets: list[int]) -> Failure | None:
    if budgets and moves > min(budgets):
        return Failure("over-budget", f"{moves:,} moves, over a budget of {min(budgets):,}")
    return None


def _judge_bound(
    verdict: Verdict,
    document: Document,
    question: Question,
    targets: list[Configuration],
    by_reference: bool,
) -> Verdict:
    """Add the document's lower bound to the verdict, if its certificate holds for every target.

    A bound on in-place plans counts as the `lower_bound` only if the question is about in-place plans.
    """
    if document.lower_bound is None:
        return verdict
    from slidesq.verify.bounds import check_bound
    from slidesq.verify.certificate_format import Unproved, read_bound

    try:
        bound = read_bound(document.lower_bound, document.source)
        for target in dict.fromkeys(targets):
            # The targets are placed already. Aligning the end of the moves would give another pair.
            pair = replace(question, target=target, align="free" if question.is_free else "given")
            check_bound(bound, pair, by_reference)
    except Unproved as flaw:
        message = f"the bound of {document.lower_bound['value']:,} is not proved: {flaw}"
        return replace(verdict, error=Failure("bad-bound", message))
    if document.dimension == 3 and bound.has_search:
        if question.in_place or not bound.in_place:
            verdict = replace(verdict, single_move_bound=bound.value)
        if document.steps is not None:  # parallel steps of cubes might save moves
            return verdict
    if bound.in_place:
        lower_bound = bound.value if question.in_place else None
        return replace(verdict, in_place_bound=bound.value, lower_bound=lower_bound)
    return replace(verdict, lower_bound=bound.value)


def _replay(document: Document, by_reference: bool) -> tuple[Fault | None, Configuration]:
    """Return the first fault, if any, and the configuration after the legal steps."""
    source, moves = document.source, document.moves or Moves()
    if not by_reference:
        steps = document.steps or ()
        fault, table = replay.replay(source.table, moves.table, document.fixed_table, steps)
        return fault, Configuration.from_table(table)
    fixed = frozenset(document.fixed or ())
    if document.steps is None:
        fault, squares = reference.replay(source, (step[0] for step in _steps(document)), fixed)
    else:
        from slidesq.verify import steps_reference

        fault, squares = steps_reference.replay(source, _steps(document), fixed)
    return fault, Configuration(squares)


def _steps(document: Document) -> Iterator[list[Move]]:
    """Yield the moves of each step. In a document without steps, each move is a step."""
    moves, done = document.moves or Moves(), 0
    for count in document.steps or repeat(1, len(moves)):
        report("checking", done, len(moves))
        checkpoint()
        yield list(moves[done : done + count])
        done += count


def _first_out_of_place(
    document: Document, boxes: tuple[AnyBox, AnyBox], by_reference: bool
) -> int | None:
    if by_reference:
        return reference.first_out_of_place(_steps(document), boxes)
    return first_out_of_place((document.moves or Moves()).table, document.steps or (), boxes)
