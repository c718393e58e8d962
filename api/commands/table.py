"""`slidesq table`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from slidesq.commands.batch.command import run_all
from slidesq.commands.batch.instances import Instance, from_family, from_file
from slidesq.commands.batch.tasks import Settings
from slidesq.experiments.plots import Series, against_pn, require_matplotlib
from slidesq.experiments.runs import Row
from slidesq.experiments.table import DENSITIES, PUBLISHED, SIDES, Entry, as_markdown, entry_of
from slidesq.formats.files import PLAIN
from slidesq.formats.streams.io import FilePath, refusing, write_whole
from slidesq.model.errors import InputError, InternalError, LimitError
from slidesq.model.validation import choice

_AUTHORS_NAME = re.compile(r"gridsize_(\d+)x\1_filledpercentage_(\d+)_id_\d+\.json")
_LINTEL_SIDES = (12, 18, 27, 42, 60, 84)

Class = tuple[int, int]  # side and density


def table(
    *,
    instances: FilePath | None = None,
    planners: Sequence[str] = tuple(PUBLISHED),
    sizes: Sequence[int] = SIDES,
    count: int = 10,
    output: FilePath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> list[dict[str, Any]]:
    """Rebuild the paper's Table 1, and return one entry for each planner, size and density.

    It uses `count` instances of each size and density. They are generated, or taken from the folder
    `instances`, which holds the files of the paper's authors. The folder `output` gets the table,
    the plots and all runs, and a later call resumes from those runs.
    """
    for planner in planners:
        choice(planner, "a planner", tuple(PUBLISHED))
    members = list(
        _generated(sizes, count) if instances is None else _authors(instances, sizes, count)
    )
    if not members or not planners:
        raise InputError("there is nothing to run: no planner, or no instance of these sizes")
    work = [(instance, planner) for _, instance in members for planner in planners]
    folder, ledger = None if output is None else Path(output), None
    if folder is not None:
        require_matplotlib()
        with refusing(f"cannot make the folder {folder}"):
            folder.mkdir(parents=True, exist_ok=True)
        ledger = folder / "runs.csv"
    rows = _all_ok(run_all(work, len(work), ledger, Settings(), jobs, scheduler, retry=True))
    groups: dict[tuple[str, int, int], list[Row]] = defaultdict(list)
    for row, kind in zip(rows, (kind for kind, _ in members for _ in planners), strict=True):
        groups[row["task"], *kind].append(row)
    entries = [
        entry_of(*key, groups[key])
        for key in sorted(groups, key=lambda k: (planners.index(k[0]), k))
    ]
    if folder is not None:
        write_whole(folder / "table.md", [as_markdown(entries).encode()])
        write_whole(folder / "moves.svg", [against_pn("Random instances", _by_class(entries))])
        lintels = from_family("lintel", [s for s in _LINTEL_SIDES if s <= max(18, *sizes)], 1, {})
        work = [(instance, task) for instance in lintels for task in ("gather-compact", "bound")]
        rows = _all_ok(
            run_all(work, len(work), ledger, Settings("free"), jobs, scheduler, retry=True)
        )
        write_whole(folder / "lintel.svg", [against_pn("Lintel and pillar", _by_task(rows))])
    return [vars(entry) for entry in entries]


def _generated(sizes: Sequence[int], count: int) -> Iterator[tuple[Class, Instance]]:
    for side in dict.fromkeys(sizes):
        for density in DENSITIES:
            for instance in from_family("random", [side], count, {"density": density}):
                yield (side, density), instance


def _authors(
    folder: FilePath, sizes: Sequence[int], count: int
) -> Iterator[tuple[Class, Instance]]:
    files: dict[Class, list[Path]] = defaultdict(list)
    with refusing(f"cannot read the folder {folder}"):
        for file in sorted(Path(folder).iterdir()):
            if (name := _AUTHORS_NAME.fullmatch(file.name)) and int(name[1]) in sizes:
                files[int(name[1]), int(name[2])].append(file)
    for kind, paths in files.items():
        yield from ((kind, each) for path in paths[:count] for each in from_file(str(path), PLAIN))


def _all_ok(rows: list[Row]) -> list[Row]:
    """Raise an error if any run has failed, because a mean over the other runs would mislead."""
    for row in rows:
        if row["status"] != "ok":
            kind = {"bad-input": InputError, "fault": InternalError}.get(row["status"], LimitError)
            raise kind(f"{row['task']} on {row['instance']}: {row['status']}: {row['message']}")
    return rows


def _by_class(entries: list[Entry]) -> Series:
    series: Series = defaultdict(list)
    for entry in entries:
        squares = entry.side**2 * entry.density // 100
        series[f"{entry.planner}, {entry.density} %"].append((4 * entry.side * squares, entry.mean))
    return series


def _by_task(rows: list[Row]) -> Series:
    series: Series = defaultdict(list)
    for row in rows:
        is_bound = row["task"] == "bound"
        name = "certified bound over all translations" if is_bound else row["task"]
        series[name].append(
            (row["perimeter"] * row["squares"], row["lower_bound" if is_bound else "moves"])
        )
    return series
