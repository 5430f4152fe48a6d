"""From starting the server to the first ranking on screen, in a fresh browser profile; median of 5."""

from collections.abc import Callable, Iterator
from statistics import median
from time import perf_counter
from typing import Any

from benchmarks.inputs import against, empty_app
from tools.driving import chromium, streamlit, visit

_PRESENT = """selector => [document, ...[...document.querySelectorAll('[data-testid=stBidiComponentIsolated]')]
    .map(host => host.shadowRoot)].some(root => root?.querySelector(selector))"""


def until_shown(browser: Any, start_server: Callable[[], Any], selector: str) -> float:
    start = perf_counter()
    with start_server() as server:
        page = visit(browser, server.url)
        page.wait_for_function(_PRESENT, arg=selector)
        elapsed = perf_counter() - start
        page.context.close()
    return elapsed


def run() -> Iterator[str]:
    with chromium() as browser:
        pairs = [
            (
                until_shown(browser, empty_app, "[data-testid=stSlider]"),
                until_shown(browser, streamlit, ".consensus .row"),
            )
            for _repeat in range(5)
        ]
    empty, ours = map(median, zip(*pairs, strict=True))
    yield f"{ours:.1f} s against {empty:.1f} s for the empty app: {against(ours / empty, 3)}"
