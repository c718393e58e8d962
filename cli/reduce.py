"""`slidesq reduce`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    FILE,
    Integers,
    answer,
    checked_output,
    json_option,
    output_option,
    save,
    time_limit_option,
)
from slidesq.commands.reduce import DEFAULT_SECONDS
from slidesq.reduction.instance import SPACINGS
from slidesq.support.messages import counted


@click.command("reduce")
@click.argument("formula", type=FILE)
@click.option(
    "--witness", is_flag=True, help="Solve the formula, and add moves that meet the budget."
)
@click.option(
    "--assignment",
    type=Integers(),
    metavar="1,-2,…",
    help="Make the witness from these true literals.",
)
@click.option(
    "--order",
    type=Integers(),
    metavar="2,1,…",
    help="Place the variables in this order, from west to east.",
)
@click.option(
    "--spacing",
    type=click.Choice(SPACINGS),
    default="tight",
    show_default=True,
    help="Pack the gadgets tightly, or as far apart as the paper does.",
)
@click.option(
    "--rewrite", is_flag=True, help="Accept any CNF formula, and first make it planar and monotone."
)
@click.option(
    "--dimacs",
    type=FILE,
    metavar="FILE",
    callback=checked_output,
    help="Write the formula that the instance encodes, after any rewriting, to FILE.",
)
@time_limit_option(
    "Give up after S seconds of ordering, rewriting and solving the formula.", DEFAULT_SECONDS
)
@output_option
@json_option
def command(
    formula: str, dimacs: str | None, output: str | None, as_json: bool, **options: Any
) -> None:
    """Build a hardness instance from a FORMULA in DIMACS form.

    For m clauses and n variables, the instance can be solved in 66m + 24n moves exactly if the
    formula is satisfiable. The formula must be planar and monotone, unless you give --rewrite.

    \b
    Examples:
      slidesq reduce examples/formula.cnf --witness -o hard.json
      slidesq reduce examples/pigeons.cnf --rewrite --dimacs planar.cnf -o harder.json
    """
    if dimacs is not None and dimacs == output:
        raise click.UsageError("--dimacs and --output name the same file")
    document = slidesq.reduce(formula, **options)
    save(document, output)
    record, box = document.meta["reduction"], document.source.box
    if dimacs is not None:
        slidesq.write(slidesq.Formula(record["formula"]), dimacs)
    rewriting = record.get("rewriting")
    fields = {
        "budget": document.budget,
        "squares": len(document.source),
        "variables": record["variables"],
        "clauses": record["clauses"],
        "order": record["order"],
        "moves": None if document.moves is None else len(document.moves),
        "crossovers": rewriting and rewriting["crossovers"],
    }
    text = (
        f"{counted(record['variables'], 'variable')} and {counted(record['clauses'], 'clause')}: "
        f"{len(document.source):,} squares in {box.width:,} x {box.height:,}, "
        f"with a budget of {document.budget:,} moves"
    )
    if rewriting:
        text = f"rewritten with {counted(rewriting['crossovers'], 'crossover')} to {text}"
    if document.moves is not None:
        text += "\nthe instance comes with a checked plan that meets the budget (a witness)"
    answer(fields, text, as_json, "-" if dimacs == "-" else output)
