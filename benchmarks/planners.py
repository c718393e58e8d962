"""Compare the direct planner with Gather&Compact and the matching bound, and measure `shorten`."""

from pathlib import Path

from harness import command, instance, row, scratch, table


def measure(data: Path) -> None:
    header = "bound", "direct", "ratio", "seconds", "MiB", "Gather&Compact"
    table("Plans for pairs, whole process", "pair", *header)
    for side in (10, 32, 55, 80, 100):
        for density in (50, 70, 85):
            ends = (instance(data, side, density, index) for index in (0, 1))
            _compare(f"{side} × {side} at {density} %", *ends)
    _compare("316 × 316 at 50 %", *(instance(data, 316, 50, index) for index in (0, 1)), both=False)
    for name, family, size in (
        ("trees of 1,000", "tree", 1000),
        ("the spiral and its mirror image", "spiral", 40),
        ("a row of 100 and its column", "row", 100),
    ):
        command("generate", family, "--size", size, "--pair", "-o", scratch("pair"))
        _compare(name, scratch("pair"))

    table("Plans for hardness instances", "variables, clauses", "squares", "optimum", *header[1:4])
    for n, m in ((1, 1), (8, 12), (40, 60), (100, 150)):
        command("generate", "formula", "--variables", n, "--clauses", m, "-o", scratch("formula"))
        hard = command("reduce", scratch("formula"), "--witness", "-o", scratch("hard")).fields
        run = command("plan", scratch("hard"))
        moves, optimum = run.fields["moves"], hard["budget"]
        figures = (f"{x:,}" for x in (hard["squares"], optimum, moves))
        row(f"{n}, {m}", *figures, f"{moves / optimum:.2f}", f"{run.seconds:.1f}")

    table("Shortening, whole process", "Gather&Compact's plan", "moves", "after", "seconds")
    for name, files in {
        "compaction, 100 × 100 at 50 %": [instance(data, 100, 50)],
        "a pair, 80 × 80 at 50 %": [instance(data, 80, 50, index) for index in (0, 1)],
    }.items():
        given = command("plan", *files, "--planner", "gather-compact", "-o", scratch("long"))
        run = command("shorten", scratch("long"))
        row(name, f"{given.fields['moves']:,}", f"{run.fields['moves']:,}", f"{run.seconds:.1f}")


def _compare(name: str, *files: Path, both: bool = True) -> None:
    run = command("plan", *files)
    plan = run.fields
    assert plan["planner"] == "direct"
    theirs = (
        f"{command('plan', *files, '--planner', 'gather-compact').fields['moves']:,}"
        if both
        else ""
    )
    costs = f"{run.seconds:.2f}", f"{run.mebibytes:.0f}"
    row(
        name,
        f"{plan['lower_bound']:,}",
        f"{plan['moves']:,}",
        f"{plan['ratio']:.2f}",
        *costs,
        theirs,
    )
