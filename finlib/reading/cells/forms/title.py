"""What a form's title block says: the firm, the period, the unit and the kind of form.

The block stands among signatures and other people's details, so each field needs its label.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from finlib.reading.cells.forms.page import Line, cyrillic, mended, squeezed
from finlib.reading.words.dates import When, split_period
from finlib.reading.words.vocabulary import unit_in

TITLE_LINES = 60
_NAME_LINES = 6
_FORM_NAME = re.compile(
    "баланс|звітпро(?:фінансов|сукупнийдох|прибут|рухгрош)|отчето(?:финансов|движении)|фінансовірезультати"
)
_PERIOD = re.compile(r"(?:^|[\t)]|баланс|стан|результати|дохід)\s*(?:станом\s*)?(?:н ?а|з ?а)(?=[\s_\d«\"]|рік)(.*)")
_NOT_THE_PERIOD = re.compile("наказ|положенн|стандарт|затвердж|редакці|дата")
_LABEL = re.compile(r"^(?:П ?і ?д ?п ?р ?и ?є ?м ?с ?т ?в ?о|Предприятие|Установа)[\s:_]*")
_LEGAL_FORM = re.compile(
    "(?:товариство|приватн|публічн|акціонерн|відкрит|закрит|державн|комунальн|дочірн|фермерськ|сільськогосподарськ"
    r"|повне|кредитна|общество)|(?:тов|тзов|пат|прат|ват|зат|ат|кп|дп|пп|фг|тдв|ооо)\b"
)
_AFTER_NAME = re.compile(
    "територі|найменування|організаційно|видеконом|адреса|одиниця|середня|органдерж|коатуу|катоттг|копфг|квед"
    f"|керівник|бухгалтер|директор|голова|телефон|форма[n\\d]|фінансов(?:ий|а)звіт|{_FORM_NAME.pattern}"
)
_BOX_CAPTIONS = re.compile("коди$|^коди|датарік|закоатуу|закатоттг|закопфг")
_BOXES = re.compile(r"(?:\b(?:за|по|код)\s*)*[ЄЕ][ДГ]РПОУ.*|Дата\b.*|\bКОДИ\b|\bКоди\b|(?<!\S)\d{8}$|\bза$")
_BROKEN_WORD = r"\w-$"
_COUNTS = {"три": "3", "шість": "6", "дванадцять": "12"}


@dataclass(frozen=True)
class FormTitle:
    company: str = ""
    company_id: str = ""
    industry: str = ""
    when: When | None = None
    unit: int | None = None
    size: str = ""
    consolidated: bool = False


def names_a_form(line: Line) -> bool:
    return len(line.letters) < 110 and _FORM_NAME.search(line.letters) is not None


def read_title(lines: Sequence[Line]) -> FormTitle:
    lines = [line for line in lines[-TITLE_LINES:] if len(line.text) < 400]
    named = [n for n, line in enumerate(lines) if names_a_form(line)]
    start = named[-1] if named else len(lines)
    while earlier := [n for n in named if start - 4 <= n < start]:  # a name may run over lines, or come twice
        start = earlier[0]
    heading = lines[max(start - 1, 0) :] if named else []
    box, company_id = _company_id(lines)
    block = lines[max(min(start, len(lines) if box is None else box) - 8, 0) :]
    industry = re.search(r"КВЕД\D{0,5}(\d\d)[.,](\d\d?)", "\n".join(cyrillic(line.text) for line in block))
    return FormTitle(
        company=_company(lines, box) or _name_over(lines[max(start - 2, 0) : start + 1] if named else []),
        company_id=company_id,
        industry=".".join(industry.groups()) if industry else "",
        when=_period(heading, block),
        unit=_unit(block, heading),
        size=_size(block),
        consolidated=any(re.match(r"\d?консолід", line.letters) for line in heading),
    )


def _company_id(lines: Sequence[Line]) -> tuple[int | None, str]:
    """The line with the firm's code, and the code. In running text such a code may be the auditor's."""
    for number in reversed(range(len(lines))):
        found = re.search(r"[єе][дг]рпоу(\d{5,10})?$", lines[number].letters)
        if found and any(map(_is_of_title_block, lines[max(number - _NAME_LINES, 0) : number + 3])):
            beside = (_lone_code(line) for line in lines[max(number - 1, 0) : number + 2])
            return number, found[1].zfill(8) if found[1] else next(filter(None, beside), "")
    for number in reversed(range(len(lines))):
        if _LABEL.match(cyrillic(lines[number].text)):
            near = lines[max(number - 2, 0) : number + 3]
            if code := next(filter(None, map(_lone_code, near)), ""):
                return number, code
    return None, ""


def _is_of_title_block(line: Line) -> bool:
    label = _LABEL.match(text := cyrillic(line.text))
    return bool(label and not text[label.end() :][:1].islower()) or bool(_BOX_CAPTIONS.search(line.letters))


def _name_over(lines: Sequence[Line]) -> str:
    """A report that has no title blocks heads each page with the firm's name."""
    names = (line.text.partition("\t")[0] for line in lines if "аудит" not in line.letters)
    return next((mended(name) for name in names if _opens_name(name) and name.endswith(('"', "»", "”"))), "")


