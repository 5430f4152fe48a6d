"""A synthetic report of 60 pages with its forms deep inside, beside PDFium's bare extraction of its text."""

from collections.abc import Callable, Iterator
from statistics import median
from time import perf_counter

import pypdfium2

from finlib.reading import open_files, read_documents
from tests.reading.published import EXPECTED, PAGE_BREAK, PROSE, WRITERS, balance, figures, income

PAGES = 60


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    times = []
    for _repeat in range(3):
        start = perf_counter()
        work(*arguments)
        times.append(perf_counter() - start)
    return median(times)


def _read(file: bytes) -> None:
    assert figures(read_documents(open_files([("report", file)]).documents)) == EXPECTED


def _bare_text(file: bytes) -> None:
    for page in pypdfium2.PdfDocument(file):
        page.get_textpage().get_text_range()


def run() -> Iterator[str]:
    notes = [*PROSE * 22, PAGE_BREAK] * (PAGES // 2 - 1)
    files = {kind: write([*notes, *balance(), *income(), PAGE_BREAK, *notes[:-1]]) for kind, write in WRITERS.items()}
    bare = _seconds(_bare_text, files["pdf"])
    yield f"bare text of {len(pypdfium2.PdfDocument(files['pdf']))} pages: {bare:.2f} s"
    for kind, file in files.items():
        taken = _seconds(_read, file)
        yield f"{kind}: {taken:.2f} s, {taken / bare:.0f} times the bare text"
