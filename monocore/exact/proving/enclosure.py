"""Enclose both indices, by a polyline whose area of difference from the function is bounded."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from flint import arb, fmpq

from monocore.exact.proving import kernel
from monocore.exact.proving.branches import SWITCHES, has, settled, slope
from monocore.exact.proving.intervals import TOP, End, Span, around, exactly, minus, times
from monocore.exact.proving.ranges import Ranges
from monocore.formula.evaluation.balls import ball_function
from monocore.formula.tree import VARIABLE, Node, substitute

_AIM = 2e-6  # half an enclosure's width, relative to the index
_X_BITS, _Y_BITS = 96, 64  # of the polyline's whole numbers
_NARROWEST = fmpq(1, 2**70)
_LOOSE_PARTS = 48  # a cell that needs more is cut, for a closer bound on its bend
_MOST_CELLS, _FIRST_PARTS, _MOST_PARTS = 6000, 1500, 400_000


@dataclass(frozen=True)
class Piece:
    """A stretch of [0, 1], whose ends are multiples of a power of ½."""

    span: Span
    tree: Node
    values: Span
    bend: End = None  # a bound on |h''|, if it is smooth on the closed stretch
    rises: bool = False

    @property
    def width(self) -> End:
        return self.span.high - self.span.low


def enclosures(
    tree: Node, ends: tuple[Node, Node], guesses: tuple[float, float], deadline: float
) -> Iterator[tuple[Span, Span, float | None]]:
    """I, L and a place where it is unbounded, first roughly and then as closely as time allows.

    The guesses at I and L only steer the effort.
    """
    length = Ranges(exactly(0)).of(ends[1] - ends[0])
    unit = substitute(tree, {VARIABLE: ends[0] + (ends[1] - ends[0]) * VARIABLE})
    size, start = float(length.high), time.monotonic()
    # An area d of difference moves I by at most 2d, and L by at most d.
    allowed = _AIM * min(guesses[0] / size / 2, guesses[1] / size**2)
    pieces, most = [_piece(Span(fmpq(0), fmpq(1)), unit)], _FIRST_PARTS
    for share in (0.15, 0.5):
        pieces = _refined(pieces, allowed, start + share * (deadline - start))
        moved, before = _out_of_place(pieces), time.monotonic()
        wanted = _parts(moved, allowed)
        parts = [math.ceil(count * min(1, most / sum(wanted))) for count in wanted]
        first, second = _indices(moved, parts)
        pole = next((piece.span.low for piece in moved if not piece.values.is_bounded), None)
        place = (
            None if pole is None else float(Ranges(exactly(0)).of(ends[0]).low + pole * length.low)
        )
        yield times(first, length), times(second, times(length, length)), place
        each = (time.monotonic() - before) / sum(parts)
        most = int(min(_MOST_PARTS, max(_FIRST_PARTS, 0.55 * (deadline - time.monotonic()) / each)))


def _piece(span: Span, tree: Node) -> Piece:
    ranges = Ranges(span)
    tree = settled(tree, ranges)
    values = ranges.of(tree)
    rate = None if has(tree, SWITCHES) or not ranges.is_regular(tree) else slope(tree)
    curvature = slope(rate) if rate and ranges.is_regular(rate) else None
    if rate is None or curvature is None or not ranges.is_regular(curvature):
        return Piece(span, tree, values)
    bend, slopes = ranges.of(curvature).size, ranges.of(rate)
    low, high = Ranges(exactly(span.low)).of(tree).joined(Ranges(exactly(span.high)).of(tree))
    sag = 0 if slopes.low >= 0 or slopes.high <= 0 else bend * (span.high - span.low) ** 2 / 8
    closer = Span(max(values.low, low + -sag), min(values.high, high + sag))
    return Piece(span, tree, closer, bend, slopes.low >= 0)


def _refined(pieces: list[Piece], allowed: float, deadline: float) -> list[Piece]:
    while len(pieces) < _MOST_CELLS and time.monotonic() < deadline:
        moved = _out_of_place(pieces)
        rough = sum(piece.bend is None for piece in moved)
        wanted = {
            id(piece)
            for piece, parts in zip(moved, _parts(moved, allowed), strict=True)
            if piece.width > _NARROWEST
            and (
                parts > _LOOSE_PARTS or (piece.bend is None and _area(piece) > allowed / 10 / rough)
            )
        }
        if not wanted:
            break
        pieces = [
            part
            for piece in pieces
            for part in (
                _halves(piece) if id(piece) in wanted and time.monotonic() < deadline else [piece]
            )
        ]
    return pieces


def _area(piece: Piece) -> float:
    return _rough(minus(piece.values, piece.values).high) * float(piece.width)


def _rough(value: End) -> float:
    return 1e300 if value > 10**300 else float(value)


def _halves(piece: Piece) -> list[Piece]:
    middle = (piece.span.low + piece.span.high) / 2
    spans = Span(piece.span.low, middle), Span(middle, piece.span.high)
    return [_piece(span, piece.tree) for span in spans]


def _out_of_place(pieces: list[Piece]) -> list[Piece]:
    """A rising start below all the rest, or such an end above, adds to neither index."""
    for sign in (1, -1):
        pieces = pieces[::sign]
        run = next(
            (i for i, p in enumerate(pieces) if not p.rises or p.tree != pieces[0].tree),
            len(pieces) - 1,
        )
        lowest = min(p.values.low if sign > 0 else -p.values.high for p in pieces[run:])
        tops = (p.values.high if sign > 0 else -p.values.low for p in pieces[:run])
        pieces = pieces[sum(top <= lowest for top in accumulate(tops, max)) :][::sign]
    return pieces


def _parts(pieces: list[Piece], allowed: float) -> list[int]:
    """Into how many chords to cut each: n of them differ from it by bend · width³ / (12 n²)."""
    weights = [float(p.width) * _rough(p.bend) ** (1 / 3) if p.bend else 0.0 for p in pieces]
    factor = math.sqrt(sum(weights) / (12 * 0.9 * max(allowed, 1e-300)))
    return [max(1, math.ceil(min(weight * factor, 1e9))) for weight in weights]


def _indices(pieces: list[Piece], parts: list[int]) -> tuple[Span, Span]:
    """Where some values are unbounded, these are lower bounds: those of the function cut off."""
    bounded = [piece.values for piece in pieces if piece.values.is_bounded]
    if not bounded:
        return Span(fmpq(0), TOP), Span(fmpq(0), TOP)
    window = Span(min(low for low, _ in bounded), max(high for _, high in bounded))
    if window.low == window.high:
        return (exactly(0) if len(bounded) == len(pieces) else Span(fmpq(0), TOP),) * 2
    unit = (window.high - window.low) / 2**_Y_BITS
    lines: list[kernel.Line] = []
    area = fmpq(0)
    for piece, count in zip(pieces, parts, strict=True):
        values = piece.values if piece.values.is_bounded else window
        area += _add_chords(piece, count, window.low, unit, lines) or _add_level(
            piece, values, window.low, unit, lines
        )
    first, second, error = kernel.indices(lines)
    step = fmpq(1, 2**_X_BITS)
    rounding, is_bounded = error * step * unit, len(bounded) == len(pieces)
    centres = first * step * unit, second * step**2 * unit / 6
    found = [
        Span(max(centre - radius, fmpq(0)), centre + radius if is_bounded else TOP)
        for centre, radius in zip(centres, (2 * area + rounding, area + rounding), strict=True)
    ]
    return found[0], found[1]


def _add_level(piece: Piece, values: Span, base: End, unit: End, lines: list[kernel.Line]) -> End:
    """Gives a bound on the area between the piece and what stands in for it."""
    level = int((((values.low + values.high) / 2 - base) / unit).floor())
    lines.append((int(piece.width * 2**_X_BITS), level, level))
    return piece.width * ((values.high - values.low) / 2 + unit)


def _add_chords(piece: Piece, count: int, base: End, unit: End, lines: list[kernel.Line]) -> End:
    """Likewise, or None if chords are no closer than a level."""
    if piece.bend is None:
        return None
    start, width = (int(x * 2**_X_BITS) for x in (piece.span.low, piece.width))
    longest = fmpq(width // count + 1, 2**_X_BITS)
    area = piece.width * piece.bend * longest**2 / 12
    if area > piece.width * (piece.values.high - piece.values.low) / 2 + piece.width * unit:
        return None
    function, step = ball_function(piece.tree, {}), arb(fmpq(1, 2**_X_BITS))
    knots, offset, scale = (
        [start + width * i // count for i in range(count + 1)],
        arb(base),
        arb(1 / unit),
    )
    try:
        balls = [(function(step * knot) - offset) * scale for knot in knots]
    except ArithmeticError:
        return None
    if not all(ball.is_finite() for ball in balls):
        return None
    levels = [int(ball.mid().floor().unique_fmpz()) for ball in balls]
    lines += [(knots[i + 1] - knots[i], levels[i], levels[i + 1]) for i in range(count)]
    return area + piece.width * unit * (1 + around(max(ball.rad() for ball in balls)).high)