def _lone_code(line: Line) -> str:
    found = re.search(r"(?:^|\t|РПОУ:? )(\d{8})$", cyrillic(line.text))
    return found[1] if found else ""


def _company(lines: Sequence[Line], box: int | None) -> str:
    """The name stands between its label and the box for the code, and may wrap above and below both."""
    texts = [" ".join(_name_part(line).split()) for line in lines]
    near = range(len(lines)) if box is None else range(max(box - _NAME_LINES, 0), min(box + 3, len(lines)))
    labels = [n for n in near if _LABEL.match(cyrillic(lines[n].text)) and (box is not None or _opens_name(texts[n]))]
    anchor = labels[-1] if labels else box
    if anchor is None:
        return ""
    above = range(anchor, max(anchor - _NAME_LINES // 2, 0) - 1, -1)
    start = next((n for n in above if _opens_name(texts[n])), anchor if labels else None)
    if start is None:
        return ""
    name = ""
    for number in range(start, min(start + 2 * _NAME_LINES, len(lines))):
        if number > anchor and _AFTER_NAME.search(squeezed(texts[number]) or lines[number].letters):
            return name
        name = f"{name}{'' if re.search(_BROKEN_WORD, name) else ' '}{texts[number]}".strip()
        if number >= anchor and name and (not lines[number].size or re.search(r"\S[\"»”]$", name)):
            return name
    return texts[anchor]


def _name_part(line: Line) -> str:
    folded = cyrillic(line.text)
    start = label.end() if (label := _LABEL.match(folded)) else 0
    stop = box.start() if (box := _BOXES.search(folded, start)) else len(folded)
    return mended((line.text if len(folded) == len(line.text) else folded)[start:stop].replace("_", " "))


def _opens_name(text: str) -> bool:
    return bool(_LEGAL_FORM.match(cyrillic(text).lower()))


def _period(heading: Sequence[Line], block: Sequence[Line]) -> When | None:
    """Statements run from 1 January, whatever the title calls the quarter."""
    titled = next((when for line in heading for when in _periods_in(line)), None)
    boxed = next((when for line in reversed(block) for when in _boxed_dates(line)), None)
    # "For 2021" is also written over a quarter's form, whose box then has that quarter's end.
    if titled is None or (boxed and titled == When.of(boxed.end // 12)):
        titled = boxed
    return When(titled.end, titled.end % 12 + 1) if titled else None


def _periods_in(line: Line) -> Iterator[When]:
    text = cyrillic(line.text).lower()
    if _NOT_THE_PERIOD.search(line.letters) or not (found := _PERIOD.search(text)):
        return
    words = re.split(r"\s(?:по|до)\s", re.split("форма|код", found[1].replace("_", " "))[0])[-1]
    words = re.sub("|".join(_COUNTS), lambda count: _COUNTS[count[0]], words)
    respaced = re.sub(r"(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)", " ", "".join(words.split()))
    for spelling in (respaced, words) if re.search(r"\b\w \w \w\b|\b20\s+\d\d\b", words) else (words, respaced):
        if when := split_period(spelling)[0]:
            yield when


def _boxed_dates(line: Line) -> Iterator[When]:
    """The box holds the closing date or the day after it, in any order; another day is when the form was filled."""
    if not line.letters.startswith(("дата", "кодидата")) and "датарік" not in line.letters:
        return
    numbers = re.findall(r"\d+", line.text)
    years = [number for number in numbers if len(number) == 4]
    if len(numbers) != 3 or len(years) != 1:
        return
    first, second = (int(number[:3]) for number in numbers if number != years[0])
    for month, day in ((first, second), (second, first)):
        if day in (1, 30, 31) and 1 <= month <= 12 and 1990 < int(years[0]) < 2050:
            when = When.closing(date(int(years[0]), month, min(day, 28)))
            if when.end % 3 == 2:
                yield when


def _unit(block: Sequence[Line], heading: Sequence[Line]) -> int | None:
    for line in reversed(block):
        if found := re.search(r"одиниц[яі]вим[іи]р\w*?(тис|млн|грн|грив)", line.letters):
            return {"тис": 1_000, "млн": 1_000_000}.get(found[1], 1)
    return next((unit for line in heading if "копійк" not in line.letters and (unit := unit_in(line.text))), None)


def _size(block: Sequence[Line]) -> str:
    letters = " ".join(line.letters for line in block)
    if re.search(r"форма(?:n|nо)?[12]мс|звіт\w*мікропідприємства", letters):
        return "micro"
    return "small" if re.search(r"форма(?:n|nо)?[12]м|звіт\w*малогопідприєм", letters) else ""
