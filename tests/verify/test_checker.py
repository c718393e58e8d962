"""The checker's verdicts on moves, against listed cases, networkx and its own reference."""

import itertools
import random

import oracle
import pytest
import shapes
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import random_walk

import slidesq
from slidesq import Document, Moves
from slidesq.verify.reference import why_illegal
from slidesq.verify.replay import replay
from slidesq.verify.verdict import Fault

both_checkers = pytest.mark.parametrize("reference", [False, True], ids=["fast", "reference"])


def error_of(source, moves, **options):
    error = slidesq.check(Document(source, moves=moves), **options).error
    return error and (error.move, error.reason)


@both_checkers
@pytest.mark.parametrize(
    ("rows", "move", "reason"),
    [
        ("#.. ###", (0, 1, 1, 1), None),
        ("#.. ###", (0, 1, -1, 0), None),
        ("#.. ###", (2, 1, 1, 1), "no-square"),
        ("#.. ###", (2, 1, 9, 9), "no-square"),
        ("#.. ###", (2, 0, 0, 0), "not-a-move"),
        ("#.. ###", (2, 0, 2, 0), "not-a-move"),
        ("#.. ###", (0, 1, 1, 0), "occupied"),
        ("#.. ###", (0, 1, -1, 1), "unsupported-slide"),
        ("#.. ###", (0, 1, 0, 2), "unsupported-slide"),
        ("#.. ###", (0, 1, 1, 2), "no-pivot"),
        ("#.. ###", (0, 0, 1, 1), "blocked-corner"),
        ("#.. ###", (1, 0, 2, 1), "disconnects"),
        ("#.. ###", (1, 0, 1, 1), "disconnects"),
        ("### #.# ###", (1, 0, 0, -1), None),
        ("##. #.# ###", (1, 0, 0, -1), "disconnects"),
        ("#", (0, 0, 1, 1), "no-pivot"),
    ],
)
def test_one_move(rows, move, reason, reference):
    assert error_of(shapes.picture(rows), [move], reference=reference) == (reason and (1, reason))


@both_checkers
def test_accepts_exactly_the_legal_moves_of_every_small_polyomino(reference):
    for cells in itertools.chain.from_iterable(map(shapes.polyominoes, range(1, 7))):
        legal = set(oracle.legal_moves(cells))
        for (x, y), (dx, dy) in itertools.product(cells, shapes.AROUND):
            move = (x, y, x + dx, y + dy)
            assert (error_of(cells, [move], reference=reference) is None) == (move in legal)


@given(st.integers(0, 10**6), st.integers(0, 30), st.data())
@settings(max_examples=200)
def test_fast_and_reference_agree_on_legal_and_mutated_walks(seed, steps, data):
    cells = shapes.assorted(seed, 8)
    moves = random_walk(cells, steps, random.Random(seed))
    document = Document(cells, oracle.after(cells, moves), moves)
    assert slidesq.check(document).valid
    assert slidesq.check(document) == slidesq.check(document, reference=True)

    at = data.draw(st.integers(0, len(moves)))
    x, y = data.draw(st.sampled_from(sorted(oracle.after(cells, moves[:at]))))
    dx, dy = data.draw(st.tuples(st.integers(-2, 2), st.integers(-1, 1)))
    for mutated in (
        [*moves[:at], (x, y, x + dx, y + dy), *moves[at:]],
        moves[:at] + moves[at + 1 :],
        moves[:at] + moves[at : at + 2][::-1] + moves[at + 2 :],
    ):
        for in_place in (False, True):
            claim = Document(cells, document.target, mutated)
            fast = slidesq.check(claim, in_place=in_place)
            assert fast == slidesq.check(claim, in_place=in_place, reference=True)


@pytest.mark.parametrize("seed", range(12))
def test_a_cut_is_found_wherever_it_hides_among_many_batches(seed):
    """Squares step out of a ring and back. Once, and only for a moment, two are out together."""
    rng = random.Random(seed)
    side = rng.randint(8, 30)
    moves = []
    for _ in range(1500):
        x = rng.randint(2, side - 3)
        moves += [(x, 0, x + 1, -1), (x + 1, -1, x, 0)]
    assert error_of(shapes.ring(side, side), moves) is None
    at = 2 * rng.randrange(1500) + 1
    moves[at:at] = [(0, 3, -1, 4), (-1, 4, 0, 3)]
    later_fault = [(99, 99, 0, 0)]
    assert error_of(shapes.ring(side, side), moves + later_fault) == (at + 1, "disconnects")
    source = slidesq.Configuration(shapes.ring(side, side))
    assert replay(source.table, Moves(moves).table, batch=0)[0] == Fault("disconnects", at)


