"""Write the message and the picture for a rejected claim. Nothing is decided here."""

from collections.abc import Container, Sequence
from dataclasses import replace
from heapq import nsmallest
from itertools import product

from slidesq.model.cells import cell_of, difference, key_at, key_count
from slidesq.model.configuration import Configuration
from slidesq.model.document import Document
from slidesq.model.lattice import CUBES, SQUARES, Cell, distance, offset_between, shifted
from slidesq.model.moves import Moves, ends_of
from slidesq.verify.reference import neighbours
from slidesq.verify.verdict import Failure, Fault

Squares = Container[Cell]
Ends = tuple[Cell, Cell]

# In these texts, {noun} is "square" or "cube".
_REASONS = {
    "no-square": "there is no {noun} at {a}",
    "fixed-square": "the {noun} at {a} is fixed",
    "not-a-move": "{b} is not one of the {reachable} {a}",
    "occupied": "there is already a {noun} at {b}",
    "blocked-corner": "both cells beside the corner are full, so the {noun} cannot pass",
    "disconnects": "without the {noun} at {a} the others fall apart",
    "not-in-place": "it takes a second {noun} out of the bounding boxes of source and target",
}
# The illegal moves (a) to (d) of the paper's appendix "Illegal moves in MSDP".
_KINDS = {
    "convex-around-empty": "a convex transition around an empty cell: it needs a {noun} at {corners}",
    "truncated-convex": (
        "a slide needs two {noun}s in a row beside it, and this move has only one; "
        "a convex transition around that {noun} cannot stop halfway, in its middle cell"
    ),
    "illegal-slide": "a slide needs two {noun}s in a row beside it, both on the same side",
    "split-convex": "a convex transition broken in two: a later move starts from its middle cell",
}
_REACHABLE = {2: "eight neighbours of", 3: "18 cells that share a face or an edge with"}
_LOOK_AHEAD = 1000  # moves searched for the second half of a split convex transition
_MOST_NAMED = 3  # how many other squares of a step a message names
_GAP = "     "  # between the layers of a picture
_RADIUS = {2: 4, 3: 3}  # cells that a picture shows on each side of the move's start, by dimension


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
    a, b = ends_of(moves[index])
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
    ends = {index: ends_of(move) for index, move in zip(indexes, moves, strict=True)}
    (a, b), reason = ends[fault.move], fault.reason
    firsts = {ends[index][0]: index for index in reversed(indexes)}
    near, noun = product(*(range(at - 2, at + 3) for at in a)), squares.lattice.noun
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
            nsmallest(_MOST_NAMED, earlier, key=lambda index: distance(ends[index][0], a))
        )
        named = ", ".join(str(ends[index][0]) for index in others)
        named += f" and {len(earlier) - len(others):,} more" * (len(earlier) > len(others))
        cause = f"the backbone falls apart without this {noun} and those that leave {named}"
    else:
        kind, cause = cause_of(backbone, a, b, reason, Moves())
        if reason in ("unsupported-slide", "no-pivot"):
            beside = [
                cell
                for cell in firsts
                if cell != a and max(distance(cell, a), distance(cell, b)) == 1
            ]
            others = sorted(firsts[cell] for cell in beside if cell in squares and cell != b)
            if others:
                named = " and ".join(str(ends[index][0]) for index in others)
                cause += f"; {noun}s that move in the same step give no support, as at {named}"
    message = f"step {step + 1:,}, move {fault.move + 1:,}, from {a} to {b}: {cause}"
    cells = tuple(ends[index] for index in others)
    picture = _picture(squares, fixed, [(a, b), *cells[: reason == "collision"]], firsts)
    return Failure(reason, message, fault.move + 1, (a, b), kind, picture, step + 1, cells)


def cause_of(
    squares: Squares, a: Cell, b: Cell, reason: str, later: Moves
) -> tuple[str | None, str]:
    """Return an illegal move's kind in the paper's list, or None, and a phrase that explains it."""
    noun = (SQUARES if len(a) == 2 else CUBES).noun
    if reason not in ("no-pivot", "unsupported-slide"):
        return None, _REASONS[reason].format(a=a, b=b, noun=noun, reachable=_REACHABLE[len(a)])
    kind = "convex-around-empty" if reason == "no-pivot" else _kind_of_slide(squares, a, b, later)
    corners = sorted(neighbours(a) & neighbours(b), key=lambda cell: (cell[0] != a[0], cell))
    return kind, _KINDS[kind].format(noun=noun, corners=" or ".join(map(str, corners)))


def wrong_target(end: Configuration, target: Configuration) -> Failure:
    """Describe how the end of the moves differs from the target."""
    if end.placed_at(*target.box.origin) == target:
        offset = offset_between(target.box.origin, end.box.origin)
        return Failure("wrong-target", f"the moves end at the target shifted by {offset}")
    surplus, missing = difference(end.table, target.table), difference(target.table, end.table)
    return Failure(
        "wrong-target",
        f"the moves end with {key_count(surplus):,} of {len(end):,} {end.lattice.noun}s off the target; "
        f"for example, {cell_of(key_at(surplus, 0))} is full and {cell_of(key_at(missing, 0))} is empty",
    )


def _kind_of_slide(squares: Squares, a: Cell, b: Cell, later: Moves) -> str:
    behind = shifted(a, offset_between(b, a))
    if not any(cell in squares for cell in neighbours(a) - {b, behind}):
        return "illegal-slide"  # no pivot, so b is not the middle of a convex transition
    return "split-convex" if any(ends_of(move)[0] == b for move in later) else "truncated-convex"


def _picture(squares: Squares, fixed: Squares, moves: Sequence[Ends], movers: Squares = ()) -> str:
    """Draw the cells around the first of the `moves` as text, and for cubes layer by layer.

    That move's start and end are A and B if full, and a and b if empty. A second move has C and D in the
    same way. Any other square is @ if it is fixed, * if it is one of the `movers`, and otherwise #.
    """
    cells, a = [cell for move in moves for cell in move], moves[0][0]

    def sign(cell: Cell) -> str:
        if cell in cells:
            return ("ABCD" if cell in squares else "abcd")[cells.index(cell)]
        return "." if cell not in squares else "@" if cell in fixed else "#*"[cell in movers]

    radius = _RADIUS[len(a)]
    xs, ys = range(a[0] - radius, a[0] + radius + 1), range(a[1] + radius, a[1] - radius - 1, -1)
    layers: list[Cell] = [()]
    if len(a) == 3:  # a second move may reach two layers further
        zs = [cell[2] for cell in cells if abs(cell[2] - a[2]) <= radius] + [a[2] - 1, a[2] + 1]
        layers = [(z,) for z in range(min(zs), max(zs) + 1)]
    width = max(len(str(y)) for y in ys)
    rows = [
        f"{y:>{width}}  " + _GAP.join(" ".join(sign((x, y, *z)) for x in xs) for z in layers)
        for y in ys
    ]
    titles = _GAP.join(f"z = {z[0]}".ljust(2 * len(xs) - 1) for z in layers if z).rstrip()
    indent = " " * (width + 2)
    return "\n".join([*[indent + titles] * bool(titles), *rows, f"{indent}x = {xs[0]} to {xs[-1]}"])
