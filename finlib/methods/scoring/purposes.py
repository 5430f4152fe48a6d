"""The firms that each scoring model was built for, and which of the loaded firms are known to be others."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.industries.codes import division_of
from finlib.locale import Text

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

    def outsiders(self, codes: np.ndarray) -> Mask:
        """The firms whose code is known to be of another division."""
        which, distinct = pd.factorize(codes)
        divisions = [division_of(code) for code in distinct]
        return np.array([bool(self.divisions and each and int(each) not in self.divisions) for each in divisions])[
            which
        ]
