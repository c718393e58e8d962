"""Targets, budgets and being in place."""

import pytest

import slidesq
from slidesq import Document, InputError, Moves

ROW = [(0, 0), (1, 0), (2, 0)]
BENT = [(0, 0), (1, 0), (1, 1)]
TURN = [(2, 0, 1, 1)]
TWO_OUT = [(2, 0, 1, 1), (0, 0, 0, 1), (0, 1, 0, 0), (1, 1, 2, 0)]

pytestmark = pytest.mark.parametrize("reference", [False, True], ids=["fast", "reference"])


@pytest.fixture
def reason(reference):
    def judge(document, **options):
        error = slidesq.check(document, reference=reference, **options).error
        return error and (error.reason, error.move)

    return judge


def test_target(reason):
    assert reason(Document(ROW, BENT, TURN)) is None
    assert reason(Document(ROW, ROW, TURN)) == ("wrong-target", None)
    assert reason(Document(ROW, BENT, [])) == ("wrong-target", None)


def test_the_callers_claims_add_to_the_documents(reason):
    assert reason(Document(ROW, ROW, TURN), target=BENT) == ("wrong-target", None)
    assert reason(Document(ROW, BENT, TURN), target=ROW) == ("wrong-target", None)
    assert reason(Document(ROW, BENT, TURN, budget=0), max_moves=5) == ("over-budget", None)
    assert reason(Document(ROW, BENT, TURN, budget=5), max_moves=0) == ("over-budget", None)
    assert reason(Document(ROW, BENT, TURN, budget=1), max_moves=1) is None
    assert reason(Document(ROW, BENT, TURN), source=BENT) == ("no-square", 1)


def test_alignment(reason):
    far = [(x + 7, y - 3) for x, y in BENT]
    assert reason(Moves(TURN), source=ROW, target=far) == ("wrong-target", None)
    assert reason(Moves(TURN), source=ROW, target=far, align="corner") is None
    down, hook = Moves([(2, 0, 1, -1)]), [(0, 1), (1, 1), (1, 0)]
    assert reason(down, source=ROW, target=hook, align="corner") == ("wrong-target", None)
    assert reason(down, source=ROW, target=hook, align="free") is None
    assert reason(down, source=ROW, target=BENT, align="free") == ("wrong-target", None)


def test_in_place(reason, reference):
    assert reason(Document(ROW, ROW, [TWO_OUT[0], TWO_OUT[3]]), in_place=True) is None
    assert reason(Document(ROW, ROW, TWO_OUT), in_place=True) == ("not-in-place", 2)
    verdict = slidesq.check(Document(ROW, ROW, TWO_OUT), reference=reference)
    assert (verdict.valid, verdict.in_place) == (True, False)


def test_the_boxes_count_as_their_union_and_not_as_one_box_around_both(reason):
    row, column = [(0, 0), (1, 0), (2, 0), (3, 0)], [(0, 0), (0, 1), (0, 2), (0, 3)]
    moves = [(3, 0, 2, 1), (2, 1, 1, 1), (2, 0, 2, 1)]
    assert reason(Document(row, column, moves), in_place=True) == ("not-in-place", 3)


def test_reasons_come_in_their_order(reason):
    wrong = {"target": BENT, "budget": 0, "lower_bound": {"value": 9}}
    both = {"in_place": True}
    assert reason(Document(ROW, moves=[*TWO_OUT, (9, 9, 9, 8)], **wrong), **both)[0] == "no-square"
    assert reason(Document(ROW, moves=TWO_OUT, **wrong))[0] == "wrong-target"
    assert reason(Document(ROW, moves=TURN, **wrong))[0] == "over-budget"
    assert reason(Document(ROW, moves=TURN, **wrong | {"budget": 1}))[0] == "bad-bound"


def test_a_document_that_claims_nothing_is_not_called_valid(reason):
    for document in (Document(ROW), Document(ROW, BENT, budget=3)):
        with pytest.raises(InputError, match="nothing to verify"):
            reason(document)


def test_without_a_target_a_bound_is_about_the_end_of_the_moves_in_any_alignment(reason):
    """The end is one move away. The same shape at the source's corner is three moves away."""
    column, moves = [(0, 0), (0, 1), (0, 2)], [(0, 0, -1, 1)]
    end = [(-1, 1), (0, 1), (0, 2)]
    true, shifted = (
        slidesq.optimum(column, end, align=each).document for each in ("given", "corner")
    )
    assert (len(true.moves), len(shifted.moves)) == (1, 3)
    there_and_back = [(0, 0, -1, 1), (-1, 1, 0, 0)]
    for align in ("given", "corner"):
        honest = Document(column, moves=moves, lower_bound=true.lower_bound)
        assert reason(honest, align=align) is None
        forged = Document(column, moves=there_and_back + moves, lower_bound=shifted.lower_bound)
        assert reason(forged, align=align) == ("bad-bound", None)
