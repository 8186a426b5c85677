"""Thirty viewers on loopback for a minute, one of them sending the most expensive formulas.

Viewers speak Streamlit's own protocol, since thirty browsers would need more than the machine.
A wait runs from a change to the arrival of its values and both overlays.
"""

import asyncio
import random
import re
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.browser.harness import serving

VIEWERS = 30
SECONDS = float(sys.argv[1]) if sys.argv[1:] else 60.0
EXPENSIVE = (
    "sin(a/t)",
    "mod(1e9 a t, 1)",
    "(1 - sin(a t + 1))^(-1/4)",
    "+".join(f"{'abcdfgijklmn'[i % 12]} sin({997 * i}t)" for i in range(1, 121)),
    "+".join(f"gamma(1 + a|sin({i}t)|)" for i in range(1, 41)),
)
MARK = re.compile(r"\+ (7\d\d)\b")  # each viewer adds a constant of their own


@dataclass
class Tally:
    waits: list[float] = field(default_factory=list)
    errors: int = 0
    leaks: int = 0


async def change(socket: ClientConnection, settings: dict, mark: str, tally: Tally) -> float:
    request = BackMsg()
    request.rerun_script.query_string = urlencode(settings)
    start, shown, started = time.perf_counter(), False, False
    await socket.send(request.SerializeToString())
    while not shown:
        message = ForwardMsg.FromString(await socket.recv())
        started |= message.HasField("new_session")
        element = message.delta.new_element
        tally.errors += element.HasField("exception")
        text = element.markdown.body + element.bidi_component.json[:500]
        tally.leaks += any(found != mark for found in MARK.findall(text))
        shown = started and '"tag": "mc-stage"' in text
    return time.perf_counter() - start


async def drain(socket: ClientConnection, seconds: float, tally: Tally) -> None:
    try:
        async with asyncio.timeout(seconds):
            async for raw in socket:
                tally.errors += ForwardMsg.FromString(raw).delta.new_element.HasField("exception")
    except TimeoutError:
        return
    tally.errors += 1  # the server hung up


async def viewer(address: str, number: int, seconds: float, tally: Tally, *, greedy: bool) -> None:
    """Changes something every 2 to 6 seconds: the parameter, or one time in four the formula."""
    rng, mark, end = random.Random(number), str(700 + number), time.monotonic() + seconds
    stream = address.replace("http", "ws") + "/_stcore/stream"
    async with connect(stream, max_size=None, proxy=None, ping_timeout=None) as socket:
        await asyncio.sleep(rng.uniform(0, 4))
        formula, turn = "", 0
        while time.monotonic() < end:
            if greedy:
                formula = EXPENSIVE[turn % len(EXPENSIVE)]
            elif not formula or rng.random() < 0.25:
                formula = f"t + a sin({rng.uniform(3, 12):.3f}t)"
            settings = {"f": f"{formula} + {mark}", "p.a": f"{rng.uniform(0.5, 1):.4f}"}
            wait = await change(socket, settings, mark, tally)
            tally.waits += [] if greedy else [wait]
            await drain(socket, rng.uniform(2, 6), tally)
            turn += 1


async def lesson(address: str, viewers: range, seconds: float, server: psutil.Process) -> None:
    tally, memory = Tally(), []
    tasks = asyncio.gather(*(viewer(address, n, seconds, tally, greedy=n == 0) for n in viewers))
    async with asyncio.timeout(seconds + 120):
        while not tasks.done():
            memory.append(server.memory_info().rss / 1e6)
            await asyncio.sleep(0.5)
    tasks.result()
    median, slow = np.percentile(tally.waits, [50, 95]) * 1e3
    peaks = ", ".join(f"{part.max():.0f}" for part in np.array_split(memory, 6))
    print(
        f"{len(viewers)} viewing: {len(tally.waits)} changes, {tally.errors} errors, "
        f"{tally.leaks} leaks"
    )
    print(f"  wait: median {median:.0f} ms, 95th percentile {slow:.0f} ms")
    print(f"  peak memory in each sixth of the time, MB: {peaks}")


if __name__ == "__main__":
    with serving() as (url, process):
        served = psutil.Process(process.pid)
        asyncio.run(viewer(url, 98, 6, Tally(), greedy=False))  # the first visit imports modules
        asyncio.run(lesson(url, range(99, 100), 60, served))
        asyncio.run(lesson(url, range(VIEWERS), SECONDS, served))
