"""A formula beside the planar monotone one that stands for it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from slidesq.model.errors import InputError
from slidesq.model.formula import Clause, Formula, is_literal
from slidesq.model.validation import whole_numbers


@dataclass(frozen=True)
class Rewriting:
    """Each variable of the `original` is equal to its literal in `values`, or false if it has none.

    So each model of the rewritten formula gives one of the original, and each of those extends.
    `clauses` has, for the number of an original clause, that of the one that stands for it.
    """

    original: Formula
    values: Mapping[int, int]
    crossovers: int = 0
    clauses: Mapping[int, int] = field(default_factory=dict)

    def forward(self, model: Collection[int]) -> list[int]:
        """The literals that a model of the original fixes."""
        return [literal if v in model else -literal for v, literal in self.values.items()]

    def backward(self, model: Collection[int]) -> list[int]:
        return [v if self.values.get(v) in model else -v for v in self.original.variables]

    def falsifying(self, clause: Clause) -> list[int] | None:
        """The literals that make a clause of the original false, or None if nothing can."""
        if any(literal < 0 and -literal not in self.values for literal in clause):
            return None
        known = (literal for literal in clause if abs(literal) in self.values)
        return [-self.values[each] if each > 0 else self.values[-each] for each in known]

    def to_json(self) -> dict[str, Any]:
        values = sorted(self.values.items())
        return {
            "formula": self.original.clauses,
            "values": values,
            "clauses": sorted(self.clauses.items()),
            "crossovers": self.crossovers,
        }

    @classmethod
    def from_json(cls, record: Any) -> "Rewriting":
        values = whole_numbers(record.get("values")) if isinstance(record, Mapping) else None
        if not isinstance(values, list | tuple) or not all(
            isinstance(pair, list | tuple) and len(pair) == 2 and all(map(is_literal, pair))
            for pair in values
        ):
            raise InputError('its "rewriting" has no valid "values"')
        return cls(Formula(whole_numbers(record.get("formula"))), dict(values))
