"""Batches: rows, resuming, failures, and a real Dask cluster on loopback."""

import csv
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import mean, stdev

import pytest

import slidesq
from slidesq.experiments.pool import perform_locally
from slidesq.experiments.runs import Run
from slidesq.model.progress import listening

PAIR = {"source": [[0, 0], [1, 0], [2, 0]], "target": [[0, 0], [0, 1], [0, 2]]}


def rows_of(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def timeless(rows):
    return [row | {"seconds": None} for row in rows]


def test_each_task_gives_its_row_and_a_bad_file_costs_only_its_own(cli):
    files = {"good": PAIR | {"moves": [[2, 0, 5, 5]]}, "bad": "#.#"}
    tasks = "--task direct --task verify --task bound --task optimum"
    assert cli(f"batch good bad gone {tasks} -o out.jsonl", **files).code == 0
    rows = {
        (r["instance"], r["task"]): r
        for r in map(json.loads, Path("out.jsonl").read_text().splitlines())
    }
    good = {
        task: (r["status"], r["moves"], r["lower_bound"])
        for (name, task), r in rows.items()
        if name == "good"
    }
    assert good == {
        "direct": ("ok", 4, 3),
        "verify": ("invalid", 1, None),
        "bound": ("ok", None, 3),
        "optimum": ("ok", 4, 4),
    }
    assert [row["status"] for (name, _), row in rows.items() if name != "good"] == ["bad-input"] * 8
    assert "disconnected" in rows["bad", "bound"]["message"]


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl"])
def test_an_interrupted_batch_resumes(tmp_path, name):
    file = tmp_path / name
    run = partial(slidesq.batch, family="tree", sizes=[6, 9], count=3, output=file)

    def interrupt(stage, done, _):
        if stage == "runs finished" and done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), listening(interrupt):
        run()
    kept = file.read_bytes()
    file.write_bytes(kept + kept.splitlines()[-1][:20])
    rows = run()
    assert file.read_bytes().startswith(kept) and len(
        file.read_bytes().splitlines()
    ) == 6 + name.endswith("csv")
    assert run() == rows and timeless(rows) == timeless(run(output=None))


def test_a_file_that_has_changed_is_run_again(cli):
    line = "batch p --task verify -o out.csv --json"
    assert cli(line, p={"source": [[0, 0]], "moves": []}).json["statuses"] == {"ok": 1}
    assert cli(line, p={"source": [[0, 0]], "moves": [[0, 0, 1, 0]]}).json["statuses"] == {
        "invalid": 1
    }


def test_another_file_is_not_taken_for_a_batch(cli):
    assert cli("batch a -o notes.csv", a="##", **{"notes.csv": "my notes"}).code == 2
    assert Path("notes.csv").read_text() == "my notes"


def test_file_names_stay_text(cli):
    names = ["=1+1", "@SUM(A1)", "+x", "'=y", "two\nlines", "a;=b"]
    for _ in range(2):
        assert cli(["batch", "-o", "out.csv", *names], **dict.fromkeys(names, "##")).code == 0
    written = sorted(row["instance"] for row in rows_of("out.csv"))
    assert written == sorted(["'=1+1", "'@SUM(A1)", "'+x", "''=y", "two\\nlines", "a;=b"])


def test_a_time_out_costs_one_row(cli):
    cli("batch --family row --sizes 3,30 --pair --task optimum --time-limit 1 -o out.csv")
    rows = sorted(rows_of("out.csv"), key=lambda row: int(row["squares"]))
    assert [row["status"] for row in rows] == ["ok", "time-out"] and int(
        rows[1]["lower_bound"]
    ) >= 435


class Impatient(Run):
    deadline = 2


def test_a_worker_that_dies_or_hangs_costs_one_row():
    def run(kind, name, code):
        return kind((name, "task", ""), partial(eval, code, {}))

    runs = [
        run(Run, "dies", "__import__('os').kill(__import__('os').getpid(), 9)"),
        run(Impatient, "hangs", "__import__('time').sleep(600)"),
        run(Run, "crashes", "1 / 0"),
        run(Run, "works", "1"),
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parent))
        statuses = [row["status"] for row in perform_locally(runs, 1)]
    assert statuses == ["killed", "time-out", "fault", "ok"]


def test_a_cluster_gives_the_same_rows_though_a_worker_is_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {
        "family": "random",
        "sizes": [14],
        "count": 12,
        "tasks": ["gather-compact", "direct"],
        "pair": True,
    }
    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments):
            command = [
                sys.executable,
                "-m",
                "dask",
                *arguments,
                "--host",
                "127.0.0.1",
                "--no-dashboard",
            ]
            command += ["--dashboard-address", "127.0.0.1:0"]
            process = subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=tmp_path)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", file)
        workers = [
            start("worker", "--scheduler-file", file, "--nthreads", "1", "--no-nanny")
            for _ in range(2)
        ]
        for _ in range(1200):
            if file.exists() and file.read_text().endswith("}"):
                break
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        with listening(
            lambda stage, done, _: (
                stage == "runs finished" and done == 5 and os.kill(workers[0].pid, signal.SIGKILL)
            )
        ):
            rows = slidesq.batch(scheduler=address, **options)
        assert workers[0].wait() == -signal.SIGKILL
    assert len(rows) == 24 and timeless(rows) == timeless(slidesq.batch(**options))


def test_the_table_holds_means_and_deviations_beside_the_published_ones(cli):
    entries = cli("table --sizes 10 --count 3 -o out --json").json["entries"]
    moves = [
        len(slidesq.plan(slidesq.generate("random", size=10, density=70, seed=s)).moves)
        for s in range(3)
    ]
    assert len(entries) == 6 and entries[1] == {
        "planner": "gather-compact",
        "side": 10,
        "density": 70,
        "instances": 3,
        "mean": mean(moves),
        "deviation": 100 * stdev(moves) / mean(moves),
        "published": 156,
        "published_deviation": 16,
    }
    assert "156 ± 16 %" in Path("out/table.md").read_text()
    assert all("P·n" in Path("out", name).read_text() for name in ("moves.svg", "lintel.svg"))


def test_the_table_from_the_authors_folder(data):
    entries = slidesq.table(instances=data / "instances", sizes=[10], planners=["gather-compact"])
    assert [(entry["density"], entry["instances"]) for entry in entries] == [
        (50, 5),
        (70, 5),
        (85, 5),
    ]
