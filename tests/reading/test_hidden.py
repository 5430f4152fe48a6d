"""Hidden sheets, rows and columns, and workbooks that are larger than they look."""

import json
from io import BytesIO

import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl import load_workbook

import finlib
from finlib.reading import Document
from tests.reading.support import CASES, by_period, cells, column, opened, read, refusal, said, xlsx

FIRMS = "Company | Year | Total assets | Equity | Revenue\nA | 2024 | 10 | 4 | 7\nB | 2024 | 20 | 5 | 8"


def hiding_xlsx(sheets, hidden=(), rows=(), columns=()):
    """Rows and columns count from 0, on the last sheet."""
    workbook = load_workbook(BytesIO(xlsx(sheets)))
    last = workbook.worksheets[-1]
    for name in hidden:
        workbook[name].sheet_state = "hidden"
    for row in rows:
        last.row_dimensions[row + 1].hidden = True
    for number in columns:
        last.column_dimensions["ABCDEFG"[number]].hidden = True
    workbook.save(stream := BytesIO())
    return stream.getvalue()


def hiding_xls(sheets, hidden=(), rows=(), columns=()):
    workbook = xlwt.Workbook()
    for name, content in sheets.items():
        sheet = workbook.add_sheet(name)
        sheet.visibility = int(name in hidden)
        for row, line in enumerate(cells(content)):
            for number, cell in enumerate(line):
                sheet.write(row, number, cell)
    for row in rows:
        sheet.row(row).hidden = True
    for number in columns:
        sheet.col(number).hidden = True
    workbook.save(stream := BytesIO())
    return stream.getvalue()


def hiding_ods(sheets, rows=(), columns=()):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, content in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for number in range(7):
            sheet.addElement(table.TableColumn(visibility="collapse" if number in columns else "visible"))
        for number, line in enumerate(cells(content)):
            sheet.addElement(row := table.TableRow(visibility="filter" if number in rows else "visible"))
            for value in line:
                row.addElement(cell := table.TableCell(valuetype="string"))
                cell.addElement(text.P(text=value))
    book.write(stream := BytesIO())
    return stream.getvalue()


def test_a_hidden_draft_does_not_beat_the_visible_sheet():
    dataset = finlib.read(CASES / "hidden_sheet.xlsx")
    assert list(finlib.ratios(dataset)["return_on_assets"]) == [0.08]
    assert [(n.severity, "Draft" in str(n)) for n in dataset.notices if n.kind != "unchecked"] == [("warning", True)]


def test_filtered_rows_are_used_and_named():
    reading = read({"a.xlsx": (CASES / "filtered_rows.xlsx").read_bytes()})
    assert len(reading.dataset) == 4
    assert "row 5 of “Firms”. They are those of: Filtered out." in said(reading, "hidden_cells")


@pytest.mark.parametrize("pack", [hiding_xlsx, hiding_xls])
def test_a_hidden_sheet_adds_no_firms_and_fills_no_gaps(pack):
    draft = "Company | Year | Equity | Cash\nA | 2024 | 9 | 1\nGone | 2024 | 9 | 1"
    reading = read({"a": pack({"Old": draft, "New": FIRMS}, hidden=["Old"])})
    assert column(reading, "equity") == {("A", "2024"): 4, ("B", "2024"): 5}
    assert column(reading, "cash") == {}
    assert "not used: Old" in said(reading, "hidden_sheets")


def test_a_hidden_sheet_is_read_where_nothing_else_holds_statements():
    reading = read({"a": hiding_xlsx({"Cover": "Annual review\nSee the figures", "Data": FIRMS}, hidden=["Data"])})
    assert column(reading, "revenue") == {("A", "2024"): 7, ("B", "2024"): 8}
    assert "taken from hidden sheets: Data" in said(reading, "hidden_sheets")


@pytest.mark.parametrize("pack", [hiding_xlsx, hiding_xls, hiding_ods])
def test_hidden_rows_and_columns_in_every_format(pack):
    reading = read({"a": pack({"Notes": "Read me", "Data": FIRMS}, rows=[2], columns=[3])})
    assert column(reading, "equity") == {("A", "2024"): 4, ("B", "2024"): 5}
    assert "row 3 of “Data”, column D of “Data”. They are those of: B." in said(reading, "hidden_cells")


@pytest.mark.parametrize(
    ("content", "hidden", "place"),
    [
        ("Firm | Year | Equity | Cash\nA | 2024 | 9 | 1\nA | 2024 | 4 | 1", {"rows": [1]}, "row 2"),
        ("Firm | Year | Equity | Equity | Cash\nA | 2024 | 9 | 4 | 1", {"columns": [2]}, "column C"),
        ("Item | 2024 | 2024\nEquity | 9 | 4\nCash | 1 | 1", {"columns": [1]}, "column B"),
        ("Item | 2024\nEquity | 9\nEquity | 4\nCash | 1", {"rows": [1]}, "row 2"),
    ],
)
def test_a_visible_figure_beats_its_hidden_twin(content, hidden, place):
    reading = read({"a": hiding_xlsx({"Data": content}, **hidden)})
    assert by_period(reading, "equity") == {"2024": 4}
    assert f"visible ones take their place: {place} of" in said(reading, "hidden_cells")
    assert not reading.conflicts


def test_hidden_rows_that_gave_nothing_are_not_mentioned():
    reading = read({"a": hiding_xlsx({"Data": f"Checked in May\n{FIRMS}"}, rows=[0, 9], columns=[6])})
    assert not said(reading, "hidden_cells")


def test_a_saved_document_remembers_what_was_hidden():
    sheets = {"Old": FIRMS, "New": FIRMS}
    (document,) = opened({"a": hiding_xlsx(sheets, hidden=["Old"], rows=[2], columns=[3])}).documents
    stored = json.loads(json.dumps(document.to_json()))
    assert [stored["sheets"][0]["hidden"], stored["sheets"][1]["hidden_rows"]] == [True, [2]]
    assert Document.from_json(stored) == document != opened({"a": xlsx(sheets)}).documents[0]


def test_a_far_cell_in_an_xls_file_is_refused_before_it_is_read(monkeypatch):
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)
    assert "to IV65536, beyond the limit of 5,000,000" in str(refusal((CASES / "far_corner.xls").read_bytes()))
    monkeypatch.setenv("FINLIB_MAX_WORKBOOK_CELLS", "20")
    assert "limit of 20 cells" in str(refusal(hiding_xls({"One": FIRMS, "Two": FIRMS})))
