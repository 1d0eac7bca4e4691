"""Draws results on matplotlib's axes. As in the command's figures, dots mean extrapolation."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._inputs import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

    from ._audit import Audit
    from ._pdf_set import Closure
    from ._results import Budget

_SYMBOLS = {"g": "G", "h3": "H_3", "f2": "F_2", "fl": "F_L", "singlet": r"\Sigma", "cal_f2": r"\mathcal{F}_2"}
_CAUSES = {"alpha_s": r"$\alpha_s$", "large_x": "large $x$"}
# The library's labels, in what both mathtext and LaTeX can set.
_TEX = {
    "F₂(x, Q²)": "$F_2(x, Q^2)$",
    "αₛ": r"$\alpha_s$",
    "alpha_s": r"$\alpha_s$",
    "F_L": "$F_L$",
    "−": "$-$",
    "±": r"$\pm$",
    "σ": r"$\sigma$",
    "×": r"$\times$",
    "mc =": "$m_c$ =",
    "mb =": "$m_b$ =",
}
_GREY = "0.4"
_BAND_OPACITY = 0.25
_MOST_NAMED_CURVES = 12
# In characters, and as a share of the axes' height.
_CAPTION_WIDTH = 52
_MOST_FOR_LEGEND = 0.6


def _axes(ax: "Axes | None") -> "Axes":
    if ax is not None:
        return ax
    try:
        import matplotlib.pyplot as plt
    except ImportError as error:
        raise ImportError("drawing needs matplotlib: pip install matplotlib") from error
    return plt.gca()


def _tex(text: str) -> str:
    return re.sub("|".join(map(re.escape, _TEX)), lambda found: _TEX[found[0]], text)


def _draw(ax: "Axes", at: Any, values: Any, own: dict[str, Any], style: dict[str, Any]) -> "Line2D":
    """The user's `style` overrides our `own`, under any of matplotlib's names for a property."""
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    return ax.plot(at, values, **(own | normalize_kwargs(style, Line2D)))[0]


def _key(ax: "Axes", label: str, **style: Any) -> None:
    """An entry of the legend alone, once on these axes."""
    if label not in ax.get_legend_handles_labels()[1]:
        ax.plot([], [], label=label, color=_GREY, **style)


def _label(ax: "Axes", along: str, label: str) -> None:
    ax.set_xscale("log")
    ax.set_xlabel(ax.get_xlabel() or {"x": "$x$", "q2": "$Q^2$ (GeV$^2$)"}[along])
    ax.set_ylabel(ax.get_ylabel() or label)


def _finish(ax: "Axes", physics: str, along: str, label: str) -> "Axes":
    # In the legend it stays with its curves, and leaves the title to the user.
    if physics:
        _key(ax, _tex(physics).replace("; ", "\n"), linestyle="none")
    _label(ax, along, label)
    ax.legend(fontsize="small", frameon=False)
    return ax


def _finish_crowded(ax: "Axes", caption: list[str], along: str, label: str) -> "Axes":
    """For a chart with no free corner: the legend goes on top, and the axis grows to make room."""
    _label(ax, along, label)
    lines: list[str] = []
    for part in caption:
        if lines and len(lines[-1]) + len(part) < _CAPTION_WIDTH:
            lines[-1] += f"; {part}"
        else:
            lines.append(part)
    small: dict[str, Any] = {"fontsize": "small", "title_fontsize": "small", "frameon": False}
    legend = ax.legend(title=_tex("\n".join(lines)), loc="upper center", ncols=3, **small)
    if ax.get_autoscaley_on():
        share = min(legend.get_window_extent().height / ax.get_window_extent().height, _MOST_FOR_LEGEND)
        scale = ax.yaxis.get_transform()
        bottom, top = scale.transform(ax.get_ylim())
        raised = scale.inverted().transform([bottom + (top - bottom) / (1 - share)])
        ax.set_ylim(top=raised[0], auto=None)
    return ax


def _curves(x: Floats, q2: Floats) -> tuple[str, Iterator[tuple[str, Floats, NDArray[np.intp]]]]:
    """Flat points as curves against x, or against Q² if it takes more values: the name of that
    variable, and each curve's label, its values of it, and its places among the points."""
    is_against_x = np.unique(x).size >= np.unique(q2).size
    along, across = (x, q2) if is_against_x else (q2, x)
    values = np.unique(across)
    if not values.size or values.size == x.size > 1:
        raise InputError("the points lie on no curve; a curve needs several x at one Q², or the reverse")

    def curve(index: int, value: float) -> tuple[str, Floats, NDArray[np.intp]]:
        places = np.flatnonzero(across == value)
        places = places[np.argsort(along[places])]
        label = f"$Q^2$ = {value:.4g} GeV$^2$" if is_against_x else f"$x$ = {value:.4g}"
        is_named = index % -(-values.size // _MOST_NAMED_CURVES) == 0
        return label if is_named else "", along[places], places

    return "x" if is_against_x else "q2", (curve(*it) for it in enumerate(values))


def _line(
    ax: "Axes",
    at: Floats,
    values: Floats,
    outside: NDArray[np.bool_],
    own: dict[str, Any],
    style: dict[str, Any],
) -> Any:
    """A curve that is dotted where it is `outside` the data. Returns its colour."""
    marker: dict[str, Any] = {"marker": "o"} if at.size == 1 else {}
    line = _draw(ax, at, np.where(outside, np.nan, values), marker | own, style)
    if outside.any():
        # The dots reach out to their neighbours, so that the curve has no gap.
        reached = outside | np.r_[outside[1:], False] | np.r_[False, outside[:-1]]
        dots = {"color": line.get_color(), "linewidth": line.get_linewidth(), "linestyle": ":"}
        _draw(ax, at, np.where(reached, values, np.nan), dots | marker, {"fillstyle": "none"})
    return line.get_color()


def _band(ax: "Axes", at: Floats, values: Floats, errors: Floats, colour: Any) -> None:
    if at.size == 1:
        ax.errorbar(at, values, errors, color=colour)
    ax.fill_between(at, values - errors, values + errors, color=colour, alpha=_BAND_OPACITY, linewidth=0)


def _banded(
    ax: "Axes",
    points: tuple[Floats, Floats],
    values: Floats,
    bands: dict[str, Floats],
    outside: NDArray[np.bool_],
    style: dict[str, Any],
) -> str:
    """Curves within `bands`, each of which lies darker on the last. Returns what they are drawn against."""
    along, curves = _curves(*(array.ravel() for array in points))
    for label, at, places in curves:
        own = style | {"label": ", ".join(filter(None, (style.get("label"), label))) if label else ""}
        colour = _line(ax, at, values.ravel()[places], outside.ravel()[places], {}, own)
        for errors in bands.values():
            _band(ax, at, values.ravel()[places], errors.ravel()[places], colour)
    for depth, label in enumerate(bands, 1):
        _key(ax, _tex(label), linewidth=8, solid_capstyle="butt", alpha=1 - (1 - _BAND_OPACITY) ** depth)
    if outside.any():
        _key(ax, "extrapolated", linestyle=":")
    return along


def quantity(
    name: str,
    points: tuple[Floats, Floats],
    values: Floats,
    bands: dict[str, Floats],
    outside: NDArray[np.bool_],
    physics: str,
    ax: "Axes | None",
    style: dict[str, Any],
) -> "Axes":
    ax = _axes(ax)
    along = _banded(ax, points, values, bands, outside, style)
    return _finish(ax, physics, along, "$x\\,g(x, Q^2)$" if name == "g" else f"${_SYMBOLS[name]}(x, Q^2)$")


def _is_extrapolated(budget: "Budget") -> NDArray[np.bool_]:
    return np.char.find(budget.flags, "extrapolated") >= 0


def budget_gluon(budget: "Budget", ax: "Axes | None", style: dict[str, Any]) -> "Axes":
    bands = {"± total": budget.total}
    bands |= {"± fit": budget.parts["fit"]} if "fit" in budget.parts else {}
    points = budget.x, budget.q2
    return quantity("g", points, budget.gluon, bands, _is_extrapolated(budget), budget.physics, ax, style)


def budget_errors(budget: "Budget", ax: "Axes | None", style: dict[str, Any]) -> "Axes":
    along, curves = _curves(budget.x.ravel(), budget.q2.ravel())
    (where, at, places), *others = curves
    if others:
        raise InputError("the parts of a budget are drawn at one Q², or at one x; plot_gluon takes several")
    ax, outside = _axes(ax), _is_extrapolated(budget).ravel()[places]
    labels = dict(_CAUSES)
    if not np.allclose(np.hypot.reduce(np.nan_to_num([*budget.parts.values()])), budget.total):
        labels["order"] = "order, not in total"
    for cause, part in (budget.parts | {"total": budget.total}).items():
        errors = part.ravel()[places]
        if errors.any():
            own = {"label": labels.get(cause, cause)} | ({"color": "black"} if cause == "total" else {})
            _line(ax, at, np.where(errors > 0, errors, np.nan), outside, own, style)
    if outside.any():
        _key(ax, "extrapolated", linestyle=":")
    ax.set_yscale("log")
    return _finish_crowded(ax, budget.physics.split("; "), along, f"error of $x\\,g$ at {where}")


def closure(closure: "Closure", ax: "Axes | None", style: dict[str, Any]) -> "Axes":
    ax, own = _axes(ax), np.where(closure.g_set == 0, np.nan, closure.g_set)
    bands = {"± the error of interpolation": closure.g_err / abs(own)}
    along = _banded(ax, (closure.x, closure.q2), closure.g / own, bands, np.zeros(own.shape, bool), style)
    ax.axhline(1, color=_GREY, linewidth=0.5)
    return _finish(ax, closure.physics, along, "extracted gluon / the set's own")


def audit(audit: "Audit", ax: "Axes | None", style: dict[str, Any]) -> "Axes":
    ax = _axes(ax)
    along = "x" if len({row.x for row in audit.rows}) >= len({row.q2 for row in audit.rows}) else "q2"
    marks = {
        "pass": ("o", "#0072b2"),
        "fail": ("x", "#d55e00"),
        "undecided": ("s", "#e69f00"),
        "inaccurate": ("^", _GREY),
    }
    for status, (marker, colour) in marks.items():
        if rows := [row for row in audit.rows if row.status == status]:
            own = {"marker": marker, "color": colour, "linestyle": "none", "label": f"{status} ({len(rows)})"}
            at = [float(getattr(row, along)) for row in rows]
            _draw(ax, at, [row.digits for row in rows], own | {"markersize": 4}, style)
    return _finish_crowded(ax, audit.physics.split("; "), along, "correct digits, at least")


def chart(chart: dict[str, Any], ax: "Axes | None", style: dict[str, Any]) -> "Axes":
    """One of the command's charts of a fit."""
    ax = _axes(ax)
    for layer in chart["layers"]:
        x, y, errors = np.reshape(layer["points"], (-1, 3)).T
        own = {"color": np.array(layer["colour"]) / 255, "label": layer["label"]}
        if layer["style"] == "Name":
            place: dict[str, Any] = {
                "xytext": (-3, 0),
                "textcoords": "offset points",
                "ha": "right",
                "va": "center",
            }
            colour = style.get("color", own["color"])
            ax.annotate(layer["label"], (x[0], y[0]), color=colour, fontsize="small", **place)
            ax.margins(x=0.12)
        elif layer["style"] == "Points":
            line = _draw(ax, x, y, own | {"marker": "o", "markersize": 3, "linestyle": "none"}, style)
            ax.vlines(x, y - errors, y + errors, color=line.get_color(), linewidth=0.8)
        else:
            _draw(ax, x, y, own | {"linewidth": 1}, style)
    caption = chart["physics"].split("; ")
    if any(layer["style"] == "Name" for layer in chart["layers"]):
        caption.append("curves: $Q^2$ in GeV$^2$, with i = 0, 1, ... upwards")
    return _finish_crowded(ax, caption, "x", _tex(chart["y"]))
