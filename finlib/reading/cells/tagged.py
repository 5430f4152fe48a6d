"""Ukrainian XML filings and SEC company facts, cut down to the figures that finlib can use."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Cell, Sheet
from finlib.reading.words.vocabulary import CONCEPTS

LINE_TAG = re.compile(r"([ABR])(\d{3,4})(?:[_G]([34]))?")
_KEPT_TAGS = frozenset(
    """TIN C_DOC C_DOC_SUB C_DOC_STAN C_DOC_TYPE C_DOC_CNT PERIOD_YEAR PERIOD_MONTH D_FILL
    FIRM_NAME HNAME FIRM_KVED HKVED KVED""".split()  # noqa: SIM905
)


@dataclass
class _Fact:
    """`since` is when this value was first filed, and `filed` when it last was."""

    concept: str
    value: float
    form: str
    since: str
    filed: str


def read_filing(head: Element, body: Element) -> Sheet:
    """A row of `tag, value` for the lines and for the few fields that say whose they are."""
    fields = ((field.tag.rpartition("}")[2].upper(), (field.text or "").strip()) for field in (*head, *body))
    rows = [[tag, value] for tag, value in fields if value and (tag in _KEPT_TAGS or LINE_TAG.fullmatch(tag))]
    return Sheet.from_rows("", rows, all_text=True)


def read_facts(text: str) -> Sheet:
    """A row of `name, CIK`, then one of `concept, currency, start, end, value, form` for each fact."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError("damaged", Text("Its JSON is broken.")) from error
    try:
        firm = [str(data["entityName"]), str(data.get("cik", ""))]
        return Sheet.from_rows("", [firm, *_latest_facts(data["facts"])])
    except (KeyError, TypeError, AttributeError, OverflowError, ValueError) as error:
        raise InputError("unknown_format", Text("It is JSON, but not SEC company facts.")) from error


def _latest_facts(taxonomies: dict[str, Any]) -> Iterator[list[Cell]]:
    """Later filings repeat a fact, and may restate it, even under another concept: the last one stands."""
    rivals: defaultdict[tuple[str, ...], dict[str, _Fact]] = defaultdict(dict)
    last_used: dict[str, str] = {}
    for concept, currency, given in sorted(_reported(taxonomies), key=lambda found: found[2].get("filed", "")):
        known = rivals[CONCEPTS[concept][0], currency, str(given.get("start", "")), str(given["end"])]
        value, filed = float(given["val"]), given.get("filed", "")
        since = known[concept].since if concept in known and known[concept].value == value else filed
        known[concept] = _Fact(concept, value, given.get("form", ""), since, filed)
        last_used[concept] = filed
    for (_item, currency, start, end), facts in rivals.items():
        newest = max(facts.values(), key=lambda fact: fact.since)
        for fact in facts.values():
            # Notes repeat old balances under wider concepts, so a balance gives way only to its concept's successor.
            last_filed = fact.filed if start else last_used[fact.concept]
            if last_filed >= newest.since or fact.value == newest.value:
                yield [fact.concept, currency, start, end, fact.value, fact.form]


def _reported(taxonomies: dict[str, Any]) -> Iterator[tuple[str, str, dict[str, Any]]]:
    for taxonomy in ("us-gaap", "ifrs-full"):
        for concept, described in taxonomies.get(taxonomy, {}).items():
            for currency, facts in described["units"].items() if concept in CONCEPTS else ():
                reports = (fact for fact in facts if re.match("10-[KQ]|[24]0-F|6-K", fact.get("form", "10-K")))
                yield from ((concept, currency, fact) for fact in reports)
