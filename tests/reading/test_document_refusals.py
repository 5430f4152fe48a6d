"""A file that cannot be read is called what it is, quickly, and no damage to one raises."""

import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from io import BytesIO
from itertools import count
from pathlib import Path
from zipfile import ZipFile

import pytest

from finlib.reading import limits, open_files, read_documents
from tests.reading.published import EXPECTED, PROSE, balance, figures, income, pdf, pdf_of_pages, rtf, word
from tests.reading.support import opened, read, refusal, zipped

CASES = Path(__file__).with_name("cases")
LOCK = f"/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}> >>"


def compound_file(stream):
    name = stream.encode("utf-16-le") + b"\0\0"
    return b"\xd0\xcf\x11\xe0".ljust(512, b"\0") + name.ljust(64, b"\0") + bytes([len(name), 0])


REFUSED = {
    "a scan: its pages are pictures": lambda: pdf(["Документ підписано"], scanned=True),
    "no form could be made out": lambda: pdf(PROSE * 5, scanned=True),
    "as good as a scan": lambda: pdf(["¤¦§ ©¬® ±µ¶"] * 3),
    "PDF document without the Ukrainian forms": lambda: pdf(PROSE),
    "DOCX document without the Ukrainian forms": lambda: word([*PROSE, ["Виручка", "2023", "2024"]]),
    "RTF document without the Ukrainian forms": lambda: rtf(PROSE * 20),
    "Word file of pictures": lambda: rtf(["Баланс"]),
    "protected by a password": lambda: pdf_of_pages([[]], trailer=LOCK),
    "damaged or cut short": lambda: rtf(balance())[:-500],
    "old Word file": lambda: compound_file("WordDocument"),
    "It is a presentation": lambda: compound_file("PowerPoint Document"),
    "a presentation": lambda: zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}),
    "OpenDocument text": lambda: zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": ""}),
    "binary workbook": lambda: zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}),
    "a picture": lambda: b"RIFF\0\0\0\0WEBP",
    "XBRL": lambda: '<?xml version="1.0"?><html xmlns:ix="http://www.xbrl.org/2013/inlineXBRL"/>',
    "Word file saved as XML": lambda: '<?xml version="1.0"?><?mso-application progid="Word.Document"?><a/>',
    "holds no financial statements": lambda: '<?xml version="1.0"?><root D_EDRPOU="00000026"/>',
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_refused_file_is_called_what_it_is(words):
    assert words in str(refusal({"report.bin": REFUSED[words]()}))


def test_scanned_pages_among_pages_of_text_are_named():
    report = pdf_of_pages([[(40, 800 - 12 * n, line) for n, line in enumerate(PROSE * 5)], [], []])
    scanned = report.replace(b"/Contents 9 0 R", b"/Contents 99 0 R") + (
        b"\n99 0 obj\n<< /Length 26 >>\nstream\n595 0 0 842 0 0 cm /Scan Do\nendstream\nendobj\n"
    )
    assert "may be on page 2, which is a scan" in str(refusal(scanned.replace(b"startxref", b"")))


def test_too_many_pages_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_PAGES", "2")
    steps = []
    (failure,) = open_files([("a.pdf", pdf_of_pages([[]] * 3))], lambda share, _name: steps.append(share)).failures
    assert ("limit of 2 pages" in str(failure), steps) == (True, [0])
    assert "limit of 2 pages" in str(refusal(rtf(PROSE * 300)))


def test_a_page_that_never_ends_is_stopped_at_the_time_limit(monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_DOCUMENT_SECONDS", "1")
    # Each drawing shows the next one ten times over, so the page holds a billion of them.
    drawings = "".join(
        f"{90 + n} 0 obj\n<< /Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /A {91 + n} 0 R >> >> "
        f"/Length 60 >>\nstream\n{'/A Do ' * 10}\nendstream\nendobj\n"
        for n in range(9)
    )
    file = pdf([], scanned=True).replace(b"/Scan 5 0 R", b"/Scan 90 0 R").replace(b"startxref", drawings.encode())
    assert "limit of 1 s" in str(refusal(file))


def test_the_documents_of_one_upload_share_a_time_limit(monkeypatch):
    monkeypatch.setenv("FINLIB_MAX_UPLOAD_SECONDS", "1000")
    monkeypatch.setenv("FINLIB_MAX_DOCUMENT_SECONDS", "1000")
    monkeypatch.setattr(limits, "monotonic", partial(next, count(step=10)))  # each look at the clock takes 10 s
    result = opened({f"{number}.rtf": rtf(income()) for number in range(30)})
    assert result.documents
    assert "limit of 1000 s together" in str(result.failures[-1])


def test_progress_is_told_by_page_and_a_visitor_who_leaves_stops_the_work(monkeypatch):
    workers, steps, start = [], [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: workers.append(start(*a, **k)) or workers[-1])

    def leave_halfway(share, _name):
        steps.append(share)
        if share == 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        open_files([("a.pdf", pdf_of_pages([[]] * 4))], leave_halfway)
    assert steps == [0, 0, 0.25, 0.5]
    assert workers[0].poll() is not None


def test_visitors_read_their_pdfs_at_once():
    files = [pdf(balance(code=f"0000000{n}") + income(code=f"0000000{n}")) for n in range(1, 6)]
    with ThreadPoolExecutor(5) as visitors:
        readings = list(visitors.map(read, files))
    assert [list(reading.dataset.firms) for reading in readings] == [[f"0000000{n}"] for n in range(1, 6)]
    assert all(figures(reading) == EXPECTED for reading in readings)


def mangled(data, chance):
    data = bytearray(data)
    for _change in range(chance.choice([1, 1, 2, 8])):
        at, other, length = chance.randrange(len(data)), chance.randrange(len(data)), chance.choice([1, 1, 4, 60])
        data[at : at + length] = chance.choice([b"", data[other : other + length], chance.randbytes(length), b"9" * 12])
    return bytes(data)


@pytest.mark.parametrize(("kind", "runs"), [("pdf", 5), ("docx", 15), ("rtf", 10), ("xml", 10), ("signed", 10)])
def test_a_damaged_document_is_refused_or_gives_the_right_assets(kind, runs):
    chance = random.Random(kind)
    original = (CASES / ("signed_filing.xml" if kind == "signed" else f"issuer_report.{kind}")).read_bytes()
    if kind == "docx":
        original = ZipFile(BytesIO(original)).read("word/document.xml")
    elif kind in ("pdf", "rtf"):
        original = (pdf if kind == "pdf" else rtf)(balance() + income())
    for _run in range(runs):
        data = mangled(original, chance)
        result = opened({"a": zipped({"word/document.xml": data}) if kind == "docx" else data})
        reading = read_documents(result.documents)
        if reading.dataset is None:
            assert any(notice.severity == "error" for notice in (*result.failures, *reading.notices))
        elif kind in ("pdf", "rtf"):
            assert set(reading.dataset.items["total_assets"].dropna()) <= {1_159_462, 950_000}
        elif kind == "docx":
            assert set(reading.dataset.items["total_assets"].dropna()) <= {1000, 950}
