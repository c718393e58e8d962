"""`slidesq optimum`."""

from contextlib import suppress
from dataclasses import replace

from slidesq.engine.grid.constraints import constraints_of
from slidesq.engine.portfolio.fewest_moves import FewestMoves, KnownPlan, Optimum
from slidesq.engine.portfolio.tuning import GRACE_SECONDS
from slidesq.formats.backups import guarding_inputs
from slidesq.formats.files import Reading
from slidesq.formats.streams.io import FilePath, write_whole
from slidesq.model.document import Document
from slidesq.model.errors import ImpossibleError, InputError, LimitError, cubes_refused
from slidesq.model.moves import Moves
from slidesq.model.question import Question
from slidesq.model.stopping import Limits, enforcing
from slidesq.model.validation import choice, count
from slidesq.support import checking
from slidesq.support.inputs import Given, limits_of, note_flat_cubes
from slidesq.support.serialise import serialised
from slidesq.support.targets import paired, question_of
from slidesq.verify.claims import end_of, judge

METHODS = ("auto", "astar", "bfs", "sat")
DEFAULT_MEMORY = 3072  # MiB


@guarding_inputs()
def optimum(
    source: Given,
    target: Given | None = None,
    *,
    method: str = "auto",
    align: str = "given",
    max_moves: int | None = None,
    time_limit: float | None = None,
    memory_limit: int = DEFAULT_MEMORY,
    cross_check: bool = False,
    dimacs: FilePath | None = None,
    no_proof: bool = False,
    in_place: bool = False,
    ignore_fixed: bool = False,
    in_turn: bool = False,
    text_as: str | None = None,
    cubes: bool = False,
) -> Optimum:
    """Find the fewest moves from `source` to `target`, or show that they exceed `max_moves`.

    The answer comes with a proof that the checker has confirmed, unless a limit or `no_proof`
    prevents it. The limits are in seconds and MiB. With `in_place`, only in-place plans count. With
    `cross_check`, each method that applies finds the answer again on its own, and InternalError is
    raised if they disagree. `dimacs` names a file that first gets the SAT formula for `max_moves`.

    If `source` holds a plan for the pair, the search starts from that plan, and returns it
    unchanged if it is optimal. For cubes, the answer is about plans of single moves.

    >>> best = optimum([(0, 0), (1, 0), (2, 0)], [(0, 0), (0, 1), (0, 2)])
    >>> best.moves, best.proved
    (4, True)
    """
    choice(method, "method", METHODS)
    limits = limits_of(time_limit, memory_limit)
    most = None if max_moves is None else count(max_moves, "max_moves")
    given = paired(source, target, align, Reading(text_as, ignore_fixed, in_turn, cubes))
    question = question_of(given, align, in_place)
    if given.dimension == 3 and (method == "sat" or dimacs is not None):
        raise cubes_refused("the method sat" if method == "sat" else "--dimacs")
    run = FewestMoves(question, limits, checking, method, most)
    if dimacs is not None:
        if most is None or question.is_free:
            raise InputError("--dimacs needs --max-moves, and a target that is placed: not free")
        from slidesq.engine.exact.sat.search import formula

        lines = formula(question.source, question.required_target(), constraints_of(question), most)
        with enforcing(limits):
            write_whole(dimacs, (line.encode() for line in lines))
    result = run.solve(_own_plan(given, question, limits), not no_proof, cross_check)
    if result.lower_bound > result.matching_bound:
        note_flat_cubes(given)
    return result


def _own_plan(given: Document, question: Question, limits: Limits) -> KnownPlan | None:
    """Return the file's own plan, with its steps and notes, if it is legal and answers the question."""
    if given.moves is None:
        return None
    plan = replace(given, target=question.target, budget=None, lower_bound=None)
    with suppress(LimitError, ImpossibleError), enforcing(limits.at_least(GRACE_SECONDS)):
        if judge(plan, question):
            is_within = given.budget is not None and len(given.moves) <= given.budget
            plan = replace(plan, target=end_of(plan), budget=given.budget if is_within else None)
            in_turn = serialised(plan)
            # A proof for cubes does not cover parallel steps, so it must not be returned with them.
            return KnownPlan(plan if plan.dimension == 2 else in_turn, in_turn.moves or Moves())
    return None
