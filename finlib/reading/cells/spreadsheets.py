"""XLSX, XLS and ODS workbooks."""

import re
from collections.abc import Iterator
from datetime import date
from io import BytesIO
from posixpath import basename
from typing import Any
from zipfile import ZipFile

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.refusals import protected
from finlib.reading.cells.sheet import Cell, Sheet

UNSAVED_FORMULA = "=?"
"""Stands in a cell whose formula was never calculated, which would otherwise pass for a blank."""

_FORMULA_ERROR = "#ERROR"
_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_FORMULA = re.compile(rb'<c\b(?=[^>]*\br="([A-Z]+)(\d+)")([^>]*)><f\b(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v>([^<]*)</v>)?')
_ERROR = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*\bt="e"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^>]*)?/?>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})')

Marks = dict[tuple[int, int], str]


def is_workbook(archive: ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def read_zipped_workbook(data: bytes, archive: ZipFile) -> tuple[Sheet, ...]:
    if "xl/workbook.xml" in archive.namelist():
        return read_workbook(data, _survey_xlsx(archive))
    _survey_ods(archive)
    return read_workbook(data, {})


def read_workbook(data: bytes, marks: dict[str, Marks]) -> tuple[Sheet, ...]:
    from python_calamine import CalamineWorkbook, PasswordError

    try:
        workbook = CalamineWorkbook.from_filelike(BytesIO(data))
        sheets, cells = [], 0
        for name in workbook.sheet_names:
            sheets.append(Sheet.from_rows(name, _rows(workbook.get_sheet_by_name(name), marks.get(name, {}))))
            cells += len(sheets[-1].cells)
            limits.check_workbook_cells(cells)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data:
            raise protected() from error
        raise InputError("damaged", Text("It is damaged, or is not a workbook.")) from error
    return tuple(sheets)


def _rows(sheet: Any, marks: Marks) -> Iterator[list[Cell]]:
    marked: dict[int, dict[int, str]] = {}
    for (row, column), mark in marks.items():
        marked.setdefault(row, {})[column] = mark
    if sheet.start is None:
        return
    limits.check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
    for number, values in enumerate(sheet.iter_rows()):
        cells: list[Cell] = [*[""] * (sheet.end[1] + 1 - len(values)), *map(_cell, values)]
        for column, mark in marked.get(number, {}).items():
            cells += [""] * (column + 1 - len(cells))
            cells[column] = mark
        yield cells


def _cell(value: object) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, date):
        return value.isoformat()[:10]
    return float(value) if type(value) is int else str(value)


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


def _survey_xlsx(archive: ZipFile) -> dict[str, Marks]:
    """Check each sheet's extent, which calamine allocates in full, and find the cells it reads as blank."""
    from defusedxml.ElementTree import fromstring

    workbook = archive.read("xl/workbook.xml")
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): basename(link.get("Target", "")) for link in links}
    names = {
        parts.get(value): sheet.get("name", "")
        for sheet in fromstring(workbook).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }
    never_calculated = b'fullCalcOnLoad="1"' in workbook
    return {
        names[basename(part)]: _survey_sheet(archive, part, never_calculated)
        for part in archive.namelist()
        if basename(part) in names
    }


def _survey_sheet(archive: ZipFile, part: str, never_calculated: bool) -> Marks:
    height = width = 0
    marks: Marks = {}
    zeros: Marks = {}
    for piece in _pieces(archive, part):
        if cells := _CELL.findall(piece):
            height = max(height, *(int(row[:9]) for row in {row for _letters, row in cells}))
            width = max(width, *map(_column_number, {letters for letters, _row in cells}))
            limits.check_shape(height, width)
            limits.check_workbook_cells(height * width)
        for letters, row in _ERROR.findall(piece) if b't="e"' in piece else ():
            marks[int(row) - 1, _column_number(letters) - 1] = _FORMULA_ERROR
        for letters, row, attributes, value in _FORMULA.findall(piece) if b"<f" in piece else ():
            place = int(row) - 1, _column_number(letters) - 1
            if value == b"0":
                zeros[place] = UNSAVED_FORMULA
            elif value:
                never_calculated = False
            elif b't="str"' not in attributes:
                marks[place] = UNSAVED_FORMULA
    # Programs that cannot calculate write 0 for every formula and ask Excel to work them out on opening.
    return marks | zeros if never_calculated else marks


def _survey_ods(archive: ZipFile) -> None:
    """ODS repeats rows and cells by a count, so a few bytes can stand for a billion cells."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise protected()
    row = column = height = width = earlier_sheets = 0
    for piece in _pieces(archive, "content.xml"):
        for tag, attributes in _ODS_TAG.findall(piece):
            repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
            if tag == b"table":
                earlier_sheets += height * width
                row = height = width = 0
            elif tag == b"table-row":
                row, column = row + repeat, 0
            else:
                column += repeat
                if b"value" in attributes:
                    height, width = row, max(width, column)
                    limits.check_shape(height, width)
                    limits.check_workbook_cells(earlier_sheets + height * width)
