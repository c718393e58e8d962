"""Measure plans for shapes such as people draw, and how much a longer time limit shortens them."""

import json
from pathlib import Path
from statistics import geometric_mean

import drawings
from harness import Run, command, row, scratch, table

import slidesq

_LIMITS = (3, 10, 30)


def measure(data: Path) -> None:
    files: dict[str, Path] = {}
    if (cases := data / "cases" / "shapes.jsonl").exists():
        for case in map(json.loads, cases.read_text().splitlines()):
            files[case["name"]] = _saved(case["source"], case["target"])
    files |= {name: _saved(*ends) for name, ends in drawings.pairs().items()}

    header = "squares", "bound", "moves", "ratio", "seconds", "Gather&Compact"
    table("Plans for drawn shapes, whole process", "pair", *header)
    usual = {name: _compare(name, file) for name, file in files.items()}
    if (comb := data / "cases" / "faults" / "shifted-comb.json").exists():
        _compare("shifted-comb", comb)
        seconds = command("plan", comb, "--planner", "gather-compact", repeats=3).seconds
        print(f"\nGather&Compact takes {seconds:.1f} s on shifted-comb.")
    mean = geometric_mean(run.fields["ratio"] for run in usual.values())
    print(f"\nWithout shifted-comb, the geometric mean of the ratios is {mean:.2f}.")

    table("Moves against time", "pair", "no limit", *(f"{limit} s" for limit in _LIMITS), "gain")
    for name in sorted(files, key=lambda name: -usual[name].fields["moves"])[:20:2]:
        runs = [command("plan", files[name], "--time-limit", limit) for limit in _LIMITS]
        moves = [run.fields["moves"] for run in (usual[name], *runs)]
        row(name, *(f"{count:,}" for count in moves), f"{100 - 100 * moves[-1] / moves[0]:.0f} %")


def _saved(source: drawings.Cells, target: drawings.Cells) -> Path:
    pair = slidesq.Document(slidesq.Configuration(source), slidesq.Configuration(target))
    file = scratch(f"{hash((pair.source, pair.target))}.json")
    slidesq.write(pair, file)
    return file


def _compare(name: str, file: Path) -> Run:
    run, theirs = command("plan", file), command("plan", file, "--planner", "gather-compact")
    counts = (f"{run.fields[key]:,}" for key in ("squares", "lower_bound", "moves"))
    ratio, seconds = f"{run.fields['ratio']:.2f}", f"{run.seconds:.1f}"
    row(name, *counts, ratio, seconds, f"{theirs.fields['moves']:,}")
    return run
