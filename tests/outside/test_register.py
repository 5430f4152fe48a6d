import pandas as pd

from finlib.reading import read_paths


def test_the_register_reads_as_pandas_reads_it(outside, tmp_path):
    table = pd.read_csv(outside / "ukraine/register/2022.csv.gz", nrows=5000)
    table.to_csv(tmp_path / "part.csv.gz", index=False)
    dataset = read_paths([tmp_path / "part.csv.gz"]).dataset
    assert list(dataset.rows["company"]) == list(table["company"])
    for code in ("1010", "1300", "1695", "2000"):
        found = dataset.given[code]
        assert found.count() >= 0.99 * table[code].count()  # the rest are withheld
        assert list(found.dropna()) == list(table[code].fillna(0)[found.notna()])
