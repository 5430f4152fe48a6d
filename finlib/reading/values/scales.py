"""What a figure of 1 stands for in each column: a unit of money, or a fraction rather than a percent."""

import numpy as np
import pandas as pd

from finlib.arrays import Floats
from finlib.indicators.catalogue import CATALOGUE
from finlib.locale import Text
from finlib.reading.corrections import UNITS
from finlib.reading.layouts.blocks import Block, Column, Findings
from finlib.reading.values.numbers import Parsed
from finlib.statements.forms import LINE_CODES
from finlib.statements.items import ITEMS

_SIZES = frozenset(("total_assets", "revenue", "market_equity", "1300", "2000"))  # within a hundredfold of each other
_MAY_EXCEED_ONE = ("manoeuvrability", "net_margin", "operating_margin", "retained_earnings_to_assets")
_SAMPLE = 1_000


def is_amount(target: str) -> bool:
    return target in ITEMS or (target in LINE_CODES and not "2600" <= target < "3000")


def to_one_unit(records: pd.DataFrame, columns: list[Column], values: Floats, findings: Findings) -> pd.DataFrame:
    """Bring the amounts, in place, to the unit that the records come back with."""
    if stated := findings.corrections.unit:
        return records.assign(unit=float(stated))
    amounts = [position for position, column in enumerate(columns) if is_amount(column.term.target)]
    units = {position: unit for position in amounts if (unit := columns[position].unit)}
    if not units:
        return records
    unit = next(iter(units.values()))
    if records["unit"].isna().all() and (others := [position for position in amounts if position not in units]):
        unit = _unit_of_the_rest(columns, values[:_SAMPLE], units, others, findings)
    records = records.assign(unit=records["unit"].fillna(unit))
    for position, own in units.items():
        values[:, position] *= own / records["unit"].to_numpy()
    return records


def _unit_of_the_rest(
    columns: list[Column], values: Floats, units: dict[int, int], others: list[int], findings: Findings
) -> int:
    """Columns that state no unit share the one that a heading states, unless their size rules that out."""
    first, shared = next(iter(units.items()))
    stated = np.fmax.reduce(np.abs(values[:, list(units)]) * list(units.values()), axis=1)
    unstated = np.fmax.reduce(np.abs(values[:, others]), axis=1)
    if not (both := (stated > 0) & (unstated > 0)).any():
        return shared
    implied = float(np.median(stated[both] / unstated[both]))
    has_size = [any(columns[n].term.target in _SIZES for n in group) for group in (units, others)]
    if (0.02 if has_size[0] else 0.001) < implied / shared < (300 if has_size[1] else np.inf):
        return shared
    unit = min(UNITS, key=lambda unit: abs(np.log(unit / implied)))
    if unit != shared:
        text = Text(
            "“{heading}” states its own unit. By their size, the amounts that state none were taken to be in {unit}.",
            heading=columns[first].heading,
            unit=UNITS[unit],
        )
        findings.remark("unit_by_size", text, "warning")
    return unit


def to_fractions(block: Block, columns: list[Column], parsed: Parsed, findings: Findings) -> None:
    """Turn ready-made ratios that are percentages into fractions, in place."""
    unmarked = {}
    for position, column in enumerate(columns):
        values, marked = parsed.values[:, position], parsed.percent[:, position]
        if column.term.target not in CATALOGUE or np.isnan(values).all():
            continue
        if "%" not in column.heading:
            if _may_be_percent(column.term.target) and not marked.any():
                unmarked[position] = values[~np.isnan(values)]
        elif block.sheet.typed[block.cells[:, position]].any() and np.nanmax(np.abs(values)) <= 1:
            text = Text("“{heading}” was taken to hold fractions, so 0.1 is 10%.", heading=column.heading)
            findings.remark("percent", text, "warning")
        else:
            values[~marked] /= 100
    sure = [n for n, values in unmarked.items() if _cannot_be_fractions(columns[n].term.target, values)]
    # Once a table is seen to use percentages, a milder sign of them is enough.
    percent = [n for n, values in unmarked.items() if n in sure or (sure and np.median(np.abs(values)) > 1)]
    if percent:
        parsed.values[:, percent] /= 100
        text = Text(
            "These are too large to be fractions, so they were read as percentages: {headings}.",
            headings=[columns[position].heading for position in percent],
        )
        findings.remark("percent", text, "warning")
    for position, values in unmarked.items():
        if position not in percent and _is_doubtful(column := columns[position], values, bool(sure)):
            text = Text("“{heading}” looks like percentages. If so, add % to its heading.", heading=column.heading)
            findings.remark("percent", text, "warning")


def _is_return(target: str) -> bool:
    return target.startswith("return_on") or target.endswith("_margin")


def _may_be_percent(target: str) -> bool:
    return _is_return(target) or target == "debt_ratio" or CATALOGUE[target].limits[1] == 1


def _cannot_be_fractions(target: str, values: Floats) -> bool:
    """No firm's equity exceeds its assets, and few earn or owe several times them."""
    if CATALOGUE[target].limits[1] == 1 and target not in _MAY_EXCEED_ONE:
        return bool(np.median(values) > 1.5 and values.max() <= 100.5)
    return bool(np.median(values) > (10 if target == "debt_ratio" else 2)) and len(values) > 1


def _is_doubtful(column: Column, values: Floats, beside_percentages: bool) -> bool:
    size = np.median(np.abs(values))
    return _is_return(column.term.target) and bool(size > 2 or (beside_percentages and np.abs(values).max() > 0.6))
