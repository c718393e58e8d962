"""`slidesq generate`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.commands.generate import FAMILIES
from slidesq.formats.files import write_lines
from slidesq.support.messages import counted


def family_options(function: option.Function) -> option.Function:
    """Add the options of the families. An option that is not given is None, so its default applies."""
    text = "For random: the percentage of cells that are full.  [default: 50]"
    density = option.value("--density", None, text, type=float)
    text = "For lintel: the number of squares.  [default: size² / 6]"
    squares = option.number("--squares", None, text)
    seed = option.number("--seed", None, "The seed of the random numbers.  [default: 0]")
    pair = option.flag("--pair", "Make a target as well.", default=None)
    return density(squares(seed(pair(function))))


def given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


@click.command("generate")
@click.argument("family", type=click.Choice(tuple(FAMILIES)))
@option.number(
    "--size", None, "The side of the box or the number of squares, depending on the family."
)
@family_options
@option.number("--variables", None, "For formula: the number of variables.")
@option.number("--clauses", None, "For formula: the number of clauses.")
@option.flag(
    "--satisfiable/--unsatisfiable",
    "For formula: which kind to make.  [default: satisfiable]",
    default=None,
)
@option.output
@option.as_json
def command(family: str, output: str | None, as_json: bool, **options: Any) -> None:
    """Make a shape, a pair or a formula from a family.

    The same options always give the same file. Without -o or --json, the result goes to standard
    output. Polyominoes are written as one document per line.

    \b
    Examples:
      slidesq generate random --size 32 --density 70 --seed 1 --pair -o pair.json
      slidesq generate formula --variables 10 --clauses 15 --unsatisfiable -o no.cnf
      slidesq generate polyominoes --size 5 -o pentominoes.jsonl
    """
    made = slidesq.generate(family, **given(options))
    output = output or (None if as_json else "-")
    if isinstance(made, slidesq.Formula):
        fields = {**made.meta["generate"]}
        text = (
            f"{counted(len(made.clauses), 'clause')} on {counted(len(made.variables), 'variable')}"
        )
    elif isinstance(made, slidesq.Document):
        fields = {**made.meta["generate"], "squares": len(made.source)}
        text = counted(len(made.source), "square") + (", with a target" if made.target else "")
    else:
        total = sum(1 for _ in made) if output is None else write_lines(made, output)
        answer({"family": family, "count": total}, counted(total, "shape"), as_json, output)
        return
    if output is not None:
        slidesq.write(made, output)
    answer(fields, text, as_json, output)
