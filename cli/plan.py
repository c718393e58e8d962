"""`slidesq plan`."""

import click

import slidesq
from slidesq.cli.console import align_option, answer, counted, json_option, output_option, save
from slidesq.commands.plan import PLANNERS


@click.command("plan")
@click.argument("source")
@click.argument("target", required=False)
@click.option("--planner", type=click.Choice(PLANNERS), default="auto", show_default=True)
@align_option
@output_option
@json_option
def command(
    source: str, target: str | None, planner: str, align: str, output: str | None, as_json: bool
) -> None:
    """Plan moves from SOURCE to TARGET, and check them.

    One document that holds both does as well. Without a target, the plan compacts SOURCE to an
    xy-monotone shape.

    \b
    Example:
      slidesq plan examples/spiral.txt examples/comb.txt -o plan.json
    """
    plan = slidesq.plan(source, target, planner=planner, align=align)
    save(plan, output)
    moves = len(plan.moves or ())
    lines = [
        f"{counted(moves, 'move')} of {counted(len(plan.source), 'square')}, "
        f"planned by {plan.meta['planner']} and checked"
    ]
    lines += [f"  {phase['name']:<20}{phase['moves']:>12,}" for phase in plan.meta["phases"]]
    fields = {"moves": moves, "squares": len(plan.source), **plan.meta}
    answer(fields, "\n".join(lines), as_json, output)
