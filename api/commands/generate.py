"""`slidesq generate`."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from slidesq.experiments import families
from slidesq.formats.foreign.dimacs import MAX_CLAUSES
from slidesq.model.document import Document
from slidesq.model.errors import InputError
from slidesq.model.formula import Formula
from slidesq.model.validation import choice, count


def _formula(variables: int, clauses: int, satisfiable: bool = True, seed: int = 0) -> Formula:
    from slidesq.reduction.random_formula import random_formula

    if max(variables, clauses) > MAX_CLAUSES:
        raise InputError(f"the limit is {MAX_CLAUSES:,} variables, and as many clauses")
    return random_formula(variables, clauses, satisfiable, seed)


FAMILIES: dict[str, Callable[..., Document | Formula | Iterator[Document]]] = {
    "random": families.random_grid,
    "tree": families.tree,
    "spiral": families.spiral,
    "lintel": families.lintel,
    "row": families.row,
    "column": families.column,
    "polyominoes": families.polyominoes,
    "formula": _formula,
}


def generate(family: str, **options: Any) -> Any:
    """Make a member of a family of shapes or formulas. Its `meta["generate"]` records the options.

    The family "formula" gives a Formula, "polyominoes" an iterator of documents, and every other
    family a Document. docs/experiments.md lists the options of each family.

    >>> len(generate("random", size=10, density=70, seed=1).source)
    70
    """
    record = {"family": family, **options_of(family, options)}
    made = FAMILIES[family](**{name: value for name, value in record.items() if name != "family"})
    if isinstance(made, Document | Formula):
        return replace(made, meta={"generate": record})
    return (
        replace(each, meta={"generate": record | {"index": at}}) for at, each in enumerate(made)
    )


def options_of(family: str, given: dict[str, Any]) -> dict[str, Any]:
    """Check the given options of a family, and return them with the defaults of the others."""
    choice(family, "the family", tuple(FAMILIES))
    parameters = inspect.signature(FAMILIES[family]).parameters
    for name in given.keys() - parameters.keys():
        raise InputError(
            f"the family {family} has no option {name}; it takes {', '.join(parameters)}"
        )
    options = {name: given.get(name, parameter.default) for name, parameter in parameters.items()}
    for name, value in options.items():
        kind = parameters[name].annotation
        if value is inspect.Parameter.empty:
            raise InputError(f"the family {family} needs the option {name}")
        if kind is bool or kind is float:
            if not isinstance(value, int | float):
                raise InputError(f"{name} must be a {kind.__name__}, not {value!r}")
        elif value is not parameters[name].default:
            options[name] = count(value, name)
    return options
