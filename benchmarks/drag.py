"""From a pointer move to the painted frame while a weight is dragged, in Chromium; 95th percentile of 300 moves."""

from collections.abc import Iterator
from math import cos
from typing import Any

import numpy as np

from benchmarks.inputs import synthetic_panel, utilities, verdict
from tools.driving import chromium, go_to, streamlit, take_hold, upload, visit

MOVES, FRAME = 300, 17
SLIDER = "Weight: Net margin"
_BARE = f'<input type="range" aria-label="{SLIDER}" min="0" max="5" step="0.1" value="1" style="width: 220px">'

# A task queued from an animation frame runs once that frame has been painted.
_RECORD = """() => {
    window.delays = [];
    addEventListener('pointermove', event => requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = () => delays.push(performance.now() - event.timeStamp);
        channel.port2.postMessage(0);
    }), {capture: true});
}"""


def delay(page: Any) -> tuple[float, int]:
    """With the number of different pictures that the ranking showed at ten points of the drag."""
    page.bring_to_front()
    move = take_hold(page, SLIDER)
    page.wait_for_timeout(2500)
    page.evaluate(_RECORD)
    seen = set()
    for step in range(MOVES):
        move(0.5 - 0.45 * cos(step / 17))
        if step % (MOVES // 10) == 0:
            seen.add(tuple(page.locator(".ranking .score").all_text_contents()))
    delays = page.evaluate("window.delays")
    page.mouse.up()
    return float(np.quantile(delays, 0.95)), len(seen)


def run() -> Iterator[str]:
    with chromium() as browser, streamlit() as server:
        for name, content in (utilities(), ("5,000 firms", synthetic_panel(5000))):
            page = visit(browser, f"{server.url}/statements")
            upload(page, "data.csv", content)
            go_to(page, "")
            ours, pictures = delay(page)
            page.goto("about:blank")
            page.set_content(_BARE)
            bare = delay(page)[0]
            page.context.close()
            met = f"target {FRAME} ms more: {verdict(ours <= bare + FRAME and pictures > 5)}"
            yield f"{name}: {ours:.0f} ms against {bare:.0f} ms for a bare range input ({met})"
