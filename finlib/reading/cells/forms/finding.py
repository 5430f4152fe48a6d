"""Telling the forms among the tables of codes, and giving each its title and periods."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from finlib.locale import Text
from finlib.reading.cells.forms.page import Page, squeezed
from finlib.reading.cells.forms.stored import (
    ASSUMED,
    CURRENT,
    OCR,
    PREVIOUS,
    UNKNOWN,
    UNREADABLE,
    Form,
    FormLine,
)
from finlib.reading.cells.forms.tables import Cells, Table, tables_in
from finlib.reading.cells.forms.title import FormTitle, read_title
from finlib.reading.limits import LimitError
from finlib.reading.words.dates import When
from finlib.reading.words.old_lines import old_form_of
from finlib.statements.old_forms import OLD_SMALL_INCOME
from finlib.statements.periods import period_label

_CASH_FLOW_TOTALS = ("3195", "3295", "3395", "3400")
_MOST_FORMS = 300
_LINES_OF_A_TORN_FORM = 15


def find_forms(pages: Iterable[Page], source: str) -> list[Form]:
    """The statements, in order. A large part of one is kept too, so that it can be named as incomplete."""
    tables = [
        table
        for table in tables_in(pages)
        if table.is_whole or (table.statement in ("1", "2") and len(table.lines) >= _LINES_OF_A_TORN_FORM)
    ]
    if len(tables) > _MOST_FORMS:
        raise LimitError(
            Text("It holds more than the limit of {n} forms. Divide it into several files.", n=_MOST_FORMS)
        )
    proper = {table.statement for table in tables if table.headed and table.is_whole}
    forms: list[Form] = []
    title = FormTitle()
    for table in tables:
        if (table.headed and table.is_whole) or table.statement not in proper:
            title = _completed(read_title(table.above), title)
            forms.append(_form(table, title, OCR if table.recognised else source))
    return [form for form in forms if form.columns]


def _completed(title: FormTitle, earlier: FormTitle) -> FormTitle:
    """A form that does not name another firm goes on from the form before it."""
    renamed = title.company and earlier.company and _own_name(title.company) != _own_name(earlier.company)
    if title.company_id != earlier.company_id if title.company_id and earlier.company_id else renamed:
        return title
    return replace(
        title,
        company=earlier.company or title.company,
        company_id=title.company_id or earlier.company_id,
        industry=title.industry or earlier.industry,
        when=title.when or (None if title.company else earlier.when),
        unit=title.unit or earlier.unit,
    )


def _own_name(company: str) -> str:
    """Without the legal form, which one title spells out and the next shortens."""
    return squeezed(re.split('["«“]', company, maxsplit=1)[-1]) or squeezed(company)


def _form(table: Table, title: FormTitle, source: str) -> Form:
    statement, when, lines = table.statement, title.when, table.cells()
    dates = {c.meaning for _page, cells in lines.values() for c, _text in cells if isinstance(c.meaning, When)}
    labels: dict[object, str] = {CURRENT: CURRENT, PREVIOUS: PREVIOUS}
    if dates:
        latest = max(dates, key=lambda date: date.end)
        dated = {date: _dated(date, when, is_flow=statement != "1") for date in dates}
        when = dated[latest] if len(dates) > 1 or when is None else when
        labels |= {date: _label(period) for date, period in dated.items()}
    form = Form(
        source,
        statement,
        title.company,
        title.company_id,
        title.industry,
        period=_label(when) if when else "",
        unit=str(title.unit or ""),
        size="small" if old_form_of(table.lines) is OLD_SMALL_INCOME else title.size,
        consolidated="yes" if title.consolidated else "",
    )
    for code, (page, cells) in lines.items():
        if cells and all(column.meaning is None for column, _text in cells):
            # Dates that could not be matched to the columns may put them in either order.
            has_dates = any(len(re.findall(r"20\d\d", line.text)) > 1 for line in table.above[-6:])
            form.order = UNKNOWN if has_dates else ASSUMED
            order = (PREVIOUS, CURRENT) if statement == "1" else (CURRENT, PREVIOUS)
            cells = [(replace(column, meaning=label), text) for label, (column, text) in zip(order, cells, strict=True)]
        if statement != "3" or code in _CASH_FLOW_TOTALS:
            form.lines[code] = FormLine(str(page), _by_period(cells, labels))
    return form


def _dated(date: When, titled: When | None, *, is_flow: bool) -> When:
    """Under an interim title a bare year means those months of it, though last year's balance is at its end."""
    if date.months:
        return date
    if titled and (is_flow or titled.end // 12 == date.end // 12):
        return When.of(date.end // 12, titled.months, titled.months)
    return When(date.end, 12)


def _label(when: When) -> str:
    return period_label(when.end // 12, when.end % 12 + 1, when.months)


def _by_period(cells: Cells, labels: dict[object, str]) -> dict[str, str]:
    """Form 3-н has inflows and outflows side by side. Otherwise two figures for one period leave it unknown."""
    figures = {}
    meant = sorted(((labels[c.meaning], c, text) for c, text in cells if c.meaning), key=lambda cell: cell[0])
    for label, group in groupby(meant, key=lambda cell: cell[0]):
        texts = {f"({text.strip('()-')})" if c.outflow else text for _label, c, text in group if text not in ("", "0")}
        figures[label] = UNREADABLE if len(texts) > 1 else "".join(texts)
    return figures
