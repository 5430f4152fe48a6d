"""A look at a workbook before calamine reads it: calamine allocates each sheet in full, and tells too little."""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from posixpath import basename
from zipfile import ZipFile

from finlib.locale import Text
from finlib.reading import limits
from finlib.reading.cells.sheet import cell_name

UNSAVED_FORMULA = "=?"
"""Stands in a cell whose formula was never calculated, which would otherwise pass for a blank."""

_FORMULA_ERROR = "#ERROR"
_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_FORMULA = re.compile(rb'<c\b(?=[^>]*\br="([A-Z]+)(\d+)")([^>]*)><f\b(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v>([^<]*)</v>)?')
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*\bt="e"')
_ROW_OR_COLUMN = re.compile(rb"<(?:\w+:)?(row|col)\b([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-column|table-cell|covered-table-cell)(\s[^>]*)?/?>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})')
_ODS_HIDDEN = re.compile(rb'table:visibility="(?:collapse|filter)"')

# The records of an XLS file that matter here.
_END, _PASSWORD, _SHEET, _COLUMNS, _NUMBERS, _EXTENT, _ROW = 0x0A, 0x2F, 0x85, 0x7D, 0xBD, 0x200, 0x208
_CELL_RECORDS = frozenset((0x06, _NUMBERS, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E))
_XLS_START = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06]\x05\x00")
_SPARSE_SHARE = 4  # an XLS file is held whole, so sheets that are all but empty get a quarter of the limit


@dataclass
class Survey:
    """Of one sheet. `marks` replace the cells that calamine reads as blank or zero."""

    marks: dict[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters[:4])))


def _pieces(archive: ZipFile, name: str) -> Iterator[bytes]:
    """A part of the workbook, a few megabytes at a time, cut between rows."""
    with archive.open(name) as part:
        rest = b""
        while piece := part.read(4 * limits.MEGABYTE):
            whole, end, rest = (rest + piece).rpartition(b"row>")
            yield whole + end
        yield rest


def survey_xlsx(archive: ZipFile) -> list[Survey]:
    from defusedxml.ElementTree import fromstring

    workbook = archive.read("xl/workbook.xml")
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): basename(link.get("Target", "")) for link in links}
    parts: dict[str | None, list[str]] = {}
    for part in archive.namelist():
        parts.setdefault(basename(part), []).append(part)
    never_calculated = b'fullCalcOnLoad="1"' in workbook
    surveys = []
    for sheet in fromstring(workbook).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), None)
        surveys.append(survey := Survey())
        for part in parts.pop(targets.get(link), ()):
            _survey_sheet(survey, _pieces(archive, part), never_calculated)
    return surveys


def _survey_sheet(survey: Survey, pieces: Iterator[bytes], never_calculated: bool) -> None:
    height = width = 0
    zeros = {}
    for piece in pieces:
        if cells := _CELL.findall(piece):
            height = max(height, *(int(row[:9]) for row in {row for _letters, row in cells}))
            width = max(width, *map(_column_number, {letters for letters, _row in cells}))
            limits.check_shape(height, width)
            limits.check_workbook_cells(height * width)
        for letters, row in _ERROR.findall(piece) if b't="e"' in piece else ():
            survey.marks[int(row) - 1, _column_number(letters) - 1] = _FORMULA_ERROR
        for letters, row, attributes, value in _FORMULA.findall(piece) if b"<f" in piece else ():
            place = int(row) - 1, _column_number(letters) - 1
            if value == b"0":
                zeros[place] = UNSAVED_FORMULA
            elif value:
                never_calculated = False
            elif b't="str"' not in attributes:
                survey.marks[place] = UNSAVED_FORMULA
        if any(sign in piece for sign in (b"hidden=", b' ht="0"', b' width="0"')):
            _note_hidden(survey, piece)
    # Programs that cannot calculate write 0 for every formula and ask Excel to work them out on opening.
    survey.marks |= zeros if never_calculated else {}


