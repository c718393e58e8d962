"""`slidesq render`."""

from typing import Any

import click

import slidesq
from slidesq.cli import option
from slidesq.cli.console import answer
from slidesq.render.options import FOR_PAPER, FORMATS, FRAMES, HIDDEN, MARKS, STYLES, VIEWS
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
@click.argument("file", type=option.FILE)
@option.written("-o --output", "OUT", "Write the picture to OUT.", required=True)
@option.choice("--format", FORMATS, "Use this format, whatever the extension of OUT.")
@option.file("--source", "S", "Start from this configuration.")
@option.file("--target", "T", "Take this configuration as the target.")
@option.align
@option.value(
    "--at",
    "K",
    "Show the state after K moves or steps, or at the 'end'. Repeat this for more panels.",
    multiple=True,
    callback=_moments,
)
@option.value("--strip", "N", "Show N snapshots, from the start to the end.", type=int)
@option.value("--columns", "N", "Put N panels or close-ups in a row.", type=int)
@option.value("--fold", "N", "Cut a long picture into N rows.", type=int)
@option.value("--frames", "N", f"Give a GIF at most N frames.  [default: {FRAMES}]", type=int)
@option.value("--mark", "WHAT", f"Highlight any of: {', '.join(MARKS)}.", multiple=True)
@option.numbers("--window", "X,Y,W,H", "Show only this box of cells.")
@option.value(
    "--close-up",
    "WHERE",
    "Add a close-up of a cell X,Y, of a gadget such as x3 or c1, or of all 'differences'.",
    multiple=True,
)
@option.value(
    "--view", "FROM", f"See cubes from AZIMUTH,ELEVATION in degrees, or from: {', '.join(VIEWS)}."
)
@option.value(
    "--cut", "RANGE", "Show only the cubes in a range, such as z=2, z=..3 or x=1..4.", multiple=True
)
@option.flag("--axes", "Number the rows and columns.")
@option.value("--hide", "WHAT", f"Leave out any of: {', '.join(HIDDEN)}.", multiple=True)
@option.value(
    "--width",
    "W",
    "Make it at most W pixels wide (a PNG gets twice as many), or exactly 8cm or 240pt.",
)
@option.choice(
    "--style", STYLES, "The style print has grey squares with outlines, on white.", default="colour"
)
@option.value("--title", "TEXT", "Put this heading above the picture.")
@option.as_json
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
    if not picture.width or not picture.height:
        facts = ["a player"]
    elif picture.format in FOR_PAPER:  # on paper, an inch has 144 pixels
        facts = [f"{picture.width * 2.54 / 144:.1f} x {picture.height * 2.54 / 144:.1f} cm"]
    else:
        facts = [f"{picture.width:,} x {picture.height:,} pixels"]
    if picture.frames and picture.frames > 1:
        facts.append(counted(picture.frames, "frame" if picture.format == "gif" else "panel"))
    facts.append(counted(len(picture.data), "byte"))
    name = "standard output" if output == "-" else click.format_filename(output)
    text = f"wrote {name}: {', '.join(facts)}"
    if picture.verdict is not None and (error := picture.verdict.error):
        text += f"\nINVALID ({error.reason}): {error.message}"
    answer(picture.to_json(), text, as_json, output)
    return 0
