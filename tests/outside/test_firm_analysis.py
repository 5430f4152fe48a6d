"""The analysis of one firm, on real statements."""

import numpy as np
import pandas as pd
import pytest

from finlib.analysis.firm.assessment import Assessment
from finlib.analysis.firm.liquidity import ASSETS, LIABILITIES, lines_of
from finlib.api import read
from finlib.scenario import Scenario
from finlib.study import Study
from tests.firm.support import assessed, said


@pytest.mark.parametrize("name", ["water_160_2019_2022", "machinery_167_2019_2022", "water_mixed_forms_2019"])
def test_each_group_is_the_sum_of_the_lines_shown_for_it(outside, name):
    cohort = Study(dataset := read(outside / f"ukraine/{name}.csv")).cohort(Scenario())
    filed, agree = dataset.given.fillna(0), []
    for row in cohort.rows[dataset.items["total_assets"].to_numpy()[cohort.rows] > 0][:150]:
        firm = Assessment(cohort, Scenario(), int(row))
        lines = [lines_of(group, firm.fact("form")) for group in (*ASSETS, *LIABILITIES)]
        sums = pd.Series([filed.loc[row].reindex(codes).sum() for codes in lines])
        agree.append(np.allclose(firm.liquidity.groups.loc[row], sums, atol=2, rtol=0))
    assert np.mean(agree) > 0.98  # a few filings do not add up themselves


def test_two_filings_give_the_whole_analysis(outside):
    firm = assessed(read(*outside.glob("filings/32673400_*")))
    assert [firm.stability.kind(row) for row in firm.rows] == ["normal", "unstable"]
    assert firm.splits[firm.row].change == pytest.approx(91059 / 1043641 - 276687 / 1357699)
    assert "Revenue rose by 17.1%" in said(firm) and "10 Food manufacturing, 2022" in said(firm)
