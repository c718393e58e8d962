"""Formulas in conjunctive normal form."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from slidesq.model.errors import InputError

Clause = tuple[int, ...]


@dataclass(frozen=True)
class Formula:
    """A list of clauses. Literals are numbers as in DIMACS: 3 is a variable, and −3 its negation.

    `lines` holds the line of the file on which each clause starts. `meta` says how the formula was
    made.
    """

    clauses: tuple[Clause, ...]
    lines: tuple[int, ...] = field(default=(), compare=False, repr=False)
    meta: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.clauses, Iterable) or isinstance(self.clauses, str | bytes):
            raise InputError("a formula is a list of clauses")
        clauses = [tuple(each) if isinstance(each, Iterable) else (None,) for each in self.clauses]
        for index, clause in enumerate(clauses):
            if not all(map(is_literal, clause)):
                raise InputError(f"clause {index + 1} is not a list of whole numbers other than 0")
        object.__setattr__(self, "clauses", tuple(tuple(map(int, each)) for each in clauses))

    @property
    def variables(self) -> list[int]:
        """The variables that occur in some clause, in ascending order."""
        return sorted({abs(literal) for clause in self.clauses for literal in clause})

    def name(self, index: int) -> str:
        """Describe a clause for a message, by its number, its literals and its line."""
        clause = self.clauses[index]
        literals = " ".join(map(str, clause[:8])) + (" …" if len(clause) > 8 else "")
        line = f", line {self.lines[index]}" if self.lines else ""
        return f"clause {index + 1} ({literals or 'empty'}{line})"

    def first_false(self, assignment: Iterable[int]) -> int | None:
        """Return the index of the first clause that these true literals do not satisfy, or None."""
        true = set(assignment)
        return next((at for at, clause in enumerate(self.clauses) if true.isdisjoint(clause)), None)


def is_literal(value: Any) -> bool:
    return hasattr(value, "__index__") and not isinstance(value, bool) and 0 < abs(value) < 1 << 63
