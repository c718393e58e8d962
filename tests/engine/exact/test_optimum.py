"""The three exact methods, against each other and against plain breadth-first search."""

import itertools
import random
import signal
import subprocess
import sys

import oracle
import pytest
import shapes
import z3

import slidesq
from slidesq import Configuration, Document
from slidesq.engine.bounds.matching import cheapest_matching
from slidesq.engine.exact.arena import Arena
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.exact.heuristic import MatchingBound
from slidesq.engine.exact.solving import Search
from slidesq.model.cells import cell_of
from slidesq.model.limits.allowance import Allowance

METHODS = ["astar", "bfs", "sat"]
ROW_TO_COLUMN = dict(zip(range(2, 13), (1, 4, 8, 14, 21, 30, 40, 52, 64, 77, 92), strict=True))


def line(n):
    return shapes.rectangle(n, 1), shapes.rectangle(1, n)


def distances(source, depth, shape=frozenset):
    found = {shape(source): 0}
    frontier = list(found)
    for distance in range(1, depth + 1):
        reached = {
            shape(oracle.after(cells, [m])) for cells in frontier for m in oracle.legal_moves(cells)
        }
        frontier = [cells for cells in reached if cells not in found]
        found |= dict.fromkeys(frontier, distance)
    return found


def unaided(source, target, method, upper=UNBOUNDED, free=False):
    """The method alone, with no planner's plan and no bound to start from."""
    search = Search(Configuration(source), Configuration(target), free, Bracket(0, upper))
    search.run(method, Allowance())
    plan = search.bracket.plan
    assert search.bracket.is_closed()
    assert plan is None or slidesq.check(Document(source, search.end, plan), reference=True).valid
    return plan and len(plan)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("rows", "depth"),
    [("##", 6), ("####", 7), ("#.. ### .#.", 6), ("### #.# ###", 4), ("##. #.# ###", 4)],
)
def test_against_plain_search(method, rows, depth):
    source = shapes.picture(rows)
    known = sorted((d, sorted(cells)) for cells, d in distances(source, depth).items() if d)
    for distance, target in random.Random(0).sample(known, 8 if method == "sat" else 20):
        assert unaided(source, target, method) == distance
        assert unaided(source, target, method, upper=distance) is None


@pytest.mark.parametrize("method", METHODS)
def test_free_against_plain_search_over_shapes(method):
    source = shapes.picture("#.. ### ..#")
    known = sorted(distances(source, 9, shapes.normal).items(), key=lambda item: sorted(item[0]))
    assert len(known) == 63
    for target, distance in known[:: 9 if method == "sat" else 1]:
        far = shapes.shifted(target, 50, -9)
        assert slidesq.optimum(source, far, method=method, align="free").moves == distance
        assert not distance or unaided(source, far, method, free=True) == distance


@pytest.mark.parametrize("seed", range(20))
def test_the_methods_agree_on_generated_pairs(seed):
    rng = random.Random(seed)
    n = rng.randint(5, 10)
    source, target = (shapes.grown(n, rng, cycles=rng.random(), side=4) for _ in "st")
    result = slidesq.optimum(source, target, max_moves=8, cross_check=True)
    assert set(result.cross_check.values()) == {result.status}
    assert result.status == "exceeds" or set(result.cross_check) == set(METHODS)
    assert unaided(source, target, "astar") == unaided(source, target, "bfs")


def test_a_move_that_is_connected_only_before_and_after_is_not_taken():
    source, target = shapes.picture("## #. ##"), shapes.picture("## .# ##")
    assert {unaided(source, target, method) for method in METHODS} == {
        distances(source, 4)[frozenset(target)]
    }


def test_the_heuristic_and_its_changes_are_the_matching_bound():
    for seed in range(60):
        rng = random.Random(seed)
        source, target = (Configuration(shapes.grown(11, rng, cycles=0.5, reach=3)) for _ in "st")
        arena = Arena(source.table)
        bound = MatchingBound(arena, target.table)
        before = bound.solve()
        arena.list_moves()
        keys = [arena.keys.at(cell) for cell in arena.moves.copy()]
        moves = {
            (*cell_of(a), *cell_of(b)): (a, b) for a, b in zip(keys[::2], keys[1::2], strict=True)
        }
        assert set(moves) == set(oracle.legal_moves(set(source)))
        for move, (a, b) in moves.items():
            bound.lift(a)
            moved = Configuration(oracle.after(source, [move]))
            assert before + bound.change(b) == cheapest_matching(moved, target).cost


@pytest.mark.parametrize(
    "n", [*range(2, 11), *(pytest.param(n, marks=pytest.mark.long) for n in (11, 12))]
)
def test_a_row_becomes_a_column(n):
    assert slidesq.optimum(*line(n)).moves == ROW_TO_COLUMN[n]


def test_sat_handles_a_big_shape_that_differs_in_a_few_places():
    block = shapes.rectangle(40, 30)
    source, target = block | {(3, 30), (40, 9), (-1, 2)}, block | {(8, 30), (40, 4), (1, -1)}
    assert unaided(source, target, "sat") == 5 + 5 + 3


