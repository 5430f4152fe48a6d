"""Word documents: the forms among their tables. The XML is streamed, as a long report has tens of megabytes."""

from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from finlib.reading import limits
from finlib.reading.cells.forms.page import MOST_PIECES
from finlib.reading.cells.forms.stored import Form
from finlib.reading.cells.forms.word_processor import Flow
from finlib.reading.cells.refusals import damaged

_SIGNS = {"br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SKIPPED = frozenset(("Fallback", "del", "moveFrom", "pPr", "rPr", "tcPrChange", "trPrChange"))
_COLUMN = 100
_DEEPEST = 200


def body_of(archive: ZipFile) -> str | None:
    return next((name for name in archive.namelist() if name in ("word/document.xml", "word/document2.xml")), None)


def read_docx(archive: ZipFile, body: str, deadline: limits.Deadline) -> list[Form]:
    flow = Flow(deadline)
    reader, parser = _Reader(flow), expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = reader.text, _refuse_entities
    try:
        with archive.open(body) as stream:
            while piece := stream.read(limits.MEGABYTE):
                deadline.check()
                parser.Parse(piece)
        parser.Parse(b"", True)
    except (expat.ExpatError, LookupError) as error:
        raise damaged() from error
    return flow.forms("DOCX")


def _refuse_entities(*_declared: object) -> None:
    raise damaged()


@dataclass
class _Row:
    cells: list[tuple[str, float, float]] = field(default_factory=list)
    column: int = 0
    span: int = 1
    paragraphs: list[str] = field(default_factory=list)


class _Reader:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._open: list[str] = []
        self._skipping = 0
        self._rows: list[_Row] = []  # tables nest
        self._words: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._open.append(tag := name.rpartition(" ")[2])
        if len(self._open) > _DEEPEST:
            raise damaged()
        self._skipping += tag in _SKIPPED
        if self._skipping:
            return
        if tag == "tr":
            self._rows.append(_Row())
        elif tag == "tbl" and self._rows:  # what stands above a table within a cell is its title
            self._flow.paragraph("\n".join(self._rows[-1].paragraphs))
            self._rows[-1].paragraphs = []
        elif tag in ("gridSpan", "gridBefore") and self._rows:
            value = next(iter(attributes.values()), "")
            count = int(value[:4]) if value.isdecimal() else 1
            setattr(self._rows[-1], "span" if tag == "gridSpan" else "column", count)
        elif tag in _SIGNS or tag == "tab":
            self._words.append(_SIGNS.get(tag, "\t"))
        elif tag in ("blip", "imagedata"):
            self._flow.has_pictures = True

    def text(self, text: str) -> None:
        if self._open[-1] == "t" and not self._skipping:
            self._words.append(text)

    def end(self, _name: str) -> None:
        tag = self._open.pop()
        if self._skipping:
            self._skipping -= tag in _SKIPPED
        elif tag == "p":
            text, self._words = "".join(self._words), []
            if not self._rows:
                self._flow.paragraph(text)
            elif text and len(self._rows[-1].paragraphs) < MOST_PIECES:
                self._rows[-1].paragraphs.append(text)
        elif tag == "tc" and self._rows and len(self._rows[-1].cells) < MOST_PIECES:
            row = self._rows[-1]
            row.cells.append(("\n".join(row.paragraphs), row.column * _COLUMN, (row.column + row.span) * _COLUMN))
            row.column, row.span, row.paragraphs = row.column + row.span, 1, []
        elif tag == "tr":
            self._flow.row(self._rows.pop().cells)
        elif tag == "tbl":
            self._flow.end_table()
