"""A user's own planner in a batch, the column `steps`, and the task `schedule`."""

import csv
import json
import shutil
import socket
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path

import pytest
from clusters import running_cluster
from conftest import ROOT

import slidesq
from slidesq import Configuration, Document, InputError
from slidesq.experiments import cluster

ROW, COLUMN = Configuration.from_picture("###"), Configuration.from_picture("#\n#\n#")
PAIR = Document(ROW, COLUMN)
PLANNERS = """
import ctypes, os, sys, time
from dataclasses import replace
import slidesq

def moves(pair):
    from kit.inner.tools import best
    print("noise")
    os.write(1, b"noise below Python")
    assert sys.stdin.read() == ""
    return best(pair)

def generator(pair): yield from moves(pair)
def array(pair): return slidesq.plan(pair).moves.to_numpy()
def schedule(pair): return slidesq.schedule(slidesq.optimum(pair))
def simulation(pair, count=None):
    sim = slidesq.Simulation(pair)
    for move in moves(pair)[:count]:
        sim.move(move)
    return sim

def stuck(pair): return simulation(pair, 1)
def own_target(pair): return slidesq.Document(pair.source, pair.source, [])
def own_source(pair): return slidesq.Document(pair.target, pair.target, [])
def illegal(pair): return [(1, 0, 1, 1)]
def refused(pair): slidesq.Simulation(pair).move(1, 0, 1, 1)
def false_bound(pair): return replace(slidesq.plan(pair), lower_bound={"value": 4})
def nothing(pair): pass
def name(pair): return "pair"
def nonsense(pair): return [(1, 2, 3, 4, 5)]
def raises(pair): return 1 / 0
def claims_none(pair): raise slidesq.ImpossibleError("there is no plan")
def exits(pair): sys.exit(0)
def dies(pair): os._exit(3)
def sleeps(pair): time.sleep(600)
def scalar(pair): return slidesq.plan(pair).moves.to_numpy()[0, 0, ...]
def a_class(pair): return slidesq.Simulation
def unprintable(pair): raise type("Odd", (Exception,), {"__str__": lambda _: 1 / 0})
def dies_with_a_child(pair): os._exit(4) if os.fork() else (time.sleep(20), os._exit(0))
def wraps(pair):
    try:
        time.sleep(600)
    except Exception as error:
        raise RuntimeError("wrapped") from error
def a_cube(pair): return [(1, 2, 3)]
def own_end(pair): return slidesq.optimum(pair.source, [(0, 0), (0, 1), (0, 2)])
"""
TOOLS = "import slidesq\ndef best(pair): return list(slidesq.optimum(pair).document.moves)\n"
FATES = {
    **dict.fromkeys(["moves", "generator", "array", "schedule", "simulation"], ("ok", "")),
    "stuck": ("invalid", "wrong-target"),
    "own_target": ("invalid", "wrong-target"),
    "own_source": ("invalid", "another configuration"),
    "illegal": ("invalid", "unsupported-slide"),
    "refused": ("invalid", "unsupported-slide"),
    "false_bound": ("invalid", "bad-bound"),
    "nothing": ("invalid", "None"),
    "name": ("invalid", "'pair'"),
    "nonsense": ("invalid", "expected"),
    "a_cube": ("invalid", "cells, but no moves"),
    "raises": ("crashed", "ZeroDivisionError: division by zero (mine.py, line 31)"),
    "claims_none": ("crashed", "ImpossibleError"),
    "exits": ("crashed", "SystemExit"),
    "dies": ("killed", "code 3"),
    "scalar": ("invalid", "no plan"),
    "a_class": ("invalid", "no plan"),
    "unprintable": ("crashed", "Odd"),
    "dies_with_a_child": ("killed", "code 4"),
}


@pytest.fixture
def folder(cli):
    Path("kit/inner").mkdir(parents=True)
    Path("kit/inner/tools.py").write_text(TOOLS)
    Path("mine.py").write_text(PLANNERS)
    slidesq.write(PAIR, "pair")
    return cli


def test_each_way_to_succeed_and_to_fail_gets_its_row(folder):
    tasks = " ".join(f"--task mine:{name}" for name in FATES)
    result = folder(f"batch pair {tasks} --task direct --jobs 1 --json")
    *rows, ours = result.json["rows"]
    assert result.code == 0 and ours["status"] == "ok"
    for row, (name, (status, message)) in zip(rows, FATES.items(), strict=True):
        assert (row["task"], row["status"]) == (f"mine:{name}", status), row
        assert message in (row["message"] or "") and (status != "ok" or row["moves"] == 4), row
    assert rows[3]["steps"] == len(slidesq.schedule(slidesq.optimum(PAIR)).steps)
    assert [row["lower_bound"] for row in rows[2:4]] == [None, 4]


