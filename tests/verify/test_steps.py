"""Parallel steps: both checkers against a film of the motion, networkx, listed cases and each other."""

import ast
import itertools
import random
from functools import cache

import cubes
import oracle
import pytest
import shapes
from mutation import module_of, source_of, survivors

import slidesq
from slidesq import Configuration, Document, InputError, Moves
from slidesq.model.cells import key_of
from slidesq.verify import collisions, in_place, reference, replay, steps_reference
from slidesq.verify.board import Board
from slidesq.verify.verdict import Fault

both_checkers = pytest.mark.parametrize("by_reference", [False, True], ids=["fast", "reference"])
RULES = {None: None, "collision": 2, "disconnects": 3}


def error_of(source, *steps, fixed=None, **options):
    moves, counts = [move for step in steps for move in step], list(map(len, steps))
    return slidesq.check(Document(source, moves=moves, steps=counts, fixed=fixed), **options).error


def kinds_of_move(x, y):
    """Yield each slide and convex transition from a cell, with its middle cell."""
    for dx, dy in shapes.AROUND:
        for middle in ((x + dx, y), (x, y + dy)) if dx and dy else (None,):
            yield (x, y, x + dx, y + dy), middle


@cache
def pairs_of_moves():
    """List all pairs of moves that come near each other, and whether they collide."""
    starts = set(itertools.product(range(-2, 3), repeat=2)) - {(0, 0)}
    others = [kind for start in sorted(starts) for kind in kinds_of_move(*start)]
    return [
        (pair, oracle.overlap(*(oracle.film(*kind) for kind in pair)))
        for pair in itertools.product(kinds_of_move(0, 0), others)
    ]


def judges_all_pairs(module):
    for pair, collide in pairs_of_moves():
        if hasattr(module, "Collisions"):
            board = Board(Configuration([(9, 9)]).table)
            found = module.Collisions(board, Moves([move for move, _ in pair]).table, 2)
            for at, (move, middle) in enumerate(pair):
                board.mark(key_of(*move[:2]), module.mark_of(at))
                found.middles[at] = module.SLIDE if middle is None else key_of(*middle)
            answer = found.find(0, 2)
        else:
            pivots = [{(m[0], m[3]), (m[2], m[1])} - {middle} for m, middle in pair]
            answer = module.collide(*map(module.course, [m for m, _ in pair], pivots))
        if answer != collide:
            return False
    return True


@pytest.mark.parametrize("module", [collisions, steps_reference])
def test_every_two_moves_collide_as_on_film(module):
    assert (
        0 < sum(collide for _, collide in pairs_of_moves()) < len(pairs_of_moves()) == 12 * 12 * 24
    )
    assert judges_all_pairs(module)


@both_checkers
def test_published_verdicts(cases, by_reference):
    rows = list(cases("steps.jsonl"))
    assert {row["reason"] is None for row in rows} == {True, False}
    for row in rows:
        document = Document(row["source"], moves=row["moves"], steps=row["steps"])
        error = slidesq.check(document, reference=by_reference).error
        assert (error and error.step, error and error.reason) == (row["step"], row["reason"])


@cache
def trial(seed):
    """Return a document whose last step may be illegal, and the rule that this step breaks."""
    rng = random.Random(seed)
    source = cells = shapes.shifted(
        shapes.assorted(seed, 8), rng.randint(-9, 9), rng.randint(-9, 9)
    )
    moves, steps = oracle.random_steps(source, rng.randint(1, 5), rng, is_legal=False)
    if not steps:
        return trial(seed + 1000)
    done, fixed = 0, []
    for count in steps[:-1]:
        cells, done = oracle.after_step(cells, moves[done : done + count]), done + count
    at, (dx, dy) = rng.randrange(done, len(moves)), rng.choice(shapes.AROUND)
    x1, y1, x2, y2 = moves[at]
    if seed % 7 == 0:
        moves[at] = rng.choice([(x1, y1, x2 + dx, y2 + dy), (x1 + dx, y1 + dy, x2, y2)])
    elif seed % 7 == 1:
        fixed = sorted(source - {move[:2] for move in moves[:done]})[::3]
    elif seed % 7 == 2:  # many faults, of which the first is to be named
        more = list(oracle.legal_moves(cells))[::2][:5]
        more = [move for move in more if move[:2] not in {each[:2] for each in moves[done:]}]
        moves, steps = moves + more, [*steps[:-1], steps[-1] + len(more)]
    elif seed % 7 == 3:  # many collisions
        movers = [cell for cell in sorted(cells) if (cell[0] + 2 * cell[1]) % 5 < 2]
        for _ in range(3):  # a square without a move stays, and may support others
            choices = [list(oracle.supported_moves(cells - set(movers), [cell])) for cell in movers]
            choices = list(filter(None, choices))
            movers = [each[0][:2] for each in choices]
        if movers:
            last = rng.sample([rng.choice(each) for each in choices], len(movers))
            moves, steps = moves[:done] + last, [*steps[:-1], len(last)]
    document = Document(source, moves=moves, steps=steps, fixed=fixed)
    return document, oracle.step_fault(cells, moves[done:], fixed)


