"""Tests of the three exact methods against each other and against a plain breadth-first search."""

import itertools
import json
import random
import signal
import subprocess
import sys
from collections import Counter
from functools import cache
from pathlib import Path

import oracle
import pytest
import shapes
import z3

import slidesq
from slidesq import Configuration, Document
from slidesq.engine.bounds.matching import cheapest_matching
from slidesq.engine.exact.astar import Proof
from slidesq.engine.exact.bracket import UNBOUNDED, Bracket
from slidesq.engine.exact.matching import MatchingBound
from slidesq.engine.exact.move_generator import MoveGenerator
from slidesq.engine.exact.potentials import Potentials
from slidesq.engine.exact.solving import Search
from slidesq.model.cells import cell_of, keys_in
from slidesq.model.question import Question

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
    """Return the optimum, or None if it is not below `upper`, with no plan or bound to start from."""
    ends = Configuration(source), Configuration(target)
    search = Search(Question(*ends, align="free" if free else "given"), Bracket(0, upper))
    search.run(method)
    plan = search.bracket.plan
    assert search.bracket.is_closed()
    assert plan is None or slidesq.check(Document(source, search.end, plan), reference=True).valid
    return None if plan is None else len(plan)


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
        assert unaided(source, far, method, free=True) == distance


def test_the_methods_agree_on_generated_pairs():
    statuses = Counter()
    for seed in range(20):
        rng = random.Random(seed)
        n = rng.randint(5, 10)
        source, target = (shapes.grown(n, rng, cycles=rng.random(), side=4) for _ in "st")
        fewest = unaided(source, target, "astar")
        assert fewest == unaided(source, target, "bfs"), seed
        result = slidesq.optimum(source, target, max_moves=8, cross_check=True)
        expected = ("optimal", fewest) if fewest <= 8 else ("exceeds", None)
        assert (result.status, result.moves) == expected, seed
        assert set(result.cross_check.values()) == {result.status}, seed
        assert result.status == "exceeds" or set(result.cross_check) == set(METHODS), seed
        statuses[result.status] += 1
    assert min(statuses["optimal"], statuses["exceeds"]) >= 5, statuses


def test_a_move_that_is_connected_only_before_and_after_is_not_taken():
    source, target = shapes.picture("## #. ##"), shapes.picture("## .# ##")
    assert {unaided(source, target, method) for method in METHODS} == {
        distances(source, 4)[frozenset(target)]
    }


def test_the_matching_and_its_dual_are_the_matching_bound():
    for seed in range(60):
        rng = random.Random(seed)
        source, target = (Configuration(shapes.grown(11, rng, cycles=0.5, reach=3)) for _ in "st")
        bound = MatchingBound(MoveGenerator(source.table), keys_in(target.table))
        cost = cheapest_matching(source, target).cost
        assert bound.solve() == cost == oracle.potential_bound(source, target, [list(bound.dual())])


@pytest.mark.parametrize("count", [0, 1, 61, 62, 130])
def test_sliced_potentials_and_their_changes_are_the_plain_ones(count):
    rng = random.Random(count)
    goal = Configuration(shapes.porous(4, 4, 0.75, rng))
    lists = [[rng.randint(-3, 6) for _ in goal] for _ in range(count)]
    generator, cells = MoveGenerator(goal.table), set(goal)
    potentials = Potentials(generator, goal.table, lists, 20)
    falls = 0
    for _ in range(20):
        before = potentials.bound()
        generator.list_moves()
        moves = [(*cell_of(a), *cell_of(b)) for a, b in generator.moves()]
        assert sorted(moves) == sorted(oracle.legal_moves(cells))
        for move, move_id in zip(moves, generator.move_ids.copy(), strict=True):
            after = oracle.potential_bound(oracle.after(cells, [move]), goal, lists)
            assert before + potentials.change(move_id) == after
        at = rng.randrange(len(moves))
        left, filled = map(generator.number, generator.moves()[at])
        falling = {
            move_id for move_id in generator.move_ids.copy() if potentials.change(move_id) < 0
        }
        potentials.sift(generator.move_ids)
        assert falling <= set(generator.move_ids.copy())
        assert count > 61 or generator.move_ids.size < len(moves)
        falls += len(falling)
        generator.toggle(left)
        generator.toggle(filled)
        potentials.shift(left, filled)
        cells = oracle.after(cells, [moves[at]])
    assert falls >= 10 if count else falls == 0


