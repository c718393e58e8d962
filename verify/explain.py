"""Words and a picture for a move that the checker has rejected. Nothing here decides anything."""

from slidesq.model.cells import cell_of, difference, key_at, key_count
from slidesq.model.configuration import Cell, Configuration
from slidesq.model.moves import Moves
from slidesq.verify.verdict import Failure

Squares = Configuration | set[Cell]

_REASONS = {
    "no-square": "there is no square at {a}",
    "not-a-move": "{b} is not one of the eight neighbours of {a}",
    "occupied": "there is already a square at {b}",
    "blocked-corner": "both cells beside the corner are full, so the square cannot pass",
    "disconnects": "without the square at {a} the others fall apart",
    "not-in-place": "it takes a second square out of the boxes of source and target",
}
# The illegal moves (a) to (d) of the paper's appendix "Illegal moves in MSDP".
_KINDS = {
    "convex-around-empty": "a convex transition around an empty cell: it needs a square to turn on",
    "truncated-convex": "a convex transition that stops halfway, in its middle cell",
    "illegal-slide": "a slide needs two squares in a row beside it, on one and the same side",
    "split-convex": "a convex transition broken in two: a later move starts from its middle cell",
}
_LOOK_AHEAD = 1000  # moves searched for the second half of a split convex transition
_RADIUS = 4


def illegal_move(
    squares: Squares, moves: Moves, index: int, reason: str, before: int = 0
) -> Failure:
    """The failure of `moves[index]`, which starts from `squares`. So many moves came `before` all."""
    a, b = moves[index][:2], moves[index][2:]
    kind = None
    if reason == "no-pivot":
        kind = "convex-around-empty"
    elif reason == "unsupported-slide":
        kind = _kind_of_slide(squares, a, b, moves[index + 1 : index + 1 + _LOOK_AHEAD])
    cause = _KINDS[kind] if kind else _REASONS[reason].format(a=a, b=b)
    number = before + index + 1
    message = f"move {number:,}, from {a} to {b}: {cause}"
    return Failure(reason, message, number, (a, b), kind, _picture(squares, a, b))


def wrong_target(end: Configuration, target: Configuration) -> Failure:
    dx, dy = end.box.x - target.box.x, end.box.y - target.box.y
    if end.placed_at(target.box.x, target.box.y) == target:
        return Failure("wrong-target", f"the moves end at the target shifted by ({dx}, {dy})")
    surplus, missing = difference(end.table, target.table), difference(target.table, end.table)
    return Failure(
        "wrong-target",
        f"the moves end with {key_count(surplus):,} of {len(end):,} squares off the target: "
        f"{cell_of(key_at(surplus, 0))} is full and {cell_of(key_at(missing, 0))} is empty",
    )


def _kind_of_slide(squares: Squares, a: Cell, b: Cell, later: Moves) -> str:
    dx, dy = b[0] - a[0], b[1] - a[1]
    if (a[0] + dy, a[1] + dx) not in squares and (a[0] - dy, a[1] - dx) not in squares:
        return "illegal-slide"  # no pivot, so b is not the middle of a convex transition
    return "split-convex" if any(move[:2] == b for move in later) else "truncated-convex"


def _picture(squares: Squares, a: Cell, b: Cell) -> str:
    """The cells around `a`. The move's own are A and B where full, and a and b where empty."""

    def sign(cell: Cell) -> str:
        empty, full = "aA" if cell == a else "bB" if cell == b else ".#"
        return full if cell in squares else empty

    xs = range(a[0] - _RADIUS, a[0] + _RADIUS + 1)
    ys = range(a[1] + _RADIUS, a[1] - _RADIUS - 1, -1)
    width = max(len(str(y)) for y in ys)
    rows = [f"{y:>{width}}  " + " ".join(sign((x, y)) for x in xs) for y in ys]
    return "\n".join([*rows, " " * (width + 2) + f"x = {xs[0]} to {xs[-1]}"])
