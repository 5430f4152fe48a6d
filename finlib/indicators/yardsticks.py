"""What firms are judged against. A method asks the yardstick for its scale, cut points and norms."""

from math import inf
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from finlib.arrays import Floats
from finlib.indicators.indicator import Indicator
from finlib.indicators.matrix import finite_quantiles
from finlib.indicators.scales import OwnUnits, Ranks, Scale
from finlib.locale import Text

if TYPE_CHECKING:
    from finlib.indicators.cohort import Cohort

YardstickId = Literal["paper", "peers"]

QUINTILES = [0.2, 0.4, 0.6, 0.8]


class Yardstick:
    """The papers' own. The others override what they do differently."""

    id: ClassVar[YardstickId] = "paper"
    name: ClassVar[Text] = Text("paper")
    meaning: ClassVar[Text] = Text("Each method exactly as published. Made for a dozen similar firms.")
    remedy: ClassVar[YardstickId | None] = "peers"  # where to turn when a wide field defeats this one

    as_published: ClassVar[bool] = True
    scale: ClassVar[Scale] = OwnUnits()
    ranks_dormant: ClassVar[bool] = True
    attainment_limits: ClassVar[tuple[float, float]] = (-inf, inf)
    unbounded_attainment: ClassVar[float] = 1.0
    sets_cut_points: ClassVar[bool] = False

    def norm(self, cohort: "Cohort", indicator: Indicator) -> float | None:
        return indicator.norm

    def cut_points(self, cohort: "Cohort", indicator: Indicator) -> Floats:
        """Four values of the indicator, which may coincide. Without `sets_cut_points` they are a last resort."""
        return finite_quantiles(cohort.winsorised(indicator.id), QUINTILES)


class Peers(Yardstick):
    id = "peers"
    name = Text("peers")
    meaning = Text(
        "The same methods, made safe from extreme values and dormant firms. Levels then say where a firm stands "
        "among those loaded."
    )
    remedy = None

    as_published = False
    scale = Ranks()
    ranks_dormant = False
    attainment_limits = (0.0, 2.0)
    unbounded_attainment = 2.0
    sets_cut_points = True

    def cut_points(self, cohort: "Cohort", indicator: Indicator) -> Floats:
        """Where many firms share one value, such as 0, the quintiles are those of the distinct values."""
        cuts = super().cut_points(cohort, indicator)
        if (np.diff(cuts) > 0).all():
            return cuts
        return finite_quantiles(np.unique(cohort.winsorised(indicator.id)), QUINTILES)


PAPER = Yardstick()
YARDSTICKS = {yardstick.id: yardstick for yardstick in (PAPER, Peers())}