def _note_hidden(survey: Survey, piece: bytes) -> None:
    for tag, attributes in _ROW_OR_COLUMN.findall(piece):
        given = dict(_ATTRIBUTE.findall(attributes))
        if given.get(b"hidden") in (b"1", b"true") or b"0" in (given.get(b"ht"), given.get(b"width")):
            first, last = (given.get(b"r" if tag == b"row" else name, b"") for name in (b"min", b"max"))
            if first.isdigit() and last.isdigit():
                hidden = survey.hidden_rows if tag == b"row" else survey.hidden_columns
                hidden.append(range(int(first[:9]) - 1, int(last[:9])))


def survey_ods(archive: ZipFile) -> list[Survey]:
    """ODS repeats rows and cells by a count, so a few bytes can stand for a billion cells."""
    surveys = [Survey()]  # the first takes whatever stands before any sheet
    row = column = height = width = earlier_sheets = 0
    for piece in _pieces(archive, "content.xml"):
        for tag, attributes in _ODS_TAG.findall(piece):
            repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                earlier_sheets += height * width
                row = column = height = width = 0
                surveys.append(Survey())
            elif tag == b"table-row":
                surveys[-1].hidden_rows += [range(row, row + repeat)] if _ODS_HIDDEN.search(attributes) else []
                row, column = row + repeat, 0
            else:
                if tag == b"table-column" and _ODS_HIDDEN.search(attributes):
                    surveys[-1].hidden_columns.append(range(column, column + repeat))
                column += repeat
                if b"value" in attributes:
                    height, width = row, max(width, column)
                    limits.check_shape(height, width)
                    limits.check_workbook_cells(earlier_sheets + height * width)
    return surveys[1:]


def survey_xls(data: bytes) -> list[Survey]:
    stream = _xls_stream(data)
    starts = []
    for kind, body in _xls_records(stream, 0):
        if kind == _PASSWORD:
            return []
        if kind == _SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
    surveys, spanned, filled = [], 0, 0
    for start in starts:
        surveys.append(survey := Survey())
        height, width, count = _survey_xls_sheet(survey, _xls_records(stream, start))
        spanned, filled = spanned + height * width, filled + count
        limits.check_shape(height, width)
        limits.check_workbook_cells(max(spanned, filled))
        if spanned > (most := limits.current().workbook_cells // _SPARSE_SHARE) and spanned > 100 * filled:
            text = Text(
                "A stray cell stretches a sheet to {cell}, beyond the limit of {n:,.0f} blank cells. Delete it.",
                cell=cell_name(height - 1, width - 1),
                n=most,
            )
            raise limits.LimitError(text)
    return surveys


def _xls_stream(data: bytes) -> bytes:
    from olefile import OleFileIO

    try:
        container = OleFileIO(BytesIO(data))
        return container.openstream("Workbook" if container.exists("Workbook") else "Book").read()
    except Exception:  # calamine may yet open a faulty container, in which the stream usually lies in one piece
        return data[found.start() :] if (found := _XLS_START.search(data)) else b""


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : (at := at + 4 + size)]


def _survey_xls_sheet(survey: Survey, records: Iterator[tuple[int, bytes]]) -> tuple[int, int, int]:
    """The sheet's height and width, and how many records it has."""
    height = width = count = 0
    for kind, body in records:
        count += 1
        if kind in _CELL_RECORDS and len(body) >= 6:
            row, column = struct.unpack_from("<HH", body)
            cells = (len(body) - 6) // 6 if kind == _NUMBERS else 1
            height, width, count = max(height, row + 1), max(width, column + cells), count + cells - 1
        elif kind == _EXTENT and len(body) == 14:  # calamine reserves room for the stated extent as well
            top, bottom, left, right = struct.unpack_from("<IIHH", body)
            limits.check_workbook_cells(max(bottom - top, 0) * max(right - left, 0))
        elif kind == _ROW and len(body) >= 16 and body[12] & 0x20:
            row = int.from_bytes(body[:2], "little")
            survey.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS and len(body) >= 10 and body[8] & 1:
            first, last = struct.unpack_from("<HH", body)
            survey.hidden_columns.append(range(first, last + 1))
    return height, width, count
