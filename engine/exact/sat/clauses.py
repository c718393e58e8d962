"""A formula in conjunctive normal form, with named variables."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations

from slidesq.engine.exact import tuning
from slidesq.model.progress import report
from slidesq.model.stopping import checkpoint

TRUE, FALSE = 1, -1


class Clauses:
    """A growing list of clauses, whose literals are DIMACS numbers.

    Variable 1 is always true, so the constants TRUE and FALSE can be used as literals.
    """

    def __init__(self) -> None:
        self.names: dict[Hashable, int] = {"true": TRUE}
        self.lines = ["1 0\n"]

    def var(self, *name: Hashable) -> int:
        """Return the variable with this name, and create it on first use."""
        return self.names.setdefault(name, len(self.names) + 1)

    def add(self, *literals: int) -> None:
        if TRUE not in literals:
            kept = [str(literal) for literal in literals if literal != FALSE] or [str(FALSE)]
            self.lines.append(" ".join(kept) + " 0\n")
            if len(self.lines) % 4096 == 0:
                report("encoding; clauses", len(self.lines))
                checkpoint(tuning.BYTES_PER_CLAUSE * len(self.lines))

    def any_of(self, literals: Sequence[int], *name: Hashable) -> int:
        """Return a literal that is true exactly if at least one of the `literals` is true."""
        if len(literals) < 2:
            return literals[0] if literals else FALSE
        result = self.var(*name)
        self.add(-result, *literals)
        for literal in literals:
            self.add(-literal, result)
        return result

    def at_most_one(self, literals: Sequence[int], *name: Hashable) -> None:
        """Allow at most one true literal: pairwise within small groups, and then among the groups."""
        size = tuning.AT_MOST_ONE_GROUP_LITERALS
        groups = [literals[at : at + size] for at in range(0, len(literals), size)]
        for group in groups:
            for one, other in combinations(group, 2):
                self.add(-one, -other)
        if len(groups) > 1:
            leaders = [self.any_of(group, *name, at) for at, group in enumerate(groups)]
            self.at_most_one(leaders, *name, "groups")

    def dimacs(self) -> Iterator[str]:
        yield f"p cnf {len(self.names)} {len(self.lines)}\n"
        yield from self.lines
