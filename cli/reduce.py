"""`slidesq reduce`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer, save
from slidesq.commands.reduce import DEFAULT_SECONDS
from slidesq.model.errors import cubes_refused
from slidesq.reduction.instance import SPACINGS
from slidesq.support.messages import counted


@click.command("reduce")
@click.argument("formula", type=option.FILE)
@option.flag("--witness", "Solve the formula, and add moves that meet the budget.")
@option.numbers("--assignment", "1,-2,…", "Make the witness from these true literals.")
@option.numbers("--order", "2,1,…", "Place the variables in this order, from west to east.")
@option.choice(
    "--spacing",
    SPACINGS,
    "Pack the gadgets tightly, or as far apart as the paper does.",
    default="tight",
)
@option.flag("--rewrite", "Accept any CNF formula, and first make it planar and monotone.")
@option.written(
    "--dimacs", "FILE", "Write the formula that the instance encodes, after any rewriting, to FILE."
)
@option.time_limit(
    "Give up after S seconds of ordering, rewriting and solving the formula.", DEFAULT_SECONDS
)
@click.option("--cubes", is_flag=True, hidden=True, help="Refused: instances have squares.")
@option.output
@option.as_json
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
    if options.pop("cubes"):
        raise cubes_refused("`reduce`")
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
        crossings = counted(rewriting["crossovers"], "crossing")
        text = f"rewritten as a planar monotone formula, with {crossings} removed\n{text}"
    if document.moves is not None:
        text += "\nthe instance comes with a checked plan that meets the budget (a witness)"
    if output is None:
        text += "\nthe instance is not saved: -o FILE writes it"
    answer(fields, text, as_json, "-" if dimacs == "-" else output)
