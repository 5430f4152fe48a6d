"""Periods as headings, cells and titles spell them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from finlib.reading.words.lengths import LONGEST_PERIOD, Part, split_length, weeks_in_months
from finlib.reading.words.vocabulary import MONTHS, PATTERNS, Term, recognise, without_units

_FOUR_DIGITS = r"(?P<year>(?:19[5-9]|20[0-4])\d)"
_ANY_YEAR = rf"{_FOUR_DIGITS}(?!\d)"
_YEAR = rf"(?<!\d)(?<!\d[.,]){_ANY_YEAR}"
_MONTH = rf"(?<![^\W\d])(?P<name>{'|'.join(f'(?:{names})' for names in MONTHS)})(?![^\W\d])\.?"
_DATES = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![\d.,]){_FOUR_DIGITS}(?P<gap>[-./ ]|)(?P<month>[01]?\d)(?P=gap)(?P<day>[0-3]\d|(?<=\D)\d)"
        r"(?:[ T]\d\d?:[\d:.+Z]+)?(?!\d)",
        rf"(?<!\d)(?P<day>\d\d?)(?P<gap>[-./])(?P<month>\d\d?)(?P=gap){_ANY_YEAR}(?: \d\d?:[\d:]+(?: [AP]M)?)?",
        r"(?<![\d.])(?P<day>\d\d?)(?P<gap>[./])(?P<month>\d\d?)(?P=gap)(?P<year>\d\d)(?![\d.])",
        rf"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th)?[-»\" ]*{_MONTH}[-, ]*{_ANY_YEAR}",
        rf"(?<!\d)(?P<day>\d\d?)-{_MONTH}-(?P<year>\d\d)(?!\d)",
        rf"{_MONTH}[- ]?(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+{_ANY_YEAR}",
        rf"{_MONTH}[-, ]*{_ANY_YEAR}",
        rf"{_MONTH} ?['’-](?P<year>\d\d)(?!\d)",
        rf"{_YEAR}[-/](?P<month>0[1-9]|1[0-2])(?!\d)",
        rf"(?<![\d.])(?P<month>0[1-9]|1[0-2])[./]{_ANY_YEAR}",
        r"\bFY ?'?(?P<year>\d\d)(?!\d)",
        rf"{_YEAR}(?:[.,]0+(?!\d))?",
    )
)
_SPLIT_YEAR = re.compile(r"(?<![\d.])(20\d\d) ?[-/–] ?(20\d\d|1[3-9]|[2-4]\d)(?![\d./-])")
_LABEL = re.compile(r"(\d{4})-(0[1-9]|1[0-2])/([1-9]|1[01])m")
_UNTIL = re.compile(r"\s*(?:р\.|року|г\.)?\s*(?:[-–—]|to|through|по|до)\s*", re.IGNORECASE)
_FROM = re.compile(r"(?:\bfrom|\b[зс]|\bіз|\bвід)\s*$", re.IGNORECASE)
_FIRST_MONTH = re.compile(rf"{_MONTH}(?:{_UNTIL.pattern})$", re.IGNORECASE)
_SLASHED = re.compile(r"(?<!\d)(\d\d?)[/-](\d\d?)[/-]\d{2,4}")


@dataclass(frozen=True)
class When:
    """`end` counts months from year 0, so December 2019 is `2019 * 12 + 11`; `months` is 0 if not stated.

    `length` is the exact number of months where it is spelled out, as in "24 weeks" but not in "Q2".
    """

    end: int
    months: int
    length: float = field(default=0.0, compare=False)
    day: date | None = field(default=None, compare=False)

    @classmethod
    def of(cls, year: int, month: int = 12, months: int = 12) -> "When":
        return cls(year * 12 + month - 1, months)

    @classmethod
    def closing(cls, day: date, months: int = 0) -> "When":
        """A balance "at 1 January", like a 53-week year that ends on the 2nd, closes the month before."""
        earlier = day - timedelta(days=7)
        return replace(cls.of(earlier.year, earlier.month, months), day=day)

    @classmethod
    def spanning(cls, first: date, last: date) -> "When | None":
        days = (last - first).days + 1
        months = days * 12 / 365.25
        if not 0.5 < months < LONGEST_PERIOD:
            return None
        whole = first.day == 1 and (last + timedelta(days=1)).day == 1
        length = round(months) if whole else weeks_in_months(days / 7)
        return replace(cls.closing(last, min(round(months), 12)), length=float(length))

    @property
    def year_before(self) -> "When":
        return When(self.end - 12, self.months, self.length)

    @property
    def opening(self) -> "When":
        """The year that ended before this period's own year began."""
        return When(self.end - (12 if self.months in (0, 12) else self.end % 12 + 1), 12)


UNDATED = When(-1, 12)


def month_comes_first(texts: Iterable[str]) -> bool | None:
    """The order in dates like 03/04/2024, if any of them shows it or it makes no difference."""
    pairs = [(int(found[1]), int(found[2])) for text in texts if (found := _SLASHED.search(text))]
    if any(second > 12 for _first, second in pairs):
        return True
    return False if any(a > 12 for a, _b in pairs) or all(a == b for a, b in pairs) else None


