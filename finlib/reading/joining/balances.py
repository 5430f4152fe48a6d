"""A balance sheet has a date but no length, so it joins whichever of its firm's periods close on that date."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.indicators.catalogue import CATALOGUE
from finlib.reading.layouts.blocks import has_flows
from finlib.reading.values.scales import is_amount
from finlib.reading.values.table import Table
from finlib.statements.periods import period_label

_SPAN = ["period", "end", "months", "length"]


def align_balances(tables: Sequence[Table], records: pd.DataFrame) -> tuple[Sequence[Table], pd.DataFrame]:
    """`records` are those of all the tables, with their firms identified. A record may come back twice."""
    dated = (records["months"] < 12) | (records["closing"] >= 0)
    if not dated.any():
        return tables, records
    flows = _holding(tables, lambda target: target in CATALOGUE or (is_amount(target) and has_flows([target])))
    sizes = [len(table.records) for table in tables]
    records = records.assign(
        record=np.arange(len(records)),
        table=np.repeat(np.arange(len(tables)), sizes),
        date=records["closing"].where(records["closing"] >= 0, records["end"]),
    )
    balances = records[dated & ~flows & _holding(tables, is_amount)]
    spans = records.loc[flows, ["firm", "date", "closing", *_SPAN]].drop_duplicates(["firm", "date", "period"])
    matched = balances.drop(columns=_SPAN).merge(spans.drop(columns="closing"), on=["firm", "date"])
    unmatched = balances[~balances["record"].isin(matched["record"])]
    moved = pd.concat([matched, _apart_from_the_year(unmatched, spans)])

    # A table that has a balance for that period already is not given a second one.
    keys = ["table", "firm", "period"]
    stays = moved["period"].to_numpy() == records["period"].to_numpy()[moved["record"]]
    moved = moved[stays | ~pd.MultiIndex.from_frame(moved[keys]).isin(pd.MultiIndex.from_frame(balances[keys]))]
    if stays.all():
        return tables, records
    records = pd.concat([records[~records["record"].isin(moved["record"])], moved])
    records = records.sort_values("record", kind="stable", ignore_index=True)
    firsts, changed = np.cumsum([0, *sizes]), set(moved["table"])
    aligned = [
        table.only(records["record"][records["table"] == number].to_numpy() - firsts[number])
        if number in changed
        else table
        for number, table in enumerate(tables)
    ]
    return aligned, records


def _holding(tables: Sequence[Table], wanted: Callable[[str], bool]) -> Mask:
    """Which records have a value for any of the wanted targets."""
    found = [np.zeros(len(table.records), bool) for table in tables]
    for held, table in zip(found, tables, strict=True):
        for target, values in zip(table.targets, table.values.T, strict=True):
            if wanted(target):
                held |= ~np.isnan(values)
    return np.concatenate(found)


def _apart_from_the_year(balances: pd.DataFrame, spans: pd.DataFrame) -> pd.DataFrame:
    """A balance at a date on which the firm's year does not close is an interim one."""
    years = spans[(spans["months"] == 12) & (spans["closing"] >= 0)].drop_duplicates(["firm", "period"])
    found = balances.merge(years[["firm", "period", "date"]], on=["firm", "period"], suffixes=("", "_of_year"))
    months = (found["date"] - found.pop("date_of_year")) % 12
    found = found.assign(end=found["date"], months=months)[months.between(2, 10)]
    labels = [period_label(end // 12, end % 12 + 1, n) for end, n in zip(found["end"], found["months"], strict=True)]
    return found.assign(period=pd.array(labels, dtype="str"))