def test_random_steps_get_the_verdict_of_the_rules():
    reasons = set()
    for document, rule in map(trial, range(400)):
        verdict = slidesq.check(document)
        assert verdict == slidesq.check(document, reference=True)
        assert RULES.get(verdict.error and verdict.error.reason, 1) == rule
        assert verdict.valid or verdict.error.step == verdict.steps == len(document.steps)
        assert slidesq.check(document, in_place=True) == slidesq.check(
            document, in_place=True, reference=True
        )
        reasons.add(verdict.error and verdict.error.reason)
    assert len(reasons) == 10  # each of the nine, and None


def test_a_step_of_one_move_is_a_move():
    for seed in range(30):
        cells = shapes.assorted(seed, 6)
        moves = [*oracle.random_walk(cells, 6, random.Random(seed)), (*min(cells), *max(cells))]
        plain = slidesq.check(Document(cells, moves=moves))
        stepped = slidesq.check(Document(cells, moves=moves, steps=[1] * len(moves)))
        assert plain.steps == stepped.steps == len(moves)
        assert plain.error.step == stepped.error.step == stepped.error.move == plain.error.move


@pytest.mark.parametrize("seed", range(8))
def test_a_cut_is_found_wherever_it_hides_among_many_steps(seed):
    """Two neighbours step out of a ring and back, many times. Once, two distant squares do so."""
    rng, ring, steps = random.Random(seed), shapes.ring(20, 20), []
    for x in (rng.randint(3, 15) for _ in range(700)):
        steps += [
            [(x, 0, x - 1, -1), (x + 1, 0, x + 2, -1)],
            [(x - 1, -1, x, 0), (x + 2, -1, x + 1, 0)],
        ]
    assert error_of(ring, *steps) is None
    at = 2 * rng.randrange(700)
    steps[at:at] = [[(5, 0, 4, -1), (0, 5, -1, 4)], [(4, -1, 5, 0), (-1, 4, 0, 5)]]
    error = error_of(ring, *steps)
    assert (error.step, error.reason, error.others) == (at + 1, "disconnects", (((5, 0), (4, -1)),))
    source, moves = Configuration(ring), Moves(itertools.chain(*steps))
    fault, end = replay.replay(source.table, moves.table, steps=(2,) * len(steps), batch=0)
    assert (fault, Configuration.from_table(end)) == (Fault("disconnects", 2 * at + 1), source)


def test_one_step_may_fill_many_new_tiles():
    floor = {(x, 6) for x in range(4001)} | {(x, 7) for x in range(4001) if x % 4 < 2}
    assert error_of(floor, [(x, 7, x + 1, 8) for x in range(0, 4000, 4)]) is None


@both_checkers
def test_the_words_and_the_picture_name_the_squares(by_reference):
    floor = shapes.picture("###.. #####")
    error = error_of(
        floor, [(2, 1, 3, 1)], [(1, 1, 2, 1), (3, 1, 2, 1), (0, 1, -1, 0)], reference=by_reference
    )
    assert (error.step, error.move, error.others) == (2, 3, (((1, 1), (2, 1)),))
    assert error.message.endswith(
        "from (3, 1) to (2, 1): it collides with move 2, from (1, 1) to (2, 1)"
    )
    assert error.picture.splitlines()[4].split()[2:6] == ["*", "C", "b", "A"]
    error = error_of(floor, [(2, 1, 3, 1), (2, 1, 1, 2)], reference=by_reference)
    assert error.reason == "no-square" and "move 1 of the same step starts there" in error.message
    error = error_of(floor, [(0, 1, 1, 2), (1, 1, 2, 2)], reference=by_reference)
    assert error.reason == "no-pivot" and error.message.endswith("no support, as at (1, 1)")


@both_checkers
def test_one_square_may_not_go_out_while_another_comes_in(by_reference):
    block, options = shapes.rectangle(6, 2), {"in_place": True, "reference": by_reference}
    out, back = (0, 1, 1, 2), (1, 2, 0, 1)
    other_out, other_back = (5, 1, 4, 2), (4, 2, 5, 1)
    assert error_of(block, [out], [back], [other_out], [other_back], **options) is None
    assert error_of(block, [out], [back, (5, 0, 4, -1)], [(4, -1, 5, 0)]) is None
    for middle in ([back, other_out], [other_out, back]):
        error = error_of(block, [out], middle, [other_back], **options)
        assert (error.reason, error.step, error.cells) == ("not-in-place", 2, ((5, 1), (4, 2)))


def test_a_budget_and_a_bound_count_moves():
    chain = [(0, 1, 1, 1), (1, 1, 2, 1), (2, 1, 3, 1)]
    document = Document(shapes.picture("###. ####"), shapes.picture(".### ####"), chain, steps=[3])
    assert slidesq.check(document, max_moves=2).error.reason == "over-budget"
    verdict = slidesq.check(slidesq.bound(document))
    assert (verdict.optimal, verdict.moves, verdict.steps) == (True, 3, 1)
    assert slidesq.check(document, in_turn=True).error.reason == "occupied"


