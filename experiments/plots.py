"""Plots of moves against P·n. The axes are logarithmic, so a constant ratio is a line of slope 1."""

import io
from importlib.util import find_spec

from slidesq.model.errors import InputError

Series = dict[str, list[tuple[float, float]]]

_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")  # Okabe-Ito palette
_MARKERS = "os^Dvp"


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("plots need matplotlib: install slidesq with its extra, [plots]")


def against_pn(title: str, series: Series) -> bytes:
    """Return the plot as SVG. The legend gives each series' ratio of moves to P·n at its largest P·n."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.4), layout="constrained")
    axes = figure.subplots()
    shown = {name: sorted(p for p in points if p[1] > 0) for name, points in series.items()}
    for at, (name, points) in enumerate(item for item in shown.items() if item[1]):
        (first, _), (last, moves) = points[0], points[-1]
        colour, marker = _COLOURS[at % len(_COLOURS)], _MARKERS[at % len(_MARKERS)]
        label = f"{name}: {moves / last:.3f} P·n"
        axes.loglog(*zip(*points, strict=True), marker, color=colour, label=label, markersize=5)
        axes.loglog((first, last), (first * moves / last, moves), ":", color=colour, linewidth=1)
    axes.set(title=title, xlabel="P·n", ylabel="moves")
    axes.grid(alpha=0.3)
    axes.legend(fontsize=8, title="dotted: proportional to P·n", title_fontsize=8)
    output = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "slidesq", "svg.fonttype": "none"}):
        figure.savefig(output, format="svg", metadata={"Date": None, "Creator": None})
    return output.getvalue()
