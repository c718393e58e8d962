"""Compare the formula that an instance's cells spell with the formula of its user.

The cells number their variables from west to east, and a rewritten formula has many more than the user's.
So we need a *dictionary*, which gives for each of the user's variables a literal of the cells. It is
only a guess, and may come from anywhere: what we claim about it is then proved by a SAT solver.
"""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from slidesq.model.errors import InputError, LimitError, warn
from slidesq.model.formula import Clause, Formula, is_literal
from slidesq.model.stopping import Limits
from slidesq.model.validation import whole_numbers
from slidesq.reduction.lemmas.catalogue import Lemma
from slidesq.reduction.rewriting.rewritten import Rewriting

_SOUND = "every model of the cells' formula gives a model of yours"
_COMPLETE = "if your formula is satisfiable, so is the cells' formula"
_SECONDS_TO_REDUCE = 60.0  # the default of `reduce`, so that both make the same choices


def dictionaries(
    formula: Formula, spelled: Sequence[Clause], meta: Mapping[str, Any]
) -> Iterator[Rewriting]:
    """Guess from `meta`, then by reducing the formula again, and last by the variables' numbers."""
    if not formula.clauses:
        warn("your formula has no clauses, so every assignment satisfies it")
    occurring = set(Formula(tuple(spelled)).variables)
    for order, rewriting in _guesses(formula, len(spelled), meta.get("reduction")):
        places = {v: place for place, v in enumerate(order, 1) if place in occurring}
        places |= {-v: -place for v, place in places.items()}
        values = rewriting.values if rewriting else {v: v for v in order}
        known = (v for v in formula.variables if values.get(v) in places)
        yield Rewriting(formula, {v: places[values[v]] for v in known})


def _guesses(
    formula: Formula, clauses: int, record: Any
) -> Iterator[tuple[list[int], Rewriting | None]]:
    """Orders of the instance's variables from west to east, each with the rewriting that made them."""
    if isinstance(record, Mapping):
        order, recorded = whole_numbers(record.get("order")), record.get("rewriting")
        if isinstance(order, list) and all(map(is_literal, order)):
            with suppress(InputError):
                yield order, None if recorded is None else Rewriting.from_json(recorded)
    from slidesq.reduction.rewriting.driver import rewritten

    with suppress(LimitError):  # a formula that has no instance is not the one of this instance
        with warnings.catch_warnings(action="ignore"):
            layout, rewriting = rewritten(formula, Limits(_SECONDS_TO_REDUCE))
        if len(layout.forks) == clauses:
            yield list(layout.occurrences), rewriting
    yield formula.variables, None


def equisatisfiable(
    formula: Formula, spelled: Sequence[Clause], meta: Mapping[str, Any]
) -> Iterator[Lemma]:
    """The two checks that together show that both formulas are satisfiable, or neither is."""
    from slidesq.reduction.solving import Models, model_of

    cells, flaws = Models(Formula(tuple(spelled))), []
    for dictionary in dictionaries(formula, spelled, meta):
        for index, clause in enumerate(formula.clauses):
            falsifying = dictionary.falsifying(clause)
            if falsifying is not None and (model := cells.find(falsifying)) is not None:
                assignment = _shown(dictionary.backward(set(model)))
                flaws.append(
                    f"a model gives {assignment}, which leaves {formula.name(index)} false"
                )
                break
        else:
            break
    else:
        yield Lemma("sound", _SOUND, False, flaws[0], ())
        return
    count = len(formula.clauses)
    yield Lemma(
        "sound", _SOUND, True, f"z3 finds no model that fails one of your {count:,} clauses", ()
    )
    if (own := model_of(formula)) is None:
        yield Lemma("complete", _COMPLETE, True, "z3 finds your formula unsatisfiable", ())
    elif cells.find(dictionary.forward(set(own))) is not None or cells.find() is not None:
        yield Lemma("complete", _COMPLETE, True, "z3 finds a model of each", ())
    else:
        detail = f"yours has the model {_shown(own)}, and the cells' formula has none"
        yield Lemma("complete", _COMPLETE, False, detail, ())


def _shown(literals: list[int]) -> str:
    return "(" + " ".join(map(str, literals[:30])) + " …" * (len(literals) > 30) + ")"
