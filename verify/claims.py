"""Judge every claim of a document."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import repeat
from typing import Any

from slidesq.model.configuration import Box, Cells, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Move, Moves
from slidesq.model.progress import report
from slidesq.verify import explain, reference, replay
from slidesq.verify.in_place import first_out_of_place
from slidesq.verify.verdict import Failure, Fault, Verdict


def judge(
    document: Document,
    *,
    target: Configuration | None = None,
    covered: Cells | None = None,
    align: str = "given",
    in_place: bool = False,
    max_moves: int | None = None,
    by_reference: bool = False,
    allowance: Allowance | None = None,
) -> Verdict:
    """Judge the document's claims and the caller's, which add to them and replace none.

    Fixed squares pin every target to its coordinates, whatever the alignment. The moves must also fill
    the `covered` cells, which no alignment shifts.
    """
    source, moves, bound = document.source, document.moves, document.lower_bound
    align = "given" if document.fixed else align
    budgets = [budget for budget in (document.budget, max_moves) if budget is not None]
    has_target = document.target is not None or target is not None
    claims = {
        "moves": moves is not None,
        "fixed": document.fixed is not None,
        "steps": document.steps is not None,
        "in-place": in_place,
        "target": moves is not None and has_target,
        "cover": covered is not None,
        "budget": moves is not None and bool(budgets),
        "lower-bound": bound is not None,
    }
    checked = tuple(name for name, made in claims.items() if made)

    def with_bound(verdict: Verdict, targets: list[Configuration]) -> Verdict:
        if bound is None:
            return verdict
        from slidesq.verify.bounds import why_unproved

        flaws = (
            why_unproved(
                bound, source, each, document.fixed, by_reference, allowance or Allowance()
            )
            for each in dict.fromkeys(targets)
        )
        return _with_bound(verdict, bound, flaws, align, in_place)

    if moves is None:
        if bound is None:
            raise InputError("there is nothing to verify: no moves and no lower bound")
        if (in_place and not bound.get("in_place")) or max_moves is not None:
            raise InputError("there are no moves to hold in place or to count")
        if covered is not None:
            raise InputError("there are no moves that could cover the target")
        if not has_target:
            raise InputError("the lower bound has no target that it could be about")
        targets = list(_targets(document, target, align, (document.target or source).box))
        return with_bound(Verdict(None, checked), targets)

    steps = len(moves if document.steps is None else document.steps)
    fault, end = _replay(document, by_reference)
    if fault is not None:
        failure: Failure | None = explain.illegal(document, end, fault)
        return Verdict(failure, checked, len(moves), False, steps=steps)

    targets = list(_targets(document, target, align, end.box)) or [end]
    stray = _first_out_of_place(document, (source.box, targets[0].box), by_reference)
    missed = [claimed for claimed in targets if claimed != end]
    failure = None
    if in_place and stray is not None:
        before = _replay(document.before_move(stray), by_reference)[1]
        failure = explain.illegal(document, before, Fault("not-in-place", stray))
    elif missed:
        failure = explain.wrong_target(end, missed[0])
    elif covered is not None and (empty := covered.first_outside(end)):
        failure = Failure("wrong-target", f"the moves leave the target's cell {empty} empty")
    elif budgets and len(moves) > min(budgets):
        failure = Failure("over-budget", f"{len(moves):,} moves, over a budget of {min(budgets):,}")
    verdict = Verdict(failure, checked, len(moves), stray is None, steps=steps)
    if failure is None:
        verdict = with_bound(verdict, [end])
    # A bound is about one end of the moves, and a plan that covers the cells may end elsewhere.
    return verdict if covered is None else replace(verdict, lower_bound=None, in_place_bound=None)


def end_of(document: Document) -> Configuration:
    """The squares after the moves, or just before the first illegal step."""
    return _replay(document, False)[1]


def _targets(
    document: Document, target: Configuration | None, align: str, end: Box
) -> Iterator[Configuration]:
    """The document's target and the caller's, each where the alignment puts it."""
    for shape in (document.target, target):
        if shape is not None:
            box = {"given": shape.box, "corner": document.source.box, "free": end}[align]
            yield shape if box[:2] == shape.box[:2] else shape.placed_at(box.x, box.y)


def _with_bound(
    verdict: Verdict,
    bound: Mapping[str, Any],
    flaws: Iterator[str | None],
    align: str,
    in_place: bool,
) -> Verdict:
    """A bound on in-place plans counts as the `lower_bound` only if the caller asks about those."""
    value = int(bound["value"])
    if align == "free" and bound.get("align") != "free":
        flaws = iter(["it is about one placement of the target, and all were asked about"])
    if flaw := next(filter(None, flaws), None):
        failure = Failure("bad-bound", f"the bound of {value:,} is not proved: {flaw}")
        return replace(verdict, error=failure)
    if bound.get("in_place"):
        return replace(verdict, in_place_bound=value, lower_bound=value if in_place else None)
    return replace(verdict, lower_bound=value)


def _replay(document: Document, by_reference: bool) -> tuple[Fault | None, Configuration]:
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
    """The moves of each. Without steps, each move is one."""
    moves, done = document.moves or Moves(), 0
    for count in document.steps or repeat(1, len(moves)):
        report("checking", done, len(moves))
        yield list(moves[done : done + count])
        done += count


def _first_out_of_place(
    document: Document, boxes: tuple[Box, Box], by_reference: bool
) -> int | None:
    if by_reference:
        return reference.first_out_of_place(_steps(document), boxes)
    return first_out_of_place((document.moves or Moves()).table, document.steps or (), boxes)
