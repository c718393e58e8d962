"""`slidesq plan`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    FILE,
    align_option,
    conclude,
    json_option,
    output_option,
    time_limit_option,
)
from slidesq.engine.planners.phases import printed_name
from slidesq.engine.portfolio.short_plan import CANONICAL, PLANNERS
from slidesq.model.document import Document
from slidesq.support.messages import counted


@click.command("plan")
@click.argument("source", type=FILE)
@click.argument("target", required=False, type=FILE)
@click.option("--planner", type=click.Choice(PLANNERS), default="auto", show_default=True)
@click.option(
    "--cover",
    is_flag=True,
    help="TARGET may have fewer squares: fill it, and leave the rest anywhere.",
)
@align_option
@click.option("--in-place", is_flag=True, help="Keep within the boxes of source and target.")
@time_limit_option("Improve until S seconds have passed. Only a first plan may take longer.")
@click.option(
    "--canonical",
    type=click.Choice(tuple(CANONICAL)),
    default="rectangle",
    show_default=True,
    help="The shape that boundary-walk builds.",
)
@output_option
@json_option
def command(
    source: str, target: str | None, output: str | None, as_json: bool, **options: Any
) -> None:
    """Plan moves from SOURCE to TARGET, and check them.

    One document that holds both does as well. Without a target, the plan compacts SOURCE to an
    xy-monotone shape.

    \b
    Example:
      slidesq plan examples/spiral.txt examples/comb.txt -o plan.json
    """
    conclude(lambda: slidesq.plan(source, target, **options), _describe, output, as_json)


def _describe(plan: Document) -> tuple[Document, dict[str, Any], str]:
    moves, squares = len(plan.moves or ()), len(plan.source)
    fields = {"moves": moves, "squares": squares, **plan.meta}
    lines = [
        f"{counted(moves, 'move')} of {counted(squares, 'square')}, "
        f"planned by {plan.meta['planner']} and checked"
    ]
    shares = plan.meta.get("parts", {}).items() or [
        (p["name"], p["moves"]) for p in plan.meta["phases"]
    ]
    lines += [f"  {printed_name(name):<20}{count:>12,}" for name, count in shares if count]
    if spare := plan.meta.get("spare"):
        lines.append(
            f"the target is covered, with {counted(spare, 'square')} to spare; "
            "there is no lower bound, since those may end anywhere"
        )
    if plan.lower_bound is not None:
        bound = plan.lower_bound["value"]
        ratio = moves / bound if bound else None
        fields |= {"lower_bound": bound, "ratio": ratio, "optimal": moves == bound}
        verdict = "optimal" if moves == bound else f"ratio {ratio:.2f}" if ratio else "no ratio"
        lines.append(f"certified lower bound {bound:,}: {verdict}")
    return plan, fields, "\n".join(lines)
