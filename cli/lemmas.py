"""`slidesq lemmas`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.support.messages import counted

_SHOWN = 12  # clauses


@click.command("lemmas")
@click.argument("file", type=option.FILE, required=False)
@option.formula
@option.as_json
def command(file: str | None, formula: str | None, as_json: bool, **reading: Any) -> int:
    """Check the facts on which the hardness proof relies.

    With FILE, check the cells of that hardness instance. Without it, check the gadgets from which
    every instance is built.

    \b
    Examples:
      slidesq lemmas
      slidesq reduce examples/formula.cnf --witness -o hard.json
      slidesq lemmas hard.json --formula examples/formula.cnf
    """
    result, lines = slidesq.lemmas(file, formula=formula, **reading), []
    for lemma in result.checks:
        lines.append(f"{'holds' if lemma.holds else 'FAILS'}  {lemma.name}: {lemma.statement}")
        lines.append(f"       {lemma.detail}")
        if lemma.cheat:
            lines.append("       cheating moves: " + " ".join(map(str, lemma.cheat)))
    if result.holds and result.clauses is not None:
        shown = " ".join(f"({' '.join(map(str, each))})" for each in result.clauses[:_SHOWN])
        if len(result.clauses) > _SHOWN:
            shown += " …, all listed by --json"
        lines += [
            "",
            f"The cells encode a formula of {counted(len(result.clauses), 'clause')}. "
            "The variables are numbered from west to east, "
            f"so their numbers may differ from yours: {shown}",
            f"No plan is shorter than {result.budget:,} moves, wherever the target lies. "
            "A plan of that length exists exactly if the encoded formula is satisfiable.",
            "Whether the encoded formula corresponds to yours is not checked without --formula."
            if formula is None
            else "The encoded formula is satisfiable exactly if your formula is satisfiable.",
        ]
    if result.optimal:
        lines.append("The file's moves are a plan of that length, so they are optimal in moves.")
    elif result.optimal is not None:
        lines.append(
            "The file's moves are NOT a valid plan of that length: `slidesq verify` says why."
        )
    answer(result.to_json(), "\n".join(lines), as_json)
    return 0 if result.holds else 1
