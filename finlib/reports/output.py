"""A report as a file. The libraries that write one are imported only when it is asked for."""

from collections.abc import Iterable
from pathlib import Path

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reports.report import Report
from finlib.sharing.output_files import check_destination, write_file

SUFFIXES = (".xlsx", ".docx")


def build(report: Report, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from finlib.reports.workbook import build_workbook

        return build_workbook(report)
    from finlib.reports.document import build_document

    return build_document(report)


def check_output(path: Path, inputs: Iterable[Path | None]) -> None:
    """Refuse what can be refused before any work is done."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError("bad_output", Text("The name of a report must end in .xlsx or .docx: {file}.", file=str(path)))
    check_destination(path, inputs)


def write_report(report: Report, path: Path) -> None:
    write_file(path, build(report, path.suffix.lower()))
