"""XLSX, XLS and ODS workbooks."""

from collections.abc import Iterator, Sequence
from datetime import date
from io import BytesIO
from itertools import chain, repeat
from typing import Any
from zipfile import ZipFile

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.refusals import protected
from finlib.reading.cells.sheet import Cell, Sheet
from finlib.reading.cells.surveys import UNSAVED_FORMULA, Survey, survey_ods, survey_xls, survey_xlsx

__all__ = ["UNSAVED_FORMULA", "is_workbook", "read_xls", "read_zipped_workbook"]


def is_workbook(archive: ZipFile) -> bool:
    return not {"xl/workbook.xml", "content.xml"}.isdisjoint(archive.namelist())


def read_zipped_workbook(data: bytes, archive: ZipFile) -> tuple[Sheet, ...]:
    if "xl/workbook.xml" in archive.namelist():
        return _read_workbook(data, survey_xlsx(archive))
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise protected()
    return _read_workbook(data, survey_ods(archive))


def read_xls(data: bytes) -> tuple[Sheet, ...]:
    return _read_workbook(data, survey_xls(data))


def _read_workbook(data: bytes, surveys: Sequence[Survey]) -> tuple[Sheet, ...]:
    """`surveys` are in the order of the sheets."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetVisibleEnum

    try:
        workbook = CalamineWorkbook.from_filelike(BytesIO(data))
        sheets, cells = [], 0
        for listed, survey in zip(workbook.sheets_metadata, chain(surveys, repeat(Survey())), strict=False):
            sheet = Sheet.from_rows(listed.name, _rows(workbook.get_sheet_by_name(listed.name), survey.marks))
            rows, columns = _within(survey.hidden_rows, sheet.height), _within(survey.hidden_columns, sheet.width)
            sheets.append(sheet.hiding(listed.visible != SheetVisibleEnum.Visible, rows, columns))
            cells += len(sheet.cells)
            limits.check_workbook_cells(cells)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in data:
            raise protected() from error
        raise InputError("damaged", Text("It is damaged, or is not a workbook.")) from error
    return tuple(sheets)


def _within(runs: list[range], size: int) -> Iterator[int]:
    return chain.from_iterable(range(max(run.start, 0), min(run.stop, size)) for run in runs)


def _rows(sheet: Any, marks: dict[tuple[int, int], str]) -> Iterator[list[Cell]]:
    marked: dict[int, dict[int, str]] = {}
    for (row, column), mark in marks.items():
        marked.setdefault(row, {})[column] = mark
    if sheet.start is None:
        return
    limits.check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
    for number, values in enumerate(sheet.iter_rows()):
        cells: list[Cell] = []
        if values.count("") < len(values):
            cells = [*[""] * (sheet.end[1] + 1 - len(values)), *map(_cell, values)]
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
