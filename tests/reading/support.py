"""Building files in memory and reading them back."""

import csv
from io import BytesIO, StringIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

import finlib
from finlib.paths import SAMPLE_FOLDER
from finlib.reading import Corrections, open_files, read_documents

PRINTED_FORMS = SAMPLE_FOLDER / "printed_forms.xlsx"
CASES = Path(__file__).with_name("cases")
PANEL = "company,year,total_assets,equity\nAlpha,2023,100,40\n"


def opened(files):
    named = files if isinstance(files, dict) else {"data.csv": files}
    return open_files((name, data.encode() if isinstance(data, str) else data) for name, data in named.items())


def read(files, corrections=None):
    """Read one file's text or bytes, or a dict of them by name."""
    result = opened(files)
    assert not result.failures
    return read_documents(result.documents, corrections or Corrections())


def column(reading, name):
    """One item, line or indicator by `(company, period)`, without the missing values."""
    dataset = reading.dataset
    assert dataset is not None, [str(notice) for notice in reading.notices]
    values = dataset.items[name] if name in dataset.items else dataset.given[name]
    keys = zip(dataset.rows["company"], dataset.rows["period"], strict=True)
    return {key: value for key, value in zip(keys, values, strict=True) if value == value}


def indicator(reading, name):
    """One indicator by `(company, period)`, without the missing values."""
    table = finlib.ratios(reading.dataset, [name]).dropna()
    return dict(zip(zip(table["company"], table["period"], strict=True), table[name], strict=True))


def by_period(reading, name):
    assert len(reading.dataset.firms) == 1
    return {period: value for (_company, period), value in column(reading, name).items()}


def said(reading, kind):
    return " ".join(str(notice) for notice in reading.notices if notice.kind == kind)


def refusal(files):
    """The one error that stops a file from loading."""
    result = opened(files)
    reading = read_documents(result.documents)
    assert reading.dataset is None
    (error,) = [notice for notice in (*result.failures, *reading.notices) if notice.severity == "error"]
    return error


def cells(text):
    """Rows from lines whose cells are divided by |."""
    return [[cell.strip() for cell in line.split("|")] for line in text.strip("\n").splitlines()]


def delimited(rows, separator=";"):
    stream = StringIO()
    csv.writer(stream, delimiter=separator).writerows(cells(rows) if isinstance(rows, str) else rows)
    return stream.getvalue()


def xlsx(sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in cells(rows) if isinstance(rows, str) else rows:
            sheet.append([None if cell == "" else cell for cell in row])
    stream = BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def zipped(files):
    stream = BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def filing(form, year=2023, month=12, filled="01032024", **fields):
    document, sub = form.split()
    body = "".join(f"<{tag}>{value}</{tag}>" for tag, value in ({"FIRM_NAME": "ТОВ «Дослід»"} | fields).items())
    return (
        '<?xml version="1.0" encoding="windows-1251"?><DECLAR><DECLARHEAD><TIN>00000018</TIN>'
        f"<C_DOC>{document}</C_DOC><C_DOC_SUB>{sub}</C_DOC_SUB><PERIOD_MONTH>{month}</PERIOD_MONTH>"
        f"<PERIOD_YEAR>{year}</PERIOD_YEAR><D_FILL>{filled}</D_FILL></DECLARHEAD>"
        f"<DECLARBODY>{body}</DECLARBODY></DECLAR>"
    )
