"""Random planar monotone formulas that can be drawn with their variables in numerical order.

The variables are the corners of a polygon, and each sign gets a random triangulation of it. The
triangles, edges and vertices of a triangulation are clauses that do not cross. The formula is a sample
of these clauses. Short clauses are needed, because such formulas are easy to satisfy if every clause
has three distinct variables.
"""

import random
from itertools import combinations, pairwise

from slidesq.model.errors import InputError, InternalError, LimitError
from slidesq.model.formula import Clause, Formula
from slidesq.reduction.solving import conflict_among, model_of

_WEIGHTS = {1: 0.05, 2: 0.4, 3: 1.0}  # how strongly clauses of each length are preferred
_ATTEMPTS = 20


def random_formula(variables: int, clauses: int, satisfiable: bool, seed: int) -> Formula:
    """Return a random formula in which every variable occurs and no clause is repeated.

    z3 confirms that the formula is satisfiable or unsatisfiable, as requested.
    """
    fewest = (variables + 2) // 3 if satisfiable else 2 + (variables + 1) // 3
    if variables < 1:
        raise InputError("the number of variables must be 1 or more")
    if clauses < fewest:
        kind = "" if satisfiable else " and be unsatisfiable"
        raise InputError(
            f"the number of clauses must be {fewest} or more, "
            f"so that the formula can use every variable{kind}"
        )
    most = 2 * (variables + max(2 * variables - 3, 0) + max(variables - 2, 0))
    if clauses > most:
        raise InputError(f"at most {most} distinct clauses can be drawn on {variables} variables")
    rng = random.Random(seed)
    for attempt in range(_ATTEMPTS):
        is_last = attempt == _ATTEMPTS - 1
        chosen = _sample(variables, clauses, satisfiable, rng, attempt, is_last)
        if len(chosen) == clauses:
            rng.shuffle(chosen)
            formula = Formula(tuple(chosen))
            if (model_of(formula) is not None) != satisfiable:
                raise InternalError("z3 contradicts the formula generator")
            return formula
    raise LimitError(
        f"found no such formula in {_ATTEMPTS} attempts: {clauses} clauses on {variables} variables "
        "are close to the most that can be drawn, so try fewer, or another seed"
    )


def _sample(
    variables: int, clauses: int, satisfiable: bool, rng: random.Random, attempt: int, is_last: bool
) -> list[Clause]:
    """Try once to choose the clauses. A result with fewer than `clauses` clauses means failure.

    The first clauses cover all variables. The next ones add a contradiction, if the formula is to be
    unsatisfiable. The remaining clauses are random.
    """
    planted = {v if rng.random() < 0.5 else -v for v in range(1, variables + 1)}
    if is_last and satisfiable:  # alternating values leave many clauses true
        planted = {v if v % 2 else -v for v in range(1, variables + 1)}
    cover: list[Clause] = []
    start = 1
    if is_last and not satisfiable:
        cover, start = [(1,), (-1,)], 2
    while start <= variables:
        is_tight = is_last or 2 * (clauses - len(cover)) < variables - start + 5
        group = range(start, min(variables + 1, start + (3 if is_tight else rng.choice((2, 3, 3)))))
        sign = 1 if rng.choice(group) in planted else -1
        cover.append(tuple(sign * v for v in group))
        start = group.stop
    pool = [
        clause
        for sign in (1, -1)
        for clause in _triangulation(variables, sign, cover, rng)
        if not (satisfiable and planted.isdisjoint(clause))
    ]
    pool = sorted(set(pool).difference(cover))
    pool.sort(key=lambda clause: rng.expovariate(_WEIGHTS[len(clause)]))
    needed = cover
    if not satisfiable:
        conflict = conflict_among(cover, [c for c in pool if len(c) > 1 or attempt >= 3])
        if conflict is None or len(cover) + len(conflict) > clauses:
            return []
        needed = cover + conflict
    return [] if len(needed) > clauses else list(dict.fromkeys(needed + pool))[:clauses]


def _triangulation(
    variables: int, sign: int, cover: list[Clause], rng: random.Random
) -> set[Clause]:
    """Return a random set of clauses of one sign that cross neither each other nor the `cover`."""
    triangles = [tuple(map(abs, c)) for c in cover if len(c) == 3 and c[0] * sign > 0]
    tips = {triangle[1] for triangle in triangles}
    corners = [v for v in range(1, variables + 1) if v not in tips]
    pending = [(0, len(corners) - 1)]
    while pending:
        west, east = pending.pop()
        if east - west > 1:
            middle = rng.randrange(west + 1, east)
            triangles.append((corners[west], corners[middle], corners[east]))
            pending += [(west, middle), (middle, east)]
    faces = [*triangles, *pairwise(corners), (1,)]
    return {
        tuple(sign * v for v in part)
        for face in faces
        for size in (1, 2, 3)
        for part in combinations(face, size)
    }
