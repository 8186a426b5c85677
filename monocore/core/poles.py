"""Poles: refuse those that are not integrable, and weigh the part that floats cannot reach."""

import math
from dataclasses import dataclass

import numpy as np

from monocore.core.arrays import Array, Mask
from monocore.core.formatting import format_place
from monocore.core.sampled_function import Sample, Source
from monocore.errors import MonocoreError

MOST_POLES = 1000
_RATIO = 4.0  # between the distances at which a pole is sampled
_RUNGS = _RATIO ** -np.arange(57.0)
_STRONGEST = 0.9995  # the largest p for which distance**-p is told from 1 / distance


@dataclass(frozen=True)
class Tail:
    """The sliver between a pole and `place + side * width`, stood in for by its mean."""

    place: float
    side: float
    width: float
    mean: float
    outer_value: float
    error: float  # of the area


def closest_approach(places: Array, length: Array | float) -> Array:
    """The least distance from each place at which samples still mean something."""
    return np.maximum(1024 * np.spacing(np.abs(places)), length * 2.0**-50)


def pole_suspects(
    sample: Sample, places: Array, sides: Array, room: Array, length: Array | float
) -> Mask:
    """Toward which places the values do not settle down."""
    distance = np.minimum(closest_approach(places, length), room / 4096)
    t = places + sides * distance * np.array([[1.0], [16.0], [256.0], [4096.0]])
    values, noise = (array.reshape(t.shape) for array in sample(t.ravel()))
    steps = np.abs(values[1:] - values[:-1])
    growing = ((steps[:2] > 0.5 * steps[1:]) & (steps[:2] > 8 * noise[:2])).any(axis=0)
    return growing | np.isinf(values[0])


def find_tails(source: Source, places: Array, sides: Array, room: Array) -> list[Tail]:
    """Look from each place toward its side (1 or -1), no further than `room`."""
    length = source.domain[1] - source.domain[0]
    suspects = np.flatnonzero(pole_suspects(source.sample, places, sides, room, length))
    found = [_tail(source, places[i], sides[i], room[i]) for i in suspects[: 2 * MOST_POLES]]
    if len(suspects) > 2 * MOST_POLES and any(found):
        raise MonocoreError(f"The function has over {MOST_POLES:,} poles. Shorten the interval.")
    return [tail for tail in found if tail]


def _tail(source: Source, place: float, side: float, room: float) -> Tail | None:
    """Fit c + distance**-p at shrinking distances, and keep the fit that is steadiest."""
    length = source.domain[1] - source.domain[0]
    spacing = math.ulp(place)
    distance = 2.0 ** math.floor(math.log2(min(room, length / 256))) * _RUNGS
    distance = distance[distance >= 1024 * spacing]
    if len(distance) < 5:
        return None
    values, noise = source.sample(place + side * distance)
    finite = int(np.argmin([*np.isfinite(values), False]))
    if finite < 5:
        return None
    distance, values, noise = distance[:finite], values[:finite], noise[:finite]

    steps = values[1:] - values[:-1]
    power = np.log(steps[1:] / steps[:-1]) / math.log(_RATIO)
    blur = 4 * (spacing / distance[2:] + noise[2:] / np.abs(steps[1:]))
    sharp = np.flatnonzero(blur < 0.02)
    if len(sharp) < 3:
        return None
    deepest = power[sharp[-4:]]
    if not np.ptp(deepest) < 0.25:  # it oscillates, so only its envelope can tell
        mass = np.abs(values - values[0]) * distance
        third = finite // 3
        if mass[-third:].max() > 0.1 * mass[-2 * third : -third].max() > 0:
            raise _not_integrable(source, place)
        return None
    if deepest[-1] < -0.05:
        return None

    # A drifting power betrays logarithmic factors: 1 / (t log t) has a drift of 1, and diverges.
    drift = np.diff(power, prepend=np.nan) / (math.log(_RATIO) * (1 - power) ** 2)
    steady = drift[blur < 1e-5]
    diverges = len(steady) > 1 and deepest[-1] > 0.9 and steady[-1] > 0.75
    if deepest[-1] >= _STRONGEST - blur[sharp[-1]] or diverges:
        raise _not_integrable(source, place)

    width, outer = distance[2:], values[2:]
    gain = np.where(power == 0, 1 / math.log(_RATIO), -power / np.expm1(-power * math.log(_RATIO)))
    excess = steps[1:] * gain / (1 - power) / (1 - drift)
    unsteady = np.maximum(np.abs(drift), np.abs(np.roll(drift, 1)))
    error = np.abs(excess) * width * (2 * unsteady + blur / (1 - power) + width / length)
    usable = (np.abs(power - deepest[-1]) < 0.1) & (power < 1) & (unsteady < 0.75) & (blur < 0.02)
    if not usable.any():
        return None
    good_enough = 1e-10 * float((np.abs(values - values[0]) * distance).sum())
    best = int(np.where(usable, np.maximum(error, good_enough), np.inf).argmin())
    return Tail(place, side, width[best], outer[best] + excess[best], outer[best], error[best])


def _not_integrable(source: Source, place: float) -> MonocoreError:
    where = format_place(place, source.domain[1] - source.domain[0], digits=6)
    return MonocoreError(
        f"The function is not integrable near {source.variable} = {where}: the area under its "
        "pole is infinite, or too nearly so to compute. Choose an interval that avoids this point."
    )
