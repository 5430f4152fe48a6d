"""A table of more cells than one batch takes the quick paths, and must read as a small one does."""

import numpy as np
import pandas as pd
import pytest

from tests.reading.support import read, said


@pytest.mark.parametrize(("separator", "decimal"), [(",", "."), (";", ",")])
def test_values_and_origins_survive_the_batches(separator, decimal):
    rng = np.random.default_rng(0)
    values = np.where(rng.random((7000, 40)) < 0.5, np.nan, rng.normal(0, 1e4, (7000, 40)).round(2))
    table = pd.DataFrame(values, columns=[f"own {n}" for n in range(40)])
    table.insert(0, "firm", [f"Firm {row}" for row in table.index])
    text = table.to_csv(sep=separator, decimal=decimal, index=False)
    late = separator.join(["Last", "(1 250)", "1-2", *[""] * 38])
    reading = read({"a.csv": text + late, "b.csv": "firm,extra\nFirm 1,5\nOther,6"})
    given = reading.dataset.given
    np.testing.assert_array_equal(given.iloc[:7000, :40], values)
    assert given.iloc[7000].dropna().to_dict() == {"column:own 0": -1250}
    assert given["column:extra"].dropna().to_dict() == {1: 5, 7001: 6}
    assert given.iloc[7001].count() == 1
    assert "C7002" in said(reading, "not_a_number")
    assert {key: str(origin) for key, origin in reading.origins(7000).items()} == {"column:own 0": "a.csv, B7002"}
