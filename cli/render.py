"""`slidesq render`."""

from typing import Any

import click

import slidesq
from slidesq.cli.console import (
    FILE,
    Integers,
    align_option,
    answer,
    checked_output,
    json_option,
)
from slidesq.render.options import FORMATS, FRAMES, HIDDEN, MARKS, STYLES
from slidesq.support.messages import counted


def _moments(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> list[int | str]:
    words = [word.strip() for value in values for word in value.split(",")]
    try:
        return [word if word == "end" else int(word) for word in words]
    except ValueError:
        raise click.BadParameter(
            f"{','.join(values)!r} is neither a number of moves nor 'end'"
        ) from None


@click.command("render")
@click.argument("file", type=FILE)
@click.option(
    "-o",
    "--output",
    type=FILE,
    metavar="OUT",
    required=True,
    callback=checked_output,
    help="Write the picture to OUT.",
)
@click.option(
    "--format", type=click.Choice(FORMATS), help="Use this format, whatever the extension of OUT."
)
@click.option("--source", type=FILE, metavar="S", help="Start from this configuration.")
@click.option("--target", type=FILE, metavar="T", help="Take this configuration as the target.")
@align_option
@click.option(
    "--at",
    metavar="K",
    multiple=True,
    callback=_moments,
    help="Show the state after K moves or steps, or at the 'end'. Repeat this for more panels.",
)
@click.option("--strip", type=int, metavar="N", help="Show N snapshots, from the start to the end.")
@click.option("--columns", type=int, metavar="N", help="Put N panels or close-ups in a row.")
@click.option("--fold", type=int, metavar="N", help="Cut a long picture into N rows.")
@click.option(
    "--frames", type=int, metavar="N", help=f"Give a GIF at most N frames.  [default: {FRAMES}]"
)
@click.option(
    "--mark", multiple=True, metavar="WHAT", help=f"Highlight any of: {', '.join(MARKS)}."
)
@click.option("--window", type=Integers(), metavar="X,Y,W,H", help="Show only this box of cells.")
@click.option(
    "--close-up",
    multiple=True,
    metavar="WHERE",
    help="Add a close-up of a cell X,Y, of a gadget such as x3 or c1, or of all 'differences'.",
)
@click.option("--axes", is_flag=True, help="Number the rows and columns.")
@click.option(
    "--hide", multiple=True, metavar="WHAT", help=f"Leave out any of: {', '.join(HIDDEN)}."
)
@click.option(
    "--width",
    metavar="W",
    help="Make it at most W pixels wide (a PNG gets twice as many), or exactly 8cm or 240pt.",
)
@click.option(
    "--style",
    type=click.Choice(STYLES),
    default="colour",
    show_default=True,
    help="The style print has grey squares with outlines, on white.",
)
@click.option("--title", metavar="TEXT", help="Put this heading above the picture.")
@json_option
def command(file: str, output: str, as_json: bool, **options: Any) -> int:
    """Draw FILE as a picture, an animation or an HTML player.

    The extension of OUT chooses the format: .svg, .png, .pdf, .tex, .tikz, .ipe, .gif or .html.
    An illegal move is shown where it happens, with the reason. The exit code is 0 once the picture
    is written, even if a move is illegal.

    \b
    Examples:
      slidesq render examples/chunks.txt --mark structure -o chunks.svg
      slidesq render examples/illegal.json --axes -o illegal.png
      slidesq render examples/moves.json --source examples/row.txt --strip 2 --width 8cm -o moves.pdf
      slidesq render examples/moves.json --source examples/row.txt -o player.html
    """
    picture = slidesq.draw(file, output, **options)
    facts = [f"{picture.width:,} x {picture.height:,}"] if picture.width else ["a player"]
    if picture.frames and picture.frames > 1:
        facts.append(counted(picture.frames, "frame" if picture.format == "gif" else "panel"))
    facts.append(counted(len(picture.data), "byte"))
    name = "standard output" if output == "-" else click.format_filename(output)
    text = f"wrote {name}: {', '.join(facts)}"
    if picture.verdict is not None and (error := picture.verdict.error):
        text += f"\nINVALID ({error.reason}): {error.message}"
    answer(picture.to_json(), text, as_json, output)
    return 0
