"""RTF: the forms among its tables."""

import re
from itertools import count

from finlib.reading import limits
from finlib.reading.cells.forms.page import MOST_PIECES
from finlib.reading.cells.forms.stored import Form
from finlib.reading.cells.forms.word_processor import Flow
from finlib.reading.cells.refusals import damaged

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|((?:\\'[0-9a-fA-F]{2})++)|\\(.)|([{}])|([^\\{}\r\n]++)", re.DOTALL
)
_BRACE = re.compile(rb"\\bin(\d{1,10}) ?|\\[\\{}]|([{}])")
_NOT_TEXT = re.compile(
    rb"[\r\n]*\\(?:\*\s*(?!\\nesttableprops|\\shpinst)|(?:fonttbl|colortbl|stylesheet|info|pict|object|header[lrf]?"
    rb"|footer[lrf]?|footnote|fldinst|nonesttables|nonshppict|shprslt|sp|listtext|pntext|deleted)(?![a-z]))"
)
_SIGNS = {
    **{b"line": "\n", b"tab": "\t", b"emdash": "—", b"endash": "–", b"lquote": "‘", b"rquote": "’"},
    **{b"ldblquote": "“", b"rdblquote": "”", b"~": " ", b"_": "-", b"\\": "\\", b"{": "{", b"}": "}"},
}
_TWIPS_IN_A_POINT = 20
_DEEPEST = 1_000


def read_rtf(data: bytes, deadline: limits.Deadline) -> list[Form]:
    flow = Flow(deadline)
    flow.has_pictures = b"\\pict" in data
    reader = _Reader(flow)
    fallbacks = [1]  # for each open group, how many characters repeat a \u for older programs
    position = to_skip = 0
    for step in count():
        if not step % 50_000:
            deadline.check()
        if not (token := _TOKEN.search(data, position)):
            raise damaged()
        position = token.end()
        word, number, coded, sign, brace, plain = token.groups()
        if brace == b"{" and _NOT_TEXT.match(data, position):
            position = _end_of_group(data, position)
        elif brace:
            fallbacks.append(fallbacks[-1]) if brace == b"{" else fallbacks.pop()
            if len(fallbacks) == 1:
                break
            if len(fallbacks) > _DEEPEST:
                raise damaged()
        elif coded or plain:
            text = plain or bytes.fromhex(coded.replace(b"\\'", b"").decode())
            reader.words.append(_decoded(text[to_skip:]))
            to_skip = max(to_skip - len(text), 0)
            continue
        elif word == b"u" and number:
            point = int(number) % 65_536
            reader.words.append("" if 0xD800 <= point < 0xE000 else chr(point))
            to_skip = fallbacks[-1]
            continue
        elif word == b"uc":
            fallbacks[-1] = abs(int(number or 0))
        else:
            reader.obey(word or sign, int(number or 0))
        to_skip = 0
    reader.obey(b"par", 0)
    return flow.forms("RTF")


def _decoded(text: bytes) -> str:
    """The forms are Ukrainian, whatever code page the file declares."""
    try:
        return text.decode("utf-8" if len(text) > 5 else "ascii")
    except UnicodeDecodeError:
        return text.decode("cp1251", errors="replace")


def _end_of_group(data: bytes, position: int) -> int:
    depth = 1
    while depth:
        if not (found := _BRACE.search(data, position)):
            raise damaged()
        position = min(found.end() + int(found[1] or 0), len(data))
        depth += {b"{": 1, b"}": -1}.get(found[2], 0)
    return position


class _Reader:
    """A row's edges may be given before its cells or after them, and hold until others are given."""

    def __init__(self, flow: Flow) -> None:
        self.words: list[str] = []
        self._flow = flow
        self._cells: list[str] = []
        self._edges: list[float] = []
        self._merged: set[int] = set()
        self._left = 0.0
        self._in_table = self._row_begun = False

    def obey(self, word: bytes, number: int) -> None:
        if word in _SIGNS:
            self.words.append(_SIGNS[word])
        elif word in (b"par", b"\n", b"\r", b"page", b"sect"):
            if self._in_table or self._cells or self._row_begun:
                self.words.append("\n")
            else:
                self._flow.paragraph(self._take())
        elif word in (b"intbl", b"pard"):
            self._in_table = word == b"intbl"
            self._row_begun &= self._in_table
        elif word in (b"cell", b"nestcell"):
            self._cells.append(self._take())
            del self._cells[MOST_PIECES:]
        elif word in (b"row", b"nestrow"):
            self._end_row()
        elif word == b"trowd":
            self._edges, self._merged, self._left, self._row_begun = [], set(), 0, True
        elif word == b"trleft":
            self._left = number / _TWIPS_IN_A_POINT
        elif word == b"clmrg":
            self._merged.add(len(self._edges))
        elif word == b"cellx" and len(self._edges) < MOST_PIECES:
            self._edges.append(number / _TWIPS_IN_A_POINT)

    def _take(self) -> str:
        text, self.words = "".join(self.words), []
        return text

    def _end_row(self) -> None:
        texts, self._cells, self._row_begun = self._cells, [], False
        edges = [self._left, *self._edges]
        if len(edges) <= len(texts):
            edges = [100.0 * n for n in range(len(texts) + 1)]
        cells: list[tuple[str, float, float]] = []
        for number, text in enumerate(texts):
            before, left, _right = cells.pop() if cells and number in self._merged else ("", edges[number], 0)
            cells.append((before + text, left, edges[number + 1]))
        self._flow.row(cells)
