"""Record docs/drag.gif, the README's animation: two weights dragged on the home page, on the default sample."""

from io import BytesIO
from pathlib import Path
from time import monotonic
from typing import Any

import numpy as np
from PIL import Image

from tools.driving import chromium, streamlit, take_hold, visit

TARGET = Path(__file__).parents[1] / "docs/drag.gif"
FRAME = 70  # milliseconds
DRAGS = (("Weight: Asset turnover", 0.2, 1.0), ("Weight: Return on equity", 0.2, 0.0))


class Recorder:
    """A screenshot takes longer than a frame lasts, so the page's transitions are slowed to match."""

    def __init__(self, page: Any) -> None:
        self.page, self.frames, self.durations = page, [], []
        panels = page.locator(".panels").bounding_box()
        self._clip = {
            "x": panels["x"] - 14,
            "y": 34,
            "width": panels["width"] + 28,
            "height": panels["y"] + panels["height"] - 26,
        }
        self._devtools = page.context.new_cdp_session(page)

    def shoot(self, duration: int = FRAME) -> None:
        start = monotonic()
        self.frames.append(Image.open(BytesIO(self.page.screenshot(clip=self._clip))).convert("RGB"))
        self.durations.append(duration)
        self._devtools.send("Animation.setPlaybackRate", {"playbackRate": FRAME / 1000 / (monotonic() - start)})

    def save(self) -> None:
        palette = self.frames[-1].quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in self.frames)
        first.save(TARGET, save_all=True, append_images=rest, duration=self.durations, loop=0, optimize=True)


def main() -> None:
    with streamlit() as server, chromium() as browser:
        page = visit(browser, server.url)
        page.locator(".consensus .row").first.wait_for()
        page.wait_for_timeout(2000)
        recorder = Recorder(page)
        recorder.shoot(900)
        for name, start, end in DRAGS:
            move = take_hold(page, name)
            for share in [*np.linspace(start, end, round(40 * abs(end - start)) + 4), *[end] * 3]:
                move(share)
                recorder.shoot()
            page.mouse.up()
            page.wait_for_timeout(3000)
            recorder.shoot(1800)
        recorder.save()


if __name__ == "__main__":
    main()
