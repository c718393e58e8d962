"""Read the gadgets of a hardness instance from a document's `meta`, which may be malformed."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.formula import is_literal
from slidesq.model.lattice import Cell
from slidesq.model.limits import MAX_COORDINATE
from slidesq.model.validation import whole_numbers
from slidesq.render.scene.cell_arrays import Keys, covered, distinct, keys_of, unpacked
from slidesq.render.scene.meta import field_of, list_in

KINDS = ("line", "variable", "clause", "wire")


class Named(NamedTuple):
    """A variable or clause gadget that gets a label.

    `number` refers to the user's formula. It is negative if the gadget represents a variable's negation.
    `place` is the centre of the variable or of the clause's bar, which extends `reach` cells to the east
    and west. `changes` are the gadget's cells in which source and target differ.
    """

    kind: str
    number: int
    place: tuple[float, float]
    reach: float
    changes: list[Cell]

    @property
    def key(self) -> str:
        """The name by which `--close-up` selects the gadget, such as "x3" or "c1"."""
        return f"{'x' if self.kind == 'variable' else 'c'}{abs(self.number)}"

    def words(self, true: Collection[int] = (), is_brief: bool = False) -> tuple[str, str]:
        """Return the label as plain text and as TeX. It gives a variable's value if `true` decides it."""
        number = abs(self.number)
        if self.kind == "clause":
            return f"C{number}", f"C_{{{number}}}"
        plain, tex = f"x{number}", f"x_{{{number}}}"
        if self.number < 0:
            plain, tex = f"not {plain}", rf"\neg {tex}"
        if self.number in true or -self.number in true:
            value = "true" if self.number in true else "false"
            if is_brief:
                return f"{plain}={value[0].upper()}", rf"{tex}{{=}}\mathrm{{{value[0].upper()}}}"
            return f"{plain} = {value}", rf"{tex} = \mathrm{{{value}}}"
        return plain, tex


class Gadgets:
    """The gadgets of an instance: the `cells` of each kind, and the `named` gadgets that get labels.

    The source may have been translated since `reduce` wrote it. The constructor raises InputError if the
    gadgets are missing or malformed, or do not match the source.
    """

    def __init__(self, document: Document) -> None:
        record = document.meta.get("reduction")
        gadgets = list_in(field_of(record, "gadgets"))
        if not gadgets:
            raise InputError(
                "there are no gadgets to mark: the file was not written by `slidesq reduce`"
            )
        rows: dict[str, list[Any]] = {kind: [] for kind in KINDS}
        for number, gadget in enumerate(gadgets, 1):
            kind, found = field_of(gadget, "kind"), _rectangles(gadget)
            if kind not in KINDS or not found or not all(map(_is_rectangle, found)):
                raise InputError(f"gadget {number} of meta.reduction.gadgets is malformed")
            rows[kind] += found
        if sum(row[2] * row[3] for found in rows.values() for row in found) > len(document.source):
            raise InputError("the gadgets of meta.reduction have more squares than the source")
        cells = {kind: covered(np.array(rows[kind], np.int64).reshape(-1, 4)) for kind in rows}
        recorded, source = (
            distinct(np.concatenate([*cells.values()])),
            keys_of(document.source.table),
        )
        shift = source[0] - recorded[0]
        if not np.array_equal(recorded + shift, source):
            raise InputError("the gadgets of meta.reduction are not the squares of the source")
        self.cells: dict[str, Keys] = {kind: keys + shift for kind, keys in cells.items()}
        dx, dy = (
            int(b[0] - a[0])
            for a, b in zip(unpacked(recorded[:1]), unpacked(source[:1]), strict=True)
        )
        users = _users_numbers(field_of(record, "rewriting"))
        self.named = [named for each in gadgets if (named := _named(each, users, dx, dy))]


def _rectangles(gadget: Any) -> Any:
    return list_in(whole_numbers(field_of(gadget, "rectangles")))


def _is_rectangle(row: Any) -> bool:
    return _are_coordinates(row, 4) and min(row[2:]) > 0


def _are_coordinates(row: Any, count: int) -> bool:
    return len(list_in(row)) == count and all(
        type(value) is int and abs(value) <= MAX_COORDINATE for value in row
    )


def _users_numbers(rewriting: Any) -> dict[tuple[str, int], int] | None:
    """Map a gadget's kind and its number in the rewritten formula to its number in the user's formula.

    Variables and clauses that the rewriting added have no entry. Return None if there was no rewriting.
    """
    if rewriting is None:
        return None
    return {
        (kind, abs(pair[1])): abs(pair[0]) * (1 if pair[1] > 0 else -1)
        for kind, key in (("variable", "values"), ("clause", "clauses"))
        for pair in list_in(whole_numbers(field_of(rewriting, key)))
        if len(list_in(pair)) == 2 and all(map(is_literal, pair))
    }


def _named(gadget: Any, users: dict[tuple[str, int], int] | None, dx: int, dy: int) -> Named | None:
    """Return the gadget's `Named`, translated by (dx, dy), or None if the gadget gets no label."""
    kind = gadget["kind"]
    number = whole_numbers(gadget.get(kind))
    if kind not in ("variable", "clause") or not is_literal(number):
        return None
    if users is not None and (number := users.get((kind, number))) is None:
        return None
    rows = _rectangles(gadget)
    rows = rows if kind == "variable" else rows[-1:]
    west, south = (min(row[axis] for row in rows) for axis in (0, 1))
    east, north = (max(row[axis] + row[axis + 2] - 1 for row in rows) for axis in (0, 1))
    middle = (west + east) / 2 + dx, (south + north) / 2 + dy
    ends = (whole_numbers(gadget.get(key)) for key in ("source_only", "target_only"))
    changes: list[Cell] = [(end[0] + dx, end[1] + dy) for end in ends if _are_coordinates(end, 2)]
    return Named(kind, number, middle, (east - west) / 2, changes)
