"""The relation between a formula and the planar monotone formula that it is rewritten to."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from slidesq.model.errors import InputError
from slidesq.model.formula import Clause, Formula, is_literal
from slidesq.model.validation import whole_numbers


@dataclass(frozen=True)
class Rewriting:
    """A record of how the `original` formula corresponds to the rewritten formula.

    Each original variable equals its literal in `values`, and is false if it has no entry. In this way
    each model of the rewritten formula gives a model of the original. Conversely, each model of the
    original extends to a model of the rewritten formula. `clauses` maps the number of an original
    clause to the number of the new clause that represents it.
    """

    original: Formula
    values: Mapping[int, int]
    crossovers: int = 0
    clauses: Mapping[int, int] = field(default_factory=dict)

    def forward(self, model: Collection[int]) -> list[int]:
        """Return the literals of the rewritten formula that a model of the original makes true."""
        return [literal if v in model else -literal for v, literal in self.values.items()]

    def backward(self, model: Collection[int]) -> list[int]:
        """Translate a model of the rewritten formula to the true literals of the original."""
        return [v if self.values.get(v) in model else -v for v in self.original.variables]

    def falsifying(self, clause: Clause) -> list[int] | None:
        """Return the new literals that make an original clause false, or None if it cannot be false."""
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
