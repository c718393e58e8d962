"""A verdict answers the question that was asked, and says which question that was."""

import random
import warnings
from collections import Counter
from dataclasses import replace
from itertools import product

import networkx as nx
import oracle
import pytest
import shapes

import slidesq
from slidesq import Configuration, Document, ImpossibleError, InputError, InputWarning, Simulation
from slidesq.engine.bounds.certificates import matching_bound
from slidesq.model.question import Question
from slidesq.support.checking import certified

ROW, COLUMN = Configuration.from_picture("####"), Configuration.from_picture("#\n" * 4)


def pinned_optima():
    """Optimal plans whose fixed square makes them longer, each with a proof that counts on it."""
    for source, target in product(shapes.polyominoes(4)[::2], shapes.polyominoes(4)[::3]):
        target = shapes.shifted(target, -1, -1)
        for cell in sorted(source & target)[:1]:
            free = oracle.distance(source, target)
            if (oracle.distance(source, target, fixed={cell}) or 0) > free:
                yield slidesq.optimum(Document(source, target, fixed=[cell])).document


@pytest.fixture(scope="module")
def pinned():
    found = list(pinned_optima())
    assert len(found) >= 3
    return found


@pytest.mark.filterwarnings("ignore:the lower bound is left out")
@pytest.mark.parametrize("reference", [False, True])
def test_fixed_squares_of_another_file_do_not_make_a_bound_true(pinned, reference):
    for true in pinned:
        false = replace(true, fixed=None)
        others = {
            "source": Document(true.source, fixed=true.fixed),
            "target": Document(true.target, fixed=true.fixed),
        }
        for (option, other), claim in product(others.items(), (false, replace(false, moves=None))):
            verdict = slidesq.check(claim, reference=reference, **{option: other})
            assert (verdict.error.reason, verdict.lower_bound) == ("bad-bound", None)
            assert slidesq.check(true, reference=reference, **{option: other}).optimal
            assert slidesq.draw(false, **{option: other}).verdict.error.reason == "bad-bound"
        bare = replace(false, moves=None, target=None)
        assert not slidesq.check(bare, target=others["target"], reference=reference)


def test_no_command_carries_such_a_bound_into_its_output(pinned, cli):
    true = pinned[0]
    slidesq.write(replace(true, fixed=None), "false")
    slidesq.write(Document(true.source, fixed=true.fixed), "source")
    slidesq.write(Document(true.target, fixed=true.fixed), "target")
    for line in (
        *(f"{name} false --source source" for name in ("convert", "repair", "schedule", "shorten")),
        *(f"{name} false --target target" for name in ("convert", "repair")),
    ):
        assert "fails in its own file" in cli(f"{line} -o out").err
        assert slidesq.read("out").lower_bound != true.lower_bound
    slidesq.write(replace(slidesq.optimum("source", "target", ignore_fixed=True).document), "free")
    assert cli("convert free --target target -o out").err == ""
    assert slidesq.read("out").lower_bound == slidesq.read("free").lower_bound


def test_another_source_or_target_does_not_make_up_for_a_documents_own():
    plan = slidesq.plan(ROW, COLUMN)
    shifted = Document(ROW.translated(9, 0), moves=plan.moves)
    for verdict in (slidesq.check(shifted, source=ROW), slidesq.draw(shifted, source=ROW).verdict):
        assert verdict.error.reason == "no-square" and "file's own" in verdict.error.message
    assert (
        slidesq.draw(replace(plan, target=ROW), target=COLUMN).verdict.error.reason
        == "wrong-target"
    )


def test_another_source_does_not_make_up_for_a_bound_without_a_target():
    bound = slidesq.bound(ROW, COLUMN).lower_bound
    assert slidesq.check(Document(ROW, lower_bound=bound), target=COLUMN).lower_bound == 6
    verdict = slidesq.check(Document(COLUMN, lower_bound=bound), source=ROW, target=COLUMN)
    assert verdict.error.reason == "bad-bound"


def test_the_unchecked_target_of_a_source_is_named():
    with pytest.warns(InputWarning, match="--target"):
        assert "target" not in slidesq.check([], source=Document(ROW, COLUMN)).checked


def test_a_search_with_fixed_squares_proves_no_more_than_the_optimum(pinned):
    for true in pinned:
        value, side = len(true.moves) + 1, {"level": 99, "states": 10**5, "potentials": []}
        bound = {"value": value, "search": {"forward": side, "backward": side}}
        error = slidesq.check(replace(true, moves=None, lower_bound=bound)).error
        assert error.message.endswith(f"there is a plan of {value - 1} moves")


