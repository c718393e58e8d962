"""What the two formats share whose text goes through LaTeX, and that authors edit: TikZ and Ipe."""

from slidesq.model.errors import InputError, warn
from slidesq.render.figure import POINTS, Boxes, Figure, Label

MAX_RECTANGLES = 20_000  # TeX keeps a page in a memory of fixed size

_SIGNS = (  # each with its name in TeX's mathematics
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho "
    "σsigma τtau φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΠPi ΣSigma ΦPhi ΩOmega "
    "≤leq ≥geq ≠neq ×times →to ←gets ¬neg ∧wedge ∨vee ∞infty ∈in"
)
_KNOWN_TO_LATEX = "–—‘’“”…"  # beside the Latin letters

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
    text = f"${label.math}$" if label.math else label.text.translate(_ESCAPES)
    if strange := [sign for sign in text if sign > "\u017f" and sign not in _KNOWN_TO_LATEX]:
        warn(
            f"pdfLaTeX cannot set the sign {strange[0]!r}: it needs LuaLaTeX, and a font that has it"
        )
    return text


def font_of(label: Label) -> str:
    size = max(5, int(label.size * POINTS))  # LaTeX's usual fonts come in whole sizes
    return rf"\normalfont\sffamily\fontsize{{{size}}}{{{size}}}\selectfont"


def are_squares_apart(figure: Figure, name: str) -> bool:
    """Whether there is room for a shape for each square. Too many shapes even without are refused."""
    boxes = [item for item in figure.items() if isinstance(item, Boxes)]
    if (count := sum(len(item.rows) for item in boxes)) > MAX_RECTANGLES:
        raise InputError(
            f"the picture has {count:,} rectangles, and the limit for {name} is {MAX_RECTANGLES:,}: "
            "choose a window, or write PDF, SVG or PNG"
        )
    return sum(len(item.apart()) for item in boxes) <= MAX_RECTANGLES // 4
