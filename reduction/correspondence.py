"""Comparing the formula that an instance's cells encode with the user's formula.

The encoded variables are numbered from west to east, and after rewriting there are many more of them
than the user has. So the comparison needs a *dictionary*, which maps each of the user's variables to an
encoded literal. The dictionary is only a guess and is not trusted: a SAT solver proves every claim that
depends on it.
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

_SOUND = "every satisfying assignment of the encoded formula gives one of your formula"
_COMPLETE = "if your formula is satisfiable, so is the encoded formula"
# This is the default time limit of `reduce`, so that reducing again makes the same choices.
_SECONDS_TO_REDUCE = 60.0


def dictionaries(
    formula: Formula, encoded: Sequence[Clause], meta: Mapping[str, Any]
) -> Iterator[Rewriting]:
    """Yield guesses of the dictionary from the variables of `formula` to the encoded literals.

    The first guess comes from `meta`, and the second from reducing the formula again. The last guess
    takes the variables in numerical order.
    """
    if not formula.clauses:
        warn("your formula has no clauses, so every assignment satisfies it")
    occurring = set(Formula(tuple(encoded)).variables)
    for order, rewriting in _guesses(formula, len(encoded), meta.get("reduction")):
        places = {v: place for place, v in enumerate(order, 1) if place in occurring}
        places |= {-v: -place for v, place in places.items()}
        values = rewriting.values if rewriting else {v: v for v in order}
        known = (v for v in formula.variables if values.get(v) in places)
        yield Rewriting(formula, {v: places[values[v]] for v in known})


def _guesses(
    formula: Formula, clauses: int, record: Any
) -> Iterator[tuple[list[int], Rewriting | None]]:
    """Yield possible west-to-east orders of the variables, each with its rewriting or None."""
    if isinstance(record, Mapping):
        order, recorded = whole_numbers(record.get("order")), record.get("rewriting")
        if isinstance(order, list) and all(map(is_literal, order)):
            with suppress(InputError):
                yield order, None if recorded is None else Rewriting.from_json(recorded)
    from slidesq.reduction.rewriting.driver import rewritten

    with suppress(LimitError):  # if the formula cannot be reduced, there is no guess to make
        with warnings.catch_warnings(action="ignore"):
            layout, rewriting = rewritten(formula, Limits(_SECONDS_TO_REDUCE))
        if len(layout.forks) == clauses:
            yield list(layout.occurrences), rewriting
    yield formula.variables, None


def equisatisfiable(
    formula: Formula, encoded: Sequence[Clause], meta: Mapping[str, Any]
) -> Iterator[Lemma]:
    """Yield the checks `sound` and `complete`, or only `sound` if it fails.

    If both hold, then `formula` is satisfiable exactly if the `encoded` clauses are.
    """
    from slidesq.reduction.solving import Models, model_of

    cells, flaws = Models(Formula(tuple(encoded))), []
    for dictionary in dictionaries(formula, encoded, meta):
        for index, clause in enumerate(formula.clauses):
            falsifying = dictionary.falsifying(clause)
            if falsifying is not None and (model := cells.find(falsifying)) is not None:
                assignment = _shown(dictionary.backward(set(model)))
                flaws.append(
                    f"a satisfying assignment of the encoded formula gives {assignment}, "
                    f"which leaves {formula.name(index)} false"
                )
                break
        else:
            break
    else:
        yield Lemma("sound", _SOUND, False, flaws[0], ())
        return
    count = len(formula.clauses)
    detail = f"z3 confirms this for each of your clauses ({count:,} in all)"
    yield Lemma("sound", _SOUND, True, detail, ())
    if (own := model_of(formula)) is None:
        yield Lemma("complete", _COMPLETE, True, "z3 finds your formula unsatisfiable", ())
    elif cells.find(dictionary.forward(set(own))) is not None or cells.find() is not None:
        yield Lemma("complete", _COMPLETE, True, "z3 finds both formulas satisfiable", ())
    else:
        detail = f"{_shown(own)} satisfies your formula, but the encoded formula is unsatisfiable"
        yield Lemma("complete", _COMPLETE, False, detail, ())


def _shown(literals: list[int]) -> str:
    return "(" + " ".join(map(str, literals[:30])) + " …" * (len(literals) > 30) + ")"
