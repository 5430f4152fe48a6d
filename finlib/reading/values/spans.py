"""How long each record's period lasts, where its file leaves that open."""

import re

import numpy as np
import pandas as pd

from finlib.arrays import Floats
from finlib.locale import Text
from finlib.reading.layouts.blocks import Block, Findings, has_flows
from finlib.reading.values.numbers import parse_numbers
from finlib.reading.values.scales import is_amount
from finlib.statements.forms import LINE_CODES

_FIRM = ["company", "company_id", "lasting_id"]
_STEPS = (1, 3, 6)
_VOLUMES = ("2000", "revenue", "2050", "cost_of_sales")  # flows that are never negative, so their total only grows


def settle_lengths(blocks: list[Block], style: str, findings: Findings) -> None:
    """A bare date closes the periods that the file says end on it; otherwise the dates and the figures decide."""
    stated = None
    for block in blocks:
        records = block.records
        if ((records["months"] == 12) & (records["closing"] < 0)).all():
            continue
        block.records = records.assign(closing=records["closing"].mask(records["months"] == 0, records["end"]))
        if (records["months"] == 0).any():
            stated = _stated_lengths(blocks) if stated is None else stated
            _take_stated_lengths(block, stated)
        bare = block.records["months"] == 0
        spaced = _from_spacing(block, style, findings)
        if not _count_from_january(block, spaced, bare, style, findings):
            _report_spacing(block, spaced, findings)
            shortened = (spaced < 12) & (block.records["months"] == 12)
            end = block.records["end"].mask(shortened, block.records["closing"])
            block.records = block.records.assign(end=end, months=spaced)


def _stated_lengths(blocks: list[Block]) -> pd.DataFrame:
    every = pd.concat([block.records[[*_FIRM, "end", "months", "length"]] for block in blocks])
    return every[every["months"] > 0].drop_duplicates([*_FIRM, "end", "months"])


def _take_stated_lengths(block: Block, stated: pd.DataFrame) -> None:
    records = block.records.assign(record=np.arange(len(block.records)))
    bare = records[records["months"] == 0].drop(columns=["months", "length"])
    bare = bare.merge(stated, on=[*_FIRM, "end"], how="left").fillna({"months": 0, "length": 0.0})
    records = pd.concat([records[records["months"] > 0], bare.astype({"months": int})])
    records = records.sort_values("record", kind="stable")
    block.cells = block.cells[records.pop("record").to_numpy()]
    block.records = records.reset_index(drop=True)


def _volumes(block: Block, style: str) -> Floats:
    targets = [column.term.target for column in block.columns]
    volumes = np.full(len(block.records), np.nan)
    for position in [n for target in _VOLUMES for n, other in enumerate(targets) if other == target]:
        if np.isnan(volumes).all():
            volumes = np.abs(parse_numbers(block.sheet, block.cells[:, position], style).values)
    return np.where(volumes > 0, volumes, np.nan)


