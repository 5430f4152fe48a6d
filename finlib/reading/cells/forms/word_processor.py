"""What DOCX and RTF have in common: paragraphs and table rows in order, and no pages."""

from collections.abc import Iterator

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.forms.finding import find_forms
from finlib.reading.cells.forms.page import Page, paragraph_lines, row_lines
from finlib.reading.cells.forms.stored import WORD, Form
from finlib.reading.cells.refusals import without_forms

_LINES_OF_A_PAGE = 200
_LONGEST_TEXT = 5_000
_LINES_BESIDE_A_SCAN = 30


class Flow:
    """Each table is a page of its own, with the paragraphs that lead up to it."""

    def __init__(self, deadline: limits.Deadline) -> None:
        self.has_pictures = False
        self._deadline = deadline
        self._pages = [Page(1)]
        self._in_table = False
        self._lines = 0

    def paragraph(self, text: str) -> None:
        self.end_table()
        self._add(text[:_LONGEST_TEXT])

    def row(self, cells: list[tuple[str, float, float]]) -> None:
        self._in_table = True
        filled = [(text[:_LONGEST_TEXT], left, right) for text, left, right in cells if text.strip()]
        self._add(filled[0][0] if len(cells) == len(filled) == 1 else filled)  # a lone cell is only a frame

    def end_table(self) -> None:
        if self._in_table:
            self._pages.append(Page(self._pages[-1].number + 1))
        self._in_table = False

    def _add(self, content: str | list[tuple[str, float, float]]) -> None:
        lines = list(paragraph_lines(content) if isinstance(content, str) else row_lines(content))
        for line in lines:
            if len(self._pages[-1].lines) >= 2 * _LINES_OF_A_PAGE:  # the time is checked between pages
                self._pages.append(Page(self._pages[-1].number))
            self._pages[-1].lines.append(line)
        self._lines += len(lines)
        if self._lines > limits.current().pages * _LINES_OF_A_PAGE:
            limits.check_pages(self._lines)

    def _pages_in_time(self) -> Iterator[Page]:
        for page in self._pages:
            self._deadline.check()
            yield page

    def forms(self, kind: str) -> list[Form]:
        if forms := find_forms(self._pages_in_time(), WORD):
            return forms
        if self.has_pictures and self._lines < _LINES_BESIDE_A_SCAN and len(self._pages) == 1:
            text = Text("It is a Word file of pictures or scans. Type their figures into the blank template.")
            raise InputError("scan", text)
        raise without_forms(kind)
