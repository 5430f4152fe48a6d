"""The currency that a cell, a heading or a title names, as its ISO code."""

import re

_WORDS = {
    "UAH": r"₴|грн\b|\bгрив[ен]\w*|\bhryvn\w+",
    "USD": r"(?<![a-z])(?:US)?\$(?! ?\d(?!00))|\bдол(?:л?ар\w*|л?\b)|\bU\.?S\.? dollars?\b",
    "EUR": r"€|\beuros?\b|\b[єе]вро\b",
    "GBP": r"£|\bsterling\b",
    "RUB": r"₽|\bруб(?:л\w+)?\b|\bro?ubles?\b",
    "PLN": r"\bzł|\bзлот\w+",
}
_CODES = "UAH|USD|EUR|GBP|RUB|PLN|CHF|CZK|HUF|RON|MDL|KZT|SEK|NOK|DKK|CAD|AUD|JPY|CNY|INR|BRL|KRW|HKD"
_CODE = re.compile(rf"(?<![A-Za-z])[kKmM]?({_CODES})m?(?![A-Za-z])")
_NAMED = re.compile("|".join(f"(?P<{code}>{words})" for code, words in _WORDS.items()), re.IGNORECASE)
_OTHER_CODES = {"980": "UAH", "840": "USD", "978": "EUR", "RMB": "CNY", "RUR": "RUB"}


def currency_in(text: str) -> str:
    """The one currency that a text names; a text that names none or several gives ""."""
    named = set(_CODE.findall(text[:300])) or {str(found.lastgroup) for found in _NAMED.finditer(text[:300])}
    return named.pop() if len(named) == 1 else ""


def currency_of(cell: str) -> str:
    """From a cell under the heading "Currency", where any three letters are a code."""
    code = _OTHER_CODES.get(cell.upper(), cell.upper())
    return currency_in(code) or (code if re.fullmatch(r"(?!NAN)[A-Z]{3}", code) else "")
