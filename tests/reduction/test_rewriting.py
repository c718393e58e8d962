"""`reduce --rewrite`: each part is tested by its truth table, and whole formulas against brute force."""

import itertools
import json
import random
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
import z3
from hypothesis import example, given, settings
from hypothesis import strategies as st
from test_reduction import is_drawable, models

import slidesq
from slidesq import Formula, ImpossibleError, InputError, InputWarning, LimitError
from slidesq.formats.files import read_formula
from slidesq.model.stopping import Limits
from slidesq.reduction.instance import Instance
from slidesq.reduction.rewriting import driver
from slidesq.reduction.rewriting.parts import CROSSOVERS, parts_for
from slidesq.reduction.rewriting.plane import CLAUSE, CROSSING, FORK, VARIABLE
from slidesq.reduction.rewriting.untangling import Drawing

pytestmark = pytest.mark.filterwarnings("ignore:clauses that repeat")


def truth_table(part):
    """Map each set of edges that satisfies the part to the values that its first variable can have."""
    table = {}
    for values in itertools.product((1, -1), repeat=part.size):
        false = [p for p in part.pieces if all(values[v] != p.side for v in p.variables)]
        if all(piece.ports for piece in false):
            for gets in itertools.product((False, True), repeat=len(part.ports)):
                if all(any(gets[port] for port in piece.ports) for piece in false):
                    table.setdefault(gets, set()).update(values[:1])
    return table


def assert_is_planar(part, upper):
    """Assert that the part has no crossing when each port leads to its own variable further west."""
    count = len(part.ports)
    assert [piece.side for piece in part.ports] == [1] * upper + [-1] * (count - upper)
    clauses = [
        [piece.side * (count + 1 + v) for v in piece.variables]
        + [
            piece.side * (count - port if port < upper else port - upper + 1)
            for port in piece.ports
        ]
        for piece in part.pieces
    ]
    assert max(map(len, clauses)) <= 3
    assert is_drawable(clauses, list(range(1, count + part.size + 1)))


@pytest.mark.parametrize("upper", range(5))
def test_a_crossover_needs_one_of_each_two_opposite_edges(upper):
    wanted = {g for g in itertools.product((False, True), repeat=4) if g[0] | g[2] and g[1] | g[3]}
    parts = parts_for(CROSSING, (0,) * 4, upper)
    assert parts and len(CROSSOVERS) * 4 == sum(
        len(parts_for(CROSSING, (0,) * 4, u)) for u in range(5)
    )
    for part in parts:
        assert truth_table(part).keys() == wanted
        assert_is_planar(part, upper)


@pytest.mark.parametrize("edges", [1, 2, 3])
def test_a_clause_needs_one_edge(edges):
    for upper in range(edges + 1):
        (part,) = parts_for(CLAUSE, (0,) * edges, upper)
        assert truth_table(part).keys() == set(filter(any, itertools.product((0, 1), repeat=edges)))
        assert_is_planar(part, upper)


@pytest.mark.parametrize(
    "edges", [*range(1, 6), *(pytest.param(k, marks=pytest.mark.long) for k in (6, 7))]
)
def test_a_choice_needs_all_edges_of_one_sign(edges):
    for signs, upper in itertools.product(
        itertools.product((1, -1), repeat=edges), range(edges + 1)
    ):
        wanted = {}
        for gets, value in itertools.product(itertools.product((0, 1), repeat=edges), (1, -1)):
            if all(got or sign == value for got, sign in zip(gets, signs, strict=True)):
                wanted.setdefault(gets, set()).add(value)
        assert parts_for(FORK, signs, upper) and parts_for(VARIABLE, signs, upper)
        for part in parts_for(FORK, signs, upper):
            assert truth_table(part).keys() == wanted.keys()
            assert_is_planar(part, upper)
        for part in parts_for(VARIABLE, signs, upper):
            table = truth_table(part)
            assert {gets: {part.sign * v for v in table[gets]} for gets in table} == wanted
            assert_is_planar(part, upper)


def rewrite(clauses):
    layout, rewriting = driver.rewritten(Formula(clauses), Limits())
    values = {v: v for v in layout.occurrences} if rewriting is None else rewriting.values
    return layout, values, rewriting


