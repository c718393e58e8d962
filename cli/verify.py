"""`slidesq verify`."""

from textwrap import indent

import click

import slidesq
from slidesq.cli.console import FILE, align_option, answer, counted, json_option, source_option
from slidesq.verify.verdict import Failure, Verdict


@click.command("verify")
@click.argument("file", type=FILE)
@source_option
@click.option(
    "--target", type=FILE, metavar="T", help="The moves must also end at this configuration."
)
@align_option
@click.option("--in-place", is_flag=True, help="The moves must be in place.")
@click.option("--max-moves", type=click.IntRange(0), metavar="K", help="At most K moves.")
@click.option("--reference", is_flag=True, help="Use the plain, slow checker.")
@json_option
def command(
    file: str,
    source: str | None,
    target: str | None,
    align: str,
    in_place: bool,
    max_moves: int | None,
    reference: bool,
    as_json: bool,
) -> int:
    """Judge every move and every claim in FILE.

    \b
    Example:
      slidesq verify examples/moves.json --source examples/row.txt --in-place
    """
    verdict = slidesq.check(
        file,
        source=source,
        target=target,
        align=align,
        in_place=in_place,
        max_moves=max_moves,
        reference=reference,
    )
    text = _rejection(verdict.error) if verdict.error else _approval(verdict, align)
    answer(verdict.to_json(), text, as_json)
    return 0 if verdict.valid else 1


def _rejection(error: Failure) -> str:
    lines = [f"INVALID ({error.reason}): {error.message}"]
    if error.picture:
        lines += ["", indent(error.picture, "  "), ""]
        lines += ["  The move goes from A to B. A capital letter is a full cell, like #."]
    return "\n".join(lines)


def _approval(verdict: Verdict, align: str) -> str:
    if verdict.moves is None:
        return f"valid: the lower bound of {verdict.lower_bound:,} is proved; there are no moves"
    facts = [counted(verdict.moves, "legal move")]
    if "target" not in verdict.checked:
        facts.append("no target to check")
    else:
        facts.append("target reached" + ("" if align == "given" else f" (aligned: {align})"))
    if "budget" in verdict.checked:
        facts.append("within the budget")
    facts.append("in place" if verdict.in_place else "not in place")
    text = "valid: " + ", ".join(facts)
    if verdict.lower_bound is not None:
        gap = "optimal" if verdict.optimal else f"gap {verdict.gap:,}"
        text += f"\nlower bound {verdict.lower_bound:,} proved: {gap}"
    return text
