"""Batches: rows, resuming, failures, and a real Dask cluster on loopback."""

import csv
import json
import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path
from statistics import mean, stdev

import psutil
import pytest
from clusters import running_cluster, wait_for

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
    assert len(rows) == 6 and run() == rows and timeless(rows) == timeless(run(output=None))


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
    line = "batch --family row --sizes 3,30 --pair --task optimum --time-limit 1 -o out.csv"
    assert cli(line).code == 0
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
        patch.setenv("PYTHONPATH", os.pathsep.join(map(str, Path(__file__).parents[:2])))
        statuses = [row["status"] for row in perform_locally(runs, 1)]
    assert statuses == ["killed", "time-out", "fault", "ok"]


def batch_process(folder, line, **options):
    command = [sys.executable, "-m", "slidesq", "batch", *line.split()]
    return subprocess.Popen(command, cwd=folder, **{"stdout": subprocess.PIPE} | options)


def test_two_batches_on_one_file_give_each_run_one_row(tmp_path):
    line = "--family tree --sizes 30,40 --count 15 --jobs 1 -o out.csv --json"
    for process in [batch_process(tmp_path, line) for _ in range(2)]:
        assert json.loads(process.communicate()[0])["statuses"] == {"ok": 30}
    names = [row["instance"] for row in rows_of(tmp_path / "out.csv")]
    assert len(names) == len(set(names)) == 30 and os.listdir(tmp_path) == ["out.csv"]


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl"])
@pytest.mark.parametrize("limit", ["50", "60"])
def test_rows_that_were_killed_or_timed_out_can_be_retried(cli, name, limit):
    line = f"batch --family tree --size 5 --count 3 --jobs 1 -o {name} --json --time-limit "
    assert cli(line + "50").code == 0
    text = Path(name).read_text().replace('"ok"', '"killed"', 1).replace('"ok"', '"time-out"', 1)
    Path(name).write_text(text)
    resumed = cli(line + "50")
    assert resumed.json["statuses"]["ok"] == 1 and "--retry" in resumed.err
    assert cli(line + limit + " --retry").json["statuses"] == {"ok": 3}
    after = Path(name).read_text().splitlines()
    assert len(after) == len(text.splitlines()) and text.splitlines()[-1] in after
    again = cli(line + limit + " --retry")
    assert (again.code, again.err) == (0, "") and Path(name).read_text().splitlines() == after


def test_rows_that_appear_twice_become_one(cli):
    assert cli("batch a -o out.csv", a="##").code == 0
    text = Path("out.csv").read_text()
    Path("out.csv").write_text(text + text.splitlines(keepends=True)[-1])
    result = cli("batch a -o out.csv")
    assert result.code == 0 and "several rows" in result.err and Path("out.csv").read_text() == text


def test_progress_counts_all_runs_and_makes_way_for_rows(cli):
    assert cli("generate polyominoes --size 3 -o all.jsonl", a="##").code == 0
    events = []
    with listening(lambda *event: events.append(event), lambda: events.append("way")):
        line = "batch a a all.jsonl --family polyominoes --size 2 --task direct --task auto"
        assert cli(line).code == 0
    counts = [event[1:] for event in events if event[0] == "runs finished"]
    assert counts == sorted(counts) and counts[-1] == (20, 20)
    assert events.count("way") == 19  # one of them is for the summary


ENDLESS = "--family row --size 40 --pair --task optimum -o out.csv"


def helpers_of(process):
    """Return the descendants of the process that are still running."""
    return [each for each in psutil.Process(process.pid).children(True) if is_alive(each)]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_worker_ends_with_its_batch(tmp_path):
    with batch_process(tmp_path, ENDLESS) as process:
        (worker,) = wait_for(lambda: helpers_of(process))
        wait_for(lambda: worker.cpu_times().user > 0.5)
        process.kill()
    assert wait_for(lambda: not is_alive(worker))


@pytest.fixture
def cluster(tmp_path):
    with running_cluster(tmp_path) as running:
        yield running


def test_a_cluster_gives_the_same_rows_though_a_worker_is_killed(cluster):
    options = {"family": "random", "sizes": [14], "count": 12, "pair": True}
    options["tasks"] = ["gather-compact", "direct"]
    doomed, _ = cluster.add(), cluster.add()
    with listening(lambda stage, done, _: stage == "runs finished" and done == 5 and doomed.kill()):
        rows = slidesq.batch(scheduler=cluster.address, **options)
    assert doomed.wait() == -signal.SIGKILL
    assert len(rows) == 24 and timeless(rows) == timeless(slidesq.batch(**options))


def test_the_life_of_a_batch_on_a_cluster(cluster, tmp_path):
    """A batch waits for a worker, frees it on Ctrl-C, and reports a lost scheduler in one line."""
    line = f"{ENDLESS} --scheduler {cluster.address}"
    options = {"stderr": subprocess.PIPE, "text": True}
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with batch_process(tmp_path, line, **options) as process:
        assert "has no workers" in process.stderr.readline()
        worker = cluster.add()
        wait_for(lambda: helpers_of(worker))
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == "slidesq: interrupted\n" and process.returncode == 130
    wait_for(lambda: not helpers_of(worker))
    with batch_process(tmp_path, line, **options) as process:
        wait_for(lambda: helpers_of(worker))
        cluster.scheduler.kill()
        (message,) = process.communicate()[1].splitlines()
    assert process.returncode == 3 and "is gone" in message


def test_a_workers_memory_limit_and_version_count(cluster, tmp_path):
    cluster.add("--memory-limit", "250MB")
    options = {"family": "random", "scheduler": cluster.address}
    rows = slidesq.batch(sizes=[1500, 5], **options)
    assert [row["status"] for row in rows] == ["gave-up", "ok"] and "memory" in rows[0]["message"]
    (tmp_path / "old.py").write_text("import slidesq\nslidesq.__version__ = '0.0.1'\n")
    cluster.add("--preload", tmp_path / "old.py")
    with pytest.raises(slidesq.InputError, match=r"has slidesq 0\.0\.1"):
        slidesq.batch(sizes=[5], **options)


def test_a_run_past_its_memory_is_killed():
    work = partial(eval, "[b'1' * (200 << 20), __import__('time').sleep(600)]", {})
    (row,) = perform_locally([Run(("large", "task", ""), work, memory=100 << 20)], 1)
    assert row["status"] == "killed" and "100 MiB" in row["message"]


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
