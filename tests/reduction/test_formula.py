"""`decode` and `lemmas` against the user's own formula, with a `meta` that may say anything."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

import slidesq
from slidesq import Formula, ImpossibleError, InputError, Moves
from slidesq.reduction.correspondence import equisatisfiable

pytestmark = pytest.mark.filterwarnings("ignore::slidesq.InputWarning")

MIXED = [[1, -2, 3], [2, -3], [-1, -3], [2, 7]]


def models(clauses, variables):
    assignments = product(*((v, -v) for v in variables))
    return [list(each) for each in assignments if all(set(each) & set(c) for c in clauses)]


def metas(instance):
    """Return values of `meta` with the true record, and with missing or wrong records."""
    record = instance.meta["reduction"]
    rewriting = record.get("rewriting", {"formula": [], "values": [[1, 2], [2, 1]]})
    changes = [
        {},
        {"rewriting": None},
        {"rewriting": rewriting | {"values": [[v, -to] for v, to in rewriting["values"]]}},
        {"rewriting": rewriting | {"values": [[v, 10**9] for v, _ in rewriting["values"]]}},
        {"rewriting": rewriting | {"formula": [[5]]}},
        {"rewriting": 5, "formula": "x"},
        {"order": record["order"][::-1]},
        {"order": [1, 1, -1, 99, 4, 5, 6, 7, 8, 9]},
        {"order": [[]]},
    ]
    return [{}, {"reduction": 7}, *({"reduction": record | change} for change in changes)]


def failures(instance, formula):
    return [
        lemma.name for lemma in slidesq.lemmas(instance, formula=formula).checks if not lemma.holds
    ]


@pytest.mark.parametrize("clauses", [MIXED, [[1, -2], [2]], [[3, 5], [-5]], [[1, 3], [2, 4], [-1]]])
def test_the_right_formula_passes_whatever_meta_says(clauses):
    instance = slidesq.reduce(clauses, rewrite=True, witness=True)
    encoded = slidesq.lemmas(instance).clauses
    for meta in metas(instance):
        answer = slidesq.decode(replace(instance, meta=meta), formula=clauses)
        assert answer in models(clauses, Formula(clauses).variables)
        assert [each.holds for each in equisatisfiable(Formula(clauses), encoded, meta)] == [
            True
        ] * 2


def test_each_model_is_decoded_also_from_moves_alone_and_elsewhere():
    for model in models(MIXED, [1, 2, 3, 7]):
        solved = slidesq.reduce(MIXED, rewrite=True, assignment=model)
        ends = (end.translated(-70, 9) for end in (solved.source, solved.target))
        moves = Moves([(a - 70, b + 9, c - 70, d + 9) for a, b, c, d in solved.moves])
        assert slidesq.decode(moves, source=slidesq.Document(*ends), formula=MIXED) == model
    for broken, reason in ((solved.moves[:-1], "wrong-target"), (solved.moves[1:], "no-square")):
        with pytest.raises(ImpossibleError) as raised:
            slidesq.decode(replace(solved, moves=broken), formula=MIXED)
        assert raised.value.reason == reason
    detour = solved.moves + solved.moves[-1:].undone() + solved.moves[-1:]
    with pytest.raises(ImpossibleError, match="over-budget"):
        slidesq.decode(replace(solved, moves=detour, budget=None), formula=MIXED)


def test_the_checks_agree_with_truth_tables():
    """The checks hold if the reduced formula implies the other, and both or neither are satisfiable."""
    rng, seen = random.Random(0), Counter()

    def clause():
        return [v * rng.choice((1, -1)) for v in rng.sample(range(1, 4), rng.randint(1, 3))]

    for _ in range(25):
        clauses = [[1, 2, -3], *(clause() for _ in range(rng.randint(2, 6)))]
        instance = slidesq.reduce(clauses, rewrite=True)
        encoded = [tuple(each) for each in instance.meta["reduction"]["formula"]]
        own = models(clauses, [1, 2, 3])
        for other in (clauses, clauses[:-1], [*clauses, clause()], [*clauses[1:], clause()]):
            theirs = models(other, [1, 2, 3])
            holds = all(
                each.holds for each in equisatisfiable(Formula(other), encoded, instance.meta)
            )
            is_implied = all(model in theirs for model in own)
            assert (
                bool(own) == bool(theirs)
                if holds
                else not (is_implied and bool(own) == bool(theirs))
            )
            seen[holds, bool(own), bool(theirs)] += 1
    assert len(seen) == 5 and min(seen.values()) > 1


def test_a_record_of_the_users_formula_does_not_help_the_cells_of_another():
    unsatisfiable = [[1, -2], [2], [-1]]
    weaker, right = (
        slidesq.reduce(each, rewrite=True) for each in (unsatisfiable[:2], unsatisfiable)
    )
    assert failures(right, unsatisfiable) == []
    assert failures(replace(weaker, meta=right.meta), unsatisfiable) == ["sound"]
    assert failures(replace(right, meta=weaker.meta), unsatisfiable[:2]) == ["complete"]


def test_the_commands(cli):
    files = {
        "f.cnf": "1 -2 0\n2 0\n",
        "other.cnf": "1 -2 0\n2 0\n-1 0\n",
        "row": {"source": [[0, 0]], "moves": []},
    }
    assert cli("reduce f.cnf --rewrite --witness -o hard", **files).code == 0
    assert cli("decode hard --formula f.cnf --json").json == {
        "assignment": [1, 2],
        "formula": "given",
    }
    assert cli("decode hard --json").json["formula"] == "recorded"
    wrong = cli("decode hard --formula other.cnf")
    assert wrong.code == 1 and "clause 3 (-1, line 3)" in wrong.err
    assert "exactly if your formula is satisfiable" in cli("lemmas hard --formula f.cnf").out
    assert "not checked without --formula" in cli("lemmas hard").out
    wrong = cli("lemmas hard --formula other.cnf")
    assert wrong.code == 1 and "gives (1 2), which leaves clause 3" in wrong.out
    assert "optimal" not in wrong.out
    assert cli("lemmas hard f.cnf").err.endswith("slidesq lemmas hard --formula f.cnf\n")
    for line in (
        "lemmas --formula f.cnf",
        "decode hard --formula hard",
        "decode row --formula f.cnf",
    ):
        assert cli(line).code == 2
    with pytest.raises(InputError, match="standard input"):
        slidesq.decode("-", formula="-")


def test_a_formula_without_clauses_gets_a_warning(cli):
    slidesq.write(slidesq.reduce([[1]], witness=True), "hard")
    for command in ("decode", "lemmas"):
        result = cli(f"{command} hard --formula empty", empty="")
        assert result.code == 0 and "has no clauses" in result.err


@pytest.mark.parametrize(
    ("clauses", "holds"), [([[1], [9]], False), ([[1], [-9]], True), ([[9, -8], [1, 9]], True)]
)
def test_a_variable_that_the_cells_lack_counts_as_false(clauses, holds):
    meta = {"reduction": {"order": [1, 9]}}  # the cells have no second variable
    assert next(equisatisfiable(Formula(clauses), [(1,)], meta)).holds == holds
