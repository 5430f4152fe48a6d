"""A line per firm through its ranks, with each name standing at its line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from finlib.arrays import Floats, Ints
from finlib.charts.chart import (
    FAINT,
    INK,
    SERIES,
    SLOT_LABEL,
    Chart,
    cached_spec,
    given_colour,
    row_height,
    slots,
    source,
)
from finlib.charts.shapes import can_wrap, heading_lines
from finlib.locale import Words, _, number

_FOLDED_ROWS = 5  # of height, shared among the stretches of ranks that have no name


@dataclass(frozen=True, eq=False)
class FoldedScale:
    """Ranks to heights. Each named place takes a row, and the stretches between them are squeezed."""

    ranks: Floats
    heights: Floats
    folds: list[tuple[int, int]]  # the first and last rank of each squeezed stretch

    @classmethod
    def around(cls, named: Ints, field: int) -> "FoldedScale":
        edges = np.unique([0, *named, field + 1])
        skipped = np.diff(edges) - 1
        rows = np.minimum(skipped, np.maximum(1, _FOLDED_ROWS * skipped / max(skipped.sum(), 1)))
        folds = [(int(edge + 1), int(edge + count)) for edge, count in zip(edges, skipped, strict=False) if count]
        # A named place keeps half a row on each side, which leaves the rest of the stretch to its ranks.
        starts = np.concatenate([[0], np.cumsum(rows + 1)])
        return cls(np.ravel([edges - 0.5, edges + 0.5], "F"), np.ravel([starts - 0.5, starts + 0.5], "F"), folds)

    def height(self, ranks: Floats | float) -> Floats:
        return np.asarray(np.interp(ranks, self.ranks, self.heights))


def slopes(
    title: Words,
    labels: Sequence[str],
    tips: Sequence[str],
    columns: Sequence[Words],
    ranks: Floats,
    places: Ints,
    field: int,
    highlighted: Sequence[int],
    *,
    named_column: int = 0,
) -> Chart:
    """`places` are the firms' places, from 1, in the order of `named_column`, the first or the last."""
    colours = np.full(len(labels), FAINT)
    colours[list(highlighted)] = np.resize(SERIES, len(highlighted))
    scale, width, wrapped = FoldedScale.around(places, field), len(columns), can_wrap(columns)
    heights = scale.height(ranks)
    # Tied firms are drawn one under another there, as their names are.
    heights[:, named_column] = np.where(np.isnan(ranks[:, named_column]), np.nan, scale.height(places.astype(float)))
    keys = slots("\n".join(heading_lines(name, width)) if wrapped else name for name in columns)
    rows = pd.DataFrame(
        {
            "firm": np.repeat(np.arange(len(labels)), width),
            "column": np.tile(keys, len(labels)),
            "height": heights.ravel(),
            "colour": np.repeat(colours, width),
            "strong": np.repeat(colours != FAINT, width),
            "tip": [f"{tip}: {number(rank, '.0f')}" for tip, own in zip(tips, ranks, strict=True) for rank in own],
        }
    )
    names = pd.DataFrame(
        {"firm": np.arange(len(labels)), "height": scale.height(places.astype(float)), "label": labels, "tip": tips}
    ).assign(column=keys[named_column])
    folds = pd.DataFrame(
        [(*scale.height(np.array([a - 0.5, b + 0.5])), _fold_label(a, b)) for a, b in scale.folds],
        columns=["height", "end", "label"],
    ).astype({"height": float, "end": float, "label": "str"})
    folds = folds.assign(column=keys[named_column], middle=(folds["height"] + folds["end"]) / 2)
    tall = row_height(round(float(scale.height(field + 0.5))), 55 if wrapped else 100)
    data = {"rows": rows, "names": names, "folds": folds}
    return Chart(title, _slopes(wrapped, named_column == 0), data, min(max(260, tall), max(510, tall - 60)))


def _fold_label(first: int, last: int) -> str:
    return _("rank {rank}", rank=first) if first == last else _("ranks {first}–{last}", first=first, last=last)


@cached_spec
def _slopes(wrapped: bool, names_first: bool) -> Any:
    hover = alt.selection_point(name="hover", fields=["firm"], on="pointerover", clear="pointerout", empty=False)
    headings = alt.Axis(
        labelExpr=f"split({SLOT_LABEL}, '\\n')",
        labelAngle=0 if wrapped else -25,
        labelFontSize=11,
        labelOverlap=False,
        grid=True,
        ticks=False,
    )
    x = alt.X("column:O", title=None, axis=headings, scale=alt.Scale(type="point", padding=0.25))
    y = alt.Y("height:Q", scale=alt.Scale(reverse=True, zero=False, nice=False, padding=8), axis=None)
    lines = source().encode(x=x, y=y, color=given_colour(), tooltip="tip:N")
    width = alt.when(hover).then(alt.value(4.5)).when("datum.strong").then(alt.value(2.5)).otherwise(alt.value(1))
    beside: dict[str, Any] = {"align": "right", "dx": -9} if names_first else {"align": "left", "dx": 9}
    names = source("names").mark_text(color=INK, fontSize=12, **beside)
    folds = source("folds")
    return alt.layer(
        folds.mark_rect(color=FAINT, opacity=0.18).encode(y=y, y2="end:Q"),
        folds.mark_text(color=INK, opacity=0.7, fontSize=12, fontStyle="italic", **beside).encode(
            x=x, y=alt.Y("middle:Q", axis=None), text="label:N"
        ),
        lines.mark_line().encode(detail="firm:N", strokeWidth=width),
        lines.mark_circle(size=45, opacity=1),
        names.encode(x=x, y=y, text="label:N", tooltip="tip:N").add_params(hover),
    )
