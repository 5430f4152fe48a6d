"""SEC company facts, from the rows that were kept of them."""

from collections import Counter, defaultdict
from datetime import date

import numpy as np

from finlib.locale import Text, plural
from finlib.reading.cells.document import Document
from finlib.reading.layouts.blocks import Block, Column, Findings, make_records, period_fields
from finlib.reading.layouts.xml_filing import only_sheet
from finlib.reading.words.currencies import currency_of
from finlib.reading.words.dates import When
from finlib.reading.words.vocabulary import CONCEPTS, Term

_Facts = dict[tuple[str, When], int]  # the address of each concept's value for a period or a date


def facts_blocks(document: Document, findings: Findings) -> list[Block]:
    """Every year, and the year so far if a quarter has been filed since. Balances go with their flows."""
    sheet = only_sheet(document, width=5)
    (company, cik, *_), *rows = sheet.rows()
    by_currency: defaultdict[str, _Facts] = defaultdict(dict)
    year_ends = set()
    for number, (concept, currency, start, end, *rest) in enumerate(rows, 1):
        if concept in CONCEPTS and currency_of(currency) and (when := _fact_period(start, end)):
            by_currency[currency][concept, when] = number * sheet.width + 4
            if concept == "Assets" and rest[-1][:4] in ("10-K", "20-F", "40-F"):
                year_ends.add(when.end)
    every = [key for facts in by_currency.values() for key in facts]
    periods = _periods([when for _concept, when in every], year_ends, findings)
    currencies = _currencies(by_currency, periods, findings)
    chosen = [(by_currency[currency], when) for currency, when in zip(currencies, periods, strict=True)]
    columns, cells = [], []
    for concept in dict.fromkeys(concept for concept, _when in every):
        findings.heading(concept, concept)
        if term := findings.term(concept) if findings.chosen(concept) else Term(*CONCEPTS[concept]):
            columns.append(Column(term, concept, concept))
            cells.append([facts.get((concept, w), facts.get((concept, When(w.end, 0)), -1)) for facts, w in chosen])
    records = make_records(
        len(periods),
        company=findings.corrections.company or company,
        company_id=findings.corrections.company_id or (cik.zfill(10) if cik else ""),
        unit=1.0,
        currency=currencies,
        **period_fields(periods),
    )
    return [Block(sheet, None, records, columns, np.array(cells).T, tagged=True)] if periods and columns else []


def _fact_period(start: str, end: str) -> When | None:
    try:
        closing = date.fromisoformat(end)
        when = When.spanning(date.fromisoformat(start), closing) if start else When.closing(closing)
    except (ValueError, OverflowError):
        return None
    return when if when and when.length < 13 else None  # a young firm also states its totals since it began


def _periods(dated: list[When], year_ends: set[int], findings: Findings) -> list[When]:
    annual = Counter(when for when in dated if when.months == 12)
    # Twelve months to a quarter's end are sometimes tagged too; the year proper has more facts.
    years = {when.end // 12: when for when in sorted(annual, key=lambda when: (annual[when], when.end))}
    years = {end // 12: When(end, 12) for end in sorted(year_ends)} | years
    periods = sorted(years.values(), key=lambda when: when.end)
    interim = {when for when in dated if 0 < when.months < 12}
    since = [when for when in interim if not periods or when.end > periods[-1].end]
    periods += sorted(since, key=lambda when: (when.end, when.months))[-1:]
    if unused := (interim | set(annual)) - set(periods):
        text = plural(
            "Its years and the latest year to date were read; {n} other period, such as a quarter, was not.",
            "Its years and the latest year to date were read; {n} other periods, such as quarters, were not.",
            len(unused),
        )
        findings.remark("unused_periods", text)
    return periods


def _currencies(by_currency: dict[str, _Facts], periods: list[When], findings: Findings) -> list[str]:
    """Each period's fullest currency; on a tie that of the period after it, or else the firm's commonest."""
    counts = Counter((currency, when) for currency, facts in by_currency.items() for _concept, when in facts)
    chosen: list[str] = []
    unused = set()
    for when in reversed(periods):
        held = {currency: counts[currency, when] + counts[currency, When(when.end, 0)] for currency in by_currency}
        ranked = sorted(held, key=lambda c: (held[c], [c] == chosen[:1], len(by_currency[c])), reverse=True)
        chosen.insert(0, ranked[0])
        unused |= {currency for currency in ranked[1:] if held[currency]}
    if unused:
        text = Text(
            "Some periods are also stated in {currencies}. Each was read in the one currency that it is fullest in.",
            currencies=sorted(unused),
        )
        findings.remark("other_currency", text)
    return chosen
