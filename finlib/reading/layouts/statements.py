"""Statements as they are printed: items down the side, periods across, one table under another."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from finlib.locale import Text
from finlib.reading import limits
from finlib.reading.cells.sheet import Sheet, matching
from finlib.reading.layouts.blocks import (
    Block,
    Column,
    Findings,
    Line,
    Listing,
    are_old,
    has_flows,
    make_records,
    no_period,
    old_codes,
    period_fields,
    refuse_foreign_codes,
    shifted_row,
    without_movements,
)
from finlib.reading.layouts.figure_columns import figure_cells, name_unused_columns
from finlib.reading.layouts.headers import Header, read_header
from finlib.reading.layouts.old_codes import old_lines
from finlib.reading.layouts.sections import Outline
from finlib.reading.layouts.titles import Title
from finlib.reading.values.numbers import looks_numeric
from finlib.reading.values.scales import is_amount
from finlib.reading.words.currencies import currency_of
from finlib.reading.words.dates import When
from finlib.reading.words.vocabulary import Term, bare_code, unit_in
from finlib.statements.dataset import OWN_COLUMN

_LINES_OF_A_WHOLE_FORM = 20
_LONGEST_TITLE = 40
_THOUSANDS = re.compile(r"^\D*[1-9](?:\d{3}|\d{0,2}\s\d{3}|\d{0,2},\d{3}\b)")  # too large for a percentage


@dataclass
class _Table:
    header: Header
    title: Title
    firm: tuple[str, str] = ("", "")
    rows: list[int] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    codes: list[str | None] = field(default_factory=list)
    currencies: list[str] = field(default_factory=list)

    @property
    def labels(self) -> list[str]:
        return [line.label for line in self.lines]

    @property
    def columns(self) -> list[Column]:
        return [line.column for line in self.lines if line.column.term.target]


def read_statements(sheet: Sheet, labels: int, findings: Findings) -> list[Block]:
    """`labels` is the column of item names. No blocks come back if no row of periods is found."""
    figures = (looks_numeric(sheet.cells) | matching(sheet.cells, r"^=\?$")).reshape(sheet.height, sheet.width)
    tables: list[_Table] = []
    outline = Outline(findings)
    title = Title()
    captions: list[list[str]] = []  # the rows without figures since the last line
    preamble: list[list[str]] = []  # every row, until a line is recognised
    resume = 0
    for number in map(int, np.flatnonzero(sheet.filled().any(axis=1))):
        if number < resume:
            continue
        row = sheet.row(number)
        current = tables[-1].header if tables else None
        if header := read_header(sheet, number, labels, figures, current, findings):
            above = captions if tables and tables[-1].columns else preamble
            corner = [row[labels]] if header.companies is None else []
            title = title.updated(above)
            title = replace(title.updated([corner]), free=title.free)
            title = replace(title, unit=header.unit or title.unit)
            outline.start([*(cell for caption in captions[-4:] for cell in caption), row[labels]])
            tables.append(_Table(header, title))
            captions, preamble, resume = [], [row], header.last_row + 1
            continue
        if len(preamble) < _LONGEST_TITLE:
            preamble.append(row)
        if current and (role := findings.role(current.label(row))) and role.target == "currency":
            tables[-1].currencies = [currency_of(row[period.span[0]]) for period in current.periods]
        elif current and current.holds_line(row, figures[number], findings):
            spills = not (sheet.name or current.is_relative) and figures[number, current.width :].any()
            if spills and findings.term(current.label(row)):
                raise shifted_row(sheet.place(number * sheet.width + current.width))
            if captions and _starts_another_firm(tables[-1], current.label(row), captions):
                title = title.updated(captions)
                tables.append(_Table(current, title))
            captions = []
            _add_line(tables, sheet, number, row, outline, findings)
        else:
            captions = [*captions[-_LONGEST_TITLE:], row]
            outline.section(current.label(row) if current else "")
    blocks = [_block(sheet, table, findings) for table in tables if any(table.labels) or any(table.codes)]
    if not any(block.columns for block in blocks) and any(are_old(table.codes) for table in tables):
        raise old_codes()
    return _continued(blocks)


def _continued(blocks: list[Block]) -> list[Block]:
    """Join each table to the one above if it only carries it on under a repeated header."""
    joined = blocks[:1]
    for block in blocks[1:]:
        above = joined[-1]
        is_next_statement = block.layout != "printed_form" and has_flows(above.targets) != has_flows(block.targets)
        if not is_next_statement and above.targets.isdisjoint(block.targets) and above.records.equals(block.records):
            above.columns, above.cells = above.columns + block.columns, np.hstack([above.cells, block.cells])
            above.whole_form |= block.whole_form
            above.negative += block.negative
            assert above.listing
            assert block.listing
            cells = np.hstack([above.listing.cells, block.listing.cells])
            above.listing = Listing(above.listing.lines + block.listing.lines, cells)
        else:
            joined.append(block)
    return joined


def _starts_another_firm(table: _Table, label: str, captions: list[list[str]]) -> bool:
    """Under one header, a firm's name may stand above each run of the same lines."""
    if table.lines and label != table.lines[0].label:
        return False
    return bool(Title().updated(captions).company)


