"""The first cells: even ones, and ever smaller ones toward each landmark."""

import numpy as np

from monocore.arrays import Array
from monocore.cells import Cells, fit_cells
from monocore.poles import Tail, closest_approach, find_tails
from monocore.source import Source

_GRADES = 8.0 ** -np.arange(40.0)[:, None]


def distinct(places: Array, domain: tuple[float, float]) -> Array:
    """The ends, and the places between them that differ by more than rounding, in order."""
    a, b = domain
    places = np.sort(places)
    blur = 64 * np.spacing(np.abs(places))
    keep = (places > a + blur) & (places < b - blur)
    keep[1:] &= places[1:] - places[:-1] > blur[1:]
    return np.concatenate([[a], places[keep], [b]])


def first_cells(
    source: Source, landmarks: Array, count: int, most: int
) -> tuple[Cells, list[Tail]]:
    a, b = source.domain
    # Floats are so dense around 0 that no search could pin down a pole there.
    marks = distinct(np.concatenate([landmarks, [0.0]]), source.domain)
    half_gaps = (marks[1:] - marks[:-1]) / 2
    places = np.concatenate([marks[:-1], marks[1:]])
    sides = np.array([1.0, -1.0]).repeat(len(half_gaps))
    room = np.concatenate([half_gaps, half_gaps])
    tails = find_tails(source, places, sides, room)

    nearest = closest_approach(places, b - a)
    if 16 * len(places) > most / 2:
        nearest[:] = np.inf  # no work to spare for spikes on every landmark
    for tail in tails:
        nearest[(places == tail.place) & (sides == tail.side)] = 2 * tail.width
    distance = _GRADES * np.minimum(room, (b - a) / count / 2)
    graded = (places + sides * distance)[distance >= nearest]

    even = a + (b - a) / count * np.arange(1, count)
    after = marks[1:-1].searchsorted(even)
    clear = np.minimum(even - marks[after], marks[after + 1] - even) > 0.6 * (b - a) / count
    tail_ends = [tail.place + tail.side * tail.width for tail in tails]
    edges = np.unique(np.concatenate([marks, even[clear], graded, tail_ends]))
    for tail in tails:
        inward = (edges - tail.place) * tail.side
        edges = edges[(inward <= 0) | (inward >= 0.999 * tail.width)]
    return fit_cells(source, edges, tails), tails