def split_period(text: str, *, month_first: bool = False) -> tuple[When | None, str]:
    """The period that a text names, and the rest of its words."""
    if len(text) > 300 or not re.search(r"\d\d", text):
        return None, text
    if label := _LABEL.search(text):
        return replace(When.of(*map(int, label.groups())), length=float(label[3])), text.replace(label[0], " ")
    rest = _SPLIT_YEAR.sub(_later_year, " ".join(text.replace("_", " ").split()))
    part, rest = split_length(rest)
    if not (dated := _first_date(rest, part, month_first)):
        return None, text
    when, before, after = dated
    if not part.length and (spanned := _as_range(when, before, after, month_first)):
        return spanned
    return replace(when, length=part.length), _without_its_year(
        f"{before} {after}", when
    ) if when.day else f"{before} {after}"


def _first_date(text: str, part: Part, month_first: bool) -> tuple[When, str, str] | None:
    """A period, and the text before and after it."""
    for pattern in _DATES:
        if (found := pattern.search(text)) and (when := _when(found, part.months, part.last_month, month_first)):
            return when, text[: found.start()], text[found.end() :]
    return None


def _as_range(when: When, before: str, after: str, month_first: bool) -> tuple[When, str] | None:
    """Of "з 01.01.2024 по 30.09.2024" the first date is found first, and of "січень–вересень 2024" the last."""
    if when.day and (first := _FIRST_MONTH.search(before)):
        months = (when.end - _month_number(first["name"]) + 1) % 12 + 1
        return replace(when, months=months, length=float(months)), f"{before[: first.start()]} {after}"
    if not (when.day and (until := _UNTIL.match(after)) and (when.day.day == 1 or _FROM.search(before))):
        return None
    last, between, rest = _first_date(after[until.end() :], Part(0), month_first) or (UNDATED, "", "")
    if between or not last.day:
        return None
    spanned = When.spanning(when.day, last.day - timedelta(days=last.day.day == when.day.day == 1))
    return (spanned, f"{_FROM.sub('', before)} {rest}") if spanned else None


def _month_number(name: str) -> int:
    return next(number for number, names in enumerate(MONTHS, 1) if re.fullmatch(names, name, re.IGNORECASE))


def _without_its_year(rest: str, when: When) -> str:
    """ "FY2024 (May 31, 2024)" names one period twice. A year may be named after the one that it starts in."""
    year = when.end // 12
    names = rf"(?:FY ?)?{year}" + (rf"|FY ?{year - 1}|FY ?{year % 100:02}" if when.end % 12 < 11 else "")
    return re.sub(rf"^\W*(?:{names})(?![\d.,])", " ", rest, flags=re.IGNORECASE)


def parse_period(text: str, *, month_first: bool = False) -> When | None:
    """The period, if the text names one and nothing else."""
    when, rest = split_period(text, month_first=month_first)
    return when if when and not other_words(rest) else None


def dated_term(text: str) -> Term | None:
    """The item of a heading that names its period too, as "Revenue 2023" does."""
    when, rest = split_period(text)
    if not when:
        return None
    words = other_words(rest)
    # A bracket that ends the name is not one of those left over from the date.
    return recognise(words) or recognise(without_units(rest).strip())


def other_words(rest: str) -> str:
    """What is left of a heading without its units and, at either end, the small words that go with a date."""
    words = without_units(rest).split()
    meant = [n for n, word in enumerate(words) if re.search(r"[^\W_]", PATTERNS["period_words"].sub("", word))]
    return " ".join(words[meant[0] : meant[-1] + 1]).strip(" ,:;([-–—/*") if meant else ""


def without_days(text: str) -> str:
    """Drop a day and month whose year stands elsewhere."""
    for pattern in (rf"{_MONTH} \d\d?\b", rf"\b\d\d? {_MONTH}"):
        text = re.sub(pattern, " ", text, flags=re.IGNORECASE)
    return text


def _later_year(found: re.Match[str]) -> str:
    later = int(found[1]) + 1
    return str(later) if int(found[2]) in (later, later % 100) else found[0]


def _when(found: re.Match[str], months: int, last_month: int, month_first: bool) -> When | None:
    parts = found.groupdict()
    year = int(parts["year"])
    year += 0 if year > 100 else 2000 if year < 50 else 1900
    if parts.get("name"):
        month = _month_number(parts["name"])
    elif parts.get("month"):
        month = int(parts["month"])
    else:
        return When.of(year, last_month, months or 12)
    day = int(parts.get("day") or 28)
    day_leads = parts.get("gap") and found.start("day") < found.start("year")
    if day_leads and (month > 12 or (month_first and parts["gap"] != "." and day <= 12)):
        day, month = month, day
    try:
        day_given = date(year, month, day)
    except ValueError:
        return None
    return When.closing(day_given, months)
