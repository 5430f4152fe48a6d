"""How long a period lasts when a file gives only its closing date."""

import numpy as np
import pandas as pd

from finlib.locale import Text
from finlib.reading.layouts.blocks import Block, Findings, has_flows

_FIRM = ["company", "company_id"]


def settle_lengths(blocks: list[Block], findings: Findings) -> None:
    """A bare date closes the periods that the file says end on it; otherwise the dates' spacing decides."""
    if not any((block.records["months"] == 0).any() for block in blocks):
        return
    every = pd.concat([block.records[[*_FIRM, "end", "months"]] for block in blocks]).drop_duplicates()
    stated = every[every["months"] > 0].rename(columns={"months": "stated"})
    for block in blocks:
        records = block.records.assign(record=np.arange(len(block.records)))
        bare = records[records["months"] == 0].merge(stated, on=[*_FIRM, "end"], how="left")
        if bare.empty:
            continue
        guessed = _from_spacing(bare, has_flows(block.targets))
        if (bare["stated"].isna() & (guessed < 12)).any():
            text = Text(
                "Its dates are less than a year apart, so each was taken to close the months since the one before."
            )
            findings.remark("interim_dates", text, "warning")
        bare["months"] = bare.pop("stated").fillna(guessed).astype(int)
        records = pd.concat([records[records["months"] > 0], bare]).sort_values("record", kind="stable")
        block.cells = block.cells[records.pop("record").to_numpy()]
        block.records = records.reset_index(drop=True)


def _from_spacing(records: pd.DataFrame, flows: bool) -> "pd.Series[float]":
    dates = records[[*_FIRM, "end"]].drop_duplicates().sort_values("end")
    dates["gap"] = dates.groupby(_FIRM)["end"].diff()
    gaps = dates.groupby(_FIRM)["gap"]
    usual = gaps.transform("median")
    dates["guess"] = usual.where(usual.isin([1, 3, 6]), 12)
    if not flows:
        # An interim balance sheet stands beside that of the last year's end.
        pair = (gaps.transform("size") == 2) & (usual < 12)
        dates["guess"] = dates["guess"].where(~pair, dates["gap"].fillna(12))
    return records[[*_FIRM, "end"]].merge(dates, on=[*_FIRM, "end"], how="left")["guess"]
