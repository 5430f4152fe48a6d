"""Which item, indicator or role a heading names. The words themselves are in `vocabulary.toml`."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from unicodedata import normalize

from finlib.indicators.catalogue import CATALOGUE
from finlib.locale import using_language
from finlib.statements.dataset import OWN_COLUMN
from finlib.statements.forms import LINE_CODES
from finlib.statements.items import ITEMS

_DATA = tomllib.loads(Path(__file__).with_name("vocabulary.toml").read_text(encoding="utf-8"))


def _listed(text: str) -> list[str]:
    return [name.strip() for name in re.split(r"[|\n]", text) if name.strip()]


class _Patterns(dict[str, re.Pattern[str]]):
    """Compiled on first use, as a plain table needs few of them."""

    def __missing__(self, name: str) -> re.Pattern[str]:
        lines = (line.strip() for line in _DATA["patterns"][name].strip().splitlines())
        self[name] = re.compile("|".join(lines), re.IGNORECASE)
        return self[name]


PATTERNS = _Patterns()
MONTHS: list[str] = _DATA["months"]
CONCEPTS = {
    concept: (item, rank)
    for item, concepts in _DATA["concepts"].items()
    for rank, concept in enumerate(concepts.split())
}
RUSSIAN_CODES = frozenset(_DATA["russian_codes"].split())
OUTCOMES = {word: float(value) for value, words in _DATA["outcomes"].items() for word in _listed(words)}
FORMS = {word: form for form, words in _DATA["forms"].items() for word in _listed(words)}

_LONGEST_HEADING = 250
_MNEMONIC_RANKS = range(300, 400)
_LOOKALIKES = str.maketrans("аеіорсухё", "aeiopcyxe")  # typists mix the two alphabets within a word
_NUMBERING = re.compile(r"^(?:[\d.]+[.)]|\d\.\d+|[IVXІ]+\.|[A-ZА-Я]\d{1,2}[.:)])\s*(?=\D)")
_ABBREVIATION = re.compile(r"\((?:[A-ZА-ЯІ&]{2,6}|[KКXХ]\w{1,3}|\d)\)")
_CODE_PREFIX = r"(?:ф\.? ?[123][ ,._]*)?(?:код рядка|рядок|ряд|р|p|строка|стр|line|row|код|code|r|x)[ ._№]*"
_BARE_CODE = re.compile(rf"(?:{_CODE_PREFIX})?(\d{{3,4}})(?:\.0)?", re.IGNORECASE)
_NAMED_CODE = re.compile(rf"(?<![\w.,])({_CODE_PREFIX})?(\d{{4}})(?![^\W_]|[.,_]\d)", re.IGNORECASE)
_ALIAS = re.compile(r"(.+?) ?[(\[](=?)([^()]+)[)\]]\W*")
_SCALES = (("billions", 10**9), ("millions", 10**6), ("thousands", 1_000), ("units", 1))


@dataclass(frozen=True)
class Term:
    """Of two headings for one target, the lower `rank` is used. A `loss` is a result stated as positive.

    A `part` is added to the other parts of its target. A `subtotal` also holds the item that it names.
    """

    target: str
    rank: int = 0
    loss: bool = False
    part: bool = False
    subtotal: str = ""


def key(text: str) -> str:
    """What is left of a name without case, spaces and punctuation, so CamelCase equals snake_case."""
    return re.sub(r"[\W_ʼ]+", "", normalize("NFKC", text).casefold().replace("&", "and")).translate(_LOOKALIKES)


def without_units(text: str) -> str:
    return PATTERNS["unit_words"].sub(" ", text)


def unit_in(text: str) -> int | None:
    """What an amount of 1 stands for, if the text says."""
    text = PATTERNS["share_units"].sub(" ", text[:_LONGEST_HEADING])
    found = [(match.start(), scale) for name, scale in _SCALES[:-1] if (match := PATTERNS[name].search(text))]
    return min(found)[1] if found else 1 if PATTERNS["units"].search(text) else None


def is_mnemonic(term: Term | None) -> bool:
    return term is not None and term.rank in _MNEMONIC_RANKS


def is_year(code: str) -> bool:
    return len(code) == 4 and "1950" <= code < "2050"


def ungrouped(text: str) -> str:
    """A year or a line code without the thousands mark or the exponent that a spreadsheet gave it."""
    return re.sub(r"^([123])[\s,.](\d{3})(?:0*[eE]\+0*3)?$", r"\1\2", text)


def bare_code(text: str) -> str | None:
    """The digits of `1195`, `р.1195` or `line_1195`, whether or not such a line exists."""
    return found[1] if (found := _BARE_CODE.fullmatch(text)) else None


def _current_column(text: str) -> str | None:
    """Exports of tax-office filings head columns `R1300G4`; the closing balance is G4, and this year's flow G3."""
    found = re.fullmatch(r"R(1\d{3})G4|R([23]\d{3})G3", text, re.IGNORECASE)
    return found[1] or found[2] if found else None


