"""Telling which records, from whichever files, belong to one firm."""

import re
from collections import defaultdict

import pandas as pd

from finlib.locale import Text
from finlib.notices import Notice

_QUOTES = re.compile(r"[\s\"'«»“”„’ʼ`]+")


def identify(records: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """The records with one id for each firm, and its key in `firm`.

    A name without an id takes the id that it has elsewhere, unless it has several.
    """
    records, notices = _with_lasting_ids(records)
    which, distinct = pd.factorize(records["company"] + "\0" + records["company_id"])
    pairs = [text.rpartition("\0")[::2] for text in distinct.tolist()]
    plain_names = [_QUOTES.sub(" ", name.casefold()).strip() for name, _given in pairs]
    # Spreadsheets drop leading zeros, so the longest spelling of an id is the true one.
    spelled = sorted(dict.fromkeys(given for _name, given in pairs), key=lambda given: (len(given), given.isupper()))
    true_ids = {_plain_id(given): given for given in spelled}
    ids_of: defaultdict[str, set[str]] = defaultdict(set)
    names: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for (name, given), plain in zip(pairs, plain_names, strict=True):
        spellings.setdefault(plain, name)
        if name and given:
            ids_of[plain].add(true_ids[_plain_id(given)])
            names.setdefault(true_ids[_plain_id(given)], name)

    firms, unsure = [], []
    for (name, given), plain in zip(pairs, plain_names, strict=True):
        candidates = (true_ids[_plain_id(given)],) if given else ids_of.get(plain, ())
        if len(candidates) == 1:
            (company_id,) = candidates
            firms.append((name or names.get(company_id, ""), company_id, company_id))
        else:
            firms.append((spellings[plain], "", spellings[plain]))
            unsure += [name] if candidates else []
    if unsure:
        text = Text("Several firms share these names, so rows without an id were kept apart: {names}.", names=unsure)
        notices.append(Notice("shared_name", text, "warning"))
    columns = pd.DataFrame(firms, columns=["company", "company_id", "firm"], dtype="str").iloc[which]
    records = records.assign(**{str(name): column.array for name, column in columns.items()})
    return records, notices + _unlike_names(pairs)


def _plain_id(company_id: str) -> str:
    if company_id.isdecimal():
        return company_id.lstrip("0") or "0"
    return company_id.upper() if company_id.isalpha() else company_id  # a ticker has no case


def _with_lasting_ids(records: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """A ticker may change or pass to another firm. It stays the id only while it agrees with the `lasting_id`."""
    known = records.loc[records["lasting_id"] != "", ["company_id", "lasting_id"]].drop_duplicates()
    if known.empty:
        return records, []
    known["register"] = known["lasting_id"].str.partition(":")[0]
    reused = known.duplicated(["company_id", "register"], keep=False)
    doubtful = known[reused | known.duplicated("lasting_id", keep=False)]
    if doubtful.empty:
        return records, []
    # A table that has only the ticker follows it, where it has stood for one firm.
    only_holder = doubtful.drop_duplicates("company_id", keep=False).set_index("company_id")["lasting_id"]
    lasting = records["lasting_id"].where(records["lasting_id"].isin(doubtful["lasting_id"]))
    ids = lasting.fillna(records["company_id"].map(only_holder)).astype("str").str.replace(r"^\w+:", "", regex=True)
    text = Text(
        "These tickers changed or passed to another firm, so the firms go by their permanent ids: {tickers}.",
        tickers=doubtful["company_id"].unique().tolist(),
    )
    company = records["company"].mask(ids.notna() & (records["company"] == ""), records["company_id"])
    return records.assign(company=company, company_id=ids.fillna(records["company_id"])), [Notice("ticker", text)]


def _unlike_names(pairs: list[tuple[str, str]]) -> list[Notice]:
    """With no other id to go by, a ticker under two names may be one firm renamed or two firms."""
    names: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for name, given in pairs:
        if name and given[:1].isalpha() and len(given) < 8:
            names[given].setdefault(re.sub(r"^the |\W", "", name.casefold())[:4], name)
    unlike = [f"{ticker} ({' / '.join(found.values())})" for ticker, found in names.items() if len(found) > 1]
    text = Text("Each of these was taken for one firm, though its name changes: {tickers}.", tickers=unlike)
    return [Notice("ticker", text, "warning")] if unlike else []