@pytest.mark.parametrize("method", METHODS)
def test_the_decision_problem(cli, method):
    files = {"a": "####", "b": "#\n#\n#\n#"}
    no = cli(f"optimum a b --method {method} --max-moves 7 --json", **files)
    assert (no.code, no.json["status"], no.json["moves"], no.json["lower_bound"]) == (
        1,
        "exceeds",
        None,
        8,
    )
    yes = cli(f"optimum a b --method {method} --max-moves 8 -o best --json")
    assert (yes.code, yes.json["status"], yes.json["moves"]) == (0, "optimal", 8)
    verdict = cli("verify best --max-moves 8 --json").json
    assert (verdict["valid"], verdict["lower_bound"], verdict["optimal"]) == (True, 6, False)


@pytest.mark.parametrize("method", METHODS)
def test_one_square(method):
    assert slidesq.optimum([(0, 0)], [(0, 0)], method=method).moves == 0
    assert slidesq.optimum([(0, 0)], [(4, 1)], method=method, align="free").moves == 0
    for most in (None, 9):
        result = slidesq.optimum(
            [(0, 0)], [(4, 1)], method=method, max_moves=most, cross_check=True
        )
        assert (result.status, result.moves) == ("exceeds", None)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", ["--time-limit 0.2", "--memory-limit 1"])
def test_giving_up_keeps_a_true_bound_and_a_plan(cli, method, limit):
    result = cli(f"optimum a b --method {method} {limit} -o best --json", a="#" * 12, b="#\n" * 12)
    assert (result.code, result.json["status"]) == (3, "gave-up")
    assert 66 <= result.json["lower_bound"] <= 92 <= result.json["moves"]
    assert cli("verify best --json").json["moves"] == result.json["moves"]


def test_a_cross_check_catches_a_method_that_lies(cli, monkeypatch):
    monkeypatch.setattr(
        "slidesq.engine.exact.bfs.search", lambda _s, _t, b, _a: b.rule_out_below(b.upper)
    )
    result = cli("optimum a b --cross-check", a="###", b="#\n#\n#")
    assert result.code == 70 and "disagree" in result.err


@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_stops_a_search(method):
    n = 9 if method == "sat" else 25
    program = f"""
import signal, slidesq
from slidesq.model.progress import listening
signal.signal(signal.SIGINT, signal.default_int_handler)
with listening(lambda stage, *_: stage.startswith(({method!r}, "solving")) and print(flush=True)):
    slidesq.optimum({sorted(line(n)[0])}, {sorted(line(n)[1])}, method={method!r})
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as process:
        assert process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]


def plans_in(text):
    """Every model of a DIMACS file, as the moves that its comments say."""
    solver = z3.Solver()
    solver.from_string(text[text.index("p cnf") :])
    rows = [
        tuple(map(int, row.split()[2:])) for row in text.splitlines() if row.startswith("c move")
    ]
    while solver.check() == z3.sat:
        model = solver.model()
        values = [(z3.Bool(row[0]), model.eval(z3.Bool(row[0]), True)) for row in rows]
        yield tuple(
            row[2:] for row, (_, value) in zip(rows, values, strict=True) if z3.is_true(value)
        )
        solver.add(z3.Or(*(atom != value for atom, value in values), False))


def walks(cells, target, most):
    if cells == target:
        yield ()
    for move in oracle.legal_moves(cells) if len(cells - target) <= most > 0 else ():
        yield from ((move, *rest) for rest in walks(oracle.after(cells, [move]), target, most - 1))


@pytest.mark.parametrize(
    ("source", "target", "most"),
    [
        ("###", "#. ##", 4),
        ("## #. ##", "## .# ##", 3),
        ("## #. ##", "## .# ##", 4),
        ("###.. #.### ###.#", "###.# #.### ###..", 3),
        ("###.... #.##### ###...#", "###.... #.##### ####...", 4),
        ("##### #.#.# ##### #.#.# #####", "##### #.#.# ##### ###.# ####.", 2),
        ("####", "# # # #", 5),
    ],
)
def test_the_models_of_the_dimacs_file_are_exactly_the_plans(tmp_path, source, target, most):
    source, target = shapes.picture(source), shapes.picture(target)
    slidesq.optimum(source, target, max_moves=most, dimacs=tmp_path / "f")
    found = sorted(itertools.islice(plans_in((tmp_path / "f").read_text()), 2000))
    assert found == sorted(walks(source, target, most))


@pytest.mark.parametrize(
    "method", ["auto", *(pytest.param(m, marks=pytest.mark.long) for m in METHODS[1:])]
)
def test_published_optima(cases, method):
    for row in cases("optima.jsonl"):
        n, ends = len(row["source"]), (row["source"], row["target"])
        for align, key in (("given", "optimum"), ("free", "optimum_free")):
            is_apt = {"auto": True, "bfs": n <= 10, "sat": max(n, row.get(key, 0)) <= 12}[method]
            if key in row and is_apt:
                result = slidesq.optimum(*ends, method=method, align=align)
                assert (result.status, result.moves) == ("optimal", row[key]), row["name"]
