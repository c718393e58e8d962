"""What counting alone shows: the moves that are due, and that the target cannot lie elsewhere."""

from itertools import pairwise

from slidesq.model.cells import coordinate_sums
from slidesq.reduction.lemmas.arrangement import Arrangement
from slidesq.reduction.lemmas.flaw import Flaw

SHARE = 6  # the moves of a clause


def distance(arrangement: Arrangement) -> str:
    """All net flow is westward, no two runs share a column, and the budget leaves 6 for each group."""
    runs, groups, budget = arrangement.runs, arrangement.groups, arrangement.document.budget
    columns = [cell for run in runs for cell in (run.goal, run.start)]
    for west, east in pairwise(columns):
        if west[0] >= east[0]:
            raise Flaw("two variables share a column, or a square has to go east", east)
    for group in groups:
        if group.new[0] > group.gone[0]:
            raise Flaw("the clause's corner goes east, against the traveller", group.gone)
    due = sum(run.start[0] - run.goal[0] for run in runs)
    total = f"{due:,} + {SHARE} × {len(groups):,} = {due + SHARE * len(groups):,}"
    if budget != due + SHARE * len(groups):
        claim = "there is no budget" if budget is None else f"the budget is {budget:,}"
        raise Flaw(f"{claim}, and the cells call for {total}")
    return total


def pinned(arrangement: Arrangement) -> str:
    """A move changes the sum of all x, and of all y, by at most 1; a shift changes one by n or more."""
    document = arrangement.document
    source, target = document.source, document.target or document.source
    sums = zip(coordinate_sums(source.table), coordinate_sums(target.table), strict=True)
    least = len(source) - max(abs(before - after) for before, after in sums)
    if least <= (document.budget or 0):
        raise Flaw(f"counting shows only {least:,} moves for a shifted target")
    return f"any shift takes {least:,} moves or more"
