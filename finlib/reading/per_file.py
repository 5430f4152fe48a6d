"""One document to tables of numbers, with a report of what it was taken for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from finlib.locale import Text
from finlib.notices import InputError, Notice
from finlib.reading import limits
from finlib.reading.cells.document import Document
from finlib.reading.cells.opening import Progress
from finlib.reading.corrections import LAYOUTS, Corrections
from finlib.reading.file_report import FileReport, Verdict, about_file, not_loaded
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.bulk import BULK, bulk_blocks, is_bulk
from finlib.reading.layouts.facts import facts_blocks
from finlib.reading.layouts.published import SOURCES, Published, forms_in, published_blocks
from finlib.reading.layouts.xml_filing import Filing
from finlib.reading.proof.hidden import shown_blocks
from finlib.reading.proof.printed import accepted_tables
from finlib.reading.proof.verdict import prove
from finlib.reading.values.money import settle_currencies
from finlib.reading.values.numbers import choose_style
from finlib.reading.values.spans import settle_lengths
from finlib.reading.values.table import Table, read_values
from finlib.statements.dataset import OWN_COLUMN
from finlib.statements.periods import chronological, period_label

_Versions = dict[object, tuple[tuple[str, ...], str]]  # the last version of each filing, and its file


@dataclass(frozen=True)
class ReadFile:
    report: FileReport
    tables: tuple[Table, ...] = ()

    def refused(self, cause: Notice) -> "ReadFile":
        return ReadFile(replace(self.report, loaded=False, notices=(not_loaded(self.report.name, cause),)))


def read_files(documents: Sequence[Document], corrections: Corrections, progress: Progress | None) -> list[ReadFile]:
    files = []
    latest = _latest_versions(documents)
    for done, document in enumerate(documents):
        if progress:
            progress(done / len(documents), document.name)
        files.append(_read_file(document, corrections, latest))
    return files


def _latest_versions(documents: Sequence[Document]) -> _Versions:
    latest: _Versions = {}
    for document in documents:
        try:
            filing = Filing(document) if document.kind == "filing" else None
        except InputError:
            continue
        if filing and filing.version > latest.get(filing.subject, ((), ""))[0]:
            latest[filing.subject] = filing.version, document.name
    return latest


def _read_file(document: Document, corrections: Corrections, latest: _Versions) -> ReadFile:
    name, findings = document.name, Findings(corrections.for_file(document.name))
    report = FileReport(name, Text("Not recognised"))
    tables: list[Table] = []
    published: list[Published] = []
    failure = None
    try:
        if document.kind == "filing":
            filing = Filing(document)
            report = replace(report, taken_for=filing.form.name if filing.form else Text("XML filing"))
            if reason := _reason_to_skip(filing, latest):
                return ReadFile(replace(report, notices=(about_file(name, "skipped_filing", reason),)))
            blocks = filing.blocks(findings)
        elif document.kind == "facts":
            report = replace(report, taken_for=Text("SEC company facts"))
            blocks = facts_blocks(document, findings)
        elif document.kind == "forms":
            forms = forms_in(document)
            report = replace(report, taken_for=SOURCES[forms[0].source] if forms else report.taken_for)
            published = published_blocks(name, forms, findings)
            blocks = [each.block for each in published]
        elif is_bulk(document, findings):
            report = replace(report, taken_for=BULK)
            blocks = bulk_blocks(document, findings)
        else:
            blocks = shown_blocks(document, findings)
        report = replace(report, number_style=(style := _number_style(document, blocks, findings)))
        for block in blocks:
            settle_currencies(block, findings)
        settle_lengths(blocks, style, findings)
        if published:
            tables, loss = accepted_tables(name, published, findings)
        else:
            tables, loss = [read_values(name, block, style, findings) for block in blocks], None
        tables = list(map(_labelled, tables))
        if all(np.isnan(column).all() for table in tables for column in table.values.T):
            raise InputError("no_values", Text("It holds no figures."))
        tables, verdict = prove([table for table in tables if len(table.records)], findings, corrections.cells)
        report = _with_contents(replace(report, verdict=Verdict("failed", loss) if loss else verdict), tables, findings)
    except InputError as error:
        failure = error.notice
    report = replace(
        report,
        taken_for=LAYOUTS[findings.layout] if findings.layout else report.taken_for,
        layout=findings.layout,
        headings=tuple(findings.headings.values()),
        notices=tuple(about_file(name, each.kind, each.text, each.severity) for each in findings.notices),
    )
    return ReadFile(report).refused(failure) if failure else ReadFile(report, tuple(tables))


def _reason_to_skip(filing: Filing, latest: _Versions) -> Text | None:
    if not filing.form:
        return Text("It was skipped, as form {code} is not one that finlib uses.", code=filing.code)
    version, name = latest[filing.subject]
    if version > filing.version:
        return Text("It was skipped, as {other} is a later version of it.", other=name)
    return None


def _number_style(document: Document, blocks: list[Block], findings: Findings) -> str:
    if document.kind != "table":
        return "point"
    if findings.corrections.number_style:
        return findings.corrections.number_style
    style, assumption = choose_style(((block.sheet, block.cells) for block in blocks), document.separator)
    if assumption:
        findings.remark("number_style", assumption, "warning")
    return style


def _labelled(table: Table) -> Table:
    """Give each record its period's label. A column of a statement with no figures in it is not a period."""
    ends, months = table.records["end"].to_numpy(), table.records["months"].to_numpy()
    spans, which = np.unique(ends * 100 + months, return_inverse=True)
    labels = [period_label(s // 1200, s // 100 % 12 + 1, s % 100) if s >= 0 else "" for s in map(int, spans)]
    table.records = table.records.assign(period=pd.array(labels, dtype="str").take(which))
    if table.lists_firms:
        return table
    kept = np.flatnonzero(~np.isnan(table.values).all(axis=1))
    return table if len(kept) == len(table.records) else table.only(kept)


def _with_contents(report: FileReport, tables: list[Table], findings: Findings) -> FileReport:
    records = pd.concat([table.records for table in tables]) if len(tables) > 1 else tables[0].records
    if len(records) > limits.current().firm_periods:
        limits.check_firm_periods(len(records.drop_duplicates(["company", "company_id", "period"])))
    if all(target.startswith(OWN_COLUMN) for table in tables for target in table.targets):
        text = Text("No heading names a statement item or a known ratio, so all are your own indicators.")
        findings.remark("only_own_columns", text)
    firms = records[~records["company_id"].where(records["company_id"] != "", records["company"]).duplicated()]
    names = firms["company"].where(firms["company"] != "", firms["company_id"])
    units = records["unit"].dropna()
    return replace(
        report,
        loaded=True,
        unit=int(units.iloc[0]) if len(units) else None,
        firms=tuple(names.tolist()),
        periods=tuple(sorted(records["period"].unique(), key=chronological)),
    )
