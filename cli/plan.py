"""`slidesq plan`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    align_option,
    answer,
    counted,
    json_option,
    output_option,
    save,
    time_limit_option,
)
from slidesq.engine.planning import CANONICAL, PLANNERS


@click.command("plan")
@click.argument("source")
@click.argument("target", required=False)
@click.option("--planner", type=click.Choice(PLANNERS), default="auto", show_default=True)
@align_option
@click.option("--in-place", is_flag=True, help="Keep within the boxes of source and target.")
@time_limit_option("Go on improving a direct plan until S seconds have passed.")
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
    plan = slidesq.plan(source, target, **options)
    save(plan, output)
    moves, squares = len(plan.moves or ()), len(plan.source)
    fields = {"moves": moves, "squares": squares, **plan.meta}
    lines = [
        f"{counted(moves, 'move')} of {counted(squares, 'square')}, "
        f"planned by {plan.meta['planner']} and checked"
    ]
    shares = plan.meta.get("parts", {}).items() or [
        (p["name"], p["moves"]) for p in plan.meta["phases"]
    ]
    lines += [f"  {name:<20}{count:>12,}" for name, count in shares if count]
    if plan.lower_bound is not None:
        bound = plan.lower_bound["value"]
        ratio = moves / bound if bound else None
        fields |= {"lower_bound": bound, "ratio": ratio, "optimal": moves == bound}
        verdict = "optimal" if moves == bound else f"ratio {ratio:.2f}" if ratio else "no ratio"
        lines.append(f"certified lower bound {bound:,}: {verdict}")
    answer(fields, "\n".join(lines), as_json, output)