def role_of(text: str) -> Term | None:
    return _roles().get(key(text)) if len(text) <= _LONGEST_HEADING else None


def recognise(text: str) -> Term | None:
    """The line, item or indicator that a heading names exactly. A near match is never taken."""
    if not text or len(text) > _LONGEST_HEADING:
        return None
    if text in ITEMS or text in CATALOGUE or text.startswith(OWN_COLUMN):
        return Term(text, -1)
    if code := bare_code(text) or _current_column(text):
        return Term(code) if code in LINE_CODES else None
    text = normalize("NFC", text)  # a Mac writes й as и and a breve
    codes = _NAMED_CODE.findall(text)
    if len(codes) == 1 and codes[0][1] in LINE_CODES and not PATTERNS["not_the_line"].search(text):
        prefix, code = codes[0]
        if prefix or not is_year(code):
            return Term(code)
        named = _named(text.replace(code, " "))
        if code == "2000" and named and named.target == "revenue":
            return Term(code)
    return _named(text) or _named_twice(text)


def _named_twice(text: str) -> Term | None:
    """ "Sales (Revenue)" names one item in two ways, and "P/L [=Net income]" says which it means."""
    if not (found := _ALIAS.fullmatch(" ".join(without_units(text).split()))):
        return None
    name, equals, alias = _named(found[1]), found[2], _named(found[3])
    return name or alias if alias and (equals or (name and name.target == alias.target)) else None


def suggest(text: str, limit: int = 3) -> tuple[str, ...]:
    names, wanted = _names(), key(without_units(text[:_LONGEST_HEADING]))
    close = get_close_matches(wanted, names, n=10, cutoff=0.72)
    inside = sorted((name for name in names if len(name) > 6 and name in wanted), key=len, reverse=True)
    codes = [code for code in re.findall(r"\d{4}", text) if code in LINE_CODES and not is_year(code)]
    return tuple(dict.fromkeys([*codes, *(names[name].target for name in (*close, *inside))]))[:limit]


def _named(text: str) -> Term | None:
    cyrillic = re.search("[а-яі]", text, re.IGNORECASE)
    for spelling in map(key, _plainer(text)):
        if term := _names().get(spelling) or (_translated_names().get(spelling) if cyrillic else None):
            return term
    words = " ".join(re.findall(r"[a-z]+|\d{4}", text.lower()))
    if PATTERNS["pretax_phrase"].fullmatch(words):
        return Term("pretax_profit", 1000 + len(words))
    if PATTERNS["equity_phrase"].fullmatch(words):
        return Term("equity", 140)  # it names the firm, so it is the parent's
    return None


def _plainer(text: str) -> Iterator[str]:
    """The heading, then the heading without one kind of ornament after another."""
    yield text
    text = without_units(_NUMBERING.sub("", " ".join(text.split())))
    yield text
    yield _ABBREVIATION.sub(" ", PATTERNS["asides"].sub(" ", text))


def _index(names: Iterable[tuple[str, Iterable[str]]]) -> dict[str, Term]:
    index: dict[str, Term] = {}
    for target, spellings in names:
        for rank, spelling in enumerate(spellings):
            index.setdefault(key(spelling), Term(target, rank))
    return index


def _display_names(language: str) -> dict[str, Term]:
    with using_language(language):
        named = [(entry.id, [entry.id, str(entry.name)]) for entry in ITEMS.values()]
        return _index([*named, *((entry.id, [entry.id, str(entry.name)]) for entry in CATALOGUE.values())])


@cache
def _names() -> dict[str, Term]:
    def ranked(section: str, offset: int = 0, loss: bool = False) -> dict[str, Term]:
        terms = _index((target, _listed(names)) for target, names in _DATA[section].items())
        return {name: replace(term, rank=term.rank + offset, loss=loss) for name, term in terms.items()}

    concepts = {key(concept): Term(item, 200 + rank) for concept, (item, rank) in CONCEPTS.items()}
    shown = {name: replace(term, rank=100) for name, term in _display_names("en").items()}
    names = (
        concepts
        | shown
        | ranked("mnemonics", _MNEMONIC_RANKS.start)
        | ranked("losses", 500, loss=True)
        | ranked("indicators")
        | ranked("items")
    )
    for item, spellings in _DATA["subtotals"].items():
        names |= {name: replace(names[name], subtotal=item) for name in map(key, _listed(spellings))}
    return names


@cache
def _translated_names() -> dict[str, Term]:
    return {name: replace(term, rank=100) for name, term in _display_names("uk").items()}


@cache
def _roles() -> dict[str, Term]:
    return _index((role, _listed(names)) for role, names in _DATA["roles"].items())
