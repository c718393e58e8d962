"""DIMACS CNF, as people really save it."""

import json
import re
from collections.abc import Iterator

from slidesq.model.errors import InputError, warn
from slidesq.model.formula import Formula

MAX_CLAUSES = 1_000_000

_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")
_HEADER = re.compile(r"p\s+cnf(?:\s+([0-9]{1,18})\s+([0-9]{1,18}))?", re.IGNORECASE)


def parse(text: str) -> Formula:
    """Clauses end at 0, wherever the lines end; a line `%` ends the formula."""
    clauses: list[tuple[int, ...]] = []
    lines: list[int] = []
    header: re.Match[str] | None = None
    clause: list[int] = []
    for number, line in _content(text):
        if line[0] in "pP":
            if header or lines:
                raise InputError(f"line {number}: the header must come once, before all clauses")
            if not (header := _HEADER.fullmatch(line)):
                raise InputError(
                    f"line {number}: expected 'p cnf VARIABLES CLAUSES', not {line[:40]!r}"
                )
            continue
        for word in line.split():
            if not _LITERAL.fullmatch(word):
                raise InputError(f"line {number}: {word[:40]!r} is not a DIMACS literal")
            if not clause:
                lines.append(number)
            if int(word) != 0:
                clause.append(int(word))
            else:
                clauses.append(tuple(clause))
                clause = []
            if len(clauses) > MAX_CLAUSES:
                raise InputError(f"more than {MAX_CLAUSES:,} clauses, which is the limit")
    formula = Formula((*clauses, tuple(clause)) if clause else tuple(clauses), tuple(lines))
    if header and header[1]:
        _compare(formula, int(header[1]), int(header[2]))
    return formula


def _content(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments, with their numbers."""
    has_ended = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line == "%":
            has_ended = True
        elif line and line[0] not in "cC" and line != "\x1a":
            if not has_ended:
                yield number, line
            elif line != "0":
                raise InputError(
                    f"line {number}: there is more after the '%' that ends the formula"
                )


def _compare(formula: Formula, variables: int, clauses: int) -> None:
    if clauses != len(formula.clauses):
        message = (
            f"the header declares {clauses} clauses, and the file holds {len(formula.clauses)}"
        )
        warn(message)
    if (highest := max(formula.variables, default=0)) > variables:
        message = f"the header declares {variables} variables, and variable {highest} occurs"
        warn(message)


def pieces(formula: Formula) -> Iterator[bytes]:
    if formula.meta:
        yield f"c slidesq {json.dumps(formula.meta)}\n".encode()
    yield f"p cnf {max(formula.variables, default=0)} {len(formula.clauses)}\n".encode()
    for clause in formula.clauses:
        yield " ".join(map(str, (*clause, "0\n"))).encode()
