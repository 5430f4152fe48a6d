"""The scales on which firms are compared with each other: the indicators' own units, or ranks.

Values are (…, firms, indicators), so a stack of simulated data is scaled draw by draw.
"""

from abc import ABC, abstractmethod
from typing import ClassVar, Literal

import numpy as np

from finlib.arrays import Floats, Mask
from finlib.indicators.matrix import bounded, finite_extremes
from finlib.locale import Text

_SAME = 1e-12  # values closer than this, relative to their size, differ by floating-point noise alone


class Scale(ABC):
    relative: ClassVar[bool] = False  # whether a firm's figure on it depends on the other firms
    correlation: ClassVar[Literal["pearson", "spearman"]]
    correlation_formula: ClassVar[Text]
    gap_formula: ClassVar[Text]
    gap_rule: ClassVar[Text]
    conversion: ClassVar[tuple[Text, Text] | None] = None  # the title and rule of a step, if values are converted

    @abstractmethod
    def upright(self, values: Floats, directions: Floats, base: Floats | None = None) -> Floats:
        """Finite, with higher better in every column. `base` holds the firms that set the scale, if others do."""

    @abstractmethod
    def gaps(self, values: Floats, references: Floats, among: Mask | bool = True) -> Floats:
        """How far each value lies from its reference. `among` (…, firms, 1) marks the firms that set the scale."""

    @abstractmethod
    def correlated(self, values: Floats) -> Floats:
        """The values that enter a correlation; NaN for those that cannot."""


class OwnUnits(Scale):
    correlation = "pearson"
    correlation_formula = Text("r = cov(x, y) / (sₓ · sᵧ)")
    gap_formula = Text("(1 − Kᵢ / refᵢ)")
    gap_rule = Text("Where the reference is zero, the gap is divided by the range of the values.")

    def upright(self, values: Floats, directions: Floats, base: Floats | None = None) -> Floats:
        return bounded(values) * directions

    def gaps(self, values: Floats, references: Floats, among: Mask | bool = True) -> Floats:
        lowest, highest = finite_extremes(values, among)
        spread = np.maximum(highest, references) - np.minimum(lowest, references)
        scale = np.where(np.abs(references) > _SAME * spread, references, np.where(spread > 0, spread, 1.0))
        return (references - bounded(values, among)) / scale

    def correlated(self, values: Floats) -> Floats:
        return np.where(np.isfinite(values), values, np.nan)


class Ranks(Scale):
    relative = True
    correlation = "spearman"
    correlation_formula = Text("r = cov(rank x, rank y) / (sₓ · sᵧ)")
    gap_formula = Text("(p(refᵢ) − p(Kᵢ))")
    gap_rule = Text(
        "p is a value's place among the firms measured, from 0 for the lowest to 1 for the highest. "
        "No gap exceeds 1, so no single indicator can decide the distance."
    )
    conversion = (
        Text("Ranks of the indicators"),
        Text(
            "Each value becomes its rank among the firms that have every indicator, with 1 for the worst and the "
            "mean rank for ties. An extreme firm is then one step ahead, however far out it lies."
        ),
    )

    def upright(self, values: Floats, directions: Floats, base: Floats | None = None) -> Floats:
        if base is None:
            return average_ranks(values * directions)
        known, placed = np.sort(_finite(base * directions), axis=0), _finite(values * directions)
        columns = []
        for k, column in enumerate(known.T):
            own = placed[..., k]
            below = np.searchsorted(column, own - _SAME * np.abs(own))
            columns.append((below + np.searchsorted(column, own + _SAME * np.abs(own), "right") + 1) / 2)
        return np.stack(columns, axis=-1)

    def gaps(self, values: Floats, references: Floats, among: Mask | bool = True) -> Floats:
        values = np.where(among, bounded(values, among), np.nan)
        count = (~np.isnan(values)).sum(axis=-2, keepdims=True)
        noise = _SAME * np.abs(references)
        below = (values < references - noise).sum(axis=-2, keepdims=True)
        reference_ranks = (below + (values <= references + noise).sum(axis=-2, keepdims=True) + 1) / 2
        return np.clip((reference_ranks - average_ranks(values)) / np.maximum(count - 1, 1), -1, 1)

    def correlated(self, values: Floats) -> Floats:
        return _finite(values)


def average_ranks(values: Floats) -> Floats:
    """Ranks 1, 2.5, 2.5, 4 among the firms, lowest first. NaN stays NaN."""
    across = np.ascontiguousarray(_finite(values).swapaxes(-1, -2))
    order = np.argsort(across, axis=-1)
    ordered = np.take_along_axis(across, order, axis=-1)
    places = np.broadcast_to(np.arange(1.0, across.shape[-1] + 1), across.shape)
    tied = np.diff(ordered, axis=-1) <= _SAME * np.abs(ordered[..., 1:])
    if tied.any():
        first, last = places.copy(), places.copy()
        first[..., 1:][tied], last[..., :-1][tied] = 0, np.inf
        places = (np.maximum.accumulate(first, axis=-1) + np.minimum.accumulate(last[..., ::-1], -1)[..., ::-1]) / 2
    found = np.empty(across.shape)
    np.put_along_axis(found, order, places, axis=-1)
    return np.where(np.isnan(across), np.nan, found).swapaxes(-1, -2)


def _finite(values: Floats) -> Floats:
    """An unbounded value keeps its place beyond every number."""
    return np.clip(values, -1e150, 1e150)
