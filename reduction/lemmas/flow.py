"""The checks `distance` and `pinned`, which need only counting and no search."""

from itertools import pairwise

from slidesq.model.cells import coordinate_sums
from slidesq.reduction.lemmas.arrangement import Arrangement
from slidesq.reduction.lemmas.flaw import Flaw

SHARE = 6  # the number of moves that the budget allows per clause


def distance(arrangement: Arrangement) -> str:
    """Raise Flaw unless the budget is one move per column gap of each run, plus 6 moves per group.

    Also check that all net flow is westward, and that no two runs share a column.
    """
    runs, groups, budget = arrangement.runs, arrangement.groups, arrangement.document.budget
    columns = [cell for run in runs for cell in (run.goal, run.start)]
    for west, east in pairwise(columns):
        if west[0] >= east[0]:
            raise Flaw("two variables share a column, or a variable's square has to go east", east)
    for group in groups:
        if group.new[0] > group.gone[0]:
            raise Flaw("the clause's corner goes east, against the traveller", group.gone)
    due = sum(run.start[0] - run.goal[0] for run in runs)
    total = f"{due:,} + {SHARE} × {len(groups):,} = {due + SHARE * len(groups):,}"
    if budget != due + SHARE * len(groups):
        claim = "there is no budget" if budget is None else f"the budget is {budget:,}"
        raise Flaw(f"{claim}, but the cells require {total}")
    return f"the budget is {total} moves"


def pinned(arrangement: Arrangement) -> str:
    """Raise Flaw unless every translated target needs more moves than the budget allows.

    A move changes the sum of x and the sum of y by at most 1 each. A translation changes one of these
    sums by at least the number of squares.
    """
    document = arrangement.document
    source, target = document.source, document.target or document.source
    sums = zip(coordinate_sums(source.table), coordinate_sums(target.table), strict=True)
    least = len(source) - max(abs(before - after) for before, after in sums)
    if least <= (document.budget or 0):
        raise Flaw(f"counting proves only that a translated target needs {least:,} moves")
    return f"every translated target needs at least {least:,} moves"
