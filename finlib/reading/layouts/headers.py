"""The heading rows of a statement: which columns hold figures, and for which periods."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from finlib.arrays import Mask
from finlib.reading.cells.sheet import Sheet
from finlib.reading.corrections import IGNORE
from finlib.reading.layouts.blocks import Findings
from finlib.reading.layouts.row_periods import date_order
from finlib.reading.words.currencies import currency_in
from finlib.reading.words.dates import UNDATED, When, other_words, parse_period, split_period
from finlib.reading.words.lengths import spelled_length
from finlib.reading.words.vocabulary import PATTERNS, bare_code, is_year, unit_in
from finlib.statements.forms import LINE_CODES
from finlib.statements.old_forms import OLD_CODES

_LONGEST_UPPER_HEADING = 40
_CODE_SAMPLE = 30

Relation = Literal["opening", "last_year", "closing", "this_year"]
_RELATIONS: tuple[Relation, ...] = ("opening", "last_year", "closing", "this_year")


@dataclass(frozen=True)
class PeriodColumn:
    """Its period is `when`, or stands in a `relation` to that or to the period in the title."""

    span: range
    when: When | None
    relation: Relation | None = None
    company: str = ""
    outflows: int | None = None  # the column from which on its figures are payments
    currency: str = ""

    @property
    def is_comparative(self) -> bool:
        return self.relation == "opening" or (self.relation == "last_year" and not self.when)

    def resolved(self, reported: When | None) -> When:
        if self.when:
            return self.when.opening if self.relation == "opening" and self.when.months else self.when
        reported = reported or UNDATED
        # Ukrainian statements run from 1 January, whatever the title calls the quarter.
        reported = When(reported.end, reported.end % 12 + 1)
        if self.relation == "opening":
            return reported.opening
        return reported.year_before if self.relation == "last_year" else reported


@dataclass(frozen=True)
class OtherColumn:
    column: int
    text: str
    place: str


@dataclass(frozen=True)
class Header:
    """`labels`, `codes`, `companies`, `ids` and `units` are column numbers; `width` ends the headings."""

    periods: tuple[PeriodColumn, ...]
    last_row: int
    width: int
    corner: str
    labels: int
    codes: int | None
    companies: int | None
    ids: int | None
    units: int | None
    unit: int | None
    others: tuple[OtherColumn, ...] = ()  # headed columns that are neither periods nor any of the above

    @property
    def is_relative(self) -> bool:
        return any(period.when is None for period in self.periods)

    @property
    def latest(self) -> When | None:
        return max((period.when for period in self.periods if period.when), key=lambda w: w.end, default=None)

    @property
    def compares_firms(self) -> bool:
        return any(period.company for period in self.periods)

    def label(self, row: list[str]) -> str:
        """Indented items may stand a column or two to either side."""
        taken = (self.codes, self.companies, self.ids, self.units)
        beside = (row[n] for n in range(self.periods[0].span[0]) if n not in taken)
        return " ".join((row[self.labels] or next((t for t in beside if t[:1].isalpha()), "")).split())

    def firm(self, row: list[str]) -> tuple[str, str]:
        return "" if self.companies is None else row[self.companies], "" if self.ids is None else row[self.ids]

    def holds_line(self, row: list[str], figures: Mask, findings: Findings) -> bool:
        if self.codes is not None and (code := bare_code(row[self.codes])) and code in LINE_CODES:
            return True
        if self.codes is not None and self.is_relative:  # the next form's title has figures too
            return row[self.codes].isdecimal() and len(row[self.codes]) < 5 and not is_year(row[self.codes])
        filled = [column for period in self.periods for column in period.span if row[column]]
        return bool(filled) and bool(figures[filled].any() or findings.term(self.label(row)))


def read_header(
    sheet: Sheet, number: int, labels: int, figures: Mask, current: Header | None, findings: Findings
) -> Header | None:
    """The header that starts at this row, if one does."""
    row = sheet.row(number)
    if not _is_heading_row(row, labels, figures[number], current, findings):
        return None
    if current and number and figures[number - 1].any() and _is_unlabelled_total(row, labels, current):
        return None
    rows = [row]
    for below in range(number + 1, min(number + 3, sheet.height)):
        if not _continues(sheet.row(below), labels, figures[below], findings):
            break
        rows.append(sheet.row(below))
    last = number + len(rows) - 1
    if number and not figures[number - 1].any() and not any(map(_relation, row)):
        rows = [*_upper_headings(sheet.row(number - 1), labels), *rows]
    own = [" ".join(" ".join(texts).split()) for texts in zip(*rows, strict=True)]
    periods, others = _period_columns(sheet, number, rows, own, labels, findings)
    if not periods:
        return None

    side = range(periods[0].span[0])
    codes = _code_column(sheet, last, own, side)
    roles = {term.target: n for n in reversed(side) if n not in (labels, codes) and (term := findings.role(own[n]))}
    if labels == codes and "company" in roles and PATTERNS["plain_name"].search(own[roles["company"]]):
        del roles["company"]  # beside line codes, "Name" is the name of the line
    if labels == codes:
        labels = max((n for n in side if n != codes and n not in roles.values()), default=codes)
    unit = unit_in(" ".join(own[period.span[0]] for period in periods)) or unit_in(own[labels])
    firm = roles.get("company"), roles.get("company_id")
    width = max(n for n, text in enumerate(own) if text) + 1
    width = max(width, periods[-1].span.stop) if len(periods) > 1 else width
    others = tuple(
        each
        for each in others
        if each.column not in (labels, codes) and not findings.role(own[each.column], each.place)
    )
    return Header(periods, last, width, row[labels], labels, codes, *firm, roles.get("unit"), unit, others)


def _upper_headings(above: list[str], labels: int) -> list[list[str]]:
    """The row above the dates, if it is part of the header: "Change", "3 Months Ended", a firm's name."""
    cells = [text for text in above[labels + 1 :] if text]
    if len(cells) > 1 or (cells and len(cells[0]) < _LONGEST_UPPER_HEADING):
        return [above]
    caption = " ".join(filter(None, above))
    if spelled_length(caption) and not split_period(caption)[0]:
        return [[""] * (labels + 1) + [spelled_length(caption)] * (len(above) - labels - 1)]
    return []


