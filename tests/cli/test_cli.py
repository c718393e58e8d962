"""Exit codes, JSON keys and streams."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest
import shapes

import slidesq
from slidesq.cli.main import run
from slidesq.model import limits
from slidesq.model.limits.cgroups import room_in_cgroups

ROW, COLUMN = "###\n", "#\n#\n#\n"
COMMAND = [sys.executable, "-m", "slidesq"]


def test_plan_then_verify(cli):
    planned = cli("plan a b -o plan.json --planner gather-compact --json", a=ROW, b=COLUMN)
    assert (planned.code, planned.json["planner"]) == (0, "gather-compact")
    checked = cli("verify plan.json --source a --target b --in-place --json")
    assert checked.code == 0
    expected = {"valid": True, "moves": planned.json["moves"], "in_place": True, "error": None}
    assert expected.items() <= checked.json.items()


def test_the_same_input_gives_the_same_bytes(cli):
    shape = sorted(shapes.spiral(9))
    assert cli("plan a -o -", a=shape).out == cli("plan a -o -", a=shape[::-1]).out != ""


def test_one_document_holds_both_ends(cli):
    both = {
        "format": "slidesq",
        "version": 1,
        "source": [[0, 0], [1, 0]],
        "target": [[5, 5], [5, 6]],
    }
    assert json.loads(cli("plan both -o -", both=both).out)["target"] == both["target"]
    assert json.loads(cli("plan both -o - --align corner").out)["target"] == [[0, 0], [0, 1]]


def test_an_illegal_move_is_a_no(cli):
    result = cli("verify m --source a --json", a=ROW, m={"movepaths": [[[1, 0], [0, 1]]]})
    assert (result.code, result.json["valid"]) == (1, False)
    assert {"move": 1, "reason": "disconnects"}.items() <= result.json["error"].items()
    assert "# A #" in cli("verify m --source a").out


def test_inspect(cli):
    found = cli("inspect a --json", a="###..\n#.###\n###..\n").json
    expected = {"squares": 10, "perimeter": 16, "holes": 1, "chunks": 1, "links": 1}
    assert expected.items() <= found.items()
    assert "fragile chunk of 8 squares" in cli("inspect a").out


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("plan missing", 2, "missing: cannot read it"),
        ("plan .", 2, "cannot read it"),
        ("plan a two", 2, "unequal counts"),
        ("plan m", 2, "moves alone"),
        ("plan a -o nowhere/x", 2, "does not exist"),
        ("plan a -o - --json", 2, "standard output"),
        ("plan a --planner magic", 2, "magic"),
        ("plan - -", 2, "only one"),
        ("verify m", 2, "--source"),
        ("verify a", 2, "nothing to verify"),
        ("verify m --source a --max-moves -1", 2, "max-moves"),
        ("frobnicate", 2, "No such command"),
        ("plan one other -o old", 1, "lone square"),
        ("plan edge along --planner gather-compact -o old", 3, "largest coordinate"),
        ("bound bad -o old", 1, "not-a-move"),
        ("plan two far -o old", 3, "limit"),
    ],
)
def test_refusals(cli, line, code, cause):
    files = {"a": ROW, "two": "##", "one": "#", "other": ".#", "m": {"movepaths": []}, "old": "old"}
    files["edge"], files["along"] = ([[10**9, y + shift] for y in range(3)] for shift in (0, 1))
    files["bad"] = {"source": [[0, 0], [1, 0]], "target": [[0, 0], [0, 1]], "moves": [[0, 0, 5, 5]]}
    result = cli(line, far=[[10**9, 0], [10**9, 1]], **files)
    assert (result.code, result.out) == (code, "")
    assert cause in result.err
    assert Path("old").read_text() == "old"


def test_a_plan_larger_than_the_memory_at_hand_is_refused(cli, monkeypatch):
    monkeypatch.setattr(limits, "memory_at_hand", lambda: 1 << 20)
    result = cli("plan a b --planner gather-compact", a="##", b=[[10**6, 0], [10**6, 1]])
    assert result.code == 3 and "memory" in result.err


def test_a_wrong_plan_never_gets_out_and_is_not_a_no(cli, monkeypatch):
    wrong = [("transform", slidesq.Moves([(2, 0, 0, 2), (1, 0, 0, 1)]))]
    monkeypatch.setattr("slidesq.engine.portfolio.short_plan.reconfigure", lambda *_: wrong)
    result = cli("plan a b --planner gather-compact -o plan.json", a=ROW, b=COLUMN)
    assert result.code == 70 and "not-a-move" in result.err
    assert not Path("plan.json").exists()


def test_a_pipeline_beside_a_users_own_verify_py(tmp_path):
    (tmp_path / "verify.py").write_text("raise SystemExit(9)")
    options = {"cwd": tmp_path, "capture_output": True, "check": True}
    plan = subprocess.run([*COMMAND, "plan", "-", "-o", "-"], input=b"##\n.#\n", **options)
    verdict = subprocess.run([*COMMAND, "verify", "-", "--json"], input=plan.stdout, **options)
    assert json.loads(verdict.stdout)["valid"]


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_old_file(tmp_path):
    slidesq.write(slidesq.Configuration(shapes.comb(300, 600)), tmp_path / "big")
    (tmp_path / "old").write_text("old")
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "plan", "big", "-o", "old"],
        cwd=tmp_path,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        shown = b""
        while b"gather: " not in shown and b"compact: " not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    os.close(ours)
    assert (tmp_path / "old").read_text() == "old"


def process(line, folder, **options):
    (folder / "a").write_text(ROW)
    (folder / "b").write_text(COLUMN)
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    result = subprocess.run([*COMMAND, *line.split()], cwd=folder, **options)
    assert b"Traceback" not in (result.stderr or b"")
    return result


@pytest.mark.parametrize(
    "line", ["plan a b", "plan a b --json", "plan a b -o -", "batch a", "--help"]
)
def test_a_full_disk_is_no_fault(tmp_path, line):
    with open("/dev/full", "w") as full:
        result = process(line, tmp_path, stdout=full)
    assert result.returncode == 2 and b"No space left" in result.stderr


def test_a_warning_that_cannot_be_written_changes_no_answer(tmp_path):
    with open("/dev/full", "w") as full:
        assert process("plan a b -o p.svg", tmp_path, stderr=full).returncode == 0
        assert process("verify a", tmp_path, stderr=full).returncode == 2


def test_a_reader_that_has_gone(tmp_path):
    ours, theirs = os.pipe()
    os.close(ours)
    assert {process(line, tmp_path, stdout=theirs).returncode for line in ("plan a", "-h")} == {141}
    os.close(theirs)


@pytest.mark.parametrize("kibibytes", [60_000, 130_000, 170_000, 200_000, 260_000, 4_000_000])
def test_lack_of_memory_is_never_a_no(tmp_path, kibibytes):
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (kibibytes << 10,) * 2)
    result = process("optimum a b --method sat --json", tmp_path, preexec_fn=cap)
    assert result.returncode in ((0, 3) if kibibytes < 10**6 else (0,))
    assert json.loads(result.stdout)
    assert process("optimum a b --max-moves 2", tmp_path, preexec_fn=cap).returncode == 1


@pytest.mark.parametrize("line", ["render a -o é.svg", "generate --help", "lemmas --help"])
def test_any_encoding_of_the_output_will_do(tmp_path, line):
    result = process(line, tmp_path, env=os.environ | {"PYTHONIOENCODING": "cp1251"})
    assert result.returncode == 0 and result.stdout


def test_a_mistyped_command_gets_a_suggestion(cli):
    assert "Did you mean 'verify'?" in cli("verfy a").err
    assert "Did you mean 'render'?" in cli("draw a").err


@pytest.mark.parametrize(
    ("words", "offer"),
    [("ver", b"plain,verify"), ("plan --pl", b"plain,--planner"), ("plan a", b"file,a")],
)
def test_a_shell_can_complete(tmp_path, words, offer):
    asked = {"COMP_WORDS": f"slidesq {words}", "COMP_CWORD": str(len(words.split()))}
    result = process("", tmp_path, env=os.environ | asked | {"_SLIDESQ_COMPLETE": "bash_complete"})
    assert (result.returncode, result.stdout.strip()) == (0, offer)


def test_wildcards_are_expanded_on_windows(cli, monkeypatch, capfd):
    cli("--version", **{"a.txt": ROW})
    monkeypatch.setattr("click.core.os", SimpleNamespace(name="nt", environ={}))
    monkeypatch.setattr(sys, "argv", ["slidesq", "inspect", "*.txt", "--json"])
    assert run() == 0 and json.loads(capfd.readouterr().out)["squares"] == 3


@pytest.mark.parametrize("version", [1, 2])
def test_the_limits_of_all_enclosing_cgroups_count(tmp_path, version):
    """As under Slurm: the job has the limit, and the process is in a task of one of its steps."""
    own, system = (
        ("0::", "cgroup2 cgroup2 rw") if version == 2 else ("4:memory:", "cgroup x rw,memory")
    )
    limit, used = ("max", "current") if version == 2 else ("limit_in_bytes", "usage_in_bytes")
    files = {
        "proc/self/cgroup": f"5:cpu:/elsewhere\n{own}/slurm/job/step/task\n",
        "proc/self/mountinfo": f"1 0 0:1 / / rw - ext4 a rw\n2 1 0:2 /slurm /cg rw shared:9 - {system}\n",
        f"cg/job/step/task/memory.{limit}": "max\n",
        f"cg/job/memory.{limit}": "1000\n",
        f"cg/job/memory.{used}": "700\n",
        "cg/job/memory.stat": f"anon 300\n{'' if version == 2 else 'total_'}inactive_file 400\n",
        f"cg/memory.{limit}": "5000\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(room_in_cgroups(tmp_path)) == [700, 5000]


def test_memory_at_hand_heeds_cgroups(monkeypatch):
    monkeypatch.setattr("slidesq.model.limits.cgroups.room_in_cgroups", lambda: [700, 5000])
    assert limits.memory_at_hand() == 700


def test_a_thread_that_finds_no_room_is_a_limit_and_no_fault(cli, monkeypatch):
    usual = threading.stack_size(1 << 60)
    try:
        result = cli("batch a --jobs 1", a="##")
    finally:
        threading.stack_size(usual)
    assert result.code == 3 and "out of memory" in result.err

    def broken(*_, **__):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr("slidesq.commands.inspect.anatomy_of", broken)
    assert cli("inspect a").code == 70
