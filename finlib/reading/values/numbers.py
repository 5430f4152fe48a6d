"""Numbers as people write them. The decimal mark is decided for a whole file, never cell by cell."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finlib.arrays import Floats, Mask
from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Addresses, Sheet, Strings, as_mask, matching

_SPACE = r"[\s\x{a0}\x{2007}\x{2009}\x{202f}]"
_CURRENCY = r"(?i)US\$|[$€£₴₽¥]|грн\.?|руб\.?|uah|usd|eur"
_NOTHING = (
    rf"(?i)^(?:[-−–—_.()$*xх×]|{_SPACE})*$"
    r"|^(?:#?n/?a|n\.a\.?|<na>|nan|nm|null|none|н[/.] ?д\.?|немає(?: даних)?|нет(?: данных)?)$"
)
_PLAIN = {"point": r"^-?\d{1,15}(?:\.\d+)?$", "comma": r"^-?\d{1,15}(?:,\d+)?$"}
_AMBIGUOUS = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_UNGROUPED = r"^[-+]?(?:\d{5,}|\d{1,3}(?: \d{3})+)$"
_SUFFIXES = {"%": 0.01, "K": 1e3, "M": 1e6, "B": 1e9}
_BATCH = 250_000


def _number_pattern(decimal: str, thousands: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}(?:(?:{thousands}\d{{2,3}})*{thousands}\d{{3}}|(?: \d{{3}})+)"
    return rf"^[-+]?(?:(?:\d+|{grouped})(?:{decimal}\d*)?|{decimal}\d+)(?:[eE][-+]?\d{{1,3}})?$"


_PATTERNS = {"point": _number_pattern(r"\.", ","), "comma": _number_pattern(",", r"\.")}
_THOUSANDS = {"point": "[ ,]", "comma": "[ .]"}

Cells = tuple[Sheet, Addresses]


@dataclass(frozen=True)
class Parsed:
    values: Floats
    unreadable: Mask
    percent: Mask


def _bare(texts: Strings) -> Strings:
    """A sign, digits and their marks: no currency, brackets or suffix."""
    for pattern, replacement in (
        (rf"^'|^=\"|\"$|{_CURRENCY}", ""),
        (rf"(?:{_SPACE}|['’])+", " "),
        ("[−–—‑]", "-"),
        (r"^ *\( *-? *(.*?) *\) *%? *$", r"-\1"),
        (r"^ *([-+]?) *(.*?) *[%KMB]? *$", r"\1\2"),
        (r"^([\d., ]*\d)-$", r"-\1"),
    ):
        texts = pc.replace_substring_regex(texts, pattern, replacement)
    return texts


def is_blank(texts: Strings) -> Mask:
    return matching(texts, _NOTHING)


def looks_numeric(texts: Strings) -> Mask:
    """Whether each cell is a number in either style."""
    numeric = matching(texts, r"^-?\d+(?:[.,]\d+)?$").copy()
    others = np.flatnonzero(~numeric & matching(texts, r"^.{0,6}\d"))
    if len(others):
        numeric[others] = matching(_bare(texts.take(others)), "|".join(_PATTERNS.values()))
    return numeric


def parse_numbers(sheet: Sheet, addresses: Addresses, style: str) -> Parsed:
    """The cells at these addresses, in the same shape; a negative address is a blank."""
    flat = addresses.ravel()
    values = np.full(len(flat), np.nan)
    unreadable, percent = np.zeros(len(flat), bool), np.zeros(len(flat), bool)
    for start in range(0, len(flat), _BATCH):
        places = start + np.flatnonzero(flat[start : start + _BATCH] >= 0)
        texts = sheet.at(flat[places])
        plain = sheet.typed[flat[places]] | matching(texts, _PLAIN[style])
        values[places[plain]] = _floats(texts.filter(plain))
        written = ~plain & as_mask(pc.not_equal(texts, ""))
        if written.any():
            places, texts = places[written], texts.filter(written)
            values[places] = _written_numbers(texts, style)
            unreadable[places] = np.isnan(values[places]) & ~is_blank(texts)
            percent[places] = matching(texts, "%")
    shape = addresses.shape
    return Parsed(values.reshape(shape), unreadable.reshape(shape), percent.reshape(shape))


def _floats(digits: Strings) -> Floats:
    return pc.replace_substring(digits, ",", ".").cast(pa.float64()).to_numpy()


def _written_numbers(texts: Strings, style: str) -> Floats:
    bare = _bare(texts)
    valid = matching(bare, _PATTERNS[style])
    digits = pc.replace_substring_regex(bare.filter(valid), rf"^\+|{_THOUSANDS[style]}", "")
    values = np.full(len(texts), np.nan)
    values[valid] = _floats(digits)
    values[np.abs(values) > 1e100] = np.nan
    for suffix, factor in _SUFFIXES.items():
        values[matching(texts, rf"{suffix}[ )]*$")] *= factor
    return values


def choose_style(cells: Iterable[Cells], separator: str) -> tuple[str, Text | None]:
    """The style that the value cells bear out, and the assumption made if they do not settle it."""
    votes: Counter[str] = Counter()
    doubtful: tuple[str, str] | None = None
    for sheet, addresses in cells:
        written = addresses[addresses >= 0]
        written = written[~sheet.typed[written]]
        for start in range(0, len(written), _BATCH):
            batch = written[start : start + _BATCH]
            texts = sheet.at(batch)
            if not (plain := matching(texts, r"^[-\d.,]*$")).all():
                texts = pc.replace_with_mask(texts, ~plain, _bare(texts.filter(~plain)))
            point, comma = (matching(texts, pattern) for pattern in _PATTERNS.values())
            votes.update(point=int((point & ~comma).sum()), comma=int((comma & ~point).sum()))
            if doubtful is None and (either := matching(texts, _AMBIGUOUS)).any():
                doubtful = sheet.place(batch[either][0]), sheet.text(batch[either][0])
            if not votes["point"] + votes["comma"]:
                votes.update(ungrouped=int(matching(texts, _UNGROUPED).sum()))
    leader, other = sorted(_PATTERNS, key=lambda style: -votes[style])
    if doubtful is None or votes[leader] > 10 * votes[other]:
        return leader, None
    place, example = doubtful
    if not votes[leader] and (votes["ungrouped"] or separator == ","):
        # Where large numbers carry no such mark, it cannot be dividing thousands.
        style = "comma" if votes["ungrouped"] and "," in example and separator != "," else "point"
        if "." in example and separator == ",":
            return style, None
        value = _written_numbers(pa.array([example]), style)[0]
        return style, Text(
            "“{text}” in {cell} was read as {value:g}. If that is wrong, choose the other number style.",
            text=example,
            cell=place,
            value=value,
        )
    raise InputError(
        "number_style",
        Text(
            "Does the mark in “{text}” ({cell}) divide thousands or decimals? Choose the number style.",
            text=example,
            cell=place,
        ),
    )