@pytest.mark.parametrize(
    "steps", [[], [1], [3], [2, 0], [3, -1], [1.5, 0.5], [True, True], "11", 2]
)
def test_steps_are_positive_counts_that_add_up(steps):
    with pytest.raises(InputError, match="step"):
        Document(shapes.rectangle(3, 1), moves=[(2, 0, 1, 1), (1, 1, 0, 1)], steps=steps)


def split(document):
    moves = iter(document.moves)
    return [list(itertools.islice(moves, count)) for count in document.steps]


def special_cases():
    """Yield moves that collide with two others, and a cut at the very start of many batches."""
    cells = shapes.rectangle(9, 1) | {(2, 1), (3, 1), (4, 1)}
    for moves in itertools.permutations([(2, 1, 3, 1), (3, 1, 4, 1), (4, 1, 3, 1)]):
        yield Document(cells, moves=moves, steps=[3])
    cells = shapes.rectangle(9, 1) | {
        (0, 1),
        (0, 2),
        (1, 2),
        (2, 2),
        (3, 2),
        (2, 1),
        (4, 1),
        (4, 2),
    }
    for moves in itertools.permutations([(2, 1, 3, 1), (4, 1, 3, 1), (4, 2, 3, 1)]):
        yield Document(cells, moves=moves, steps=[3])
    there_and_back = [(2, 0, 3, -1), (3, -1, 2, 0), (2, 5, 3, 6), (3, 6, 2, 5)]
    moves = [(6, 0, 7, 1), (7, 1, 6, 0), *there_and_back * 90]
    yield Document(shapes.ring(6, 6) | {(6, 0), (7, 0)}, moves=moves, steps=[1] * len(moves))


def cube_cases():
    """Yield random schedules of cubes, and each supported move of a few shapes with cycles."""
    for seed in range(120):
        shape, moves, steps, _ = cubes.random_schedule(seed)
        yield Document(shape, moves=moves, steps=steps)
        for mover in sorted(shape) if seed % 8 == 1 else ():
            for move in cubes.supported_moves(shape, mover)[:1]:
                yield Document(shape, moves=[move], steps=[1])


def test_the_fast_checker_names_the_moves_that_the_reference_does():
    assert gives_the_answers("replay", replay)
    legal = [stray for _, fault, _, _, stray in answers() if fault is None]
    assert 20 < legal.count(None) < len(legal) - 20 < len(answers()) - 100, (
        legal.count(None),
        len(legal),
    )
    assert gives_the_answers("in_place", in_place)


@cache
def answers():
    """List for each trial the fault, the squares before it, and the first move out of place."""
    found = []
    for document in [*(trial(seed)[0] for seed in range(400)), *special_cases(), *cube_cases()]:
        fault, end = steps_reference.replay(document.source, split(document), document.fixed or ())
        boxes = (
            document.source.box,
            document.source.translated(*(-1, 0, 1)[: document.dimension]).box,
        )
        stray = None if fault else reference.first_out_of_place(split(document), boxes)
        found.append((document, fault, Configuration(end), boxes, stray))
    return found


def gives_the_answers(name, module):
    fast = replay
    if name == "collisions":
        fast = module_of(ast.parse(source_of("replay")))
        fast.Collisions, fast.mark_of = module.Collisions, module.mark_of
    for document, fault, end, boxes, stray in answers():
        tables = document.source.table, document.moves.table, document.fixed_table, document.steps
        if name == "in_place":
            is_right = fault or module.first_out_of_place(tables[1], document.steps, boxes) == stray
        elif name == "steps_reference":
            is_right = module.replay(document.source, split(document), document.fixed or ()) == (
                fault,
                set(end),
            )
        else:
            found, table = (module if name == "replay" else fast).replay(*tables, batch=0)
            is_right = (found, Configuration.from_table(table)) == (fault, end)
        if not is_right:
            return False
    return name not in ("collisions", "steps_reference") or judges_all_pairs(module)


HARMLESS = (
    # Here the cells on both sides of the corner are full, or both are empty.
    "heading - 1 in `return 'blocked-corner'",
    # The rings then join no neighbours of a cube, so the log answers more questions.
    "place - 1 in `one, other = (_FACES",
)
SAME_ANSWERS = {
    "earlier <= self.earlier",  # the same pair again
    # Each contact is seen from its other side.
    *("cell - EAST", "cell - NORTH", "cell - ALONG_X", "cell - ALONG_Y", "cell - ALONG_Z"),
    *("a <= 0", "a >= 0", "cell >= 0", "self.board.cells[square] <= 0"),  # no key is 0
    "mark <= NOBODY",  # its inverse is no move
}


@pytest.mark.long
@pytest.mark.parametrize("name", ["collisions", "steps_reference", "in_place", "replay"])
def test_every_operator_matters(name):
    spared = "report(", ">> 16", "batch"
    found = survivors(name, lambda tree: gives_the_answers(name, module_of(tree)), spared, HARMLESS)
    assert found <= SAME_ANSWERS, "; ".join(sorted(found - SAME_ANSWERS))