def models_through(values, clauses):
    solver = z3.SolverFor("QF_FD")
    solver.from_string("p cnf 1 1\n" + "".join(" ".join(map(str, (*c, 0))) + "\n" for c in clauses))
    found = set()
    for model in itertools.product(*((v, -v) for v in values)):
        literals = [values[v] if v > 0 else -values[-v] for v in model]
        if (
            solver.check(*(z3.Bool(v) if v > 0 else z3.Not(z3.Bool(-v)) for v in literals))
            == z3.sat
        ):
            found.add(frozenset(model))
    return found


def assert_has_the_same_models(clauses):
    """Assert that the rewritten formula has the original's models, when translated by `values`.

    Return the number of models and the number of crossovers.
    """
    layout, values, rewriting = rewrite(clauses)
    needed = {abs(v) for c in clauses if not any(-v in c for v in c) for v in c}
    assert values.keys() == needed or [] in clauses
    expected = {frozenset(v for v in model if abs(v) in values) for model in models(clauses)}
    assert models_through(values, layout.formula.clauses) == expected
    assert all(len({v > 0 for v in c}) == 1 and len(set(c)) <= 3 for c in layout.formula.clauses)
    return len(expected), rewriting.crossovers if rewriting else 0


def any_clauses(variables, most):
    literal = st.integers(-variables, variables).filter(bool)
    return st.lists(st.lists(literal, min_size=1, max_size=5), min_size=1, max_size=most)


def random_clauses(n, m, seed, lengths=(3,)):
    rng = random.Random(seed)
    chosen = (rng.sample(range(1, n + 1), rng.choice(lengths)) for _ in range(m))
    return [[rng.choice((v, -v)) for v in clause] for clause in chosen]


@pytest.fixture
def hasty(monkeypatch):
    """Untangle very little, which leaves many crossings in awkward positions."""
    monkeypatch.setattr(driver, "_ROUNDS", ((1, 1, 1.0),))


@pytest.mark.filterwarnings("ignore:.*so the instance is that of")
@given(any_clauses(6, 14))
@example([])
@example([[]])
@example([[1, 2], []])
@example([[1, -1]])
@example([[1, -1, 2], [3], [-4]])
@example([[(-1) ** v, v] for v in range(2, 10)] + [[-1, 2, 3]] * 2)
@settings(max_examples=120)
def test_the_models_are_those_of_brute_force(clauses):
    assert_has_the_same_models(clauses)


@pytest.mark.parametrize(
    "seeds", [range(25), pytest.param(range(25, 1500), marks=pytest.mark.long)]
)
def test_so_are_those_of_tangled_formulas(hasty, seeds):
    counts = [
        assert_has_the_same_models(
            random_clauses(5 + seed % 3, 8 + seed % 23, seed, (2, 3, 3, 4, 5))
        )
        for seed in seeds
    ]
    assert sum(found > 0 and crossovers > 0 for found, crossovers in counts) >= len(seeds) // 2


def faces(plane):
    halves = [half for half in range(plane.node.size) if plane.node.items[half] >= 0]
    return nx.number_connected_components(
        nx.Graph([(h, plane.after.items[h ^ 1]) for h in halves])
    ), halves


@pytest.mark.parametrize("seed", range(40))
def test_a_drawing_keeps_eulers_formula_and_no_crossing_holds_it_together(seed):
    clauses = driver._simplified(
        Formula(random_clauses(6 + seed, 12 + 2 * seed, seed, (1, 2, 2, 3)))
    )
    drawing = Drawing(clauses)
    while drawing.pending:
        drawing.draw_next()
    drawing.anneal(1, 1)  # one lift at the highest heat
    plane, (count, halves) = drawing.plane, faces(drawing.plane)
    graph = nx.Graph([(plane.node.items[half], plane.node.items[half ^ 1]) for half in halves])
    assert len(graph) - len(halves) // 2 + count == 2 * nx.number_connected_components(graph)
    crossings = {node for node in graph if plane.kind.items[node] == CROSSING}
    assert crossings or seed < 20  # the smaller formulas may be planar
    assert len(crossings) == plane.crossings and crossings.isdisjoint(nx.articulation_points(graph))


