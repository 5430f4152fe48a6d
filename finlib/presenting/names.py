"""Which firms to show when there are too many, and what to call them where space is short."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable

import numpy as np
import pandas as pd

from finlib.arrays import Ints, Mask
from finlib.indicators.cohort import Cohort
from finlib.locale import Words

SHORT_LENGTH = 32
MAX_PINNED = 25

_LOOK_ALIKES = str.maketrans("iI’ʼ`", "іі'''")
_SEARCHED_AS_SHOWN = 5000

_QUOTES = '"«»“”'
# An opening quote follows no letter: what stands between a closing quote and a stray one is not a name.
_QUOTED = re.compile(rf"(?<!\w)[{_QUOTES}] ?(\w[^{_QUOTES}]{{3,}})(?<! )(?=[{_QUOTES}])")
_LEGAL_FORM = re.compile(r"^(?:(?:[МО]?КП|ТОВ|ТДВ|ПрАТ|ПАТ|АТ|АК|ДП|ПП|НВП)\b\s*)+")
# Registers often have a Latin i for the Ukrainian letter.
_ABBREVIATIONS = tuple(
    (re.compile(phrase.replace("і", "[іi]"), re.IGNORECASE), short)
    for phrase, short in (
        ("&quot;", '"'),
        ("товариство з обмеженою відповідальністю", "ТОВ"),
        ("товариство з додатковою відповідальністю", "ТДВ"),
        ("приватне акціонерне товариство", "ПрАТ"),
        ("публічне акціонерне товариство", "ПАТ"),
        ("акціонерне товариство", "АТ"),
        ("акціонерна компанія", "АК"),
        (r"комунальн\w+ підприємств\w+", "КП"),
        (r"державн\w+ підприємств\w+", "ДП"),
        (r"приватн\w+ підприємств\w+", "ПП"),
        (r"виробнич\w+ управління", "ВУ"),
        (r"водопровідно ?- ?каналізаційн\w+ господарств\w+", "ВКГ"),
        (r"науково ?- ?виробнич\w+ підприємств\w+", "НВП"),
        ("міської ради", "МР"),
        ("обласної ради", "ОР"),
        ("(селищної|сільської) ради", "СР"),
    )
)


def abbreviated(name: str) -> str:
    for phrase, short in _ABBREVIATIONS:
        name = phrase.sub(short, name)
    return name


def short_name(name: str, length: int = SHORT_LENGTH) -> str:
    """Abbreviate the legal form, then keep the part in quotes, and only then cut."""
    if len(name) <= SHORT_LENGTH:
        return name
    name = abbreviated(name)
    if len(name) > length and (quoted := _QUOTED.findall(name) or _QUOTED.findall(name.replace('"', ' "', 1))):
        proper = quoted[-1]
        # A name like "Водоканал" needs the town that stands after or before it.
        before, _proper, after = (part.strip(_QUOTES + " ") for part in name.rpartition(proper))
        name = proper if len(proper) > 14 else f"{proper} {after or before}"
    return name if len(name) <= length else name[: length - 1].rstrip() + "…"


def bare_name(name: str, length: int = SHORT_LENGTH) -> str:
    """For a narrow column, where only the first letters show: without the legal form and quotes."""
    short = short_name(name, length)
    bare = _LEGAL_FORM.sub("", abbreviated(short))
    if not re.search(r"\w", bare) or (bare == short and short[0] not in _QUOTES):
        return short
    return " ".join(re.sub(f"[{_QUOTES}]", " ", bare).split())


def short_labels(
    cohort: Cohort,
    rows: Iterable[int],
    length: int = SHORT_LENGTH,
    shorten: Callable[[str, int], str] = short_name,
    period_first: bool = False,
) -> list[str]:
    """Short names, with the period where several are compared, and the id where two would look alike."""
    taken, described = list(rows), cohort.dataset.rows
    companies, ids, periods = (described[key].array.take(taken).tolist() for key in ("company", "company_id", "period"))
    names = [shorten(company, length) for company in companies]
    bearers = Counter(name for name, _id in set(zip(names, ids, strict=True)))
    names = [f"{name} {code}" if code and bearers[name] > 1 else name for name, code in zip(names, ids, strict=True)]
    if not cohort.spans_periods:
        return names
    pairs = zip(names, periods, strict=True)
    return [f"{period} {name}" if period_first else f"{name}, {period}" for name, period in pairs]


def short_label(cohort: Cohort, row: int) -> str:
    """For a sentence, which has more room than an axis."""
    return short_labels(cohort, [row], 2 * SHORT_LENGTH)[0]


def matching_firms(cohort: Cohort, text: str) -> Ints:
    """The places in the cohort of the firms whose name or code holds every word, the shortest name first."""
    words = text.translate(_LOOK_ALIKES).lower().split()
    if not words:
        return np.zeros(0, int)
    described = (cohort.firms["label"] + " " + cohort.firms["company_id"]).str.lower()
    for typed, meant in _LOOK_ALIKES.items():
        described = described.str.replace(chr(typed), chr(meant), regex=False)
    found = np.logical_and.reduce([described.str.contains(word, regex=False).to_numpy() for word in words])
    if not found.any() and len(cohort) <= _SEARCHED_AS_SHOWN:  # “КП” is on the screen, but not in the register
        shown = [abbreviated(label).translate(_LOOK_ALIKES).lower() for label in cohort.firms["label"]]
        found = np.array([all(word in name for word in words) for name in shown], bool)
    places = np.flatnonzero(found)
    return places[np.lexsort((cohort.alphabetical[places], described.str.len().to_numpy()[places]))]


def at_the_ends(size: int, limit: int) -> Mask:
    """`limit` of `size` places: two thirds from the top, and the rest from the bottom."""
    places = np.arange(size)
    return (places < limit - limit // 3) | (places >= size - limit // 3)


def in_focus(cohort: Cohort, ordered: pd.Index, pinned: Collection[str], limit: int) -> Ints:
    """The top, the bottom and the pinned firms of an ordering, in that order's own sequence."""
    keep = at_the_ends(len(ordered), limit)
    if pinned:
        keep[np.flatnonzero(cohort.firms["firm"].loc[ordered].isin(pinned))[:MAX_PINNED]] = True
    return ordered.to_numpy()[keep]


def distinct(names: Iterable[Words]) -> list[str]:
    """Number repeated names, since columns and options must differ."""
    seen: dict[str, None] = {}
    for name in map(str, names):
        unique, count = name, 1
        while unique in seen:
            count += 1
            unique = f"{name} ({count})"
        seen[unique] = None
    return list(seen)
