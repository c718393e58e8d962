"""From formulas to instances and back."""

import bz2
import gzip
import itertools
import json
import lzma
import random
import warnings
from collections import Counter
from dataclasses import replace

import pytest
import shapes
from hypothesis import example, given, settings
from hypothesis import strategies as st

import slidesq
from slidesq import Document, Formula, ImpossibleError, InputError, Moves
from slidesq.formats.files import read_formula
from slidesq.reduction.layout import CrossingError, draw

pytestmark = pytest.mark.filterwarnings("ignore:clauses that repeat")


def models(clauses):
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    everything = itertools.product(*((v, -v) for v in variables))
    return [list(model) for model in everything if all(set(c) & set(model) for c in clauses)]


def is_drawable(clauses, order):
    """Return whether no two chords of the same sign cross, with the variables in this order."""
    chords = {
        (clause[0] > 0, *sorted(order.index(abs(literal)) for literal in pair))
        for clause in clauses
        for pair in itertools.combinations(set(clause), 2)
    }
    return not any(
        s == t and a < c < b < d for (s, a, b), (t, c, d) in itertools.permutations(chords, 2)
    )


def monotone(variables, most):
    literals = st.lists(st.integers(1, variables), min_size=1, max_size=3)
    clause = st.tuples(literals, st.sampled_from([1, -1])).map(lambda c: [c[1] * v for v in c[0]])
    return st.lists(clause, min_size=1, max_size=most)


def checked_witnesses(clauses):
    """Check the witness of every model, and return their number, or None if `reduce` refuses."""
    try:
        instance = slidesq.reduce(clauses)
    except InputError:
        assert not any(is_drawable(clauses, order) for order in itertools.permutations(range(1, 5)))
        return None
    m, n = len(set(map(frozenset, clauses))), len({abs(v) for c in clauses for v in c})
    assert instance.budget == 66 * m + 24 * n < len(instance.source) / 2
    for model in models(clauses):
        moves = slidesq.reduce(clauses, assignment=model).moves
        solved = replace(instance, moves=moves)
        assert len(moves) == instance.budget and slidesq.check(solved).valid
        assert slidesq.decode(solved) == model
    if not models(clauses):
        with pytest.raises(ImpossibleError, match="unsatisfiable"):
            slidesq.reduce(clauses, witness=True)
    return len(models(clauses))


def test_every_model_gives_a_witness_that_decodes_to_it():
    counts = []

    @given(monotone(4, 5))
    @example([[1], [-1]])
    @example([[1, 2, 3], [1, 2, 4], [3, 4]])
    @settings(max_examples=60)
    def check(clauses):
        counts.append(checked_witnesses(clauses))

    check()
    assert 0 in counts and None in counts and sum(map(bool, counts)) >= 20


def test_an_order_is_drawn_exactly_if_no_chords_cross():
    seen = Counter()

    @given(monotone(7, 7))
    @settings(max_examples=300)
    def check(clauses):
        formula = Formula(clauses)
        try:
            draw(formula, formula.variables)
        except CrossingError:
            assert not is_drawable(clauses, formula.variables)
            seen["crossing"] += 1
        else:
            assert is_drawable(clauses, formula.variables)
            seen["drawn"] += 1

    check()
    assert min(seen["crossing"], seen["drawn"]) >= 10


def test_an_order_is_found_exactly_if_there_is_one():
    seen = Counter()
    for seed in range(40):
        rng = random.Random(seed)
        signs = [1 if rng.random() < 0.75 else -1 for _ in range(rng.randint(4, 9))]
        clauses = [[sign * v for v in rng.sample(range(1, 7), rng.randint(2, 3))] for sign in signs]
        try:
            assert is_drawable(clauses, slidesq.reduce(clauses).meta["reduction"]["order"]), seed
            seen["found"] += 1
        except InputError:
            orders = itertools.permutations(range(1, 7))
            assert not any(is_drawable(clauses, order) for order in orders), seed
            seen["refused"] += 1
    assert min(seen["found"], seen["refused"]) >= 10


