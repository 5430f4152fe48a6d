import numpy as np
import pandas as pd

from finlib.presenting import plain_csv


def test_the_bytes_are_those_of_pandas(monkeypatch):
    monkeypatch.setattr(plain_csv, "_BATCH_ROWS", 700)
    rng, size = np.random.default_rng(0), 2000
    table = pd.DataFrame(
        {
            "name, in full": rng.choice(["", "NA", " a", 'ТОВ "Їжак"', "a,b", "two\nlines", "=1+1"], size),
            "any size": rng.normal(size=size) * 10.0 ** rng.integers(-20, 20, size),
            "whole": np.round(rng.normal(size=size) * 10.0 ** rng.integers(0, 18, size)),
            "odd": rng.choice([np.nan, np.inf, -np.inf, 0.0, -0.0, 1e-4, 1e9, 0.1 + 0.2], size),
            "rank": pd.array(rng.choice([1, 870_788, None], size), dtype="Int64"),
            "level": rng.choice(np.array(["high", "", None], object), size),
            "nothing": np.nan,
        }
    )
    for part in (table, table.head(0)):
        assert plain_csv.plain_csv(part) == part.to_csv(index=False, lineterminator="\n").encode()
