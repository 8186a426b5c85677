"""Ticks that a format would not find by itself: multiples of π, and dates."""

import math

from monocore.core.formatting import format_date, multiple_of_pi
from monocore.figures.labels import Label, literal, number_tex
from monocore.figures.model import Panel, Range

Tick = tuple[float, Label]


def suits_pi(ends: Range) -> bool:
    return ends[1] - ends[0] >= math.pi / 4 and all(
        end == 0 or multiple_of_pi(end, 48) for end in ends
    )


def special_ticks(panel: Panel) -> list[Tick] | None:
    low, high = panel.x_range
    if panel.x_scale == "pi":
        steps = (1 / 12, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 10, 20, 50, 100, 200, 500, 1000, 2000)
        step = math.pi * next((s for s in steps if (high - low) / (s * math.pi) < 5.5), steps[-1])
        places = [
            n * step
            for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        ]
        return [(place, Label(f"${number_tex(multiple_of_pi(place) or '0')}$")) for place in places]
    if panel.x_scale == "date":
        from matplotlib.dates import AutoDateLocator, num2date

        days = AutoDateLocator(minticks=2, maxticks=5).tick_values(num2date(low), num2date(high))
        texts = {day: format_date(day) for day in days if low <= day <= high}
        for ending in ("-01", "-01"):  # first days of months, then of years
            if all(text.endswith(ending) for text in texts.values()):
                texts = {day: text.removesuffix(ending) for day, text in texts.items()}
        return [(day, literal(text[11:] or text)) for day, text in texts.items()]
    return None
