"""PDF with text: the forms among its pages."""

import json
import re
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from pathlib import Path
from threading import BoundedSemaphore
from time import monotonic
from typing import Any

from finlib.locale import Text, plural
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.forms.finding import find_forms
from finlib.reading.cells.forms.page import Page
from finlib.reading.cells.forms.stored import PDF, Form
from finlib.reading.cells.forms.typesetting import Word, lines_of
from finlib.reading.cells.refusals import damaged, protected, with_other_ways, without_forms

_WORKER = Path(__file__).with_name("pdf_worker.py")
_WORKERS = BoundedSemaphore(3)  # a class may upload all at once
_WORDS_OF_A_STAMP = 60  # a scan may carry a few words of text: a page number, a signature's stamp


def read_pdf(data: bytes, deadline: limits.Deadline, progress: Callable[[float], None]) -> list[Form]:
    survey = _Survey()
    waiting_since = monotonic()
    with _WORKERS:
        deadline.extend(monotonic() - waiting_since)
        with closing(_messages(data, deadline)) as messages:
            forms = find_forms(_pages(messages, survey, deadline, progress), PDF)
    if not forms:
        raise survey.refusal()
    return forms


class _Survey:
    """What the pages held, to say what a file without forms is."""

    def __init__(self) -> None:
        self._pages = self._worded = self._garbled = self._recognised = 0
        self._scanned: list[int] = []

    def add(self, page: Page, words: list[Word], has_picture: bool) -> None:
        self._pages += 1
        self._recognised += page.recognised
        if has_picture and len(words) < _WORDS_OF_A_STAMP:
            self._scanned.append(page.number)
        elif words:
            text = "".join(line.text for line in page.lines)
            self._worded += 1
            self._garbled += len(re.findall(r"[\sA-Za-zЀ-ӿ\d.,()-]", text)) < 0.7 * len(text)

    def refusal(self) -> InputError:
        if not self._worded:
            cause = Text("It is a scan: its pages are pictures, with no text to read.")
        elif self._recognised * 2 > self._worded:
            cause = Text("It is a scan, and no form could be made out in its recognised text.")
        elif self._garbled * 2 > self._worded:
            cause = Text("Its fonts do not say which letters they draw, so it is as good as a scan.")
        elif self._scanned:
            cause = plural(
                "Its text holds no forms with line codes. They may be on page {pages}, which is a scan.",
                "Its text holds no forms with line codes. They may be on pages {pages}, which are scans.",
                len(self._scanned),
                pages=self._scanned,
            )
        else:
            return without_forms("PDF")
        return InputError("scan", with_other_ways(cause))


def _pages(
    messages: Iterator[dict[str, Any]], survey: _Survey, deadline: limits.Deadline, progress: Callable[[float], None]
) -> Iterator[Page]:
    opening = next(messages)
    if not opening.get("pages"):
        raise protected() if opening.get("locked") else damaged()
    limits.check_pages(opening["pages"])
    for done in range(opening["pages"]):
        progress(done / opening["pages"])
        described = next(messages)
        deadline.check()
        words = [Word(*word) for word in described["words"]]
        page = Page(done + 1, lines_of(words), recognised=described["hidden"])
        survey.add(page, words, described["picture"])
        yield page


def _messages(data: bytes, deadline: limits.Deadline) -> Generator[dict[str, Any], None, None]:
    """What the worker says. It stops by itself at the deadline, and is stopped when nobody listens."""
    deadline.check()
    command = [sys.executable, "-P", str(_WORKER), str(deadline.left + 0.1)]
    pipe, started = subprocess.PIPE, False
    with suppress(OSError), subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as worker:
        assert worker.stdin and worker.stdout
        try:
            started = bool(worker.stdout.readline())
            worker.stdin.write(data)
            worker.stdin.close()
            yield from (json.loads(line) for line in worker.stdout if line.endswith(b"\n"))
        finally:
            worker.kill()
    deadline.check()
    if not started:
        raise InputError("no_reader", Text("The PDF reader did not start. Try again, or install finlib anew."))
    raise damaged()