def _relation(text: str) -> Relation | None:
    return next((name for name in _RELATIONS if PATTERNS[f"{name}_column"].search(text)), None)


def _is_heading_row(row: list[str], labels: int, figures: Mask, current: Header | None, findings: Findings) -> bool:
    cells = [(n, text) for n, text in enumerate(row) if text and n > labels]
    if any(figures[n] and not parse_period(text) for n, text in cells):
        return False
    named = [text for _n, text in cells if len(text) < 120 and (split_period(text)[0] or _relation(text))]
    if not named:
        return False
    role = findings.role(row[labels])
    if current and role and role.target in ("period", "date"):
        return len(named) == len(cells)
    if not all(is_year(text) for text in named):
        is_title = len(named) == 1 and not row[labels] and other_words(split_period(named[0])[1])
        return not is_title
    if len(named) < len(cells) or not row[labels] or (current and row[labels] == current.corner):
        return not (current and current.codes is not None and row[current.codes].isdecimal())
    # Amounts can look like years. Under a name they are years only if they run like the years above.
    if current is None:
        return not findings.term(row[labels]) or _run_in_order(named)
    if role and role.target == "item":
        return True
    known = {period.when for period in current.periods}
    return len(named) > 1 and {parse_period(text) for text in named} == known and not findings.term(row[labels])


