"""Each firm's ratios with their places in its industry."""

import numpy as np
import pandas as pd

from finlib.indicators.ratios import Ratios
from finlib.industries.placing import Industries

COLUMNS = ["company", "company_id", "period", "indicator", "value", "percentile", "industry", "industry_firms"]


def placed_ratios(ratios: Ratios, industries: Industries) -> pd.DataFrame:
    """A line for each value that a firm has. `industry` is the code of the group used, or `all`."""
    rows, parts = np.arange(len(ratios.dataset)), []
    kinds = list(industries.alike(rows))
    for key in ratios.indicators:
        values = ratios.column(key).values
        percentile, firms, group = (
            np.full(len(rows), np.nan),
            np.full(len(rows), np.nan),
            np.full(len(rows), "", object),
        )
        for row, places in kinds:
            if spread := industries.spread(row, key):
                percentile[places] = 100 * spread.shares_below(values[places])
                firms[places], group[places] = spread.firms, spread.group.code or "all"
        columns = {
            "indicator": key,
            "value": values,
            "percentile": percentile,
            "industry": group,
            "industry_firms": firms,
        }
        parts.append(pd.DataFrame(columns)[~np.isnan(values)])
    table = pd.concat(parts).sort_index(kind="stable").astype({"industry_firms": "Int64"})
    return table.join(ratios.dataset.rows[COLUMNS[:3]])[COLUMNS].reset_index(drop=True)
