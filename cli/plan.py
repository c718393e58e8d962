"""`slidesq plan`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import conclude
from slidesq.engine.planners.phases import printed_name
from slidesq.engine.portfolio.short_plan import CANONICAL, PLANNERS
from slidesq.model.document import Document
from slidesq.support.messages import counted

# What the parts of the direct planner have done, in words that follow a number of moves.
_PARTS = {
    "approach": "to bring the source next to the target",
    "repairs": "to take squares to empty cells of the target",
    "helpers": "to keep the shape connected while those squares leave",
    "search": "found by an exact search",
    "gather-compact": "by Gather&Compact, where the direct planner got stuck",
    "polishing": "saved afterwards by shortening the plan",
}


@click.command("plan")
@click.argument("source", type=option.FILE)
@click.argument("target", required=False, type=option.FILE)
@option.choice(
    "--planner",
    PLANNERS,
    "The planner to use; auto takes the shorter plan of direct and gather-compact.",
    default="auto",
)
@option.flag(
    "--cover",
    "Allow TARGET to have fewer squares. The plan fills it, and the spare squares end anywhere.",
)
@option.align
@option.flag("--in-place", "Let at most one square at a time leave the boxes of source and target.")
@option.time_limit("Keep improving the plan for S seconds. Only the first plan may take longer.")
@option.choice(
    "--canonical", CANONICAL, "The shape that boundary-walk builds.", default="rectangle"
)
@option.output
@option.as_json
def command(
    source: str, target: str | None, output: str | None, as_json: bool, **options: Any
) -> None:
    """Find moves from SOURCE to TARGET, and check them.

    SOURCE may also be one document that holds both shapes. Without a target, the plan compacts
    SOURCE into a staircase (an xy-monotone shape).

    \b
    Example:
      slidesq plan examples/spiral.txt examples/comb.txt -o plan.json
    """
    conclude(lambda: slidesq.plan(source, target, **options), _describe, output, as_json)


def _describe(plan: Document) -> tuple[Document, dict[str, Any], str]:
    moves, squares = len(plan.moves or ()), len(plan.source)
    fields = {"moves": moves, "squares": squares, **plan.meta}
    lines = [
        f"{counted(moves, 'move')} for {counted(squares, 'square')}, checked "
        f"(planner: {plan.meta['planner']})"
    ]
    if "parts" in plan.meta:
        shares = [(abs(count), _PARTS[name]) for name, count in plan.meta["parts"].items() if count]
    else:
        phases = (phase for phase in plan.meta["phases"] if phase["moves"])
        shares = [(each["moves"], f"in the phase {printed_name(each['name'])}") for each in phases]
    if len(shares) > 1:
        lines += [f"{counted(count, 'move'):>17} {purpose}" for count, purpose in shares]
    if spare := plan.meta.get("spare"):
        lines.append(
            f"the target is covered, with {counted(spare, 'square')} to spare; "
            "there is no lower bound, since spare squares may end anywhere"
        )
    if plan.lower_bound is not None:
        bound = plan.lower_bound["value"]
        ratio = moves / bound if bound else None
        fields |= {"lower_bound": bound, "ratio": ratio, "optimal": moves == bound}
        if moves == bound:
            quality = ": the plan is optimal"
        else:
            quality = f": the plan is {ratio:.2f} times as long as this bound" if ratio else ""
        lines.append(f"certified lower bound {bound:,}{quality}")
    return plan, fields, "\n".join(lines)