def spoilt(document, rng):
    """The document with one of its parts changed. Most changes make it invalid."""
    moves, value = list(document.moves), document.lower_bound["value"]
    changes = [
        {"source": document.source.translated(rng.choice((-1, 1)), 0), "fixed": None},
        {"source": document.target, "fixed": None},
        {"target": document.target.translated(0, rng.choice((-1, 1)))},
        {"target": document.source},
        {"target": document.target.translated(3, 3), "fixed": None, "lower_bound": None},
        {"target": None, "moves": moves[:-1]},
        {"fixed": None},
        {"fixed": None, "moves": None},
        {"fixed": [rng.choice(list(document.source))]},
        {"fixed": [moves[0][:2]], "lower_bound": None},
        {"moves": rng.sample(moves, len(moves))},
        {"steps": [2, *[1] * (len(moves) - 2)]},
        {"budget": len(moves) - 1},
        {"lower_bound": document.lower_bound | {"value": value + 1}},
        {"lower_bound": document.lower_bound | {"align": "free"}},
    ]
    return replace(document, **rng.choice(changes))


@pytest.mark.filterwarnings("ignore::slidesq.InputWarning")
def test_only_the_flags_that_are_meant_to_make_an_invalid_document_valid(pinned):
    rng, seen = random.Random(0), Counter()
    for _ in range(2500):
        true = rng.choice(pinned)
        document = spoilt(true, rng)
        if slidesq.check(document).valid:
            continue
        files = [
            [None, end, Document(end, fixed=true.fixed), true, document]
            for end in (true.source, true.target)
        ]
        options = {
            "source": rng.choice(files[0]),
            "target": rng.choice(files[1]),
            "in_place": rng.random() < 0.1,
            "max_moves": rng.choice((None, 99)),
            "reference": rng.random() < 0.3,
        }
        options["cover"] = options["target"] is not None and rng.random() < 0.2
        weaker = rng.choice(
            [
                {},
                {},
                {"ignore_fixed": True},
                {"in_turn": True},
                {"align": "free"},
                {"align": "corner"},
            ]
        )
        try:
            verdict = slidesq.check(document, **options, **weaker)
        except InputError:
            continue
        seen[verdict.valid, *weaker] += 1
        if verdict.valid:
            ((flag, value),) = weaker.items()
            assert verdict.relaxed == (
                f"align {value}" if flag == "align" else flag.replace("_", "-"),
            )
    assert seen[False,] > 300
    assert all(seen[True, flag] > 2 for flag in ("ignore_fixed", "in_turn", "align"))


@pytest.mark.parametrize(
    ("flag", "change"),
    [
        ("--ignore-fixed", {"fixed": [[2, 0]]}),
        ("--in-turn", {"steps": [2]}),
        ("--align corner", {"target": [[5, 5], [5, 6], [6, 5]]}),
        ("--align free", {"target": [[5, 5], [5, 6], [6, 5]]}),
    ],
)
def test_a_weaker_verdict_says_so(cli, flag, change):
    document = {"source": [[0, 0], [1, 0], [2, 0]], "moves": [[2, 0, 1, 1], [1, 1, 0, 1]]} | change
    plain = cli("verify f --json", f=document)
    assert (plain.code, plain.json["relaxed"]) == (1, [])
    assert cli(f"verify f {flag} --json").json["relaxed"] == [flag[2:]]
    assert f"\nwith {flag}: " in cli(f"verify f {flag}").out


def test_a_schedule_is_optimal_in_moves(cli):
    slidesq.write(slidesq.schedule(slidesq.optimum(ROW, COLUMN)), "steps")
    assert cli("verify steps").out.endswith("proved: optimal in moves\n")
    assert cli("optimum steps").out.startswith("optimal in moves: ")


@pytest.mark.parametrize("key", ["algin", "Align", "inplace", "in-place", "serach", "wals"])
def test_a_misspelt_key_of_a_bound_is_refused(cli, key):
    bound = {"value": 0, key: "free"}
    refusal = cli("verify f", f={"source": [[0, 0]], "moves": [], "lower_bound": bound})
    assert refusal.code == 2 and repr(key) in refusal.err
    with pytest.raises(InputError, match="meant"):
        Document([(0, 0)], lower_bound=bound)


def test_another_key_of_a_bound_gets_a_warning(cli):
    bound = {"value": 0, "tight": True, "for_all_translations": True}
    result = cli("verify f", f={"source": [[0, 0]], "moves": [], "lower_bound": bound})
    assert result.code == 0 and "'for_all_translations'" in result.err and "tight" not in result.err


@pytest.mark.parametrize("reference", [False, True])
def test_every_bound_holds_for_a_target_that_lacks_a_fixed_square(reference):
    side = {"level": 9, "states": 99, "potentials": []}
    bound = {"value": 9, "search": {"forward": side, "backward": side}}
    claim = Document([(0, 0), (1, 0)], [(0, 0), (0, 1)], lower_bound=bound, fixed=[(1, 0)])
    assert slidesq.check(claim, reference=reference).lower_bound == 9
    assert not slidesq.check(claim, reference=reference, ignore_fixed=True)


