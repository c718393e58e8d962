"""Helpers for TikZ and Ipe. In both formats LaTeX typesets the text, and authors edit the result."""

from slidesq.model.errors import InputError, warn
from slidesq.render.figure import POINTS, Boxes, Faces, Figure, Label, Stroke

MAX_RECTANGLES = 20_000  # TeX must hold the whole page in a memory of fixed size

_SIGNS = (  # each symbol is followed by the name of its TeX command
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
    "σsigma τtau φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΠPi ΣSigma ΦPhi ΩOmega "
    "≤leq ≥geq ≠neq ×times →to ←gets ¬neg ∧wedge ∨vee ∞infty ∈in"
)
_KNOWN_TO_LATEX = "–—‘’“”…"  # what pdfLaTeX can typeset besides Latin letters

_ESCAPES = str.maketrans(
    {sign: rf"{{\char{ord(sign)}}}" for sign in "#%&$"}
    | {sign: "\\" + sign for sign in "_{}"}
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
    | {each[0]: rf"\ensuremath{{\{each[1:]}}}" for each in _SIGNS.split()}
)


def text_of(label: Label) -> str:
    """Return the label as LaTeX source. Warn if pdfLaTeX cannot typeset one of its characters."""
    text = f"${label.math}$" if label.math else label.text.translate(_ESCAPES)
    if strange := [sign for sign in text if sign > "\u017f" and sign not in _KNOWN_TO_LATEX]:
        warn(
            f"pdfLaTeX cannot typeset the character {strange[0]!r}: "
            "use LuaLaTeX, with a font that has it"
        )
    return text


def font_of(label: Label) -> str:
    size = max(5, int(label.size * POINTS))  # LaTeX's usual fonts come in whole sizes
    return rf"\normalfont\sffamily\fontsize{{{size}}}{{{size}}}\selectfont"


def are_squares_apart(figure: Figure, name: str) -> bool:
    """Return whether the squares are few enough to be written as separate shapes.

    Raise InputError if even the merged rectangles exceed the limit, or the faces and lines of a picture
    of cubes do. `name` names the format in the error.
    """
    faces = sum(len(item.rows) for item in figure.items() if isinstance(item, Faces))
    lines = sum(isinstance(item, Stroke) for item in figure.items())
    if faces and faces + lines > MAX_RECTANGLES:
        raise InputError(
            f"the picture has {faces + lines:,} faces and lines, and the limit for {name} is "
            f"{MAX_RECTANGLES:,}: show less with --cut or --hide, or write PDF, SVG or PNG"
        )
    boxes = [item for item in figure.items() if isinstance(item, Boxes)]
    if (count := sum(len(item.rows) for item in boxes)) > MAX_RECTANGLES:
        raise InputError(
            f"the picture has {count:,} rectangles, and the limit for {name} is {MAX_RECTANGLES:,}: "
            "show less with --window, or write PDF, SVG or PNG"
        )
    return sum(len(item.apart()) for item in boxes) <= MAX_RECTANGLES // 4
