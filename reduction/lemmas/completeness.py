"""The other direction, on real instances: each literal can serve its clause within the budget."""

from dataclasses import replace
from itertools import product

from slidesq.model.moves import Moves
from slidesq.reduction.gadgets import Gadgets
from slidesq.reduction.instance import is_pinned
from slidesq.reduction.lemmas.finding import Finding
from slidesq.reduction.lemmas.samples import instance_of
from slidesq.reduction.witness import witness
from slidesq.verify.claims import judge

_FORMULAS = (((1,),), ((-1,),), ((1, 2, 3), (-1, -2, -3)), ((1, 2, 3), (1, 2), (1, 3), (-2, -3)))


def witnesses(gadgets: Gadgets) -> Finding:
    replayed = 0
    for clauses in _FORMULAS:
        instance = instance_of(clauses, gadgets)
        formula, budget = instance.layout.formula, instance.layout.budget
        if not is_pinned(*instance.ends, budget):
            return Finding(False, f"the instance of {clauses} is not pinned against translation")
        for model in product(*((v, -v) for v in formula.variables)):
            if formula.first_false(model) is None:
                moves = Moves(witness(instance, model))
                error = judge(replace(instance.document(), moves=moves)).error
                if error or len(moves) != budget:
                    flaw = error.message if error else f"it takes {len(moves)} moves, not {budget}"
                    return Finding(
                        False, f"the witness of {model} for {clauses}: {flaw}", tuple(moves)
                    )
                replayed += 1
    return Finding(True, f"{replayed} witnesses pass the checker")
