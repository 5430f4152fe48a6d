"""Translatable text, and numbers in the reader's language.

Write `Text("…")` for words that are stored or declared and `_("…")` for words shown at once. Both take
`str.format` fields: numbers follow the language, lists are joined, and strings stay exactly as given.
A list under `{names:and}` has "and" before its last part.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from io import BytesIO
from math import isinf, isnan
from numbers import Integral, Real
from pathlib import Path
from string import Formatter
from typing import Any

LANGUAGES = {"en": "English", "uk": "Українська"}
LIST_LIMIT = 8

_language = ContextVar("language", default="en")


def language() -> str:
    return _language.get()


def preferred_language(locales: Sequence[str]) -> str:
    """The first of a browser's locales that finlib speaks. Any locale of Ukraine, such as ru-UA, gets Ukrainian."""
    for locale in locales:
        code, _dash, region = locale.partition(";")[0].strip().lower().partition("-")
        if code in LANGUAGES or region == "ua":
            return code if code in LANGUAGES else "uk"
    return "en"


def set_language(code: str) -> None:
    """Choose the language for this thread; every Streamlit run has a thread of its own."""
    _language.set(code)


@contextmanager
def using_language(code: str) -> Iterator[None]:
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


class Text:
    """An English template with its values, translated when it is turned into a string."""

    __slots__ = ("_worded", "plural", "template", "values")

    def __init__(self, template: str, /, **values: Any) -> None:
        self.template = template
        self.plural: str | None = None
        self.values = values
        self._worded = ("", "")  # the language last asked for, and the wording in it

    def __str__(self) -> str:
        worded = self._worded
        if worded[0] != language():
            worded = self._worded = (language(), self._word())
        return worded[1]

    def _word(self) -> str:
        catalogue = _catalogue(language())
        if self.plural is None:
            template = catalogue.gettext(self.template)
        else:
            template = catalogue.ngettext(self.template, self.plural, self.values["n"])
        return _FORMATTER.vformat(template, (), self.values) if self.values else template

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.template, self.values) == (other.template, other.values)

    def __hash__(self) -> int:
        return hash(self.template)


Words = Text | str
"""Our own translatable words, or a user's, which are never translated."""


def _(template: str, /, **values: Any) -> str:
    return str(Text(template, **values))


def plural(one: str, many: str, n: int, /, **values: Any) -> Text:
    """Text whose form depends on a count, which the template calls `{n}`."""
    text = Text(one, n=int(n), **values)
    text.plural = many
    return text


def number(value: float, spec: str = "") -> str:
    """Format by a Python format spec, with the language's marks. The default keeps four or more digits."""
    if isnan(value):
        return "–"
    if isinf(value):
        return "∞" if value > 0 else "−∞"
    spec = spec or (".6g" if abs(value) >= 100 else ".4g")
    if spec[-1] == "g" and (abs(value) >= 10_000 or "e+" in format(value, spec)):
        spec = ",.0f"
    if spec[-1] in "f%":
        spec = "+z" + spec[1:] if spec[0] == "+" else "z" + spec
    return format(value, spec).translate(_marks(language()))


def number_marks() -> tuple[str, str]:
    """The language's decimal and thousands marks."""
    marks = _marks(language())
    return marks[ord(".")], marks[ord(",")]


def listing(parts: Sequence[Any], limit: int = LIST_LIMIT) -> str:
    separator = "; " if any(isinstance(part, float) for part in parts[:1]) else ", "  # a comma may mark decimals
    shown = separator.join(_FORMATTER.format_field(part, "") for part in parts[:limit])
    return shown if len(parts) <= limit else _("{shown} and {n} more", shown=shown, n=len(parts) - limit)


class _LocalFormatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            if format_spec == "and" and 1 < len(value) <= LIST_LIMIT:
                return _("{others} and {last}", others=listing(value[:-1]), last=value[-1])
            return listing(value)
        if isinstance(value, Integral) and not format_spec and abs(int(value)) < 10_000:
            return str(value)  # years and line codes take no thousands mark
        if isinstance(value, Real):
            return number(float(value), format_spec)
        return str(value)


_FORMATTER = _LocalFormatter()


@cache
def _marks(code: str) -> dict[int, str]:
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return {ord("."): get_decimal_symbol(code), ord(","): get_group_symbol(code), ord("-"): "−"}


@cache
def _catalogue(code: str) -> NullTranslations:
    """Compiled in memory, so that there is no build step and no compiled file to go stale."""
    source = Path(__file__).with_name(f"{code}.po")
    if not source.exists():
        return NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO(source.read_bytes())))
    compiled.seek(0)
    return GNUTranslations(compiled)