@pytest.mark.parametrize("most", [None, 5, 5 * 10**9])
def test_no_plan_is_never_reported_below_the_matching_bound(most):
    domino = Configuration([(0, 0), (1, 0)])
    found = slidesq.optimum(domino, domino.translated(9 * 10**8, 0), in_place=True, max_moves=most)
    assert (found.status, found.proved, found.matching_bound) == ("exceeds", True, 18 * 10**8)
    assert found.lower_bound == max(18 * 10**8, (most or 0) + 1)
    assert slidesq.check(found).valid


def test_steps_are_made_single_only_if_they_leave_the_fixed_squares_alone(tmp_path):
    moves = [(0, 1, 1, 1), (1, 1, 2, 1)]
    chain = Document(shapes.picture("##. ###"), moves=moves, steps=[2], fixed=[(1, 1)])
    with pytest.raises(ImpossibleError) as raised:
        slidesq.convert(chain, tmp_path / "out", to="csv-moves")
    assert raised.value.reason == "fixed-square" and not (tmp_path / "out").exists()


def test_labels_are_not_passed_over_in_silence():
    labelled, swapped = {(0, 0): "a", (1, 0): "b"}, {(0, 0): "b", (1, 0): "a"}
    graph = nx.grid_2d_graph(2, 1)
    with warnings.catch_warnings(action="error"):
        for plain in (dict.fromkeys(labelled), labelled.keys(), graph, graph.nodes):
            assert len(Configuration(plain)) == slidesq.inspect(plain).squares == 2
    nx.set_node_attributes(graph, labelled, "label")
    for use in (
        lambda: slidesq.optimum(labelled, swapped),
        lambda: Configuration({(0, 0): True, (1, 0): False}),
        lambda: Document(list(labelled), swapped),
        lambda: Simulation(graph),
        lambda: Configuration(graph),
    ):
        with pytest.warns(InputWarning, match="no labels"):
            use()


@pytest.mark.parametrize("as_pair", [False, True])
def test_a_simulation_that_is_stuck_does_not_claim_its_target(cli, as_pair):
    sim = Simulation(Document(ROW, COLUMN)) if as_pair else Simulation(ROW, COLUMN)
    first, *others = slidesq.plan(ROW, COLUMN).moves
    sim.move(first)
    assert sim.target == COLUMN and not sim.is_at_target
    with pytest.warns(InputWarning, match="has not reached its target, which has 3 of its 4"):
        slidesq.write(sim, "stuck")
    assert cli("verify stuck --json").json["error"]["reason"] == "wrong-target"
    with warnings.catch_warnings(action="error"):
        assert "wrong-target" in sim._repr_svg_()
        for move in others:
            assert not sim.is_at_target
            sim.move(move)
        assert sim.is_at_target and slidesq.check(sim).valid
    sim.undo()
    assert not sim.is_at_target and not Simulation(ROW).is_at_target


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("verify row moves", "verify moves --source row"),
        ("verify moves row", "verify moves --source row"),
        ("verify row row moves", "verify moves --source row --target row"),
        ("shorten row moves", "shorten moves --source row"),
        ("render row out.svg", "render row -o out.svg"),
    ],
)
def test_a_second_file_gets_its_option_suggested(cli, line, meant):
    result = cli(line, row="###", moves=[[2, 0, 1, 1]])
    assert result.code == 2 and result.err.endswith(f"Did you mean: slidesq {meant}\n")


def test_the_engine_cannot_answer_another_question_than_it_was_asked(monkeypatch):
    def for_one_place(question, limits=None):
        return matching_bound(question.ending_at(question.target))

    def for_another_target(question, limits=None):
        return matching_bound(question.ending_at(question.target.translated(1, 0)))

    for wrong, align in ((for_one_place, "free"), (for_another_target, "given")):
        monkeypatch.setattr("slidesq.engine.portfolio.stages.matching_bound", wrong)
        for command in (slidesq.plan, slidesq.optimum):
            with pytest.raises(slidesq.InternalError):
                command(
                    ROW,
                    COLUMN,
                    align=align,
                    **{"planner": "direct"} if command is slidesq.plan else {},
                )


def test_a_proof_about_in_place_plans_does_not_pass_for_all_plans():
    in_place = slidesq.optimum(ROW, COLUMN, in_place=True).document
    assert certified(in_place, Question(ROW, COLUMN, in_place=True)).lower_bound["in_place"]
    with pytest.raises(slidesq.InternalError, match="another question"):
        certified(in_place, Question(ROW, COLUMN))
