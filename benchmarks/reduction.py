"""Measure building and checking hardness instances, and rewriting general CNF formulas."""

import random
from itertools import combinations, product
from pathlib import Path
from statistics import median

from harness import command, row, scratch, table

import slidesq

Clauses = list[list[int]]


def random_cnf(variables: int, clauses: int, seed: int) -> Clauses:
    rng = random.Random(seed)
    chosen = (rng.sample(range(1, variables + 1), 3) for _ in range(clauses))
    return [[rng.choice((v, -v)) for v in clause] for clause in chosen]


def pigeons(holes: int) -> Clauses:
    """Return the unsatisfiable formula that puts `holes` + 1 pigeons into separate holes."""
    places = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    return places + [[-a, -b] for two in combinations(places, 2) for a, b in zip(*two, strict=True)]


def parity(gates: int) -> Clauses:
    """Return the clauses of a chain of XOR gates."""
    signs = list(product((1, -1), repeat=2))
    return [
        [s * v, t * (v + 1), -s * t * (v + 2)] for v in range(1, 2 * gates, 2) for s, t in signs
    ]


def measure(data: Path) -> None:
    header = "reduce --witness, s", "MiB", "verify, s", "MiB", "lemmas, s", "MiB"
    table("Reduction, whole process", "variables, clauses", "squares", "file, MiB", *header)
    for n, m, spacing in ((100, 150, "tight"), (1000, 1500, "tight"), (30, 45, "paper")):
        command("generate", "formula", "--variables", n, "--clauses", m, "-o", scratch("formula"))
        flags = "--witness", "--spacing", spacing, "-o", scratch("hard")
        made = command("reduce", scratch("formula"), *flags)
        runs = made, command("verify", scratch("hard")), command("lemmas", scratch("hard"))
        size = f"{scratch('hard').stat().st_size / 2**20:.1f}"
        costs = (f"{x:.1f}" for run in runs for x in (run.seconds, run.mebibytes))
        name = f"{n:,}, {m:,}" + ", `--spacing paper`" * (spacing == "paper")
        row(name, f"{made.fields['squares']:,}", size, *costs)
    print(f"\n`slidesq lemmas` without a file takes {command('lemmas').seconds:.1f} s.")

    header = "fit", "crossovers", "clauses", "million squares", "most", "slowest, s"
    table("Rewriting, whole process", "formulas", *header)
    families = {
        f"random 3-CNF: {n} variables, {m} clauses": [
            random_cnf(n, m, seed) for seed in range(count)
        ]
        for n, m, count in ((10, 30, 10), (20, 91, 10), (24, 104, 2), (50, 218, 2), (250, 1065, 2))
    }
    families |= {"6 pigeons in 5 holes": [pigeons(5)], "a chain of 100 XOR gates": [parity(100)]}
    for name, formulas in families.items():
        results = []
        for clauses in formulas:
            slidesq.write(slidesq.Formula(tuple(map(tuple, clauses))), scratch("formula"))
            results.append(
                command("reduce", scratch("formula"), "--rewrite", "-o", scratch("hard"))
            )
        fit = [run.fields for run in results if "squares" in run.fields]
        sizes = ["–"] * 4
        if fit:
            millions = [fields["squares"] / 1e6 for fields in fit]
            sizes = [f"{median(f[key] for f in fit):,.0f}" for key in ("crossovers", "clauses")]
            sizes += [f"{median(millions):.2f}", f"{max(millions):.2f}"]
        row(name, f"{len(fit)} of {len(results)}", *sizes, f"{max(r.seconds for r in results):.1f}")
    print('\nSizes are medians, except "most". If no formula fits, the time is that of a refusal.')
