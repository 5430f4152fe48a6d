"""30 visitors on loopback, each with their own 160 firms, moving a slider every 3 s for 2 minutes.

Half of them are on the home page, as the lone visitor is, and half on the desirability page.
"""

import asyncio
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from time import monotonic

import numpy as np

from benchmarks.client import Client, megabytes
from benchmarks.inputs import against, synthetic_panel, verdict
from tools.driving import Server, streamlit

VISITORS, INTERVAL, MOVES = 30, 3.0, 40
SLIDER = "HarringtonSettings.weight.net_margin"


@dataclass
class Record:
    times: list[float] = field(default_factory=list)
    errors: int = 0
    strangers: int = 0  # responses that did not hold exactly the visitor's own firms
    peak: float = 0.0


async def attend(
    server: Server, seat: int, ready: asyncio.Barrier, record: Record, moves: int, interval: float
) -> None:
    chance = random.Random(seat)
    content = await asyncio.to_thread(synthetic_panel, 160, 4, f"Seat{seat:02}")
    async with Client(server) as client:
        await client.upload(content)
        await client.open("" if seat % 2 == 0 else "desirability")
        await ready.wait()
        due = monotonic() + chance.uniform(0, interval)
        for move in range(moves):
            await asyncio.sleep(due + move * interval - monotonic())
            record.times.append(await client.move(SLIDER, 1.1 + 0.1 * (move % 39)))
            record.strangers += set(re.findall(rb"Seat(\d\d)", client.received)) != {b"%02d" % seat}
            record.peak = max(record.peak, megabytes(server))
        record.errors += client.errors


async def hold_class(server: Server, visitors: int, moves: int, interval: float) -> Record:
    record, ready = Record(), asyncio.Barrier(visitors)
    await asyncio.gather(*(attend(server, seat, ready, record, moves, interval) for seat in range(visitors)))
    return record


def run() -> Iterator[str]:
    with streamlit() as server:
        lone = float(np.median(asyncio.run(hold_class(server, 1, 20, 0.3)).times))
        record = asyncio.run(hold_class(server, VISITORS, MOVES, INTERVAL))
    slow = float(np.quantile(record.times, 0.95))
    clean = not record.errors and not record.strangers
    yield f"{len(record.times)} moves, {record.errors} errors, {record.strangers} with wrong data ({verdict(clean)})"
    yield f"95% within {slow * 1000:.0f} ms, lone median {lone * 1000:.0f} ms: {against(slow / lone, 5)}"
    yield f"server at most {record.peak:.0f} MB (target 1 GB: {verdict(record.peak < 1000)})"
