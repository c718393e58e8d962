"""A figure as TikZ: a bare picture, or a LaTeX document of one page that holds it."""

from collections.abc import Iterator

from slidesq.model.errors import InputError
from slidesq.render.figure import Boxes, Figure, Item, Stroke, decimal

MAX_RECTANGLES = 20_000  # TeX keeps a page in a memory of fixed size
MAX_HEIGHT = 16_000  # its numbers end at 16,384
_POINTS = 0.5  # to a pixel
_A_PATH = 50  # TikZ takes quadratic time in the length of a path

_ESCAPES = str.maketrans(
    {sign: rf"{{\char{ord(sign)}}}" for sign in "#%&"}
    | {sign: "\\" + sign for sign in "$_{}"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "`": r"\textasciigrave{}",
        "-": "{-}",
        "\ufffd": "?",
    }
)


def picture(figure: Figure) -> str:
    count = sum(len(item.rows) for item in figure.items if isinstance(item, Boxes))
    if count > MAX_RECTANGLES:
        raise InputError(
            f"the picture has {count:,} rectangles, and the limit for TikZ is {MAX_RECTANGLES:,}: "
            "choose a window, or write SVG or PNG"
        )
    if figure.height > MAX_HEIGHT:
        raise InputError(
            f"the picture is {figure.height:,} pixels high, and the limit for TikZ is {MAX_HEIGHT:,}"
        )
    colours = sorted({item.colour for item in figure.items})
    lines = [
        rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, line cap=round, line join=round]",
        *(rf"\definecolor{{{_name(each)}}}{{HTML}}{{{each[1:].upper()}}}" for each in colours),
        rf"\useasboundingbox (0,0) rectangle ({figure.width},{figure.height});",
        *(line for item in figure.items for line in _commands(item)),
        "\\end{tikzpicture}%\n",
    ]
    return "\n".join(lines)


def document(figure: Figure) -> str:
    paper = f"{figure.width * _POINTS + 1}pt,{figure.height * _POINTS + 1}pt"
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{paper}}}, margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent",
        picture(figure) + "\\end{document}\n",
    ]
    return "\n".join(lines)


def _name(colour: str) -> str:
    return "slidesq" + colour[1:]


def _point(x: float, y: float) -> str:
    return f"({decimal(x)},{decimal(y)})"


def _commands(item: Item) -> Iterator[str]:
    colour = _name(item.colour)
    if isinstance(item, Boxes):
        rows = item.rows.tolist()
        parts = [f"{_point(x, y)} rectangle {_point(x + w, y + h)}" for x, y, w, h in rows]
        for first in range(0, len(parts), _A_PATH):
            yield rf"\fill[{colour}] " + "\n  ".join(parts[first : first + _A_PATH]) + ";"
    elif isinstance(item, Stroke):
        path = " -- ".join(_point(*point) for point in item.points)
        yield rf"\draw[{colour}, line width={decimal(item.width * _POINTS)}pt] {path};"
    else:
        size = decimal(item.size * _POINTS)
        font = rf"\sffamily\fontsize{{{size}}}{{{size}}}\selectfont"
        style = f"anchor=base west, inner sep=0, text={colour}, font={font}"
        yield rf"\node[{style}] at {_point(item.x, item.y)} {{{item.text.translate(_ESCAPES)}}};"
