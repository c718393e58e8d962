"""`slidesq bound`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer, save
from slidesq.model.certificates import Placements, Walls, kind_of
from slidesq.model.question import Question
from slidesq.support.checking import why_no_plan


@click.command("bound")
@click.argument("source", type=option.FILE)
@click.argument("target", required=False, type=option.FILE)
@option.align
@option.output
@option.as_json
def command(
    source: str, target: str | None, align: str, output: str | None, as_json: bool, **reading: Any
) -> None:
    """Prove a lower bound on the moves from SOURCE to TARGET.

    The file that -o writes holds a certificate that `slidesq verify` can check. If SOURCE is a
    plan, its moves are kept, so that `verify` reports how far they are from the bound.

    \b
    Example:
      slidesq bound examples/spiral.txt examples/comb.txt -o bound.json
    """
    document = slidesq.bound(source, target, align=align, **reading)
    save(document, output)
    certificate = document.lower_bound or {}
    align = "given" if document.fixed else align
    fields = {"lower_bound": certificate["value"], "align": align}
    text = f"lower bound {certificate['value']:,}: "
    if kind_of(certificate) is Walls:
        text += f"there is no plan, as {why_no_plan(Question.of(document))}"
    else:
        noun = document.source.lattice.noun
        text += f"the {noun}s must travel that far in total, even if nothing is in their way"
    if kind_of(certificate) is Placements:
        fields |= {"tight": certificate["tight"], "placements": len(certificate["placements"])}
        text += "\nit holds for all translations of the target"
        text += "; trying more of them might give a higher bound" * (not certificate["tight"])
    answer(fields, text, as_json, output)
