"""Whom a comparison leaves out, and where it sets unlike periods side by side."""

from collections.abc import Collection

import pandas as pd

from finlib.locale import LIST_LIMIT, Text, plural
from finlib.notices import Notice
from finlib.statements.dataset import ALL_PERIODS, Dataset
from finlib.statements.periods import period_name

MONTHS_APART = 6


def coverage_notices(dataset: Dataset, period: str, excluded: Collection[str] = ()) -> list[Notice]:
    """`excluded` are the firms that the user left out, who need not be named."""
    wanted = dataset.rows[~dataset.rows["firm"].isin(excluded)] if excluded else dataset.rows
    compared = wanted[wanted.index.isin(dataset.rows_in(period))]
    found = (_absent_firms(dataset, wanted, compared, period), _absent_periods(wanted, compared, period))
    return [notice for notice in (*found, _closings_apart(dataset, compared)) if notice]


def _names(dataset: Dataset, firms: "pd.Series[str]") -> Text:
    distinct = firms.unique()
    shown = [dataset.firms[firm] for firm in distinct[:LIST_LIMIT]]
    rest = len(distinct) - len(shown)
    return Text("{shown} and {n} more", shown=shown, n=rest) if rest else Text("{shown}", shown=shown)


def _absent_firms(dataset: Dataset, wanted: pd.DataFrame, compared: pd.DataFrame, period: str) -> Notice | None:
    absent = wanted["firm"][~wanted["firm"].isin(compared["firm"])]
    if absent.empty:
        return None
    text = plural(
        "{n} firm is not compared, as it has no figures for “{period}”: {names}.",
        "{n} firms are not compared, as they have no figures for “{period}”: {names}.",
        absent.nunique(),
        period=Text("All periods") if period == ALL_PERIODS else period_name(period),
        names=_names(dataset, absent),
    )
    if period == ALL_PERIODS:
        text = Text("These firms have none of the periods that are compared: {names}.", names=_names(dataset, absent))
    return Notice("absent_firms", text, "warning")


def _absent_periods(wanted: pd.DataFrame, compared: pd.DataFrame, period: str) -> Notice | None:
    if period != ALL_PERIODS or len(wanted) == len(compared):
        return None
    names = [period_name(other) for other in sorted(set(wanted["period"].unique()) - set(compared["period"].unique()))]
    return Notice(
        "absent_periods", Text("Years are never compared with interim periods. Left out: {names}.", names=names)
    )


def _closings_apart(dataset: Dataset, compared: pd.DataFrame) -> Notice | None:
    """Names those on the far side from the usual closing date. A bare year is taken to close in December."""
    if compared["closing"].isna().all():
        return None
    years = compared[compared["period"].str.isdecimal()]
    december = years["period"].astype(int) * 12 + 11
    month = years["closing"].fillna(december) - december
    by_year = month.groupby(years["period"])
    earliest, latest, usual = (by_year.transform(how) for how in ("min", "max", "median"))
    early = usual - earliest >= latest - usual
    apart = years[(latest - month).where(early, month - earliest) > MONTHS_APART]
    if apart.empty:
        return None
    closings = apart["closing"].fillna(december).astype(int)
    shown = [
        f"{dataset.firms[firm]} ({closing % 12 + 1:02}.{closing // 12})"
        for firm, closing in zip(apart["firm"][:LIST_LIMIT], closings, strict=False)
    ]
    rest = len(apart) - len(shown)
    names = Text("{shown} and {n} more", shown=shown, n=rest) if rest else shown
    text = Text("These close their year more than six months from others compared with them: {names}.", names=names)
    return Notice("closings_apart", text, "warning")
