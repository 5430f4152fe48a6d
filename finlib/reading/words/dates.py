"""Periods as headings, cells and titles spell them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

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
_ORDINALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "перш": 1, "друг": 2, "трет": 3, "четверт": 4}
_ORDINAL = r"(?<!\w)([1-4]|iv|[iі]{1,3}|іv|перш|друг|трет|четверт)(?:-?[а-яіє]{1,3})?"
_QUARTER = re.compile(rf"(?<![a-z])q([1-4])(?!\d)|(?<!\d)([1-4])q|{_ORDINAL} ?(?:кв(?:артал\w*|\b)\.?|quarter)", re.I)
_HALF = re.compile(rf"(?<![a-z])h([12])(?!\d)|(?<!\d)([12])h|(?:{_ORDINAL} ?)?(?:півріч|полугод)\w*", re.I)
_COUNTS = {"three": 3, "six": 6, "nine": 9, "twelve": 12, "дев'ять": 9, "дев’ять": 9, "девять": 9}
_LENGTH = re.compile(
    rf"(?<!\w)(\d\d?|{'|'.join(_COUNTS)})[ -]?(months?|weeks?|тижн\w*|недел\w*|міс\w*|мес\w*|m\b)\.?", re.I
)
_YEAR_TO_DATE = re.compile(r"\bytd\b|year.to.date|cumulative|нарост\w+ підсумком|нарастающим итогом", re.I)
_TRAILING = re.compile(r"[TL]TM|(?:trailing|last)[ -](?:twelve|12)[ -]months", re.I)
_LONGEST_PERIOD = 24  # months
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
        if not 0.5 < months < _LONGEST_PERIOD:
            return None
        whole = first.day == 1 and (last + timedelta(days=1)).day == 1
        length = round(months) if whole else _weeks_in_months(days / 7)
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


def split_period(text: str, *, month_first: bool = False, closing: bool = True) -> tuple[When | None, str]:
    """The period that a text names, and the rest of its words.

    Without `closing`, the first day of a month stands for that month rather than for the one before.
    """
    if len(text) > 300 or not re.search(r"\d\d", text):
        return None, text
    if label := _LABEL.search(text):
        return replace(When.of(*map(int, label.groups())), length=float(label[3])), text.replace(label[0], " ")
    rest = _SPLIT_YEAR.sub(_later_year, " ".join(text.replace("_", " ").split()))
    part, rest = _split_length(rest)
    months, last_month = part.months, part.end + 1
    for pattern in _DATES:
        if (found := pattern.search(rest)) and (when := _when(found, months, last_month, month_first, closing)):
            rest = f"{rest[: found.start()]} {rest[found.end() :]}"
            return replace(when, length=part.length), _without_its_year(rest, when) if when.day else rest
    return None, text


def _without_its_year(rest: str, when: When) -> str:
    """ "FY2024 (May 31, 2024)" names one period twice. A year may be named after the one that it starts in."""
    year = when.end // 12
    names = rf"(?:FY ?)?{year}" + (rf"|FY ?{year - 1}|FY ?{year % 100:02}" if when.end % 12 < 11 else "")
    return re.sub(rf"^\W*(?:{names})(?![\d.,])", " ", rest, flags=re.IGNORECASE)


def parse_period(text: str, *, month_first: bool = False, closing: bool = True) -> When | None:
    """The period, if the text names one and nothing else."""
    when, rest = split_period(text, month_first=month_first, closing=closing)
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


def part_of_year(text: str) -> When | None:
    """A quarter, a half or a length that a text names, as a period of year 0."""
    part = _split_length(text)[0]
    return part if part.months else When(11, 12) if text.lower() in ("annual", "year", "рік", "річна", "год") else None


def stated_length(text: str) -> int:
    return _split_length(text)[0].months


def is_trailing(text: str) -> bool:
    return _TRAILING.fullmatch(text) is not None


def _weeks_in_months(weeks: float) -> float:
    return 12.0 if 51 < weeks < 54 else weeks * 12 / 52


def _later_year(found: re.Match[str]) -> str:
    later = int(found[1]) + 1
    return str(later) if int(found[2]) in (later, later % 100) else found[0]


def _ordinal(found: re.Match[str]) -> int:
    word = next((group for group in found.groups() if group), "1").lower()
    return int(word) if word.isdecimal() else _ORDINALS.get(word) or _ORDINALS.get(word.replace("і", "i"), 1)


def _split_length(text: str) -> tuple[When, str]:
    """The part of year 0 that a text names, and the rest of the text."""
    for pattern, months in ((_QUARTER, 3), (_HALF, 6)):
        if found := pattern.search(text):
            last, rest = min(_ordinal(found) * months, 12), text.replace(found[0], " ", 1)
            if _YEAR_TO_DATE.search(rest):
                return When(last - 1, last, float(last)), _YEAR_TO_DATE.sub(" ", rest)
            return When(last - 1, months), rest
    if found := _LENGTH.search(text):
        count = int(found[1]) if found[1].isdecimal() else _COUNTS.get(found[1].lower(), 0)
        length = _weeks_in_months(count) if found[2][0].lower() in "wтн" else float(count)
        if 0.5 < length < (13 if found[2].lower() == "m" else _LONGEST_PERIOD):
            months = min(round(length), 12)
            return When(months - 1, months, length), text.replace(found[0], " ", 1)
    return When(11, 12 if PATTERNS["annual"].search(text) else 0), text


def _when(found: re.Match[str], months: int, last_month: int, month_first: bool, closing: bool) -> When | None:
    parts = found.groupdict()
    year = int(parts["year"])
    year += 0 if year > 100 else 2000 if year < 50 else 1900
    if parts.get("name"):
        month = next(n for n, names in enumerate(MONTHS, 1) if re.fullmatch(names, parts["name"], re.I))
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
    return When.closing(day_given, months) if closing else When.of(year, month, months)