@pytest.mark.parametrize("name", ["sleeps", "wraps"])
def test_a_planner_that_reports_nothing_meets_the_time_limit(folder, name):
    (row,) = slidesq.batch("pair", tasks=f"mine.py:{name}", time_limit=0.3)
    assert (row["status"], row["message"]) == ("time-out", "the time limit of 0.3 s has passed")


@pytest.mark.parametrize(
    ("task", "cause"),
    [
        ("mien:moves", "No module named 'mien'"),
        ("mine:move", "no attribute 'move'"),
        ("mine:os", "is no function"),
        ("broken:plan", "SyntaxError"),
        ("script:plan", "__main__"),
        ("missing/mine.py:moves", "there is no file missing/mine.py"),
        ("mine:", "MODULE:FUNCTION"),
        ("mine", "MODULE:FUNCTION"),
        ("mine:moves --task other/mine.py:moves", "two modules of the name mine"),
    ],
)
def test_a_task_that_does_not_load_fails_the_command(folder, task, cause):
    script = "import slidesq\ndef plan(pair): ...\nslidesq.batch('pair', tasks='script:plan')"
    Path("other").mkdir()
    files = {"broken.py": "def plan(:", "script.py": script, "other/mine.py": "moves = len"}
    result = folder(f"batch pair -o out.csv --task {task}", **files)
    assert result.code == 2 and cause in result.err and not Path("out.csv").exists()


def test_rows_resume_until_the_planners_code_changes(folder):
    line = "batch pair --task mine:moves -o out.csv --json"
    assert folder(line).json["statuses"] == {"ok": 1}
    before = Path("out.csv").read_text()
    assert folder(line).code == 0 and Path("out.csv").read_text() == before
    Path("kit/inner/tools.py").write_text("def best(pair): return []")
    assert folder(line).json["statuses"] == {"invalid": 1}


def test_a_row_has_no_bound_that_is_about_another_question(folder):
    (row,) = slidesq.batch(ROW, tasks="mine:own_end")
    assert (row["status"], row["moves"], row["lower_bound"]) == ("ok", 4, None)
    (row,) = slidesq.batch(PAIR, tasks="mine:own_end", align="free")
    assert (row["status"], row["moves"], row["lower_bound"]) == ("ok", 4, None)


@pytest.mark.parametrize(
    "body", ["import aid\ndef f(p): return aid.M", "def f(p):\n import aid\n return aid.M"]
)
def test_a_module_behind_a_changed_path_belongs_to_its_planner(folder, body):
    for name, moves in (("a", list(slidesq.plan(PAIR).moves)), ("b", [])):
        Path(f"lib{name}").mkdir()
        Path(f"lib{name}/aid.py").write_text(f"M = {moves}")
        Path(f"{name}.py").write_text(f"import sys\nsys.path.insert(0, 'lib{name}')\n{body}")
    clash = folder("batch pair --task a:f --task b:f")
    assert clash.code == 2 and "two modules of the name aid" in clash.err
    line = "batch pair --task a:f -o out.csv --json"
    assert folder(line).json["statuses"] == {"ok": 1}
    Path("liba/aid.py").write_text("M = []")
    assert folder(line).json["statuses"] == {"invalid": 1}


def first_moves(pair, count):
    return slidesq.optimum(pair).document.moves[:count]


def test_callables_and_documents_in_python(tmp_path):
    tasks = [lambda pair: first_moves(pair, 9), lambda _: [], slidesq.plan]
    tasks += [partial(first_moves, count=count) for count in (3, 4)]
    run = partial(slidesq.batch, [PAIR, Document(ROW, ROW)], output=tmp_path / "out.jsonl")
    rows = run(tasks=tasks)
    assert [row["status"] for row in rows] == ["ok", "invalid", "ok", "invalid", "ok", *["ok"] * 5]
    assert len({row["task"] for row in rows}) == 5 and rows[5]["instance"] == "instance 2"
    assert run(tasks=tasks) == rows
    assert run(tasks=partial(first_moves, count=4))[0]["status"] == "ok"
    (row,) = slidesq.batch(Configuration.from_picture("#.\n##"), tasks=lambda _: [(0, 1, 1, 1)])
    assert row["status"] == "ok" and "not xy-monotone" in row["message"]
    lock = threading.Lock()
    for given, task, cause in (
        (PAIR, lambda _: lock, "cannot be sent"),
        ([5], "auto", "instance 1"),
    ):
        with pytest.raises(InputError, match=cause):
            slidesq.batch(given, tasks=task)


def test_the_planner_of_a_script_resumes_in_another_process(folder):
    script = """
import slidesq
from kit.inner.tools import best
class Planner:
    names = {"a", "b", "c", "d"}
    def __call__(self, pair):
        return best(pair) if "a" in self.names else None
print(slidesq.batch("pair", tasks=Planner(), output="out.csv"))
"""
    Path("script.py").write_text(script)
    first, second = (subprocess.check_output([sys.executable, "script.py"]) for _ in range(2))
    assert first == second and b"'ok'" in first and Path("out.csv").read_text().count("\n") == 2


