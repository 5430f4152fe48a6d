import pytest

from finlib.reports.workbook import build_workbook
from tests.builders import FULL_FORM
from tests.firm.support import assessed
from tests.reports.support import opened, report_on


def test_the_analysis_comes_first_and_keeps_numbers_as_numbers():
    book = opened(build_workbook(report_on(assessed([FULL_FORM, FULL_FORM]).dataset, compared=["rating_number"])))
    assert book.sheetnames[:3] == ["Firm", "Ratios by year", "Analysis"]
    ratios, analysis = ({row[0].value: row[1] for row in book[name].iter_rows()} for name in book.sheetnames[1:3])
    assert ratios["Return on assets"].value == pytest.approx(0.082)
    assert ratios["Return on assets"].number_format == "#,##0.00%"
    assert analysis["A1 − P1"].value == 80 - 175
