"""Measure the time and memory of `slidesq bound`, which includes checking the certificate."""

from pathlib import Path

from harness import command, instance, row, scratch, table


def measure(data: Path) -> None:
    table("Lower bounds, whole process", "pair", "bound", "seconds", "MiB")
    command("generate", "row", "--size", 20_000, "--pair", "-o", scratch("row"))
    grids = [instance(data, 100, 50, index) for index in (0, 1)]
    cases: dict[str, list[Path | str]] = {
        "100 × 100 at 50 %": [*grids],
        "the same, over all translations": [*grids, "--align", "free"],
        "100 × 100 at 70 %": [instance(data, 100, 70, index) for index in (0, 1)],
        "316 × 316 at 70 %": [instance(data, 316, 70, index) for index in (0, 1)],
        "a row of 20,000 and its column": [scratch("row")],
    }
    for name, arguments in cases.items():
        run = command("bound", *arguments, repeats=3)
        row(name, f"{run.fields['lower_bound']:,}", f"{run.seconds:.2f}", f"{run.mebibytes:.0f}")
