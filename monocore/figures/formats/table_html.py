"""A table of variations as HTML, with MathML. `live/modules/variations.css` lays it out.

Each place has two tracks of a grid, so that its bar lies between them, and a band reaches from the
middle of one place to that of the next. No width depends on a label.
"""

import math
import re
from html import escape

from monocore.exact.table.labels import Typeset
from monocore.exact.table.layout import TableBand
from monocore.figures.drawn_table import DrawnTable
from monocore.figures.formats.outlines import formula_html
from monocore.figures.labels import Label
from monocore.figures.live.bundle import MODULES, bundle, stage_styles
from monocore.figures.user_math import MathLabel

_TOP, _BOTTOM = 20, 80  # the heights of the levels 1 and 0, in percent of their row
_ARROW_SHARE = 0.78  # of the way between two levels; the rest is left to their labels
_ARROWHEADS = "".join(
    f'<marker id="mc-head-{look}" class="mc-{look}" viewBox="0 0 10 10" refX="7" refY="5" '
    'markerWidth="7" markerHeight="7" orient="auto"><path d="M0 1L10 5L0 9L2.5 5z"/></marker>'
    for look in ("ahead", "down")
)
# Brackets that may stretch are given wide margins, even around what is no taller than a letter.
_LOW_BRACKETS = re.compile(r"\\left\(((?:(?!\\left|\\right|\\frac).)*)\\right\)")
_RESPELLINGS = (
    (r"<mo>(&#x0221E;)</mo>", r"<mn>\1</mn>"),  # ∞ is no operator
    (r"(&#x0003D;|&#x02248;|&#x00028;)</mo><mo>&#x02212;", r'\1</mo><mo form="prefix">&#x02212;'),
    (r"(&#x02212;</mo>)(<mfrac>)", r'\1<mspace width="0.15em"/>\2'),  # or it joins the bar
    (r"<msup>(<mi>\w</mi>)(<mi>&#x02032;</mi>)</msup>", r"\1\2"),  # a prime is raised already
)


def table_page(table: DrawnTable, title: Label) -> bytes:
    """A file of its own. Its script only shrinks long labels."""
    is_ours = title.fallback and not isinstance(title, MathLabel)
    heading = formula_html(title) if is_ours else title.html
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title.plain) or 'Table of variations'}</title><style>{stage_styles()}"
        "body{max-width:50em;margin:1em auto;padding:0 0.6em;font:18px sans-serif}"
        f"h1{{font-size:1.2em;text-align:center}}h1 svg{{max-width:100%}}</style><h1>{heading}</h1>"
        f'<mc-variations><div class="mc-slope mc-fit">{slope_html(table)}</div>'
        f'<div class="mc-scroll">{table_html(table)}</div></mc-variations>'
        f"<p>{escape(table.notes)}</p>"
        f"<script>{{{bundle(MODULES / 'variations.js')}}}</script></html>"
    ).encode()


def slope_html(table: DrawnTable) -> str:
    slope = table.slope
    return (
        f'<span role="img" aria-label="{escape(slope.text)}">{_mathml(slope)}</span>'
        if slope
        else ""
    )


def table_html(table: DrawnTable) -> str:
    layout, answers = table.layout, table.answers
    tracks, parts, spoken = ["var(--heads)"], [_heads(table)], iter(layout.spoken)
    for position, column in enumerate(layout.columns if answers else ()):
        is_outer = position in (0, len(layout.bands)) and math.isfinite(column.x)
        is_wide = is_outer or column.has_bar or table.side_of_value(position) != "center"
        tracks += ["var(--side)" if is_wide else "var(--half)"] * 2
        parts.append(_column(table, position, next(spoken)))
        if position < len(layout.bands):
            tracks.append("var(--band)")
            parts.append(_band(layout.bands[position], position, next(spoken)))
    if not layout.bands or not answers:
        tracks.append("1fr")
    return (
        f'<div class="mc-grid" role="list" aria-label="Table of variations" '
        f'style="--places: {len(layout.columns)}; grid-template-columns: {" ".join(tracks)}">'
        f"{''.join(parts)}</div>"
    )


def _heads(table: DrawnTable) -> str:
    cells = "".join(f"<div>{_mathml(head)}</div>" for head in table.heads)
    return f'<div class="mc-heads" aria-hidden="true">{cells}<svg>{_ARROWHEADS}</svg></div>'


def _column(table: DrawnTable, position: int, spoken: str) -> str:
    column, (left, right) = table.layout.columns[position], table.layout.levels_at(position)
    if column.has_bar:
        values = _label(column.left, "mc-left", left) + _label(column.right, "mc-right", right)
    else:
        values = _label(column.value, f"mc-{table.side_of_value(position)}", (left + right) / 2)
    marks = {"0": '<div class="mc-zero"><b>0</b></div>', "‖": '<div class="mc-bar"></div>'}
    cells = (
        f"<div>{_label(column.place, 'mc-place')}</div>{marks.get(column.mark, '<div></div>')}"
        f'<div class="{"mc-bar" * column.has_bar}">{values}</div>'
    )
    where = f'style="grid-column: {3 * position + 2} / span 2"'
    return _item("mc-column", where, (column.x, column.x), spoken, cells)


def _band(band: TableBand, position: int, spoken: str) -> str:
    sign = "" if band.is_gap else band.symbol
    cells = f"<div></div><div><b>{sign}</b></div><div>{_arrow(band)}</div>"
    look = "mc-hatched" if band.is_gap else "mc-down" if band.sign == -1 else ""
    where = f'style="grid-column: {3 * position + 3} / span 3" tabindex="0"'
    return _item(f"mc-band {look}", where, (band.start, band.stop), spoken, cells)


def _item(look: str, attributes: str, ends: tuple[float, float], spoken: str, cells: str) -> str:
    """One column. A screen reader gets the sentence in place of the three cells."""
    start, stop = (repr(float(x)).replace("inf", "Infinity") for x in ends)
    return (
        f'<div class="{look}" role="listitem" {attributes} data-from="{start}" data-to="{stop}">'
        f'<span class="mc-spoken">{escape(spoken)}</span>'
        f'<div class="mc-cells" aria-hidden="true">{cells}</div></div>'
    )


def _label(typeset: Typeset | None, look: str, level: float = 0.5) -> str:
    if typeset is None:
        return ""
    title = f' title="≈ {escape(typeset.decimal)}"' if typeset.decimal else ""
    return (
        f'<div class="mc-fit {look}" style="top: {_height(level):.0f}%">'
        f"<span{title}>{_mathml(typeset)}</span></div>"
    )


def _height(level: float) -> float:
    return _BOTTOM + level * (_TOP - _BOTTOM)


def _arrow(band: TableBand) -> str:
    if band.sign is None:
        return ""
    first, last = _height(band.first_level), _height(band.last_level)
    inset = (last - first) * (1 - _ARROW_SHARE) / 2
    head = "down" if band.sign < 0 else "ahead"
    return (
        f'<svg><line x1="6%" y1="{first + inset:.0f}%" x2="92%" y2="{last - inset:.0f}%" '
        f'marker-end="url(#mc-head-{head})"/></svg>'
    )


def _mathml(typeset: Typeset) -> str:
    """Spaced as TeX would space it."""
    latex = _LOW_BRACKETS.sub(r"{(\1)}", typeset.latex)
    mathml = typeset._replace(latex=latex).mathml
    for pattern, replacement in _RESPELLINGS:
        mathml = re.sub(pattern, replacement, mathml)
    return mathml