def _add_line(
    tables: list[_Table], sheet: Sheet, number: int, row: list[str], outline: Outline, findings: Findings
) -> None:
    table, header = tables[-1], tables[-1].header
    firm = header.firm(row)
    if any(firm) and firm != table.firm:
        limits.check_firm_periods(len(tables) * len(header.periods))
        tables.append(table := _Table(header, table.title, firm))
        outline.start([])
    label = header.label(row)
    code = bare_code(row[header.codes]) if header.codes is not None else None
    if code is None and header.codes is not None and row[header.codes].isdecimal():
        if label.isdecimal() or len(row[header.codes]) < 2:
            return  # the row that numbers the columns
        code = row[header.codes].zfill(3)
    text = f"{code} {label}".strip() if code and code != label else label
    place = sheet.place(number * sheet.width + (header.codes or 0 if code else header.labels))
    opens, is_total = outline.line(label)
    if outline.percentages and any(_THOUSANDS.search(row[period.span[0]]) for period in header.periods):
        outline.percentages = ""
    if findings.chosen(text, place):
        term, is_total = findings.term(text, place), False
    elif outline.percentages and (is_total or _names_amount(code or label, findings)):
        term, is_total = None, False
        remark = Text(
            "The lines under “{caption}” hold percentages, so they were left out.", caption=outline.percentages
        )
        findings.remark("percentage_lines", remark, "warning")
    elif code:
        term, is_total = findings.term(code), False
    else:
        term = outline.term(label)
        if not term and header.compares_firms and label and not is_total:
            term = Term(OWN_COLUMN + label)
    if text and len(findings.headings) < limits.COLUMNS:
        findings.heading(text, place)
    measure = row[header.units] if header.units is not None else ""
    heading = f"{text}, %" if measure == "%" else text
    column = Column(term or Term(""), heading, place, unit_in(measure) or unit_in(label))
    table.codes.append(code or bare_code(label))
    table.rows.append(number)
    table.lines.append(Line(column, label, opens, is_total))


def _names_amount(text: str, findings: Findings) -> bool:
    term = findings.term(text)
    return term is not None and is_amount(term.target)


def _block(sheet: Sheet, table: _Table, findings: Findings) -> Block:
    subtracted: list[int] = []
    if are_old(table.codes):
        table, subtracted = _in_todays_lines(table, findings)
    else:
        refuse_foreign_codes(table.codes)
    header, title = table.header, table.title
    reported = findings.stated_period() or title.when or header.latest
    if header.is_relative and not (reported := reported or findings.period_in_names):
        raise no_period()
    periods = [period.resolved(reported) for period in header.periods]
    if reported and 0 < reported.months < 12 and header.latest == When.of(reported.end // 12):
        periods = _as_interim(periods, reported, has_flows({column.term.target for column in table.columns}))
        text = Text("Its title names part of a year, so the years over its columns were taken as that part.")
        findings.remark("interim_title", text, "warning")
    records = make_records(
        len(periods),
        company=[period.company or table.firm[0] for period in header.periods],
        company_id=table.firm[1],
        form=title.form or ("full" if title.official and header.codes is not None else ""),
        currency=table.currencies or [period.currency for period in header.periods],
        **period_fields(periods),
        comparative=[period.is_comparative for period in header.periods],
    )
    rows = np.array(table.rows, np.intp) * sheet.width
    found = [figure_cells(sheet, rows, period) for period in header.periods]
    listing = Listing(_without_movements(table), np.array([cells for cells, _negative in found]))
    columns, cells = listing.recognised()
    if columns:
        name_unused_columns(sheet, header, rows, findings)
    printed = header.is_relative and header.codes is not None
    return Block(
        sheet,
        "printed_form" if printed else "firms_in_columns" if header.compares_firms else "periods_in_columns",
        title.fill(records),
        columns,
        cells,
        title.free,
        whole_form=printed and (title.official or len(columns) >= _LINES_OF_A_WHOLE_FORM),
        listing=listing,
        negative=tuple(address for cells, negative in found for address in (*negative, *cells[subtracted])),
    )


def _in_todays_lines(table: _Table, findings: Findings) -> tuple[_Table, list[int]]:
    """The table with a line for each part that an old code plays, and which of those lines are subtracted."""
    whole = (table.title.official and table.header.is_relative) or len(table.lines) >= _LINES_OF_A_WHOLE_FORM
    old = old_lines([line.column for line in table.lines], findings, whole=whole)
    lines = [*((n, line.column) for n, line in enumerate(table.lines) if line.column.term.target), *old.columns]
    changed = replace(
        table,
        title=replace(table.title, form=old.size or table.title.form),
        rows=[table.rows[n] for n, _column in lines],
        lines=[Line(column, table.lines[n].label) for n, column in lines],
    )
    return changed, [place for place, (n, _column) in enumerate(lines) if n in old.subtracted]


def _without_movements(table: _Table) -> list[Line]:
    columns = table.columns
    kept = [columns[place] for place in without_movements(columns, table.labels)]
    if len(kept) == len(columns):
        return table.lines
    return [
        line if line.column in kept else Line(replace(line.column, term=Term("")), line.label) for line in table.lines
    ]


def _as_interim(years: list[When], reported: When, flows: bool) -> list[When]:
    """Flows are set against the same months of earlier years, and a balance against their ends."""
    interim = [When(year.end - 11 + reported.end % 12, reported.months, reported.length) for year in years]
    return [part if flows or part == reported else year for part, year in zip(interim, years, strict=True)]
