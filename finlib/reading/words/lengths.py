"""Parts of a year as people name them: quarters, halves, and so many months or weeks."""

import re
from typing import NamedTuple

from finlib.reading.words.vocabulary import PATTERNS

LONGEST_PERIOD = 24  # months

_ORDINALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "перш": 1, "друг": 2, "трет": 3, "четверт": 4}
_ORDINALS |= {"first": 1, "second": 2, "third": 3, "fourth": 4}
_ORDINAL = r"(?<!\w)([1-4]|іv|[iі]{1,3}|" + "|".join(_ORDINALS) + r")(?:-?[а-яіє]{1,3}|st|nd|rd|th)?"
_QUARTER = re.compile(rf"(?<![a-z])q([1-4])(?!\d)|(?<!\d)([1-4])q|{_ORDINAL} ?(?:кв(?:артал\w*|\b)\.?|quarter)", re.I)
_HALF = re.compile(
    rf"(?<![a-z])h([12])(?!\d)|(?<!\d)([12])h|(?:{_ORDINAL} ?)?(?:(?:півріч|полугод)\w*|\bhalf(?:[ -]year)?\b)", re.I
)
_QUARTER_ENDED = re.compile(r"\bquarter(?:ly period)?s? end(?:ed|ing)\b|\bквартал,? (?:що |который )?зак\w+", re.I)
_UP_TO_NINETEEN = """one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
seventeen eighteen nineteen"""
_COUNTS = {word: count for count, word in enumerate(_UP_TO_NINETEEN.split(), 1)}
_COUNTS |= {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "три": 3, "шість": 6, "шесть": 6, "дванадцять": 12}
_COUNTS |= dict.fromkeys(("дев'ять", "дев’ять", "девʼять", "девять"), 9)
_LENGTH = re.compile(
    rf"(?<!\w)(\d\d?|(?:(?:twenty|thirty|forty|fifty)[ -])?(?:{'|'.join(_COUNTS)}))"
    r"[ -]?(months?|weeks?|тижн\w*|недел\w*|міс\w*|мес\w*|m\b)\.?",
    re.I,
)
_YEAR_TO_DATE = re.compile(r"\bytd\b|year.to.date|cumulative|нарост\w+ підсумком|нарастающим итогом", re.I)
_TRAILING = re.compile(r"[TL]TM|(?:trailing|last)[ -](?:twelve|12)[ -]months", re.I)


class Part(NamedTuple):
    """`months` is 0 where no part is named. `length` is exact, and is 0 unless it is spelled out."""

    months: int
    last_month: int = 12  # that the words imply it ends in
    length: float = 0.0


def split_length(text: str) -> tuple[Part, str]:
    """The part of a year that a text names, and the rest of the text."""
    for pattern, months in ((_QUARTER, 3), (_HALF, 6)):
        if found := pattern.search(text):
            last, rest = min(_ordinal(found) * months, 12), text.replace(found[0], " ", 1)
            if _YEAR_TO_DATE.search(rest):
                return Part(last, last, float(last)), _YEAR_TO_DATE.sub(" ", rest)
            return Part(months, last), rest
    if found := _LENGTH.search(text):
        words = re.split("[ -]", found[1].lower())
        count = int(found[1]) if found[1].isdecimal() else sum(_COUNTS.get(word, 0) for word in words)
        length = weeks_in_months(count) if found[2][0].lower() in "wтн" else float(count)
        if 0.5 < length < (13 if found[2].lower() == "m" else LONGEST_PERIOD):
            months = min(round(length), 12)
            return Part(months, months, length), text.replace(found[0], " ", 1)
    if found := _QUARTER_ENDED.search(text):
        return Part(3, 3), text.replace(found[0], " ", 1)
    return Part(12 if PATTERNS["annual"].search(text) else 0), text


def part_of_year(cell: str) -> Part | None:
    part = split_length(cell)[0]
    return part if part.months else Part(12) if cell.lower() in ("annual", "year", "рік", "річна", "год") else None


def spelled_length(text: str) -> str:
    """The length that a caption gives, such as "24 weeks", without the caption's other words."""
    months = split_length(text)[0].months
    return "" if not months else found[0] if (found := _LENGTH.search(text)) else f"{months} months"


def is_trailing(text: str) -> bool:
    return _TRAILING.fullmatch(text) is not None


def weeks_in_months(weeks: float) -> float:
    return 12.0 if 51 < weeks < 54 else weeks * 12 / 52


def _ordinal(found: re.Match[str]) -> int:
    word = next((group for group in found.groups() if group), "1").lower()
    return int(word) if word.isdecimal() else _ORDINALS.get(word) or _ORDINALS.get(word.replace("і", "i"), 1)
