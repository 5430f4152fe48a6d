"""The headings of a table of codes: where its columns are, and which period each is for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from finlib.reading.cells.forms.page import Line, Piece, cyrillic, squeezed
from finlib.reading.cells.forms.stored import CURRENT, PREVIOUS
from finlib.reading.words.dates import When, split_period

_HEADING_LINES = 12
_ABOVE_HEADINGS = re.compile(r"дкуд|форма(?:n|nо)?\d|одиницявим|єдрпоу")
_PREVIOUS = re.compile("початок|начало|попередн|аналог|минул|предыдущ")
_CURRENT = re.compile("кінець|конец|звітн|поточн|отчетн")
_NOT_A_PERIOD = re.compile("приміт|відхил|зміна|коригуван|вплив|темп|питома|переход")


@dataclass(frozen=True)
class Column:
    """`meaning` is CURRENT, PREVIOUS, a date, or None for notes and the like. `place` is measured from the codes."""

    place: Piece
    meaning: str | When | None
    outflow: bool = False


def read_headings(above: Sequence[Line], code: Piece) -> list[Column]:
    """The columns that these lines head, or none if they are not a table's headings."""
    headings: list[Piece] = []
    for line in _heading_lines(above, code):
        for phrase in line.phrases():
            # Not the row that numbers the columns, nor a page's number.
            if phrase.left > code.right and re.search(r"[^\W\d]|\b(?:19|20)\d\d\b|\d\.\d\d\.\d", phrase.text):
                headings = _under(phrase, headings)
    headings.sort(key=lambda heading: heading.left)
    meanings = _meanings([heading.text for heading in headings])
    named = sum(meaning is not None for meaning in meanings)
    if named < (1 if any("кодряд" in line.letters for line in above[-3:]) else 2):
        return []
    return [
        Column(heading.measured_from(code), meaning, "видаток" in squeezed(heading.text))
        for heading, meaning in zip(headings, meanings, strict=True)
    ]


def _heading_lines(above: Sequence[Line], code: Piece) -> Iterator[Line]:
    """From the bottom up, to the heading of the codes and what stands close above it."""
    top: Line | None = None
    below: Line | None = None
    for line in reversed(above[-_HEADING_LINES:]):
        if _ABOVE_HEADINGS.search(line.letters):
            return
        if top and below and not (0 < below.y - line.y < 1.6 * line.size and top.y - line.y < 5 * line.size):
            return
        if any(phrase.distance(code) < 0 and squeezed(phrase.text)[:3] == "код" for phrase in line.phrases()):
            top = line
        yield (below := line)


def _under(phrase: Piece, headings: list[Piece]) -> list[Piece]:
    """The headings with a phrase from the line above them put in front."""
    covered = [heading for heading in headings if heading.distance(phrase) < 0]
    others = [heading for heading in headings if heading not in covered]
    if len(covered) > 1:  # a title has the year; a heading shared by two columns leaves that to each
        shared = "" if re.search(r"\d{4}", phrase.text) else phrase.text
        return others + [replace(heading, text=f"{shared} {heading.text}") for heading in covered]
    below = covered[0] if covered else replace(phrase, text="")
    return [*others, Piece(f"{phrase.text} {below.text}", min(phrase.left, below.left), max(phrase.right, below.right))]


def _meanings(headings: list[str]) -> list[str | When | None]:
    letters = [squeezed(heading) for heading in headings]
    periods = [not _NOT_A_PERIOD.search(text) or "після" in text for text in letters]
    dates = [_date(heading) if is_period else None for heading, is_period in zip(headings, periods, strict=True)]
    if len(set(dates) - {None}) > 1:
        return list(dates)
    relative = [PREVIOUS if _PREVIOUS.search(text) else CURRENT if _CURRENT.search(text) else None for text in letters]
    return [
        (word or date) if is_period else None for word, date, is_period in zip(relative, dates, periods, strict=True)
    ]


def _date(heading: str) -> When | None:
    """Its `months` is 0 where the heading gives a bare year, which an interim title may cut short."""
    when, rest = split_period(cyrillic(heading))
    if when is None:
        return None
    if later := split_period(rest)[0]:  # from one date to another
        when = max(when, later, key=lambda each: each.end)
    if when != When.of(when.end // 12):
        return When(when.end, when.end % 12 + 1)
    return when.year_before if "початок" in squeezed(heading) else When(when.end, 0)
