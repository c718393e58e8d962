"""`slidesq lemmas`."""

import click

import slidesq
from slidesq.cli.console import answer, json_option


@click.command("lemmas")
@json_option
def command(as_json: bool) -> int:
    """Check the gadget lemmas that the reduction's soundness rests on.

    \b
    Example:
      slidesq lemmas
    """
    result, lines = slidesq.lemmas(), []
    for lemma in result.checks:
        lines.append(f"{'holds' if lemma.holds else 'FAILS'}  {lemma.name}: {lemma.statement}")
        lines.append(f"       {lemma.detail}")
        if lemma.cheat:
            lines.append("       cheating moves: " + " ".join(map(str, lemma.cheat)))
    answer(result.to_json(), "\n".join(lines), as_json)
    return 0 if result.holds else 1