@pytest.mark.parametrize("seed", range(12))
def test_a_planar_formula_gets_no_crossover(seed):
    """The formulas have mixed signs, long clauses, frequent variables and an arbitrary numbering."""
    rng, clauses = random.Random(seed), []
    for clause in random_clauses(7, 60, seed, (1, 2, 2, 2, 3, 5)):
        tried = [*clauses, clause]
        if nx.is_planar(nx.Graph([(-at, abs(v)) for at, c in enumerate(tried) for v in c])):
            clauses = tried
    rng.shuffle(clauses)
    assert len(clauses) >= 15 and rewrite(clauses)[2].crossovers == 0
    assert_has_the_same_models(clauses)


@pytest.mark.parametrize("clauses", [[[1, 2], [-1]], [[1, 3], [2, 4]], [[9, 9], [9], [-4, -9]]])
def test_a_formula_that_needs_no_rewriting_gets_none(clauses):
    plain, rewritten = (
        slidesq.reduce(clauses, rewrite=flag, witness=True) for flag in (False, True)
    )
    assert plain == rewritten and "rewriting" not in rewritten.meta["reduction"]


@pytest.mark.parametrize(
    ("clauses", "message"),
    [([], "no clause"), ([[1, -1]], "no clause"), ([[1], []], r"clause 2 \(empty\)")],
)
def test_a_constant_formula_is_reported(clauses, message):
    with pytest.warns(InputWarning, match=message):
        slidesq.reduce(clauses, rewrite=True)


def test_a_search_for_an_order_that_gives_up_is_reported(monkeypatch):
    def give_up(*_, **__):
        raise LimitError("the time is up")

    monkeypatch.setattr(driver, "layout_in_some_order", give_up)
    with pytest.warns(InputWarning, match="may have an order"):
        assert "rewriting" in slidesq.reduce([[1, 3], [2, 4]], rewrite=True).meta["reduction"]


@pytest.mark.parametrize(
    "gate",
    [
        lambda a, b, c: [[-a, -b, c], [a, -c], [b, -c]],
        lambda a, b, c: [[s * a, t * b, -s * t * c] for s in (1, -1) for t in (1, -1)],
    ],
)
def test_a_chain_of_gates_grows_with_its_length(gate):
    short, long = (
        Instance(
            rewrite([c for at in range(1, 2 * k, 2) for c in gate(at, at + 1, at + 2)])[0]
        ).squares
        for k in (8, 32)
    )
    assert long < 6 * short


@pytest.mark.filterwarnings("ignore:.*so the instance is that of")
def test_models_go_there_and_back():
    clauses = [
        [10, -20, 30],
        [-10, 20, 30],
        [10, 20, -30],
        [-10, -20, -30, 40],
        [50, -50],
        [-40, 20],
    ]
    for model in models(clauses):
        solved = slidesq.reduce(clauses, rewrite=True, assignment=model)
        assert slidesq.decode(solved) == [*model[:-1], -50]
    assert slidesq.lemmas(solved).optimal and solved.meta["reduction"]["rewriting"]["crossovers"]
    with pytest.raises(ImpossibleError, match=r"clause 6 \(-40 20\)"):
        slidesq.reduce(clauses, rewrite=True, assignment=[10, -20, 30, 40, 50])
    for contradiction in ([[1, -2], [-1], [2]], [[1], []]):
        with pytest.raises(ImpossibleError, match="unsatisfiable"):
            slidesq.reduce(contradiction, rewrite=True, witness=True)
    assert slidesq.decode(slidesq.reduce([], rewrite=True, witness=True)) == []


def test_decode_checks_its_answer_against_the_users_clauses():
    solved = slidesq.reduce([[1, -2], [2]], rewrite=True, witness=True)
    record = solved.meta["reduction"]
    kept = record["rewriting"]
    negated = [[v, -literal] for v, literal in kept["values"]]
    wrong = [
        {"values": negated},
        {"formula": [[-1]]},
        {"values": [[1]]},
        {"values": 3},
        {"formula": None},
    ]
    for rewriting in (*(kept | change for change in wrong), 7, []):
        with pytest.raises(InputError, match="the record of the reduction"):
            slidesq.decode(replace(solved, meta={"reduction": record | {"rewriting": rewriting}}))