@pytest.mark.parametrize(
    "n", [*range(2, 11), *(pytest.param(n, marks=pytest.mark.long) for n in (11, 12))]
)
def test_a_row_becomes_a_column(n):
    best = slidesq.optimum(*line(n))
    assert (best.moves, best.proved) == (ROW_TO_COLUMN[n], True)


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
    assert (verdict["valid"], verdict["lower_bound"], verdict["optimal"]) == (True, 8, True)


@pytest.mark.parametrize("method", METHODS)
def test_one_square(method):
    assert slidesq.optimum([(0, 0)], [(0, 0)], method=method).moves == 0
    assert slidesq.optimum([(0, 0)], [(4, 1)], method=method, align="free").moves == 0
    for most in (None, 9):
        result = slidesq.optimum(
            [(0, 0)], [(4, 1)], method=method, max_moves=most, cross_check=True
        )
        assert (result.status, result.moves, result.proved) == ("exceeds", None, True)
        assert slidesq.check(result).lower_bound == (10 if most else 4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("limit", ["--time-limit 0.2", "--memory-limit 1"])
def test_giving_up_keeps_a_true_bound_and_a_plan(cli, method, limit):
    result = cli(f"optimum a b --method {method} {limit} -o best --json", a="#" * 12, b="#\n" * 12)
    assert (result.code, result.json["status"]) == (3, "gave-up")
    assert 66 <= result.json["lower_bound"] <= 92 <= result.json["moves"]
    verdict = cli("verify best --json").json
    assert (verdict["valid"], verdict["moves"]) == (True, result.json["moves"])
    assert result.json["proved"] == (verdict["lower_bound"] == result.json["lower_bound"])


def test_a_cross_check_catches_a_method_that_lies(cli, monkeypatch):
    monkeypatch.setattr(
        "slidesq.engine.exact.bfs.search", lambda _s, _t, _f, b: b.rule_out_below(b.upper)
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
    """Yield the moves of every model of a DIMACS file, as the file's comments name them."""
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
    ("source", "target", "most", "count"),
    [
        ("###", "#. ##", 4, 17),
        ("## #. ##", "## .# ##", 3, 2),
        ("## #. ##", "## .# ##", 4, 2),
        ("###.. #.### ###.#", "###.# #.### ###..", 3, 1),
        ("###.... #.##### ###...#", "###.... #.##### ####...", 4, 1),
        ("##### #.#.# ##### #.#.# #####", "##### #.#.# ##### ###.# ####.", 2, 0),
        ("##### #.#.# ##### #.#.# #####", "##### #.#.# ##### ##..# #####", 2, 1),
        ("####", "# # # #", 5, 0),
    ],
)
def test_the_models_of_the_dimacs_file_are_exactly_the_plans(tmp_path, source, target, most, count):
    source, target = shapes.picture(source), shapes.picture(target)
    slidesq.optimum(source, target, max_moves=most, dimacs=tmp_path / "f")
    found = sorted(itertools.islice(plans_in((tmp_path / "f").read_text()), 2000))
    assert found == sorted(walks(source, target, most))
    assert len(found) == count


@pytest.mark.parametrize(
    "method", ["auto", *(pytest.param(m, marks=pytest.mark.long) for m in METHODS[1:])]
)
def test_the_recorded_optima_of_the_sample_pairs(cases, method):
    """The test data records optima from an A* search that shares no code with slidesq."""
    solved = Counter()
    for row in cases("optima.jsonl"):
        n, ends = len(row["source"]), (row["source"], row["target"])
        for align, key in (("given", "optimum"), ("free", "optimum_free")):
            is_apt = {"auto": True, "bfs": n <= 10, "sat": max(n, row.get(key, 0)) <= 12}[method]
            if key in row and is_apt:
                result = slidesq.optimum(*ends, method=method, align=align)
                assert (result.status, result.moves) == ("optimal", row[key]), row["name"]
                assert result.proved and slidesq.check(result, align=align).optimal, row["name"]
                solved[align] += 1
    assert min(solved["given"], solved["free"]) >= 15, solved


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("align", ["given", "corner", "free"])
def test_each_answer_is_proved_from_its_file_alone(cli, method, align):
    files = {"a": "#####", "b": [[1, y] for y in range(5)]}
    line = f"optimum a b --method {method} --align {align} -o best --json"
    best = cli(line, **files).json
    assert best["proved"] and best["moves"] > best["matching_bound"]
    for flags in ("", "--reference", f"--align {align}"):
        assert cli(f"verify best {flags} --json").json["optimal"]
    assert json.loads(Path("best").read_text())["version"] == 2
    no = cli(f"{line} --max-moves {best['moves'] - 1}")
    assert (no.code, no.json["proved"]) == (1, True)
    assert cli("verify best --json").json["lower_bound"] == best["moves"]
    plain = cli(f"{line} --no-proof").json
    assert (plain["moves"], plain["proved"]) == (best["moves"], False)
    verdict = cli("verify best --json").json
    assert (verdict["valid"], verdict["optimal"]) == (True, False)
    assert json.loads(Path("best").read_text())["version"] == 1


@pytest.mark.parametrize("align", ["given", "free"])
def test_the_bound_reached_on_giving_up_is_proved(align):
    best = slidesq.optimum(*line(16), align=align, memory_limit=1)
    assert (best.status, best.proved) == ("gave-up", True)
    assert best.lower_bound > best.matching_bound
    assert slidesq.check(best, align=align).lower_bound == best.lower_bound


def test_an_answer_without_a_proof_says_so(cli, monkeypatch):
    def too_much(*_):
        raise slidesq.LimitError("no room")

    monkeypatch.setattr("slidesq.verify.proof.check", too_much)
    result = cli("optimum a b -o best", a="####", b="#\n" * 4)
    assert result.code == 0 and "optimal: 8" in result.out and "NOT PROVED" in result.out
    assert slidesq.check("best").gap == 2


def test_a_proof_that_the_checker_rejects_is_a_fault(cli, monkeypatch):
    def lie(self, bracket):
        self.proofs.append(Proof(99, [[], []], [99, 99], [9999, 9999], 0))
        bracket.rule_out_below(99)

    monkeypatch.setattr("slidesq.engine.exact.astar.AStar.close", lie)
    monkeypatch.setattr("slidesq.engine.portfolio.fewest_moves.FewestMoves._plan", lambda *_: None)
    result = cli("optimum a b --max-moves 8 -o best", a="####", b="#\n" * 4)
    assert result.code == 70 and "a plan of 8 moves" in result.err and not Path("best").exists()


@pytest.mark.parametrize("method", METHODS)
def test_in_place_against_plain_search(method):
    pairs = in_place_pairs()
    longer = [pair for pair in pairs if pair[2] != pair[3] and pair[2] is not None]
    assert len(longer) >= 3 and any(pair[2] is None for pair in pairs)
    most = 12 if method == "sat" else None
    solved = Counter()
    for source, target, fewest, anyhow in longer[:4] + pairs[: 8 if method == "sat" else 60]:
        best = slidesq.optimum(source, target, method=method, in_place=True, max_moves=most)
        assert best.proved
        assert best.moves == (None if fewest is None or fewest > (most or fewest) else fewest)
        if best.moves is not None:
            assert slidesq.check(best, in_place=True).optimal
            assert fewest == anyhow or not slidesq.check(best).optimal
            solved["as short" if fewest == anyhow else "longer"] += 1
    assert min(solved["as short"], solved["longer"]) >= 1, solved


@cache
def in_place_pairs():
    """Return tuples of a source, a target, the in-place optimum and the unrestricted optimum."""
    rng, found = random.Random(1), []
    pairs = list(itertools.product(sorted(map(sorted, shapes.polyominoes(4))), repeat=2))
    for source, target in rng.sample(pairs, len(pairs)):
        is_thin = oracle.box(source)[3] == 1 or oracle.box(target)[2] == 1
        shift = (0, 0) if is_thin else (rng.randint(-5, 2), rng.randint(-2, 2))
        target = shapes.shifted(target, oracle.box(source)[2] + shift[0], shift[1])
        found.append(
            (source, target, *(oracle.distance(source, target, each) for each in (True, False)))
        )
    return found


@pytest.mark.parametrize("method", METHODS)
def test_a_proof_about_in_place_plans_is_none_about_all(cli, method):
    files = {"a": "####", "b": [[4, 0], [4, 1], [4, 2], [4, 3]]}
    fewest = [
        oracle.distance(line(4)[0], map(tuple, files["b"]), in_place) for in_place in (False, True)
    ]
    assert fewest[0] < fewest[1]
    assert (
        cli(f"optimum a b --in-place --method {method} -o best --json", **files).json["moves"]
        == fewest[1]
    )
    alone, asked = (cli(f"verify best {flag} --json").json for flag in ("", "--in-place"))
    assert (alone["valid"], alone["optimal"], alone["lower_bound"]) == (True, False, None)
    assert (asked["optimal"], asked["lower_bound"], alone["in_place_bound"]) == (
        True,
        fewest[1],
        fewest[1],
    )
    for command in ("verify best", "shorten best --in-place"):
        result = cli(command)
        assert result.code == 0 and "in-place plans only" in result.out
    assert cli("shorten best --json").json["moves"] == fewest[0]
    document = json.loads(Path("best").read_text())
    del document["lower_bound"]["in_place"]
    assert cli("verify other --json", other=document).json["error"]["reason"] == "bad-bound"


def test_the_answer_is_no_longer_than_the_files_own_plan():
    witness = slidesq.reduce([[1]], witness=True)
    assert len(slidesq.plan(witness).moves) > len(witness.moves)
    for given in (witness, slidesq.schedule(witness)):
        found = slidesq.optimum(given, time_limit=0, no_proof=True)
        assert found.moves == len(witness.moves) and slidesq.lemmas(found.document).optimal
        assert found.document.steps == given.steps and slidesq.decode(found.document) == [1]
    assert slidesq.optimum(given, time_limit=0, no_proof=True, in_turn=True).document.steps is None


@pytest.mark.parametrize("seed", range(30))
def test_moves_in_the_file_change_no_optimum(seed):
    """The file's moves may be in steps, illegal or not in place, and may miss the target."""
    rng = random.Random(seed)
    source = shapes.grown(5, rng, side=3)
    moves, steps = oracle.random_steps(source, rng.randint(1, 5), rng)
    assert moves
    end = slidesq.state_after(Document(source, moves=moves, steps=steps))
    target = rng.choice([end, end, end.translated(1, 0), shapes.grown(5, rng, side=3)])
    jumps = [(*a, *b) for a, b in zip(source - set(target), set(target) - source, strict=True)]
    for given in (Document(source, target, moves, steps=steps), Document(source, target, jumps)):
        for options in ({}, {"align": "free"}, {"align": "corner"}, {"in_place": True}):
            for most in (None, 1):
                with_them, without = (
                    slidesq.optimum(each, max_moves=most, **options)
                    for each in (given, Document(source, target))
                )
                assert (with_them.status, with_them.moves) == (without.status, without.moves)


@pytest.mark.parametrize("side", [1, -1])
def test_an_optimal_plan_in_the_file_is_the_answer(side):
    moves = [(0, 0, 1, side), (1, side, 2, 0)]
    found = slidesq.optimum(Document([(0, 0), (1, 0)], [(1, 0), (2, 0)], moves))
    assert found.proved and list(found.document.moves) == moves
