"""The words of a PDF with their places. Run as a program: the file on standard input, a JSON line per page out.

PDFium is not thread-safe, cannot be interrupted and may crash on a damaged file, so it gets a process of its own.
This file imports nothing of finlib, to start quickly.
"""

import faulthandler
import json
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from ctypes import c_double
from math import hypot
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

_MEMORY = 1_500 * 2**20
_MOST_CHARACTERS = 100_000  # on one page; a dense form has 5,000
_DIRECTIONS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_TOUCHING = 0.15  # of the font's size


class _Word:
    """A run of letters, a run of figures or a bracket, measured along its own direction of writing."""

    def __init__(self, text_page: Any, index: int, box: Any) -> None:
        matrix, x, y = raw.FS_MATRIX(), c_double(), c_double()
        raw.FPDFText_GetMatrix(text_page, index, matrix)
        raw.FPDFText_GetCharOrigin(text_page, index, x, y)
        self.direction = max(_DIRECTIONS, key=lambda way: way[0] * matrix.a + way[1] * matrix.b)
        self.slanted = min(abs(matrix.a), abs(matrix.b)) > 0.1 * max(abs(matrix.a), abs(matrix.b))
        self.left, self.right, self._middle, height = self._measure(box)
        size = abs(raw.FPDFText_GetFontSize(text_page, index)) * hypot(matrix.c, matrix.d)
        self.size = size if height / 6 < size < height * 3 else height or size or 1.0
        self.y = x.value * self.direction[1] - y.value * self.direction[0]
        self.text, self.spaced = "", False
        self.hidden = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(text_page, index)) == 3

    def _measure(self, box: Any) -> tuple[float, float, float, float]:
        along, across = (box.left, box.right), (box.bottom, box.top)
        if self.direction[1]:
            along, across = across, along
        if sum(self.direction) < 0:
            along = -along[1], -along[0]
        return *along, sum(across) / 2, across[1] - across[0]

    def takes(self, character: str, box: Any) -> bool:
        last = self.text[-1]
        if character in "()" or last in "()":
            return False
        if (character.isdigit() and last.isalpha()) or (character.isalpha() and last.isdigit()):
            return False  # a long name may run into its code
        left, right, middle, _height = self._measure(box)
        if not -0.4 < (left - self.right) / self.size < _TOUCHING or abs(middle - self._middle) > self.size / 2:
            return False
        self.right = right
        return True


def _words(text_page: Any) -> Iterator[_Word]:
    box, spaced = raw.FS_RECTF(), False
    word: _Word | None = None
    for index in range(min(raw.FPDFText_CountChars(text_page), _MOST_CHARACTERS)):
        point = raw.FPDFText_GetUnicode(text_page, index)
        character = "-" if point in (2, 0xAD, 0xFFFE) else chr(point) if 0 < point < 0xD800 else "\ufffd"
        if character.isspace():
            spaced |= not raw.FPDFText_IsGenerated(text_page, index)
            continue
        raw.FPDFText_GetLooseCharBox(text_page, index, box)
        if word is None or spaced or not word.takes(character, box):
            last, word = word, _Word(text_page, index, box)
            word.spaced = spaced and last is not None and abs(last.y - word.y) < word.size / 2
            spaced = False
            yield word
        word.text += character


def _has_large_picture(page: Any) -> bool:
    """Scanners may cut a page into strips, so the pictures are added up."""
    area = 0.0
    for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE], max_depth=3):
        left, bottom, right, top = picture.get_bounds()
        area += (right - left) * (top - bottom)
    return area > 0.4 * page.get_width() * page.get_height()


def _describe(page: Any) -> dict[str, Any]:
    text_page = page.get_textpage()
    words = [word for word in list(_words(text_page.raw)) if not word.slanted]
    # Stamps and margin notes run across the page's own direction.
    usual = Counter(word.direction for word in words).most_common(1)
    kept = [word for word in words if word.direction == usual[0][0]]
    return {
        "words": [(word.text, word.left, word.right, word.y, word.size, word.spaced) for word in kept],
        "hidden": sum(word.hidden for word in kept) * 2 > len(kept),
        "picture": _has_large_picture(page),
    }


def _say(message: dict[str, Any]) -> None:
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def main(seconds: float) -> None:
    faulthandler.dump_traceback_later(seconds, exit=True)  # its thread ends the process even inside PDFium
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # the host may allow less already
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    _say({"started": True})
    try:
        document = pdfium.PdfDocument(sys.stdin.buffer.read())
    except pdfium.PdfiumError as error:
        _say({"locked": error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)})
        return
    _say({"pages": len(document)})
    for number in range(len(document)):
        try:
            page = document[number]
            _say(_describe(page))
            page.close()
        except pdfium.PdfiumError:
            _say({"words": [], "hidden": False, "picture": False})


if __name__ == "__main__":
    main(float(sys.argv[1]))
