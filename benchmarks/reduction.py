"""The reduction: formula, instance, witness, check."""

from pathlib import Path

from harness import command, row, scratch, table


def measure(data: Path) -> None:
    header = "squares", "file, MiB", "reduce --witness, s", "MiB", "verify, s", "MiB"
    table("Reduction, whole process", "variables, clauses", *header)
    for n, m in ((100, 150), (1000, 1500)):
        command("generate", "formula", "--variables", n, "--clauses", m, "-o", scratch("formula"))
        made = command("reduce", scratch("formula"), "--witness", "-o", scratch("hard"))
        checked = command("verify", scratch("hard"))
        size = f"{scratch('hard').stat().st_size / 2**20:.1f}"
        costs = (f"{x:.1f}" for run in (made, checked) for x in (run.seconds, run.mebibytes))
        row(f"{n:,}, {m:,}", f"{made.fields['squares']:,}", size, *costs)
    print(f"\n`slidesq lemmas` takes {command('lemmas').seconds:.1f} s.")
