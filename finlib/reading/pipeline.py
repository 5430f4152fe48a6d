"""Documents and corrections to a dataset, with everything that the user should know about it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

import numpy as np

from finlib.locale import Text, plural
from finlib.notices import Notice
from finlib.reading import limits
from finlib.reading.cells.document import Document, add_documents
from finlib.reading.cells.folders import open_paths
from finlib.reading.cells.opening import Progress
from finlib.reading.cells.sheet import release_memory
from finlib.reading.corrections import NO_CORRECTIONS, CellCorrection, Corrections
from finlib.reading.file_report import Conflict, FileReport, Origin
from finlib.reading.joining.merging import Merger
from finlib.reading.joining.provenance import Provenance
from finlib.reading.per_file import read_files
from finlib.statements.dataset import Dataset
from finlib.statements.forms import Lines, is_unsigned
from finlib.statements.items import ITEMS


@dataclass(frozen=True)
class Reading:
    """`dataset` is None if no file loaded. `conflicts` lists the first thousand; a notice counts them all."""

    dataset: Dataset | None
    notices: tuple[Notice, ...] = ()
    files: tuple[FileReport, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    _provenance: Provenance | None = field(default=None, repr=False)

    def origins(self, row: int) -> dict[str, Origin]:
        """Where each value in a row of `dataset.given` came from. Missing values are left out."""
        return self._provenance.of_row(row) if self._provenance else {}


def read_documents(
    documents: Sequence[Document], corrections: Corrections = NO_CORRECTIONS, progress: Progress | None = None
) -> Reading:
    """Read and join the documents. Bad input never raises: it is named in the notices."""
    skipped: tuple[Notice, ...] = ()
    if len(documents) > 1:
        documents, skipped = add_documents((), documents)
    corrections = corrections.model_copy(update={"cells": tuple(map(_with_cost_positive, corrections.cells))})
    files = read_files(documents, corrections, progress)
    tables = [table for file in files for table in file.tables]
    try:
        merger = Merger(tables, corrections.cells) if tables else None
    except limits.LimitError as error:
        files = [file.refused(error.notice) if file.tables else file for file in files]
        merger = None
    if merger is None:
        reports = tuple(file.report for file in files)
        notices = (*skipped, *(notice for report in reports for notice in report.notices))
        if reports and all(notice.severity != "error" for notice in notices):
            notices += (Notice("no_statements", Text("None of the files holds statements."), "error"),)
        return Reading(None, notices, reports)
    dataset = Dataset(merger.table(), signed_costs=True)
    reports = tuple(file.report for file in files)
    notices = (
        *skipped,
        *(notice for report in reports for notice in report.notices),
        *merger.notices,
        *_names_against_lines(dataset, corrections),
        *_correction_notices(corrections),
    )
    release_memory()
    return Reading(dataset, notices, reports, tuple(merger.conflicts), merger.provenance)


def _with_cost_positive(cell: CellCorrection) -> CellCorrection:
    return cell.model_copy(update={"value": abs(cell.value)}) if cell.value and is_unsigned(cell.column) else cell


def _correction_notices(corrections: Corrections) -> list[Notice]:
    """Whoever reads a result must know that a figure is not the one in the statements."""
    text = plural("{n} figure was corrected by hand.", "{n} figures were corrected by hand.", len(corrections.cells))
    return [Notice("corrected", text)] if corrections.cells else []


def read_paths(paths: Iterable[str | PathLike[str]], corrections: Corrections | None = None) -> Reading:
    """Read files and folders. A file goes by its own name, or by its path within the folder given."""
    with limits.applied(limits.OWN_COMPUTER):
        opened = open_paths(map(Path, paths))
        reading = read_documents(opened.documents, corrections or NO_CORRECTIONS)
    return replace(reading, notices=opened.failures + reading.notices)


def _names_against_lines(dataset: Dataset, corrections: Corrections) -> Iterator[Notice]:
    """An item given both by name and by its lines is a conflict too, though the columns differ."""
    named = [ITEMS[name] for name in dataset.given if name in ITEMS]
    if not named or (dataset.lines.forms == "").all():
        return
    lines = Lines(dataset.given, dataset.rows["form"], signed_costs=True)
    corrected = {cell.column for cell in corrections.cells}
    for item in named:
        differ = np.abs(dataset.given[item.id].to_numpy() - lines.item(item)) > 1
        if differ.any() and item.id not in corrected:
            rows = dataset.rows[differ]
            text = Text(
                "“{item}” is given by name and by line code, and the two differ. The named value was used for: {rows}.",
                item=item.name,
                rows=list(rows["company"] + " " + rows["period"]),
            )
            yield Notice("conflict", text, "warning")
