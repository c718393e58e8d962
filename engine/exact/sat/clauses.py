"""A formula in conjunctive normal form, whose variables are named by what they mean."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations

from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

TRUE, FALSE = 1, -1
_BYTES_A_CLAUSE = 250  # with the solver's copy


class Clauses:
    """Literals are DIMACS numbers. Variable 1 is always true, so constants are literals too."""

    def __init__(self) -> None:
        self.names: dict[Hashable, int] = {"true": TRUE}
        self.lines = ["1 0\n"]

    def var(self, *name: Hashable) -> int:
        return self.names.setdefault(name, len(self.names) + 1)

    def add(self, *literals: int) -> None:
        if TRUE not in literals:
            kept = [str(literal) for literal in literals if literal != FALSE] or [str(FALSE)]
            self.lines.append(" ".join(kept) + " 0\n")
            if len(self.lines) % 4096 == 0:
                report("encoding; clauses", len(self.lines))
                checkpoint(_BYTES_A_CLAUSE * len(self.lines))

    def any_of(self, literals: Sequence[int], *name: Hashable) -> int:
        """A literal that is true exactly if one of these is."""
        if len(literals) < 2:
            return literals[0] if literals else FALSE
        result = self.var(*name)
        self.add(-result, *literals)
        for literal in literals:
            self.add(-literal, result)
        return result

    def at_most_one(self, literals: Sequence[int], *name: Hashable) -> None:
        """Pairwise within groups of five, and again among the groups."""
        groups = [literals[at : at + 5] for at in range(0, len(literals), 5)]
        for group in groups:
            for one, other in combinations(group, 2):
                self.add(-one, -other)
        if len(groups) > 1:
            leaders = [self.any_of(group, *name, at) for at, group in enumerate(groups)]
            self.at_most_one(leaders, *name, "groups")

    def dimacs(self) -> Iterator[str]:
        yield f"p cnf {len(self.names)} {len(self.lines)}\n"
        yield from self.lines
