"""Judge every claim of a document."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from slidesq.model.configuration import Box, Configuration
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.limits.allowance import Allowance
from slidesq.model.moves import Moves
from slidesq.model.progress import report
from slidesq.verify import explain, reference, replay
from slidesq.verify.verdict import Failure, Verdict


def judge(
    document: Document,
    *,
    target: Configuration | None = None,
    align: str = "given",
    in_place: bool = False,
    max_moves: int | None = None,
    by_reference: bool = False,
    allowance: Allowance | None = None,
) -> Verdict:
    """Judge the document's claims and the caller's, which add to them and replace none."""
    source, moves, bound = document.source, document.moves, document.lower_bound
    budgets = [budget for budget in (document.budget, max_moves) if budget is not None]
    has_target = document.target is not None or target is not None
    claims = {
        "moves": moves is not None,
        "in-place": in_place,
        "target": moves is not None and has_target,
        "budget": moves is not None and bool(budgets),
        "lower-bound": bound is not None,
    }
    checked = tuple(name for name, made in claims.items() if made)

    def with_bound(verdict: Verdict, targets: list[Configuration]) -> Verdict:
        if bound is None:
            return verdict
        from slidesq.verify.bounds import why_unproved

        flaws = (
            why_unproved(bound, source, each, by_reference, allowance or Allowance())
            for each in dict.fromkeys(targets)
        )
        return _with_bound(verdict, bound, flaws, align, in_place)

    if moves is None:
        if bound is None:
            raise InputError("there is nothing to verify: no moves and no lower bound")
        if (in_place and not bound.get("in_place")) or max_moves is not None:
            raise InputError("there are no moves to hold in place or to count")
        if not has_target:
            raise InputError("the lower bound has no target that it could be about")
        targets = list(_targets(document, target, align, (document.target or source).box))
        return with_bound(Verdict(None, checked), targets)

    legal, reason, end = _replay(source, moves, by_reference)
    if reason is not None:
        return Verdict(explain.illegal_move(end, moves, legal, reason), checked, len(moves), False)

    targets = list(_targets(document, target, align, end.box)) or [end]
    inside = _moves_in_place(moves, (source.box, targets[0].box), by_reference)
    missed = [claimed for claimed in targets if claimed != end]
    failure = None
    if in_place and inside < len(moves):
        before = _replay(source, moves[:inside], by_reference)[2]
        failure = explain.illegal_move(before, moves, inside, "not-in-place")
    elif missed:
        failure = explain.wrong_target(end, missed[0])
    elif budgets and len(moves) > min(budgets):
        failure = Failure("over-budget", f"{len(moves):,} moves, over a budget of {min(budgets):,}")
    verdict = Verdict(failure, checked, len(moves), inside == len(moves))
    return verdict if failure else with_bound(verdict, [end])


def end_of(source: Configuration, moves: Moves) -> Configuration:
    """The squares after the moves, or just before the first illegal one."""
    return _replay(source, moves, False)[2]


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


def _replay(
    source: Configuration, moves: Moves, by_reference: bool
) -> tuple[int, str | None, Configuration]:
    if by_reference:
        legal, reason, squares = reference.replay(source, _reporting(moves))
        return legal, reason, Configuration(squares)
    legal, reason, table = replay.replay(source.table, moves.table)
    return legal, reason, Configuration.from_table(table)


def _reporting(moves: Moves) -> Iterator[tuple[int, int, int, int]]:
    for done, move in enumerate(moves):
        report("checking", done, len(moves))
        yield move


def _moves_in_place(moves: Moves, boxes: tuple[Box, Box], by_reference: bool) -> int:
    if by_reference:
        return reference.moves_in_place(moves, boxes)
    return replay.moves_in_place(moves.table, boxes)