def test_a_planner_is_judged_by_the_instances_fixed_squares_and_alignment():
    def ignoring(pair):
        return slidesq.optimum(pair, ignore_fixed=True)

    def pinning(pair):
        return slidesq.optimum(Document(pair.source, pair.target, fixed=[(0, 0)]))

    free = Document([(0, 0), (1, 0), (1, 1), (2, 1)], [(-1, -1), (0, -1), (0, 0), (1, -1)])
    pinned = Document(free.source, free.target, fixed=[(0, 0)])
    rows = slidesq.batch([free, pinned], tasks=[ignoring, pinning])
    assert [(row["message"] or "ok").split(":")[0] for row in rows] == [
        "ok",
        "bad-bound",
        "fixed-square",
        "ok",
    ]
    (row,) = slidesq.batch(pinned, tasks=lambda pair: ignoring(pair).document.moves)
    assert row["message"].startswith("fixed-square")
    far = Document(ROW, COLUMN.translated(40, 0))
    for align, planner in (("corner", slidesq.plan), ("free", partial(slidesq.plan, align="free"))):
        (row,) = slidesq.batch(far, tasks=planner, align=align)
        assert row["status"] == "ok" and row["moves"] <= 4


def test_the_task_schedule_and_covering():
    pair = slidesq.generate("random", size=8, pair=True)
    plan = slidesq.plan(pair)
    broken = Document(pair.source, pair.target, plan.moves[1:])
    rows = slidesq.batch([pair, plan, broken], tasks="schedule")
    facts = len(plan.moves), len(slidesq.schedule(plan).steps), plan.lower_bound["value"]
    assert [(row["moves"], row["steps"], row["lower_bound"]) for row in rows[:2]] == [facts] * 2
    assert facts[1] < facts[0] and rows[2]["status"] == "invalid"


def test_a_smaller_target_needs_cover(cli):
    pair = {"source": [[0, 0], [1, 0], [2, 0]], "target": [[0, 1]]}
    line = "batch p --task auto --task schedule --task bound --json"
    assert cli(line, p=pair).json["statuses"] == {"bad-input": 3}
    assert [row["moves"] for row in cli(f"{line} --cover").json["rows"]] == [2, 2, None]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_rows_without_the_column_of_steps_resume_and_gain_it(cli, name):
    shutil.copytree(ROOT / "tests/formats/version_1", ".", dirs_exist_ok=True)
    old = list(csv.DictReader(Path("rows.csv").read_text().splitlines()))
    Path("rows.jsonl").write_text("".join(json.dumps(row) + "\n" for row in old))
    with open(name, "a") as file:
        file.write('"a line that was cut sho')
    line = f"batch shape.txt.gz shapes.jsonl --time-limit 9 -o {name} --task auto --task schedule"
    assert cli(line).out.startswith("6 runs: 6 ok")
    lines = Path(name).read_text().splitlines()
    rows = list(csv.DictReader(lines) if "csv" in name else map(json.loads, lines))
    assert [{key: row[key] for key in old[0]} for row in rows[:4]] == old
    assert sorted(str(row["steps"]) for row in rows[4:]) == ["0", "0", "1"]
    assert cli(line).code == 0 and Path(name).read_text().splitlines() == lines


def test_planners_travel_to_a_cluster_that_cannot_see_their_files(folder, tmp_path_factory):
    def statuses(**options):
        rows = slidesq.batch("pair", scheduler=running.address, **options)
        return [row["status"] for row in rows]

    with running_cluster(tmp_path_factory.mktemp("elsewhere")) as running:
        running.add()
        assert statuses(tasks=["mine:dies", "mine:moves", lambda _: []]) == [
            "killed",
            "ok",
            "invalid",
        ]
        Path("kit/inner/tools.py").write_text("def best(pair): return []")
        assert statuses(tasks="mine:moves") == ["invalid"]
        Path("kit/inner/tools.py").write_text(TOOLS)

        def tasks():  # the files are gone by the time that the workers run
            yield "mine:moves"
            shutil.rmtree("kit")
            Path("mine.py").unlink()

        assert statuses(tasks=tasks()) == ["ok"]


@pytest.mark.parametrize("reply", [None, b"HTTP/1.1 400 Bad Request\r\n\r\n"])
def test_a_port_that_is_no_schedulers_is_refused(monkeypatch, reply):
    def serve():
        with server.accept()[0] as connection:
            connection.sendall(reply)

    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as server:
        if reply:
            threading.Thread(target=serve, daemon=True).start()
        for scheme in ("", "http://"):
            address = f"{scheme}127.0.0.1:{server.getsockname()[1]}"
            with pytest.raises(InputError, match="dashboard"):
                slidesq.batch(PAIR, scheduler=address)
