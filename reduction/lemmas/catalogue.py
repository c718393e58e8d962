"""The list of all checks with their printed statements, and the classes that hold their results."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from slidesq.model.document import Document
from slidesq.model.lattice import Cell
from slidesq.model.moves import Move
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.lemmas import flow, territory, variable
from slidesq.reduction.lemmas.arrangement import Arrangement
from slidesq.reduction.lemmas.completeness import witnesses
from slidesq.reduction.lemmas.deep import deep_cell
from slidesq.reduction.lemmas.flaw import Flaw
from slidesq.reduction.lemmas.recognition import Recognition


@dataclass(frozen=True)
class Lemma:
    """The result of one check.

    If the check holds, `detail` says what was checked. Otherwise it says what is wrong, `place` may
    give the cell, and `cheat` may give moves that demonstrate the fault.
    """

    name: str
    statement: str
    holds: bool
    detail: str
    cheat: tuple[Move, ...]
    place: Cell | None = None


@dataclass(frozen=True)
class Lemmas:
    """The results of all `checks`. In a condition, the object is true exactly if all checks hold.

    For an instance, `clauses` is the formula that its cells encode. If all checks hold, no plan is
    shorter than `budget`. `optimal` then says whether the document's moves are a plan of that length;
    it is None if the document has no moves.
    """

    checks: tuple[Lemma, ...]
    clauses: tuple[tuple[int, ...], ...] | None = None
    budget: int | None = None
    optimal: bool | None = None

    @property
    def holds(self) -> bool:
        return all(lemma.holds for lemma in self.checks)

    def __bool__(self) -> bool:
        return self.holds

    def to_json(self) -> dict[str, Any]:
        """Return the object that `slidesq lemmas --json` prints."""
        return {"holds": self.holds, **asdict(self)}


class Premises:
    """The checks of one instance. Data that several checks need is computed only once."""

    def __init__(self, document: Document, gadgets: Gadgets) -> None:
        self.gadgets, self._recognition = gadgets, Recognition(document, gadgets)

    @cached_property
    def arrangement(self) -> Arrangement:
        return self._recognition.arrangement()

    @cached_property
    def variables(self) -> list[variable.Variable]:
        return variable.variables_of(self.arrangement)

    @cached_property
    def windows(self) -> territory.Windows:
        return territory.windows_of(self.arrangement, self.variables)

    def check(self, names: Collection[str]) -> Iterator[Lemma]:
        """Run the named checks in the order of `CHECKS`, and yield their results.

        Stop early if a check fails on which the later checks depend.
        """
        for done, name in enumerate(name for name in CHECKS if name in names):
            report(f"checking {name}", done, len(names))
            checkpoint()
            check, statement = CHECKS[name]
            try:
                yield Lemma(name, statement, True, check(self), ())
            except Flaw as flaw:
                axis = self._recognition.axis
                place = flaw.place and (flaw.place[0], flaw.place[1] + axis)
                cheat = tuple((x1, y1 + axis, x2, y2 + axis) for x1, y1, x2, y2 in flaw.cheat)
                detail = f"at {place}: {flaw}" if place else str(flaw)
                yield Lemma(name, statement, False, detail, cheat, place)
                if name in ("arrangement", "open", "windows"):
                    return


def _arrangement(premises: Premises) -> str:
    found = premises.arrangement
    return (
        f"found {len(found.source):,} squares, "
        f"with n = {len(found.runs):,} variables and m = {len(found.groups):,} clauses"
    )


def _open(premises: Premises) -> str:
    return f"checked {sum(len(each.stubs) for each in premises.variables):,} prongs"


def _search(name: str) -> Callable[[Premises], str]:
    def search(premises: Premises) -> str:
        # This module imports networkx, which is slow to load and which `reduce` may not need.
        from slidesq.reduction.lemmas import clause

        return {"wire": clause.wire, "handle": clause.handle}[name](premises.windows)

    return search


CHECKS: dict[str, tuple[Callable[[Premises], str], str]] = {
    "arrangement": (
        _arrangement,
        "the instance consists of variable, wire and clause gadgets, and nothing else",
    ),
    "distance": (
        lambda premises: flow.distance(premises.arrangement),
        "the budget allows 6 moves per clause, "
        "and 1 per column that a variable's moving square (its traveller) must cross",
    ),
    "pinned": (
        lambda premises: flow.pinned(premises.arrangement),
        "no translation of the target can be reached within the budget",
    ),
    "sharing": (
        lambda premises: territory.sharing(premises.arrangement),
        "the clauses are so far apart that no move counts towards two of them",
    ),
    "open": (
        _open,
        "each prong (an arch that can link a variable to a wire) starts with one leg free",
    ),
    "windows": (
        lambda premises: f"found {len(premises.windows)} different shapes of window",
        "a clause meets the variables only in its windows, which are separate areas around its wires",
    ),
    "margins": (
        lambda premises: territory.margins(premises.arrangement, premises.windows),
        "crossing a window's bottom or top rows (its margins) costs more than a clause's 6 moves",
    ),
    "one-side": (
        lambda premises: variable.one_side(premises.variables),
        "a traveller that wastes no move stays near its variable, "
        "and touches prongs on only one side (true or false)",
    ),
    "any-k": (
        lambda premises: variable.any_k(premises.gadgets),
        "the check one-side holds for a variable with any number k of occurrences",
    ),
    "witnesses": (
        lambda premises: witnesses(premises.arrangement),
        "a clause with a true literal can reach its target shape in exactly 6 moves",
    ),
    "deep-cell": (
        lambda _: deep_cell(),
        "filling a cell at distance 3 or more from all squares costs more than a clause's 6 moves",
    ),
    "wire": (
        _search("wire"),
        "joining a wire to its clause and undoing that takes at least 4 moves, "
        "and more unless a square touches its prong",
    ),
    "handle": (
        _search("handle"),
        "a clause needs at least 6 moves, and more unless a square touches one of its prongs",
    ),
}
# These checks depend on how the gadgets are placed. The other checks search within the gadgets.
LAYOUT = ("arrangement", "distance", "pinned", "sharing", "open", "windows", "margins")
