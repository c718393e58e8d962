"""Read and write formulas in DIMACS CNF. The reader accepts common departures from the standard."""

import json
import re
from collections.abc import Iterator

from slidesq.formats.streams.content import Content, Line
from slidesq.model.errors import InputError, warn
from slidesq.model.formula import Formula

MAX_CLAUSES = 1_000_000

_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")
_LITERALS = re.compile(r"(?:[-+]?[0-9]{1,18}+(?:\s++|$))*+")
_HEADER = re.compile(r"p\s+cnf(?:\s+([0-9]{1,18})\s+([0-9]{1,18}))?", re.IGNORECASE)
_COMMENT = re.compile(r"\s[cC](\s|$)")
_LITERAL_COST = 16


def parse(content: Content) -> Formula:
    """Read a formula. A clause ends at 0, regardless of line breaks, and a line `%` ends the formula."""
    if content.holds_more(MAX_CLAUSES, _ended_lines):
        raise _too_many()
    clauses: list[tuple[int, ...]] = []
    lines: list[int] = []
    header: re.Match[str] | None = None
    clause: list[int] = []
    number = 0
    for number, line in _without_comments(content):
        if line[0] in "pP":
            if header or lines:
                raise InputError(f"line {number}: the header must come once, before all clauses")
            if not (header := _HEADER.fullmatch(line)):
                raise InputError(
                    f"line {number}: expected 'p cnf VARIABLES CLAUSES', not {line[:40]!r}"
                )
            continue
        content.spend(_LITERAL_COST * (line.count(" ") + line.count("\t")))
        if not _LITERALS.fullmatch(line):
            word = next(word for word in line.split() if not _LITERAL.fullmatch(word))
            raise InputError(f"line {number}: {word[:40]!r} is not a DIMACS literal")
        for literal in map(int, line.split()):
            if not clause:
                lines.append(number)
            if literal:
                clause.append(literal)
            elif len(clauses) < MAX_CLAUSES:
                clauses.append(tuple(clause))
                clause = []
                content.earn(1)
            else:
                raise _too_many()
    formula = Formula((*clauses, tuple(clause)) if clause else tuple(clauses), tuple(lines))
    if header and header[1]:
        _compare(formula, int(header[1]), int(header[2]))
    elif clause and lines[-1] < number:
        warn(
            f"lines {lines[-1]} to {number} are read as one clause, because no 0 ends a clause "
            "there; if each line is a clause, end each line with 0"
        )
    return formula


def _too_many() -> InputError:
    return InputError(f"more than {MAX_CLAUSES:,} clauses, which is the limit")


def _ended_lines(content: Content) -> Iterator[int]:
    """Yield a lower bound on the clauses in each batch of lines, for `Content.holds_more`.

    The bound counts the lines that end in 0, and subtracts every letter c, which may start a comment.
    """
    for _, batch in content.batches():
        yield max(0, batch.count(b" 0\n") - batch.count(b"c") - batch.count(b"C"))


def _without_comments(content: Content) -> Iterator[Line]:
    """Yield the non-empty lines of the formula, without comments.

    A comment is a line that starts with c, or the rest of a line after a c that is a word by itself.
    """
    has_ended = False
    for number, line in content.lines():
        line = line.strip()
        if line == "%":
            has_ended = True
        elif line and line[0] not in "cC" and line != "\x1a":
            if ("c" in line or "C" in line) and (comment := _COMMENT.search(line)):
                line = line[: comment.start()].rstrip()
            if not has_ended:
                yield number, line
            elif line != "0":
                raise InputError(
                    f"line {number}: there is more text after the '%' that ends the formula"
                )


def _compare(formula: Formula, variables: int, clauses: int) -> None:
    """Warn if the formula does not fit the counts that its header declares."""
    if clauses != len(formula.clauses):
        message = (
            f"the header declares {clauses} clauses, and the file holds {len(formula.clauses)}"
        )
        warn(message)
    if (highest := max(formula.variables, default=0)) > variables:
        message = f"the header declares {variables} variables, but variable {highest} occurs"
        warn(message)


def pieces(formula: Formula) -> Iterator[bytes]:
    if formula.meta:
        yield f"c slidesq {json.dumps(formula.meta)}\n".encode()
    yield f"p cnf {max(formula.variables, default=0)} {len(formula.clauses)}\n".encode()
    for clause in formula.clauses:
        yield " ".join(map(str, (*clause, "0\n"))).encode()
