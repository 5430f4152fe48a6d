"""From a slider's release to the end of the rerun, in Chromium; median of 12 moves, 300 ms apart."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.inputs import empty_app, synthetic_panel, utilities, verdict
from tools.driving import chromium, go_to, streamlit, upload, visit

MOVES = 12
PAUSE = 300  # milliseconds from one move to the next

# Each control changes the scores, and every move is to a value that has not been computed before.
CONTROLS = {
    "": ("slider", "Weight: Net margin"),
    "pca": ("slider", "Pull in outliers"),
    "desirability": ("slider", "Weight: Net margin"),
    "rating": ("slider", "Norm: Current ratio"),
    "weighted": ("slider", "Weight of the group: Liquidity"),
    "models": ("slider", "X2"),
}

# Ends once the frame after the script's run has been painted. A run too short to show as running ends at its text.
_WATCH = """() => { window.timing = new Promise((resolve, reject) => {
    let start;
    const app = document.querySelector('[data-testid=stApp]');
    const observer = new MutationObserver(changes => {
        const inText = node => (node.closest ? node : node.parentElement)?.closest('[data-testid=stMarkdown]');
        if (!start || app.dataset.testScriptState !== 'notRunning') return;
        if (!changes.some(change => change.type === 'attributes' || inText(change.target))) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    const texts = {subtree: true, childList: true, characterData: true};
    observer.observe(app, {attributeFilter: ['data-test-script-state'], ...texts});
    addEventListener('keydown', () => { start = performance.now(); }, {capture: true, once: true});
    setTimeout(() => reject('the page did not settle'), 30000);
}); }"""


def response_time(page: Any, role: str, name: str, moves: int = MOVES) -> float:
    page.get_by_role(role, name=name).first.focus()
    page.wait_for_timeout(1500)
    times = []
    for _move in range(moves + 1):
        page.evaluate(_WATCH)
        page.keyboard.press("ArrowUp")
        times.append(page.evaluate("window.timing"))
        page.wait_for_timeout(max(PAUSE - times[-1], 30))
    return median(times[1:])


def on_each_page(browser: Any, url: str, content: bytes | None, empty: Any) -> dict[str, tuple[float, float]]:
    """Each page's time, and the empty app's right after it, since a shared machine's speed drifts."""
    page = visit(browser, f"{url}/statements")
    if content:
        upload(page, "data.csv", content)
    times = {}
    for address, control in CONTROLS.items():
        go_to(page, address)
        if address == "models":
            page.get_by_role("tab", name="One model").click()
        ours = response_time(page, *control)
        if address == "pca":
            page.keyboard.press("Home")
        times[address] = ours, response_time(empty, "slider", "Slider")
        empty.keyboard.press("Home")
    page.context.close()
    return times


def run() -> Iterator[str]:
    name, panel = utilities()
    with chromium() as browser:
        with empty_app("--runner.postScriptGC=false") as server:
            lean = response_time(visit(browser, server.url), "slider", "Slider")
        with empty_app() as yardstick, streamlit() as server:
            empty = visit(browser, yardstick.url)
            contents = (None, panel, synthetic_panel(5000))
            sample, real, large = (on_each_page(browser, server.url, content, empty) for content in contents)
    typical = median(base for times in (sample, real, large) for _ours, base in times.values())
    yield f"empty app: {typical:.0f} ms; {lean:.0f} ms without the collection after each run, which finlib turns off"
    large = {address: (ours, real[address][0]) for address, (ours, _base) in large.items()}
    for title, times, target in (("default sample", sample, 3), (name, real, 3), ("5,000 firms against 160", large, 2)):
        figures = ", ".join(
            f"{address or 'home'} {ours:.0f} ms ({ours / base:.1f}×)" for address, (ours, base) in times.items()
        )
        met = all(ours <= target * base for ours, base in times.values())
        yield f"{title}: {figures} (target {target}×: {verdict(met)})"
