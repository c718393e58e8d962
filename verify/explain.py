"""Write the message and the picture for a rejected claim. Nothing is decided here."""

from collections.abc import Container, Sequence
from dataclasses import replace
from heapq import nsmallest

from slidesq.model.cells import cell_of, difference, key_at, key_count
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.document import Document
from slidesq.model.moves import Moves
from slidesq.verify.verdict import Failure, Fault

Squares = Container[Cell]
Ends = tuple[Cell, Cell]

_REASONS = {
    "no-square": "there is no square at {a}",
    "fixed-square": "the square at {a} is fixed",
    "not-a-move": "{b} is not one of the eight neighbours of {a}",
    "occupied": "there is already a square at {b}",
    "blocked-corner": "both cells beside the corner are full, so the square cannot pass",
    "disconnects": "without the square at {a} the others fall apart",
    "not-in-place": "it takes a second square out of the bounding boxes of source and target",
}
# The illegal moves (a) to (d) of the paper's appendix "Illegal moves in MSDP".
_KINDS = {
    "convex-around-empty": "a convex transition around an empty cell: it needs a square at {c} or {d}",
    "truncated-convex": (
        "a slide needs two squares in a row beside it, and this move has only one; "
        "a convex transition around that square cannot stop halfway, in its middle cell"
    ),
    "illegal-slide": "a slide needs two squares in a row beside it, both on the same side",
    "split-convex": "a convex transition broken in two: a later move starts from its middle cell",
}
_LOOK_AHEAD = 1000  # moves searched for the second half of a split convex transition
_MOST_NAMED = 3  # how many other squares of a step a message names
_RADIUS = 4
_AROUND = [(dx, dy) for dx in range(-_RADIUS, _RADIUS + 1) for dy in range(-_RADIUS, _RADIUS + 1)]


def illegal(document: Document, squares: Configuration, fault: Fault) -> Failure:
    """Describe an illegal move of a document. `squares` is the configuration before the move's step."""
    moves, fixed = document.moves or Moves(), document.fixed or ()
    step, together = document.step_of(fault.move)
    if len(together) > 1:
        return _illegal_step(
            squares, fixed, moves[together.start : together.stop], step, together, fault
        )
    failure = illegal_move(squares, moves, fault.move, fault.reason, fixed=fixed)
    if document.steps is None:
        return failure
    return replace(failure, step=step + 1, message=f"step {step + 1:,}, {failure.message}")


def illegal_move(
    squares: Squares, moves: Moves, index: int, reason: str, before: int = 0, fixed: Squares = ()
) -> Failure:
    """Describe the illegal move `moves[index]`, which is made alone in the configuration `squares`.

    `before` is the number of moves that were made before `moves[0]`. It shifts the reported number.
    """
    a, b = moves[index][:2], moves[index][2:]
    kind, cause = cause_of(squares, a, b, reason, moves[index + 1 : index + 1 + _LOOK_AHEAD])
    number = before + index + 1
    message = f"move {number:,}, from {a} to {b}: {cause}"
    return Failure(
        reason, message, number, (a, b), kind, _picture(squares, fixed, [(a, b)]), number
    )