def test_long_walks_through_porous_shapes_end_at_their_first_cut():
    cuts = sum(map(walk_ends_at_a_cut, range(40)))
    assert 5 <= cuts <= 35, cuts


def walk_ends_at_a_cut(seed):
    """Check a random walk that may end with a disconnecting move, in large and small batches."""
    rng = random.Random(seed)
    start = shapes.porous(9, 9, rng.uniform(0.65, 0.9), rng)
    cells, moves = set(start), []
    while len(moves) < 400:
        (x, y), (dx, dy) = rng.choice(sorted(cells)), rng.choice(shapes.AROUND)
        reason = why_illegal(cells, (x, y), (x + dx, y + dy))
        if reason is None or (reason == "disconnects" and rng.random() < 0.004):
            moves.append((x, y, x + dx, y + dy))
            if reason:
                break
            cells = oracle.after(cells, moves[-1:])
    expected = (reason and Fault(reason, len(moves) - 1), slidesq.Configuration(cells))
    undo = [(*moves[-1][2:], *moves[-1][:2])] if reason else []
    for batch in (0, 1 << 19):
        fault, end = replay(
            slidesq.Configuration(start).table, Moves(moves + undo).table, batch=batch
        )
        assert (fault, slidesq.Configuration.from_table(end)) == expected, seed
    return reason is not None


def test_a_long_journey_outlives_many_tables():
    moves = []
    for x in range(5000):
        moves += [(x, 0, x + 1, 1), (x + 1, 1, x + 2, 0)]
    assert slidesq.check(Document([(0, 0), (1, 0)], [(5000, 0), (5001, 0)], moves)).valid


@both_checkers
@pytest.mark.parametrize("corner", list(itertools.product((-(10**9), 10**9 - 2), repeat=2)))
def test_nothing_wraps_at_the_largest_coordinates(corner, reference):
    x, y = corner
    cells = shapes.shifted(shapes.rectangle(3, 1), x, y)
    assert error_of(cells, [(x + 2, y, x + 1, y + 1)], reference=reference) is None
    assert error_of(cells, [(x + 2, y, -x, -y)], reference=reference) == (1, "not-a-move")


@pytest.mark.parametrize(
    ("moves", "kind"),
    [
        ([(2, 0, 3, 1)], "convex-around-empty"),
        ([(2, 0, 2, 1)], "truncated-convex"),
        ([(2, 0, 3, 0)], "illegal-slide"),
        ([(2, 0, 2, 1), (2, 1, 1, 1)], "split-convex"),
        ([(2, 0, 2, 1), (0, 0, 1, -1), (2, 1, 2, 2)], "split-convex"),
    ],
)
def test_names_the_four_illegal_moves_of_the_paper(moves, kind):
    error = slidesq.check(Moves(moves), source=shapes.rectangle(3, 1)).error
    assert (error.move, error.kind, error.cells) == (1, kind, (moves[0][:2], moves[0][2:]))


def test_the_picture_shows_the_state_just_before_the_illegal_move():
    moves = [(1, 0, 0, -1), (1, 2, 2, 3), (2, 3, 3, 2)]
    error = slidesq.check(Moves(moves), source=shapes.ring(3, 3)).error
    rows = ["".join(row.split()[1:])[3:6] for row in error.picture.splitlines()[3:8]]
    assert rows == ["..b", "#A#", "#.#", "#.#", "#.."]


def test_published_verdicts(cases):
    rows = list(cases("verdicts.jsonl"))
    assert {row["error"] is None for row in rows} == {True, False}
    for row, reference in itertools.product(rows, (False, True)):
        expected = row["error"] and (row["error"]["move"], row["error"]["reason"])
        assert error_of(row["source"], row["moves"], reference=reference) == expected, row["name"]


def test_the_authors_traces_are_legal_and_in_place(data):
    traces = sorted((data / "traces").glob("*.moves.json"))
    assert traces
    for trace in traces:
        source = data / "instances" / trace.name.replace(".moves", "")
        assert slidesq.check(trace, source=source, in_place=True).valid
