"""The figures of one file as one matrix, since a statement may be spread over several of its tables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finlib.arrays import Floats, Ints, Mask
from finlib.reading.proof.sums import Sums, check_sums
from finlib.reading.values.scales import is_amount
from finlib.reading.values.table import Table

_SUBJECT = ["company", "company_id", "end", "months", "comparative"]


@dataclass(frozen=True)
class Figures:
    """`rows` gives, for each table, the row of `values` that each of its records went into."""

    tables: Sequence[Table]
    records: pd.DataFrame
    targets: list[str]
    values: Floats
    whole: Mask
    rows: Sequence[Ints]
    sums: Sums

    @classmethod
    def of(cls, tables: Sequence[Table], sums: Sums | None = None) -> "Figures":
        """`sums` are those of a lone table, if they are known already."""
        if len(tables) == 1:  # it may be a whole register, so nothing is copied
            (table,) = tables
            count = len(table.records)
            whole = np.full(count, table.whole)
            sums = sums or check_sums(table.targets, table.values, whole)
            return cls(tables, table.records, table.targets, table.values, whole, [np.arange(count)], sums)
        records = pd.concat([table.records for table in tables], ignore_index=True)
        row_of = _rows_of(tables, records)
        firsts = np.unique(row_of, return_index=True)[1]
        units = records["unit"].to_numpy(float)
        scales = np.nan_to_num(units / units[firsts][row_of], nan=1)
        bounds = np.cumsum([len(table.records) for table in tables])[:-1]
        targets = list(dict.fromkeys(target for table in tables for target in table.targets if is_amount(target)))
        place = {target: column for column, target in enumerate(targets)}
        values, whole = np.full((len(firsts), len(targets)), np.nan, order="F"), np.ones(len(firsts), bool)
        for table, rows, scale in zip(tables, np.split(row_of, bounds), np.split(scales, bounds), strict=True):
            whole[rows] &= table.whole
            for column, target in enumerate(table.targets):
                if target in place:
                    held = values[rows, place[target]]
                    values[rows, place[target]] = np.where(np.isnan(held), table.values[:, column] * scale, held)
        sums = check_sums(targets, values, whole)
        return cls(tables, records.iloc[firsts], targets, values, whole, np.split(row_of, bounds), sums)

    def source(self, row: int, target: str) -> tuple[Table, int, int] | None:
        """The table, record and column that a figure came from."""
        for table, rows in zip(self.tables, self.rows, strict=True):
            if target in table.targets:
                column = table.targets.index(target)
                for record in [row] if len(self.tables) == 1 else np.flatnonzero(rows == row):
                    if not np.isnan(table.values[record, column]):
                        return table, int(record), column
        return None

    def place(self, row: int, target: str) -> str:
        source = self.source(row, target)
        return source[0].place(*source[1:]) if source else ""


def _rows_of(tables: Sequence[Table], records: pd.DataFrame) -> Ints:
    """Records of one firm and period share a row, unless they are rival versions of the same figures."""
    subjects = np.asarray(records.groupby(_SUBJECT, sort=False).ngroup())
    versions = np.zeros(len(records), int)
    seen: dict[str, Ints] = {}
    start = 0
    for table in tables:
        part = slice(start, start := start + len(table.records))
        own = subjects[part]
        repeats = pd.Series(own).groupby(own).cumcount().to_numpy() if len(set(own)) < len(own) else 0
        counts = [seen.setdefault(t, np.zeros(subjects.max() + 1, np.int16)) for t in table.targets if is_amount(t)]
        if counts:  # a table that mostly repeats an earlier one is another version; one that overlaps it is not
            versions[part] = repeats + np.sort([count[own] for count in counts], axis=0)[(len(counts) - 1) // 2]
        for count in counts:
            count[own] += 1
    return pd.factorize(subjects * (versions.max() + 1) + versions)[0]
