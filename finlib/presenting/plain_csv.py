"""CSV as pandas writes it, several times as quickly: a ranking of the register has nearly a million rows."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_BATCH_ROWS = 20_000


def plain_csv(table: pd.DataFrame) -> bytes:
    """UTF-8, commas and full precision."""
    parts = [table.head(0).to_csv(index=False, lineterminator="\n").encode()]
    for start in range(0, len(table), _BATCH_ROWS):
        columns = [_cells(column) for _name, column in table.iloc[start : start + _BATCH_ROWS].items()]
        rows = pc.binary_join_element_wise(*columns, ",", null_handling="replace")
        parts += ["\n".join(rows.to_pylist()).encode(), b"\n"]
    return b"".join(parts)


def _cells(column: "pd.Series[Any]") -> Any:
    if column.dtype == np.float64:
        return _numbers(column.to_numpy())
    which, distinct = pd.factorize(column)
    texts = pa.array(distinct.astype("str"), pa.string())
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(texts, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(texts, '[",\r\n]'), quoted, texts).take(pa.array(which, mask=which < 0))


def _numbers(values: np.ndarray) -> Any:
    """Arrow finds the same shortest digits as Python, but drops ".0" and turns to exponents at other sizes."""
    texts = pa.array(values, from_pandas=True).cast(pa.string())
    texts = pc.if_else(values == np.trunc(values), pc.binary_join_element_wise(texts, ".0", ""), texts)
    extreme = (np.abs(values) >= 1e9) | ((np.abs(values) < 1e-4) & (values != 0))
    return pc.replace_with_mask(texts, extreme, pa.array(map(repr, values[extreme].tolist()), pa.string()))
