"""What the two formats share whose text goes through LaTeX, and that authors edit: TikZ and Ipe."""

from slidesq.model.errors import InputError
from slidesq.render.figure import POINTS, Boxes, Figure, Label

MAX_RECTANGLES = 20_000  # TeX keeps a page in a memory of fixed size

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


def text_of(label: Label) -> str:
    return f"${label.math}$" if label.math else label.text.translate(_ESCAPES)


def font_of(label: Label) -> str:
    size = max(5, int(label.size * POINTS))  # LaTeX's usual fonts come in whole sizes
    return rf"\sffamily\fontsize{{{size}}}{{{size}}}\selectfont"


def are_squares_apart(figure: Figure, name: str) -> bool:
    """Whether there is room for a shape for each square. Too many shapes even without are refused."""
    boxes = [item for item in figure.items() if isinstance(item, Boxes)]
    if (count := sum(len(item.rows) for item in boxes)) > MAX_RECTANGLES:
        raise InputError(
            f"the picture has {count:,} rectangles, and the limit for {name} is {MAX_RECTANGLES:,}: "
            "choose a window, or write PDF, SVG or PNG"
        )
    return sum(len(item.apart()) for item in boxes) <= MAX_RECTANGLES // 4
