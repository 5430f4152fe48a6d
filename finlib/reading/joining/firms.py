"""Telling which records, from whichever files, belong to one firm."""

import re
from collections import defaultdict

import pandas as pd

from finlib.locale import Text
from finlib.notices import Notice


def identify(records: pd.DataFrame) -> tuple[pd.DataFrame, list[Notice]]:
    """The records with one id for each firm, and its key in `firm`.

    A name without an id takes the id that it has elsewhere, unless it has several.
    """
    which, distinct = pd.factorize(records["company"] + "\0" + records["company_id"])
    pairs = [text.rpartition("\0")[::2] for text in distinct.tolist()]
    # Spreadsheets drop leading zeros, so the longest spelling of an id is the true one.
    true_ids = {_digits(given): given for given in sorted((given for _name, given in pairs), key=len)}
    ids_of: defaultdict[str, set[str]] = defaultdict(set)
    names: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for name, given in pairs:
        spellings.setdefault(_plain(name), name)
        if name and given:
            ids_of[_plain(name)].add(true_ids[_digits(given)])
            names.setdefault(true_ids[_digits(given)], name)

    firms, unsure = [], []
    for name, given in pairs:
        candidates = {true_ids[_digits(given)]} if given else ids_of.get(_plain(name), set())
        if len(candidates) == 1:
            (company_id,) = candidates
            firms.append((name or names.get(company_id, ""), company_id, company_id))
        else:
            firms.append((spellings[_plain(name)], "", spellings[_plain(name)]))
            unsure += [name] if candidates else []
    text = Text("Several firms share these names, so rows without an id were kept apart: {names}.", names=unsure)
    columns = pd.DataFrame(firms, columns=["company", "company_id", "firm"], dtype="str").iloc[which]
    notices = [Notice("shared_name", text, "warning")] if unsure else []
    return records.assign(**{str(name): column.array for name, column in columns.items()}), notices


def _digits(company_id: str) -> str:
    return company_id.lstrip("0") or "0" if company_id.isdecimal() else company_id


def _plain(name: str) -> str:
    return re.sub(r"[\s\"'«»“”„’ʼ`]+", " ", name.casefold()).strip()