def test_the_whole_way_on_the_command_line(cli):
    clauses = random_clauses(10, 30, 0)
    slidesq.write(Formula(clauses), "f")
    refusal = cli("reduce f")
    assert refusal.code == 2 and "--rewrite" in refusal.err
    made = cli("reduce f --rewrite --witness --dimacs planar -o hard --json").json
    planar = read_formula("planar")
    assert (made["variables"], made["clauses"]) == (len(planar.variables), len(planar.clauses))
    assert made["budget"] == 66 * made["clauses"] + 24 * made["variables"] == made["moves"]
    assert made["squares"] < 1_000_000
    assert cli("decode hard --json").json["assignment"] in models(clauses)
    assert cli("reduce planar -o again").code == 0
    assert (
        json.loads(Path("again").read_text())["source"]
        == json.loads(Path("hard").read_text())["source"]
    )


@pytest.mark.parametrize(
    ("clauses", "flags", "code", "cause"),
    [
        ([[1, -2]], "--order 1,2", 2, "no order can be given"),
        ([[1, -2]], "--dimacs same -o same", 2, "the same file"),
        ([[1, -2]], "--time-limit 0", 3, "time limit"),
        ([[v, -v - 1] for v in range(1, 30_000)], "", 3, "at least 14,999,500 squares"),
        (random_clauses(100, 430, 0), "", 3, "roughly"),
    ],
    ids=range(5),
)
def test_refusals(cli, clauses, flags, code, cause):
    slidesq.write(Formula(clauses), "f")
    result = cli(f"reduce f --rewrite {flags}")
    assert result.code == code and cause in result.err


def test_an_instance_past_the_limit_is_refused_with_its_size(monkeypatch):
    monkeypatch.setattr(driver, "MAX_SQUARES", 100_000)
    with pytest.raises(LimitError, match="squares, in the best drawing found"):
        rewrite(random_clauses(10, 30, 0))


@pytest.mark.parametrize(
    "clauses",
    [
        [(1, 2), (1, -2), (-1, 2), (-1, -2)],
        [(a, b, c) for a in (1, -1) for b in (2, -2) for c in (3, -3)],
        [(1, 2, 3, 4, 5), (-1,), (-2,), (-3,), (-4,), (-5,)],
    ],
)
def test_removing_the_clause_that_represents_a_clause_removes_its_demand(clauses):
    """Each of these formulas needs all its clauses to be unsatisfiable."""
    record = slidesq.reduce(clauses, rewrite=True).meta["reduction"]
    stand_ins = dict(record["rewriting"]["clauses"])
    assert sorted(stand_ins) == list(range(1, len(clauses) + 1))
    assert sorted(dict(record["rewriting"]["values"])) == Formula(clauses).variables
    for number, clause in enumerate(clauses, 1):
        solver = z3.Solver()
        for at, each in enumerate(record["formula"], 1):
            if at != stand_ins[number]:
                solver.add(z3.Or([z3.Bool(abs(literal)) == (literal > 0) for literal in each]))
        assert solver.check() == z3.sat
        for variable, literal in record["rewriting"]["values"]:
            is_true = z3.is_true(solver.model().eval(z3.Bool(abs(literal)), True)) == (literal > 0)
            assert (variable if is_true else -variable) not in clause


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 600), marks=pytest.mark.long)])
def test_leaving_out_a_stand_in_is_leaving_out_its_clause(hasty, seeds):
    """Clauses of two literals are the hard case, because their parts may have no clause."""
    compared = 0
    for seed in seeds:
        drawn = random_clauses(5, 7 + seed % 6, seed, (2, 2, 2, 3, 4))
        clauses = [list(each) for each in dict.fromkeys(tuple(sorted(each)) for each in drawn)]
        layout, values, rewriting = rewrite(clauses)
        assignments = list(map(frozenset, itertools.product(*((v, -v) for v in values))))
        assert rewriting is None or len(set(rewriting.clauses.values())) == len(clauses)
        for number, stand_in in rewriting.clauses.items() if rewriting else ():
            ours = [each for at, each in enumerate(layout.formula.clauses, 1) if at != stand_in]
            theirs = [each for at, each in enumerate(clauses, 1) if at != number]
            expected = {model for model in assignments if all(model & set(c) for c in theirs)}
            assert models_through(values, ours) == expected
            compared += bool(expected)
    assert compared >= 5 * len(seeds)