def test_a_renumbered_formula_is_put_back_in_order():
    names = random.Random(1).sample(range(1, 1000), 40)
    formula = slidesq.generate("formula", variables=40, clauses=60)
    clauses = [[names[abs(v) - 1] * (v // abs(v)) for v in clause] for clause in formula.clauses]
    assert (
        Formula(clauses).first_false(slidesq.decode(slidesq.reduce(clauses, witness=True))) is None
    )


def test_each_square_belongs_to_one_gadget_and_only_the_intended_ones_touch():
    document = slidesq.reduce([[1, 2, 3], [1, 2], [-2, -3], [3]])
    gadgets = document.meta["reduction"]["gadgets"]
    owner = {}
    for number, gadget in enumerate(gadgets):
        for x, y, width, height in gadget["rectangles"]:
            cells = shapes.shifted(shapes.rectangle(width, height), x, y)
            assert not cells & owner.keys()
            owner |= dict.fromkeys(cells, number)
    assert owner.keys() == set(document.source)
    contacts = [
        sorted((gadgets[owner[a]]["kind"], gadgets[owner[b]]["kind"]))
        for a in owner
        for b in shapes.beside(a)[:2]
        if owner.get(b, owner[a]) != owner[a]
    ]
    expected = (
        [["clause", "variable"]] * 4 + [["line", "variable"]] * 4 + [["variable", "wire"]] * 12
    )
    assert sorted(contacts) == expected


def test_the_matching_bound_counts_one_move_for_a_clause():
    document = slidesq.reduce([[1, 2], [-1, -2]], spacing="paper", witness=True)
    assert slidesq.check(slidesq.bound(document)).gap == 5 * 2
    assert slidesq.bound(document, align="free").lower_bound["value"] == document.budget - 10


def test_decode_reads_reordered_moves_and_no_notes():
    clauses, rng = [[1, 2], [-1, -2], [2, 3]], random.Random(0)
    instance, moves = (
        slidesq.reduce(clauses),
        list(slidesq.reduce(clauses, assignment=[-1, 2, -3]).moves),
    )
    swaps = 0
    for _ in range(300):
        at, to = rng.randrange(len(moves)), rng.randrange(len(moves))
        tried = moves[:at] + moves[at + 1 :]
        tried.insert(to, moves[at])
        if tried != moves and slidesq.check(replace(instance, moves=Moves(tried))).valid:
            moves, swaps = tried, swaps + 1
    assert swaps > 3
    assert slidesq.decode(Moves(moves), source=instance) == [-1, 2, -3]
    shifted = [(a + 5, b - 9, c + 5, d - 9) for a, b, c, d in moves]
    ends = (end.translated(5, -9) for end in (instance.source, instance.target))
    assert slidesq.decode(Document(*ends, shifted, meta=instance.meta)) == [-1, 2, -3]


def test_decode_trusts_neither_the_record_nor_the_budget():
    solved = slidesq.reduce([[1, 2], [-1]], witness=True)
    longer = solved.moves[:1] + solved.moves[:1].undone() + solved.moves
    with pytest.raises(ImpossibleError, match="over-budget"):
        slidesq.decode(replace(solved, moves=longer, budget=999))
    with pytest.raises(ImpossibleError, match="wrong-target"):
        slidesq.decode(replace(solved, moves=solved.moves[:-1], target=None))
    for change in ({"formula": [[-1, -2], [1]]}, {"formula": 7}, {"order": [1]}, {"spacing": []}):
        with pytest.raises(InputError):
            slidesq.decode(replace(solved, meta={"reduction": solved.meta["reduction"] | change}))


@pytest.mark.parametrize("satisfiable", [True, False])
@pytest.mark.parametrize(("n", "m"), [(2, 3), (3, 4), (6, 4), (8, 12), (10, 30), (9, 5)])
def test_generated_formulas_are_as_asked(n, m, satisfiable):
    for seed in range(5):
        options = {"variables": n, "clauses": m, "satisfiable": satisfiable, "seed": seed}
        formula = slidesq.generate("formula", **options)
        assert formula == slidesq.generate("formula", **options)
        assert formula.variables == list(range(1, n + 1)) and len(set(formula.clauses)) == m
        assert bool(models(formula.clauses)) == satisfiable
        assert is_drawable(formula.clauses, formula.variables)


def test_the_whole_way_on_the_command_line(cli):
    assert cli("generate formula --variables 6 --clauses 8 --seed 3 -o f").code == 0
    made = cli("reduce f --witness -o hard --json").json
    assert (made["budget"], made["variables"], made["clauses"]) == (66 * 8 + 24 * 6, 6, 8)
    assert cli("verify hard --json").json["moves"] == made["budget"]
    assert cli("decode hard --json").json["assignment"] in models(read_formula("f").clauses)


K33 = "1 2 0 1 3 0 1 4 0 5 2 0 5 3 0 5 4 0 6 2 0 6 3 0 6 4 0 1 7 0"
K4 = "1 2 0 1 3 0 1 4 0 2 3 0 2 4 0 3 4 0"


@pytest.mark.parametrize(
    ("text", "flags", "code", "cause"),
    [
        ("1 0\n2 -3 0", "", 2, "clause 2 (2 -3, line 2) mixes"),
        ("1 2 3 4 0", "", 2, "too long"),
        ("p cnf 1 2\n1 0\n0\n", "", 2, "clause 2 (empty, line 3) is an empty clause"),
        ("p cnf 0 0\n", "", 2, "no clauses"),
        ("1 x 0", "", 2, "line 1: 'x'"),
        ("p wcnf 1 1\n", "", 2, "weighted formula"),
        ("1 0\n%\n0\n2 0", "", 2, "line 4"),
        (K33, "", 2, "K3,3"),
        (K4, "", 2, "must cross"),
        (K4, "--time-limit 0", 3, "time limit"),
        ("1 3 0 2 4 0", "--order 1,2,3,4", 2, "crosses clause 2"),
        ("1 3 0 2 4 0", "--order 1,3,2", 2, "lacks variable 4"),
        ("1 0 -1 0", "--witness", 1, "unsatisfiable"),
        ("1 2 0", "--assignment=-1,-2", 1, "leaves clause 1"),
        ("1 2 0", "--assignment 1,-1,2", 2, "repeats variable 1"),
        ("".join(f"{v} 0 " for v in range(1, 300)), "--spacing paper", 3, "squares; the limit"),
    ],
    ids=range(16),
)
def test_refusals(cli, text, flags, code, cause):
    result = cli(f"reduce f {flags}", f=text)
    assert result.code == code and cause in result.err


CLEAN = b"p cnf 3 2\n1 2 3 0\n-1 -2 0\n"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN + b"%\n0\n\n",
        b"p cnf 3 2\n1 2\n3\n0\n-1 -2 0",
        b"  p  cnf\t3 2 \r\n\r\n 1\t2 3 0 -1 -2",
        b"c p cnf 1 1\np cnf 9 2\nc ind 1 2 0\n1 2 3 0\nc " + b"x" * 9000 + b" 1 0\n-1 -2 0\n",
        b"p cnf\n1 2 3 0\r-1 -2 0\r",
        b"c caf\xe9\n1 2 3 0 -1 -2 0",
        CLEAN.decode().encode("utf-16"),
        gzip.compress(CLEAN),
        bz2.compress(CLEAN),
        lzma.compress(CLEAN),
    ],
    ids=range(10),
)
def test_dimacs_as_people_save_it(tmp_path, data):
    (tmp_path / "f").write_bytes(data)
    with warnings.catch_warnings(action="error"):
        assert read_formula(tmp_path / "f").clauses == ((1, 2, 3), (-1, -2))


def test_counts_that_differ_are_both_given(cli):
    result = cli("reduce f --json", f="p cnf 2 5\n1 2 0\n2 1 1 0\n")
    assert "declares 5 clauses, and the file holds 2" in result.err and "repeat" in result.err
    assert json.loads(result.out)["clauses"] == 1
