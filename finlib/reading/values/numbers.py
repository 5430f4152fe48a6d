"""Numbers as people write them. The decimal mark is decided for a whole file, never cell by cell."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from finlib.arrays import Floats, Mask
from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Addresses, Sheet, Strings, matching, text_buffers

_SPACE = r"[\s\x{a0}\x{2007}\x{2009}\x{202f}]"
_CURRENCY = r"(?i)US\$|[$€£₴₽¥₹₩₺]|\bRs\.?|\binr\b|грн\.?|руб\.?|uah|usd|eur"
# A currency sign that a code page lacks is saved as a question mark. After a figure, one may be a doubt.
_LOST_SIGN = r"^([-−( ]*)[?\x{fffd}] ?([-−(]?\d)"
_NOTHING = (
    rf"(?i)^(?:[-−–—_.()$*xх×]|{_SPACE})*$"
    r"|^(?:#?n/?a|n\.a\.?|<na>|nan|nm|null|none|н[/.] ?д\.?|немає(?: даних)?|нет(?: данных)?)$"
)
_PLAIN = {"point": r"^-?\d{1,15}(?:\.\d+)?$", "comma": r"^-?\d{1,15}(?:,\d+)?$"}
_AMBIGUOUS = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_UNGROUPED = r"^[-+]?(?:\d{5,}|\d{1,3}(?: \d{3})+)$"
_SUFFIXES = {"%": 0.01, "K": 1e3, "M": 1e6, "B": 1e9}
_DECIMAL_MARKS = {"point": b".", "comma": b","}
_BATCH = 250_000
_SETTLING_VOTES = 10_000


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
        (_LOST_SIGN, r"\1\2"),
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


def _filled_batches(sheet: Sheet, addresses: Addresses) -> Iterator[tuple[Addresses, Addresses]]:
    """The cells that are not empty, a batch at a time: their places in the flattened `addresses`, and those."""
    flat = addresses.ravel()
    offsets = text_buffers(sheet.cells)[0]
    filled = sheet.filled().ravel() if len(flat) > _BATCH else None
    for start in range(0, len(flat), _BATCH):
        batch = flat[start : start + _BATCH]
        has_text = offsets[batch + 1] != offsets[batch] if filled is None else filled.take(batch)
        if len(places := np.flatnonzero(has_text & (batch >= 0))):
            yield start + places, batch[places]


def _only_digits(texts: Strings, style: str) -> bool:
    """Whether these texts are short and hold nothing but digits, minuses and the decimal mark. It takes no regex."""
    offsets, text = text_buffers(texts)
    others = text[offsets[0] : offsets[-1]].tobytes().translate(None, b"0123456789-" + _DECIMAL_MARKS[style])
    return not others and bool(np.diff(offsets).max(initial=0) < 30)


def parse_numbers(sheet: Sheet, addresses: Addresses, style: str) -> Parsed:
    """The cells at these addresses, in the same shape and stored by column; a negative address is a blank."""
    values = np.full(addresses.shape, np.nan, order="F")
    unreadable, percent = np.zeros(addresses.shape, bool), np.zeros(addresses.shape, bool)
    for places, batch in _filled_batches(sheet, addresses):
        texts = sheet.at(batch)
        if (numbers := _plain_numbers(texts, style)) is None:
            numbers = np.full(len(batch), np.nan)
            plain = sheet.typed[batch] | matching(texts, _PLAIN[style])
            numbers[plain] = _floats(texts.filter(plain))
            if not plain.all():
                written = texts.filter(~plain)
                numbers[~plain] = _written_numbers(written, style)
                unreadable.put(places[~plain][np.isnan(numbers[~plain]) & ~is_blank(written)], True)
                percent.put(places[~plain][matching(written, "%")], True)
        values[np.unravel_index(places, addresses.shape)] = numbers
    return Parsed(values, unreadable, percent)


def _plain_numbers(texts: Strings, style: str) -> Floats | None:
    try:
        return _floats(texts) if _only_digits(texts, style) else None
    except pa.ArrowInvalid:
        return None


def _floats(digits: Strings) -> Floats:
    has_comma = (text_buffers(digits)[1] == ord(",")).any()
    return (pc.replace_substring(digits, ",", ".") if has_comma else digits).cast(pa.float64()).to_numpy()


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
        for _places, filled in _filled_batches(sheet, addresses):
            batch = filled[~sheet.typed[filled]]
            texts = sheet.at(batch)
            leader = max(_PATTERNS, key=votes.__getitem__)
            if votes[leader] > _SETTLING_VOTES and _only_digits(texts, leader):
                votes[leader] += text_buffers(texts)[1].tobytes().count(_DECIMAL_MARKS[leader])
                continue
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
