"""Known statements in random layouts, orders and wordings are read right or refused, but never read wrong."""

import os

from finlib.statements.items import ITEMS
from tests.reading.random_files import Writer, figures
from tests.reading.support import read

EXAMPLES = int(os.environ.get("FINLIB_EXAMPLES", "60"))
ONCE_WRONG = (98, 116, 198, 284, 431, 608, 1191, 1208, 1828, 1881, 2010, 2170)  # seeds that found faults


def wrong_figures(written, dataset):
    wrong = []
    for row in dataset.to_frame().to_dict("records"):
        # A lone firm may be named after its file.
        firm = written.firms.get(row["company"], *[*written.firms.values()][:1] if len(dataset.firms) == 1 else [None])
        if firm is None or not row["period"].isdecimal():
            wrong.append((row["company"], row["period"]))
            continue
        known = figures(firm, int(row["period"]))
        stated = [item for item in known if item in ITEMS and row[item] == row[item]]
        wrong += [(row["company"], row["period"], item, row[item]) for item in stated if row[item] != known[item]]
    return wrong


def test_read_right_or_refused():
    loaded, wrong = 0, {}
    for seed in (*range(EXAMPLES), *ONCE_WRONG):
        written = Writer(seed).write()
        reading = read(written.files)
        if (dataset := reading.dataset) is not None:
            # The statements are sound, so a failed sum is a misreading too.
            assert reading.files[0].verdict.state != "failed", seed
            loaded += dataset.items.notna().any(axis=None)
            if found := wrong_figures(written, dataset):
                wrong[seed] = found[:3]
    assert wrong == {}
    assert loaded > 0.95 * EXAMPLES  # refusing everything would never be wrong either
