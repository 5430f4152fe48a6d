"""The firms that each scoring model was built for, and which of the loaded firms are known to be others."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.locale import Text

# A KVED-2010 or NACE code: 36, 36.00, E36.00 or "36.00 Water supply"; a spreadsheet makes 1.11 of 01.11.
_DIVISION = r"^(?:[A-UА-Я] ?)?(\d\d|\d(?=[.,]\d))(?:[.,]\d\d?)?(?:\s|$)"
_FIRST_YEAR_OF_CODES = "2012"  # the same digits named other industries before

MANUFACTURING = frozenset(range(10, 34))
TRADE = frozenset(range(45, 48))
UTILITIES = frozenset(range(35, 40))
WATER = frozenset((36, 37))
NEITHER_MANUFACTURING_NOR_FINANCE = frozenset(range(1, 100)) - MANUFACTURING - {64, 65, 66}


@dataclass(frozen=True)
class Purpose:
    """`firms` completes "built for …". `divisions` are the first two digits of their codes, if they share any."""

    firms: Text
    divisions: frozenset[int] = frozenset()

    def outsiders(self, described: pd.DataFrame) -> Mask:
        """The rows whose `industry` is a known code of another division."""
        if not self.divisions:
            return np.zeros(len(described), bool)
        which, codes = pd.factorize(described["industry"])
        divisions = pd.Series(codes, dtype=object).str.extract(_DIVISION)[0].astype(float)
        differs = (divisions.notna() & ~divisions.isin(self.divisions)).to_numpy()[which]
        periods = described["period"]
        return differs & ((periods >= _FIRST_YEAR_OF_CODES) | (periods == "")).to_numpy()