def _illegal_step(
    squares: Configuration, fixed: Squares, moves: Moves, step: int, indexes: range, fault: Fault
) -> Failure:
    """Describe the fault in a parallel step. `indexes` numbers its `moves` within the whole plan."""
    ends = {index: (move[:2], move[2:]) for index, move in zip(indexes, moves, strict=True)}
    (a, b), reason = ends[fault.move], fault.reason
    firsts = {ends[index][0]: index for index in reversed(indexes)}
    near = {(a[0] + dx, a[1] + dy) for dx, dy in _AROUND}
    backbone = {cell for cell in near if cell in squares and cell not in firsts}
    kind, others = None, []
    if fault.other is not None:
        others = [fault.other]
        cause = "it collides with move {:,}, from {} to {}".format(others[0] + 1, *ends[others[0]])
    elif reason == "no-square" and a in squares:
        others = [firsts[a]]
        cause = f"move {firsts[a] + 1:,} of the same step starts there already"
    elif reason == "disconnects" and fault.move > indexes.start:
        earlier = [index for index in firsts.values() if index < fault.move]
        others = sorted(
            nsmallest(_MOST_NAMED, earlier, key=lambda index: _apart(ends[index][0], a))
        )
        named = ", ".join(str(ends[index][0]) for index in others)
        named += f" and {len(earlier) - len(others):,} more" * (len(earlier) > len(others))
        cause = f"the backbone falls apart without this square and those that leave {named}"
    else:
        kind, cause = cause_of(backbone, a, b, reason, Moves())
        if reason in ("unsupported-slide", "no-pivot"):
            beside = [
                cell for cell in firsts if cell != a and max(_apart(cell, a), _apart(cell, b)) == 1
            ]
            others = sorted(firsts[cell] for cell in beside if cell in squares and cell != b)
            if others:
                named = " and ".join(str(ends[index][0]) for index in others)
                cause += f"; squares that move in the same step give no support, as at {named}"
    message = f"step {step + 1:,}, move {fault.move + 1:,}, from {a} to {b}: {cause}"
    cells = tuple(ends[index] for index in others)
    picture = _picture(squares, fixed, [(a, b), *cells[: reason == "collision"]], firsts)
    return Failure(reason, message, fault.move + 1, (a, b), kind, picture, step + 1, cells)


def _apart(one: Cell, other: Cell) -> int:
    return max(abs(one[0] - other[0]), abs(one[1] - other[1]))


def cause_of(
    squares: Squares, a: Cell, b: Cell, reason: str, later: Moves
) -> tuple[str | None, str]:
    """Return an illegal move's kind in the paper's list, or None, and a phrase that explains it."""
    if reason not in ("no-pivot", "unsupported-slide"):
        return None, _REASONS[reason].format(a=a, b=b)
    kind = "convex-around-empty" if reason == "no-pivot" else _kind_of_slide(squares, a, b, later)
    return kind, _KINDS[kind].format(c=(a[0], b[1]), d=(b[0], a[1]))


def wrong_target(end: Configuration, target: Configuration) -> Failure:
    """Describe how the end of the moves differs from the target."""
    dx, dy = end.box.x - target.box.x, end.box.y - target.box.y
    if end.placed_at(target.box.x, target.box.y) == target:
        return Failure("wrong-target", f"the moves end at the target shifted by ({dx}, {dy})")
    surplus, missing = difference(end.table, target.table), difference(target.table, end.table)
    return Failure(
        "wrong-target",
        f"the moves end with {key_count(surplus):,} of {len(end):,} squares off the target; "
        f"for example, {cell_of(key_at(surplus, 0))} is full and {cell_of(key_at(missing, 0))} is empty",
    )


def _kind_of_slide(squares: Squares, a: Cell, b: Cell, later: Moves) -> str:
    dx, dy = b[0] - a[0], b[1] - a[1]
    if (a[0] + dy, a[1] + dx) not in squares and (a[0] - dy, a[1] - dx) not in squares:
        return "illegal-slide"  # no pivot, so b is not the middle of a convex transition
    return "split-convex" if any(move[:2] == b for move in later) else "truncated-convex"


def _picture(squares: Squares, fixed: Squares, moves: Sequence[Ends], movers: Squares = ()) -> str:
    """Draw the cells around the first of the `moves` as text.

    That move's start and end are A and B if full, and a and b if empty. A second move has C and D in the
    same way. Any other square is @ if it is fixed, * if it is one of the `movers`, and otherwise #.
    """
    cells, a = [cell for move in moves for cell in move], moves[0][0]

    def sign(cell: Cell) -> str:
        if cell in cells:
            return ("ABCD" if cell in squares else "abcd")[cells.index(cell)]
        return "." if cell not in squares else "@" if cell in fixed else "#*"[cell in movers]

    xs = range(a[0] - _RADIUS, a[0] + _RADIUS + 1)
    ys = range(a[1] + _RADIUS, a[1] - _RADIUS - 1, -1)
    width = max(len(str(y)) for y in ys)
    rows = [f"{y:>{width}}  " + " ".join(sign((x, y)) for x in xs) for y in ys]
    return "\n".join([*rows, " " * (width + 2) + f"x = {xs[0]} to {xs[-1]}"])
