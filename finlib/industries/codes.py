"""Industry codes as files spell them."""

import re

import numpy as np
import pandas as pd

WHOLE_ECONOMY = ""

# A KVED-2010 or NACE code: 36, 36.00, E36.00 or "36.00 Water supply". A spreadsheet makes 1.11 of 01.11.
_KVED = re.compile(r"(?:[A-UА-Я] ?)?(\d\d|\d(?=[.,]\d))(?:[.,](\d\d?))?(?:\s|$)")
_FIRST_YEAR = "2012"  # the same digits named other industries before


def plain_code(text: str) -> str:
    """`36.00` or `36`. Any other classification's code stays as it is."""
    if found := _KVED.match(text := text.strip()):
        # A spreadsheet also makes 41.2 of 41.20, which is that group's only class wherever it exists.
        return found[1].zfill(2) + (f".{found[2]:0<2}" if found[2] else "")
    return text


def division_of(code: str) -> str | None:
    return code[:2] if re.fullmatch(r"\d\d(\.\d\d)?", code) else None


def groups_of(code: str) -> list[str]:
    """The groups that hold a firm, narrowest first."""
    return list(dict.fromkeys([code, division_of(code) or code, WHOLE_ECONOMY]))


def stated_codes(rows: pd.DataFrame) -> np.ndarray:
    """Each row's code. A row without one, such as last year's column of a filing, takes its firm's nearest."""
    which, spelled = pd.factorize(rows["industry"])
    codes = np.array([plain_code(text) for text in spelled.tolist()], object)[which]
    codes[((rows["period"] < _FIRST_YEAR) & (rows["period"] != "")).to_numpy()] = ""
    lacking = codes == ""
    if lacking.any() and not lacking.all():
        own = rows[["firm", "period"]].assign(code=np.where(lacking, np.array(None), codes)).reset_index(drop=True)
        own = own[own["firm"].isin(own["firm"][lacking])].sort_values("period", kind="stable")
        filled = own.groupby("firm")["code"].bfill().groupby(own["firm"]).ffill().dropna()
        codes[filled.index] = filled.to_numpy()
    return codes
