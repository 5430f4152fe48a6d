"""What describes a row of the joined table, when its records may each say something else."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from finlib.arrays import Floats, Ints, Mask
from finlib.locale import Text
from finlib.notices import Notice
from finlib.reading.corrections import UNITS
from finlib.reading.values.scales import is_amount
from finlib.reading.values.table import Table

_FIELDS = ["firm", "company", "company_id", "period", "form", "industry", "outcome", "closing", "length", "currency"]


def describe_rows(records: pd.DataFrame, row_of: Ints) -> pd.DataFrame:
    """Each row's fields, from its own filing if it has one."""
    fields = records[_FIELDS].assign(
        closing=records["closing"].where(records["closing"] >= 0), length=records["length"].where(records["length"] > 0)
    )
    if row_of.max() + 1 == len(records):
        return fields
    order = np.argsort(records["comparative"].to_numpy(), kind="stable")
    ordered = fields.iloc[order]
    rows = ordered.iloc[np.unique(row_of[order], return_index=True)[1]].reset_index(drop=True)
    for field in ("outcome", "closing", "length"):
        rows[field] = ordered[field].groupby(row_of[order]).first()
    for field in ("industry", "currency"):
        rows[field] = ordered[field].replace("", None).groupby(row_of[order]).first().fillna("")
    return rows


def named(records: pd.DataFrame) -> "pd.Series[str]":
    return (records["company"].where(records["company"] != "", records["firm"]) + " " + records["period"]).str.strip()


def in_other_currency(
    tables: Sequence[Table], records: pd.DataFrame, rows: pd.DataFrame, row_of: Ints
) -> tuple[Mask, list[Notice]]:
    """The records that cannot join their row, whose first record is in another currency."""
    currency = records["currency"]
    other = ((currency != "") & (currency != rows["currency"].array.take(row_of))).to_numpy()
    if not other.any():
        return other, []
    files = np.repeat([table.file for table in tables], [len(table.records) for table in tables])[other]
    text = Text(
        "These periods are given in a second currency, whose figures were not used: {rows}.",
        rows=(named(records[other]) + " (" + currency[other] + ", " + files + ")").unique().tolist(),
    )
    return other, [Notice("other_currency", text, "warning")]


def currency_changes(rows: pd.DataFrame) -> list[Notice]:
    stated = rows[rows["currency"] != ""].sort_values("period").drop_duplicates(["firm", "currency"])
    changing = stated[stated["firm"].duplicated(keep=False)].groupby("firm", sort=False)
    names = [f"{each['company'].iloc[-1] or firm!s} ({', '.join(each['currency'])})" for firm, each in changing]
    text = Text(
        "These firms change currency. Amounts are not converted, so no average or growth spans the change: {names}.",
        names=names,
    )
    return [Notice("currency_change", text, "warning")] if names else []


def differing_closings(records: pd.DataFrame, rows: pd.DataFrame, row_of: Ints) -> list[Notice]:
    differ = (records["closing"] >= 0) & (np.abs(records["closing"] - rows["closing"].to_numpy()[row_of]) > 1)
    text = Text(
        "Figures that close in different months of one year were joined. Check these: {rows}.",
        rows=named(records[differ]).unique().tolist(),
    )
    return [Notice("closings_differ", text, "warning")] if differ.any() else []


def firm_units(tables: Sequence[Table], records: pd.DataFrame) -> tuple[Floats, list[Notice]]:
    """For each record, the first unit stated for its firm, to which it is brought."""
    if records["unit"].isna().all():
        return records["unit"].to_numpy(), []
    notices = []
    first = records.groupby("firm")["unit"].transform("first")
    for unit, names in records["company"][(records["unit"] / first).fillna(1) != 1].groupby(first):
        text = Text(
            "Amounts stated in different units were converted to {unit} for: {names}.",
            unit=UNITS[int(str(unit).removesuffix(".0"))],
            names=list(names.unique()),
        )
        notices.append(Notice("units_converted", text))
    sizes = [len(table.records) for table in tables]
    has_amounts = np.repeat([any(map(is_amount, table.targets)) for table in tables], sizes)
    if (unstated := records["unit"].isna() & first.notna() & has_amounts).any():
        text = Text(
            "Only some of the tables for these firms state a unit; the others were taken to share it: {names}.",
            names=list(records["company"][unstated].unique()),
        )
        notices.append(Notice("unit_assumed", text, "warning"))
    return first.to_numpy(), notices
