"""Every format, every refusal of a whole file, and the limits."""

import gzip
import subprocess
import sys
from io import BytesIO
from random import Random

import pandas as pd
import pytest
import xlsxwriter
import xlwt

from finlib.reading import open_files, read_documents
from tests.reading.support import (
    PANEL,
    PRINTED_FORMS,
    column,
    delimited,
    filing,
    opened,
    read,
    refusal,
    said,
    xlsx,
    zipped,
)

ROWS = [["Підприємство", "Рік", "Активи"], ["Їжак", 2023, 1.234]]


def xls(rows):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Дані")
    for number, row in enumerate(rows):
        for place, value in enumerate(row):
            sheet.write(number, place, value)
    workbook.save(stream := BytesIO())
    return stream.getvalue()


def ods(rows):
    pd.DataFrame(rows).to_excel(stream := BytesIO(), engine="odf", header=False, index=False)
    return stream.getvalue()


@pytest.mark.parametrize("pack", [xls, ods, lambda rows: xlsx({"Дані": rows})])
def test_workbooks_whatever_their_extension(pack):
    assert column(read({"data.txt": pack(ROWS)}), "total_assets") == {("Їжак", "2023"): 1.234}


def test_gzip():
    assert column(read(gzip.compress(PANEL.encode())), "equity") == {("Alpha", "2023"): 40}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Їжак", each) for each in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")),
        ("Société Générale", "cp1252"),
        ("Größe", "cp1252"),
    ],
)
def test_encodings(name, encoding):
    assert list(read(PANEL.replace("Alpha", name).encode(encoding)).dataset.firms) == [name]


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "damaged"),
        (b"\x89PNG\r\n", "scan"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"PK\x03\x04 cut short", "damaged"),
        (bytes(range(256)), "unknown_format"),
        ("<html><table></table></html>", "web_page"),
        ('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><DECLAR>&b;</DECLAR>', "xml_entities"),
        ('<?xml version="1.0"?><DECLAR>', "damaged"),
        ('{"a": 1}', "unknown_format"),
        (filing("S01 001", A280=1, B280=2), "old_codes"),
    ],
)
def test_each_kind_of_unreadable_file_has_its_message(data, kind):
    error = refusal({"report.bin": data})
    assert error.kind == kind
    assert str(error).startswith("report.bin was not loaded.")


def test_one_bad_file_does_not_stop_the_others():
    steps = []
    files = [("all.zip", zipped({"scan.pdf": "%PDF-1.4", "a.csv": PANEL}))]
    result = open_files(files, lambda share, name: steps.append((share, name)))
    assert [document.name for document in result.documents] == ["all.zip/a.csv"]
    assert "all.zip/scan.pdf" in str(result.failures[0])
    assert steps[-1] == (0.5, "all.zip/a.csv")


def test_formulas_with_no_saved_value():
    rows = [["company", "1195", "1300"], ["A", 5, "=B2*2"]]

    def written(*saved):
        with xlsxwriter.Workbook(stream := BytesIO()) as workbook:
            sheet = workbook.add_worksheet("Data")
            sheet.write_row(0, 0, rows[0])
            sheet.write_row(1, 0, rows[1][:2])
            sheet.write_formula(1, 2, rows[1][2], None, *saved)
        return stream.getvalue()

    for book in (xlsx({"Data": rows}), written()):
        assert "The formula in Data!C2 has no saved value" in str(refusal({"a.xlsx": book}))
    assert column(read({"a.xlsx": written(10)}), "1300") == {("A", ""): 10}
    assert "Data!C2" in said(read({"a.xlsx": written("#DIV/0!")}), "not_a_number")


def test_damaged_files_end_in_a_result_or_a_refusal():
    random = Random(1)
    form = opened({"a": PRINTED_FORMS.read_bytes()}).documents[0].sheets[0]
    seeds = [PANEL * 2, delimited(form.stored_rows()), filing("S01 001", A1300=4, B1300=5)]
    seeds = [*(text.encode() for text in seeds), zipped({"a.csv": PANEL}), xlsx({"Дані": ROWS}), ods(ROWS)]
    for _round in range(150):
        data = bytearray(random.choice(seeds))
        for _change in range(random.randint(1, 4)):
            at = random.randrange(len(data))
            data[at : at + random.randint(0, 9)] = random.choice([b"", b";", b"\n", b'"', b"2023", b"\xff", b"-"])
        result = opened({"a": bytes(data)})
        reading = read_documents(result.documents)
        messages = [str(notice) for notice in result.failures + reading.notices]
        assert reading.dataset is not None or messages


LIMITS = """
import gzip, resource
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
resource.setrlimit(resource.RLIMIT_DATA, (3 * 2**29, 3 * 2**29))
from io import BytesIO
from openpyxl import Workbook
from finlib.reading import open_files
from tests.reading.support import PANEL, refusal, zipped

corner = Workbook()
corner.active["A1"] = corner.active["XFD1048576"] = 1
corner.save(far := BytesIO())
repeats = '<table:table><table:table-row table:number-rows-repeated="900000">' + (
    '<table:table-cell table:number-columns-repeated="900" office:value="1"/>'
)
for data in (
    bytes(51 * 2**20),
    gzip.compress(bytes(2**20)) * 900,
    zipped({"a.zip": zipped({"b.zip": zipped({"c.csv": PANEL})})}),
    zipped({f"{n}.csv": "" for n in range(5001)}),
    "company,equity\\n" + "".join(f"F{n},1\\n" for n in range(250_001)),
    "a," * 1001 + "a",
    far.getvalue(),
    zipped({"content.xml": repeats, "META-INF/manifest.xml": ""}),
):
    print(refusal(data))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
def test_limits_refuse_under_a_cap_on_memory_and_time(request):
    run = subprocess.run([sys.executable, "-c", LIMITS], capture_output=True, text=True, cwd=request.config.rootpath)
    assert run.returncode == 0, run.stderr
    named = [
        "50 MB",
        "200 MB",
        "2.",
        "5,000 files",
        "250,000 firm-periods",
        "1,000 columns",
        "1,000 columns",
        "20,000,000",
    ]
    for line, limit in zip(run.stdout.splitlines(), named, strict=True):
        assert f"limit of {limit}" in line
