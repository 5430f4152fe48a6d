"""Which of the forms used before 2013 a run of three-digit codes belongs to."""

import re
from collections.abc import Mapping
from functools import cache

from finlib.reading.words.vocabulary import key
from finlib.statements.old_forms import OLD_BALANCE, OLD_INCOME, OLD_SMALL_INCOME, OldForm

_SECTION = "розділ|раздел"
_NET_REVENUE = "чистийдохід|чистыйдоход|чиставиручка|чистаявыручка"
_PROFIT = "прибут|прибыл"

# What a line is called on this form and on no other that has its code, forms 3 to 5 included.
_CLUES = {
    OLD_BALANCE: {
        "030": "залишкова|остаточная|основнізасоби",
        "080": f"{_SECTION}|необоротн",
        "100": "запас",
        "230": "валют|грошові|денежн",
        "260": f"{_SECTION}|оборотн",
        "280": "баланс|актив",
        "380": f"{_SECTION}|власнийкапітал|собственныйкапитал",
        "620": f"{_SECTION}|поточнізобов|текущиеобяз",
        "640": "баланс|пасив",
    },
    OLD_INCOME: {
        "035": f"{_NET_REVENUE}|виручка|выручка",
        "040": "собіварт|себестоим",
        "100": _PROFIT,
        "220": _PROFIT,
        "225": "збит|убыт",
        "230": "матеріальнізатр|матеріальнівитр|материальныезатр",
        "260": "амортизац",
        "300": "простихакцій|простыхакций",
    },
    OLD_SMALL_INCOME: {"030": _NET_REVENUE, "080": "собіварт|себестоим", "150": f"чист.*(?:{_PROFIT})"},
}


def old_form_of(names: Mapping[str, str], *, after_balance: bool = False) -> OldForm | None:
    """Judged by the names of the lines, by code. Bare codes tell only where they have a form's own totals."""
    spelled = {code: key(name) for code, name in names.items()}
    if any(re.search(r"[^\W\d]{5}", name) for name in spelled.values()):
        scores = {form: _score(clues, spelled) for form, clues in _CLUES.items()}
        second, first = sorted(scores.values())[-2:]
        return max(scores, key=scores.__getitem__) if first > second else None
    codes = set(names)
    if codes <= OLD_BALANCE.codes and not codes.isdisjoint(("380", "620", "640")):
        return OLD_BALANCE
    if codes <= OLD_INCOME.codes and "035" in codes and (after_balance or not codes.isdisjoint(("105", "175", "225"))):
        return OLD_INCOME
    return None


def _score(clues: dict[str, str], names: dict[str, str]) -> int:
    return sum(bool(_pattern(clue).search(names[code])) for code, clue in clues.items() if code in names)


@cache
def _pattern(clue: str) -> re.Pattern[str]:
    """`key` puts the letters that the two alphabets share into one, so a clue goes through it too."""
    return re.compile(re.sub(r"\w+", lambda word: key(word[0]), clue))