def _from_spacing(block: Block, style: str, findings: Findings) -> "pd.Series[int]":
    """Each record's months: as stated, or else as far back as the firm's date before."""
    records = block.records
    bare = records["months"] == 0
    # Under a year's number, a closing date of that year can still show that the year was cut short.
    by_year = (records["months"] == 12) & (records["length"] == 0) & (records["closing"] // 12 == records["end"] // 12)
    dates = records[[*_FIRM, "closing"]].assign(volume=_volumes(block, style), bare=bare)
    if not (bare | by_year).any():
        return records["months"]
    dates = dates[bare | ((records["months"] == 12) & (records["closing"] >= 0))]
    dates = dates.drop_duplicates([*_FIRM, "closing"]).sort_values("closing")
    firm = dates.groupby(_FIRM).ngroup()
    gap = dates["closing"].groupby(firm).diff()
    same_year = (dates["closing"] - gap) // 12 == dates["closing"] // 12
    short = gap.where((gap < 11) | same_year)  # a year of 52 weeks may seem to last 11 months
    step = short.groupby(firm).transform("median").where(lambda usual: usual.isin(_STEPS))
    has_years = (gap.notna() & short.isna()).groupby(firm).transform("any")
    several = short.groupby(firm).transform("count") > 1
    guess = short.mask(several & ((short % step == 0) | ((short - step).abs() <= 1)), step)
    if _has_length(block):
        opens_series = gap.isna() & ~has_years
        # A period that earns about as much as the last year is a year too, whatever date stands before it.
        last_year = dates[["volume", "closing"]].where(short.isna() & has_years).groupby(firm).ffill()
        since = dates["closing"] - last_year["closing"]
        is_apart = (since == 12) | ((since <= 6) & ~several & ~same_year)
        guess = guess.mask(is_apart & (dates["volume"] > 0.85 * last_year["volume"]))
        _report_long_gaps(dates[dates["bare"] & gap.between(14, 22)], findings)
    else:
        opens_series = gap.isna() & ~has_years & several  # one interim balance stands beside the last year's end
    guess = guess.mask(opens_series & dates["bare"], step).fillna(12)
    alone = firm.map(firm.value_counts()) == 1
    if alone.any() and (guess[~alone] < 12).mean() > 0.8:  # a firm with one date is like the rest of its table
        guess = guess.mask(alone & dates["bare"], guess[~alone].mode().iloc[0])
    guessed = records[[*_FIRM, "closing"]].merge(dates.assign(guess=guess), on=[*_FIRM, "closing"], how="left")
    return records["months"].mask(bare | by_year, guessed["guess"].to_numpy()).astype(int)


def _has_length(block: Block) -> bool:
    """A balance sheet has none; flows have, and so have the ratios made of them."""
    return has_flows(block.targets) or not any(map(is_amount, block.targets))


def _named(records: pd.DataFrame) -> list[str]:
    found = zip(records["company"], records["company_id"], records["closing"], strict=True)
    return [f"{company or company_id} {closing % 12 + 1:02}.{closing // 12}" for company, company_id, closing in found]


def _report_long_gaps(dates: pd.DataFrame, findings: Findings) -> None:
    if len(dates):
        text = Text(
            "These close over a year after the date before, and were taken to cover 12 months: {rows}.",
            rows=_named(dates),
        )
        findings.remark("long_period", text, "warning")


def _report_spacing(block: Block, spaced: "pd.Series[int]", findings: Findings) -> None:
    records = block.records
    shortened = records[(spaced < 12) & (spaced != records["months"])]
    if shortened.empty:
        return
    text = Text("Its dates are less than a year apart, so each was taken to close the months since the one before.")
    if len(shortened) * 2 <= len(records):
        text = Text(
            "These close less than a year after the date before, so they were taken as short periods: {rows}.",
            rows=_named(shortened),
        )
    findings.remark("interim_dates", text, "warning" if _has_length(block) else "info")


def _count_from_january(
    block: Block, spaced: "pd.Series[int]", bare: "pd.Series[bool]", style: str, findings: Findings
) -> bool:
    """Make quarters run from 1 January, as Ukrainian statements do, if the line codes or the figures show it."""
    records, coded = block.records, not LINE_CODES.isdisjoint(block.targets)
    so_far = records["end"] % 12 + 1
    open_ended = (records["length"] == 0) & (so_far % 3 == 0) & (spaced.isin((3, 6)) | (bare & coded))
    if not (open_ended & (spaced != so_far)).any():
        return False
    quarters = records[[*_FIRM, "end"]].assign(year=records["end"] // 12, so_far=so_far, volume=_volumes(block, style))
    quarters = quarters[open_ended].dropna().drop_duplicates([*_FIRM, "end"]).sort_values("end")
    before = quarters.groupby([*_FIRM, "year"])[["volume", "so_far"]].shift().dropna()
    growth, expected = (quarters[name][before.index] / before[name] for name in ("volume", "so_far"))
    ukrainian = any(re.search("[а-яіїє]", column.heading) for column in block.columns)
    if coded:
        cumulative = growth.empty or ((growth < 0.98).mean() < 0.2 and growth.median() > 1.08)
    elif ukrainian:
        cumulative = (growth < 0.98).mean() < 0.1 and (growth > np.sqrt(expected)).mean() > 0.6
    else:
        cumulative = len(growth) > 1 and (growth / expected).between(0.85, 1.18).mean() >= 0.75
    if not cumulative:
        if (coded or ukrainian) and has_flows(block.targets):
            text = Text(
                "Each quarter's flows were taken to cover that quarter alone. If they run from 1 January, "
                "write the periods as in “9 months 2024”."
            )
            findings.remark("quarters_apart", text, "warning")
        return False
    if has_flows(block.targets):
        text = Text(
            "Its flows were taken to run from 1 January, as in Ukrainian statements. If each covers one quarter, "
            "write the periods as in “2024-09/3m”."
        )
        findings.remark("year_to_date", text, "info" if coded and len(growth) else "warning")
    block.records = records.assign(months=records["months"].mask(bare, spaced).mask(open_ended, so_far))
    return True
