"""The paper's Table 1, recomputed from the rows of a batch and compared with the published figures."""

from dataclasses import dataclass
from statistics import mean, stdev

from slidesq.experiments.runs import Row

SIDES = (10, 32, 55, 80, 100)
DENSITIES = (50, 70, 85)
# Akitaya et al., Table 1: the mean moves and their standard deviation in per cent, by density.
PUBLISHED = {
    "gather-compact": {
        10: ((237, 31), (156, 16), (95, 8)),
        32: ((5395, 4), (4188, 5), (2529, 8)),
        55: ((25916, 2), (20024, 3), (12124, 4)),
        80: ((77745, 2), (60516, 2), (36395, 3)),
        100: ((150666, 1), (118232, 2), (69488, 3)),
    },
    "boundary-walk": {
        10: ((502, 19), (427, 21), (233, 35)),
        32: ((28759, 12), (18447, 13), (10027, 8)),
        55: ((193390, 8), (116431, 12), (61617, 8)),
        80: ((638847, 12), (344529, 9), (235413, 5)),
        100: ((1318232, 11), (743133, 17), (513113, 7)),
    },
}
_TITLES = {
    "gather-compact": "Gather&Compact",
    "boundary-walk": "Boundary walk, beside the published MSDP",
}
_HEADER = "| side | density | instances | mean moves | published | ratio |", "|" + "---:|" * 6


@dataclass(frozen=True)
class Entry:
    """The statistics of one planner's moves on the instances of one side and density.

    A deviation is the sample standard deviation, in per cent of the mean.
    """

    planner: str
    side: int
    density: int
    instances: int
    mean: float
    deviation: float | None
    published: int | None
    published_deviation: int | None


def entry_of(planner: str, side: int, density: int, rows: list[Row]) -> Entry:
    moves = [row["moves"] for row in rows]
    deviation = 100 * stdev(moves) / mean(moves) if len(moves) > 1 and any(moves) else None
    theirs = dict(zip(DENSITIES, PUBLISHED[planner].get(side, ()), strict=False))
    published = theirs.get(density, (None, None))
    return Entry(planner, side, density, len(moves), mean(moves), deviation, *published)


def as_markdown(entries: list[Entry]) -> str:
    lines = []
    for planner in dict.fromkeys(entry.planner for entry in entries):
        lines += [f"**{_TITLES[planner]}**", "", *_HEADER]
        for entry in (entry for entry in entries if entry.planner == planner):
            ours = f"{entry.mean:,.0f}"
            if entry.deviation is not None:
                ours += f" ± {entry.deviation:.0f} %"
            theirs = ratio = ""
            if entry.published:
                theirs = f"{entry.published:,} ± {entry.published_deviation} %"
                ratio = f"{entry.mean / entry.published:.2f}"
            lines.append(
                f"| {entry.side} | {entry.density} % | {entry.instances} | {ours} | {theirs} | {ratio} |"
            )
        lines.append("")
    return "\n".join(lines)
