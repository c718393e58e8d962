"""The rules of parallel steps, in the plainest code that runs. This module is their specification.

The squares that do not move in a step are its *backbone*. Each move must be legal on the backbone (see
`reference`), no two squares may collide, and the backbone must be connected. To find collisions, every
two moves of a step are compared, with exact fractions for the time from 0 to 1. The same code
serves cubes.
"""

from collections.abc import Container, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from operator import sub

from slidesq.model.lattice import Cell
from slidesq.model.moves import Move, ends_of
from slidesq.verify.reference import is_connected, neighbours, why_impossible
from slidesq.verify.verdict import Fault

Point = tuple[Fraction | int, ...]
Course = tuple[Point, Point, Point]  # where a square is at the times 0, 1/2 and 1


def replay(
    source: Iterable[Cell], steps: Iterable[Sequence[Move]], fixed: Container[Cell] = ()
) -> tuple[Fault | None, set[Cell]]:
    """Return the fault of the first illegal step, or None, and the squares after the legal steps."""
    squares, done = set(source), 0
    for step in steps:
        if fault := why_illegal(squares, step, fixed, done):
            return fault, squares
        squares = squares - {a for a, _ in map(ends_of, step)} | {b for _, b in map(ends_of, step)}
        done += len(step)
    return None, squares


def why_illegal(
    squares: set[Cell], step: Sequence[Move], fixed: Container[Cell] = (), first: int = 0
) -> Fault | None:
    """Return the first rule that a step breaks, or None. `first` is the index of its first move."""
    starts = [a for a, _ in map(ends_of, step)]
    backbone = squares - set(starts)
    for at, (a, b) in enumerate(map(ends_of, step)):
        if a not in squares or a in starts[:at]:
            return Fault("no-square", first + at)
        if reason := why_impossible(backbone | {a}, a, b, fixed):
            return Fault(reason, first + at)
    courses = [course(move, backbone) for move in step]
    for at, one in enumerate(courses):
        for earlier, other in enumerate(courses[:at]):
            if collide(one, other):
                return Fault("collision", first + at, first + earlier)
    if is_connected(backbone):
        return None
    # Remove the moving squares in order, and name the first whose removal disconnects the rest.
    are_whole = [is_connected(squares - set(starts[: at + 1])) for at in range(len(step))]
    return Fault("disconnects", first + are_whole.index(False))


def course(move: Move, backbone: Container[Cell]) -> Course:
    """Return the positions of a moving square. A convex transition passes through its middle cell."""
    a, b = ends_of(move)
    if b in neighbours(a):
        return a, tuple(Fraction(p + q, 2) for p, q in zip(a, b, strict=True)), b
    [middle] = [cell for cell in neighbours(a) & neighbours(b) if cell not in backbone]
    return a, middle, b


def collide(one: Course, other: Course) -> bool:
    """Return whether at some moment two squares are less than 1 apart, along every axis at once."""
    gaps = [list(map(sub, p, q)) for p, q in zip(one, other, strict=True)]
    for before, after in pairwise(gaps):  # in each half of the time, the gap changes linearly
        since, until = Fraction(0), Fraction(1)
        for gap, change in zip(before, map(sub, after, before), strict=True):
            if change != 0:
                times = Fraction(-1 - gap, change), Fraction(1 - gap, change)
                since, until = max(since, min(times)), min(until, max(times))
            elif not -1 < gap < 1:
                until = Fraction(0)
        if since < until:
            return True
    return False
