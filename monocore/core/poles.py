"""Poles: refuse those that are not integrable, and weigh the part that floats cannot reach."""

import math
from dataclasses import dataclass

import numpy as np

from monocore.core.arrays import Array, Mask
from monocore.core.formatting import format_place
from monocore.core.sampled_function import Sample, SampledFunction
from monocore.errors import MonocoreError

MOST_POLES = 1000
_RATIO = 4.0  # between the distances at which a pole is sampled
_DISTANCES = _RATIO ** -np.arange(57.0)  # down to 1e-34 of the first
_FARTHEST, _NEAREST = 2.0**-8, 2.0**-50  # in lengths: where a pole dominates; where cells stop
_LEAST_FLOATS = 1024  # between a sample and the pole, so that the distance has three digits
_LEAST_SAMPLES = 5  # give three estimates of the power
_SCREENING = (
    16.0 ** np.arange(4.0)[:, None]
)  # a kink's steps shrink by 16 along these; a pole's not
_SHARP, _VERY_SHARP = 0.02, 1e-5  # the rounding of a power that can be used; differenced
_OSCILLATING = 0.25  # powers that scatter more than this describe no power law
_STEADY = 0.1  # a usable power lies this close to the last
_BOUNDED = -0.05  # below this power the values settle; at 0 they grow like a logarithm
_MOST_DRIFT = 0.75  # between those of 1/(t ln^2 t), which is 1/2, and the divergent 1/(t ln t), 1
_NEAR_RECIPROCAL = 0.9  # only above this power can a drift mean divergence
_SLOWEST_DECAY = 0.1  # of an integrable envelope's area, over a third of the distances
_GOOD_ENOUGH = 1e-10  # of the area; a wider tail this accurate saves cells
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
    return np.maximum(_LEAST_FLOATS * np.spacing(np.abs(places)), length * _NEAREST)


def pole_suspects(
    sample: Sample, places: Array, sides: Array, room: Array, length: Array | float
) -> Mask:
    """Toward which places the values do not settle down."""
    distance = np.minimum(closest_approach(places, length), room / _SCREENING[-1])
    t = places + sides * distance * _SCREENING
    values, noise = (array.reshape(t.shape) for array in sample(t.ravel()))
    steps = np.abs(values[1:] - values[:-1])
    growing = ((steps[:2] > 0.5 * steps[1:]) & (steps[:2] > 8 * noise[:2])).any(axis=0)
    return growing | np.isinf(values[0])


def find_tails(function: SampledFunction, places: Array, sides: Array, room: Array) -> list[Tail]:
    """Look from each place toward its side (1 or -1), no further than `room`."""
    length = function.domain[1] - function.domain[0]
    suspects = np.flatnonzero(pole_suspects(function.sample, places, sides, room, length))
    found = [_tail(function, places[i], sides[i], room[i]) for i in suspects[: 2 * MOST_POLES]]
    if len(suspects) > 2 * MOST_POLES and any(found):
        raise MonocoreError(f"The function has over {MOST_POLES:,} poles. Shorten the interval.")
    return [tail for tail in found if tail]


def _tail(function: SampledFunction, place: float, side: float, room: float) -> Tail | None:
    """Fit c + distance**-p at shrinking distances, and keep the fit that is steadiest."""
    length = function.domain[1] - function.domain[0]
    spacing = math.ulp(place)
    distance = 2.0 ** math.floor(math.log2(min(room, length * _FARTHEST))) * _DISTANCES
    distance = distance[distance >= _LEAST_FLOATS * spacing]
    if len(distance) < _LEAST_SAMPLES:
        return None
    values, noise = function.sample(place + side * distance)
    finite = int(np.argmin([*np.isfinite(values), False]))
    if finite < _LEAST_SAMPLES:
        return None
    distance, values, noise = distance[:finite], values[:finite], noise[:finite]

    steps = values[1:] - values[:-1]
    power = np.log(steps[1:] / steps[:-1]) / math.log(_RATIO)
    blur = 4 * (spacing / distance[2:] + noise[2:] / np.abs(steps[1:]))
    sharp = np.flatnonzero(blur < _SHARP)
    if len(sharp) < 3:
        return None
    deepest = power[sharp[-4:]]
    if not np.ptp(deepest) < _OSCILLATING:  # only its envelope can tell
        mass = np.abs(values - values[0]) * distance
        third = finite // 3
        if mass[-third:].max() > _SLOWEST_DECAY * mass[-2 * third : -third].max() > 0:
            raise _not_integrable(function, place)
        return None
    if deepest[-1] < _BOUNDED:
        return None

    # A drifting power betrays logarithmic factors.
    drift = np.diff(power, prepend=np.nan) / (math.log(_RATIO) * (1 - power) ** 2)
    steady = drift[blur < _VERY_SHARP]
    diverges = len(steady) > 1 and deepest[-1] > _NEAR_RECIPROCAL and steady[-1] > _MOST_DRIFT
    if deepest[-1] >= _STRONGEST - blur[sharp[-1]] or diverges:
        raise _not_integrable(function, place)

    width, outer = distance[2:], values[2:]
    gain = np.where(power == 0, 1 / math.log(_RATIO), -power / np.expm1(-power * math.log(_RATIO)))
    excess = steps[1:] * gain / (1 - power) / (1 - drift)
    unsteady = np.maximum(np.abs(drift), np.abs(np.roll(drift, 1)))
    error = np.abs(excess) * width * (2 * unsteady + blur / (1 - power) + width / length)
    usable = (np.abs(power - deepest[-1]) < _STEADY) & (power < 1)
    usable &= (unsteady < _MOST_DRIFT) & (blur < _SHARP)
    if not usable.any():
        return None
    good_enough = _GOOD_ENOUGH * float((np.abs(values - values[0]) * distance).sum())
    best = int(np.where(usable, np.maximum(error, good_enough), np.inf).argmin())
    return Tail(place, side, width[best], outer[best] + excess[best], outer[best], error[best])


class NotIntegrableError(MonocoreError):
    place: float


def _not_integrable(function: SampledFunction, place: float) -> MonocoreError:
    where = format_place(place, function.domain[1] - function.domain[0], digits=6)
    refusal = NotIntegrableError(
        f"The function is not integrable near {function.variable} = {where}: the area under its "
        "pole is infinite, or too nearly so to compute. Choose an interval that avoids this point."
    )
    refusal.place = float(place)
    return refusal