def _is_unlabelled_total(row: list[str], labels: int, current: Header) -> bool:
    """Straight under other figures, 1980 is an amount unless it is one of the years above or they run in order."""
    cells = [text for text in row[labels + 1 :] if text]
    if row[labels] or not all(map(str.isdecimal, cells)):
        return False
    known = {period.when.end // 12 for period in current.periods if period.when}
    return not (known.issuperset(map(int, cells)) or _run_in_order(cells))


def _run_in_order(years: list[str]) -> bool:
    steps = {int(later) - int(earlier) for earlier, later in pairwise(years)}
    return steps in ({1}, {-1})


def _continues(row: list[str], labels: int, figures: Mask, findings: Findings) -> bool:
    """Whether this is a further row of the header above it."""
    role = findings.role(row[labels])
    cells = [(n, text) for n, text in enumerate(row) if text and n > labels]
    if row[labels] and not (role and role.target in ("period", "date")):
        return False
    return bool(cells) and all(not figures[n] or parse_period(text) or unit_in(text) for n, text in cells)


def _spread(row: list[str], labels: int, below: list[str]) -> list[str]:
    """Repeat each merged heading over the columns that have a heading of their own under it."""
    spread = list(row)
    for n in range(labels + 2, len(row)):
        if not row[n] and any(below[n:]):
            spread[n] = spread[n - 1]
    return spread


def _period_columns(
    sheet: Sheet, number: int, rows: list[list[str]], own: list[str], labels: int, findings: Findings
) -> tuple[tuple[PeriodColumn, ...], tuple[OtherColumn, ...]]:
    """`own` is each column's heading without what it takes from merged cells to its left."""
    spread = [*(_spread(row, labels, rows[-1]) for row in rows[:-1]), rows[-1]]
    starts = [n for n in range(labels + 1, sheet.width) if own[n]]
    month_first = date_order([own[n] for n in starts], findings)
    found: list[PeriodColumn] = []
    others = []
    for start, stop in pairwise([*starts, sheet.width]):
        if stop == sheet.width and found:  # the last heading is taken to be as wide as the one before
            stop = min(stop, start + len(found[-1].span))
        place = sheet.place(number * sheet.width + start)
        parts = [row[start] for row in spread if row[start]]
        period = _period_column(range(start, stop), parts, month_first)
        chosen = findings.chosen(own[start], place)
        used = period is not None and not (chosen and chosen.target == IGNORE)
        findings.heading(own[start], place, "period" if used else None)
        if not (period and used):
            others.append(OtherColumn(start, " ".join(" ".join(parts).split()), place))
        elif found and PATTERNS["outflow_column"].search(parts[-1]):
            found[-1] = replace(found[-1], span=range(found[-1].span.start, stop), outflows=start)
        else:
            found.append(period)
    if len({period.company for period in found}) > 1 and all(PATTERNS["scope_word"].search(p.company) for p in found):
        # One firm's figures as a group and alone. Reports put first the ones that they are about.
        for period in (period for period in found if period.company != found[0].company):
            start = period.span.start
            place = sheet.place(number * sheet.width + start)
            findings.heading(own[start], place)
            others.append(OtherColumn(start, f"{period.company} {own[start]}", place))
        found = [period for period in found if period.company == found[0].company]
    repeated = len({(period.when, period.relation) for period in found}) < len(found)
    if repeated and all(period.company for period in found) and len({period.company for period in found}) > 1:
        return tuple(found), tuple(others)
    return tuple(replace(period, company="") for period in found), tuple(others)


def _period_column(span: range, parts: list[str], month_first: bool) -> PeriodColumn | None:
    """Read a column's heading, given row by row. Any words beside the period may be a firm's name."""
    text = " ".join(" ".join(parts).split())
    relation = _relation(text)
    when, rest = split_period(text, month_first=month_first)
    if PATTERNS["not_a_period"].search(text) or not (when or relation):
        return None
    second, beyond = split_period(rest, month_first=month_first)
    if second and not any(map(parse_period, parts)):
        return None  # "2023 to 2022" compares two periods, but "FY 2023" may stand over its closing date
    company = other_words(PATTERNS[f"{relation}_column"].sub("", beyond) if relation else beyond)
    return PeriodColumn(span, when, relation, company, currency="" if len(company) > 3 else currency_in(text))


def _code_column(sheet: Sheet, header: int, own: list[str], side: range) -> int | None:
    """The column headed as line codes, or else one that is full of them."""
    for column in sorted(side, key=lambda n: not PATTERNS["code_column"].search(own[n])):
        below = [text for text in sheet.column(column, header + _CODE_SAMPLE)[header + 1 :] if text]
        codes = [code for text in below if (code := bare_code(text))]
        if PATTERNS["code_column"].search(own[column]):
            if len(codes) * 2 > sum(text.isdecimal() for text in below):  # firms have codes too
                return column
        elif sum(code in LINE_CODES for code in codes) > 0.7 * len(below):
            return column
        elif sum(code in OLD_CODES for code in codes) > 0.7 * len(below) and "035" in codes:
            return column  # the old Russian forms share many codes, but not this one
    return None
