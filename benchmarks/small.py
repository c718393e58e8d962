"""Print the tables in docs/small-cases.md that compare the bound, the optimum and two planners."""

from pathlib import Path
from statistics import mean

from harness import row, table

import slidesq
from slidesq import Document


def _lengths(pair: Document) -> list[int]:
    best = slidesq.optimum(pair)
    assert best.status == "optimal" and best.proved
    plans = (slidesq.plan(pair, planner=planner) for planner in ("direct", "gather-compact"))
    return [best.matching_bound, best.lower_bound, *(len(plan.moves or ()) for plan in plans)]


def measure(data: Path) -> None:
    header = "squares", "bound", "optimum", "direct", "Gather&Compact"
    table("A row becomes a column", *header)
    for n in range(2, 13):
        row(n, *_lengths(slidesq.generate("row", size=n, pair=True)))

    def means(squares: int, pairs: list[Document]) -> None:
        row(squares, *(f"{mean(column):.1f}" for column in zip(*map(_lengths, pairs), strict=True)))

    table("Every polyomino becomes a row", *header)
    for n in range(3, 8):
        line = slidesq.generate("row", size=n).source
        means(n, [Document(each.source, line) for each in slidesq.generate("polyominoes", size=n)])
    table("Pairs of random trees", *header)
    for n in (6, 8, 10, 12):
        means(n, [slidesq.generate("tree", size=n, seed=seed, pair=True) for seed in range(10)])
