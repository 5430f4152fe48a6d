"""Whether a table's sums hold. Only stated figures count: a derived one would prove itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from finlib.arrays import Floats, Ints, Mask
from finlib.reading.proof.identities import IDENTITIES, SELDOM_LISTED, Identity

UNTESTED, HOLDS, SLIGHT, GROSS = range(4)
GROSS_GAP = 0.1  # as a share of the larger side: beyond rounding or a slip of the pen

_ROUNDING = 1 + 1e-6  # forms are rounded to whole thousands
_RELATIVE_ROUNDING = 1e-3  # other sources come in any unit
_ONLY_ON_FULL_FORM = ("2090", "2095", "2130", "2150", "2190", "2195", "2250")
_ONLY_ON_SHORT_FORMS = ("2280", "2285")
_BATCH_ROWS = 2_000  # small enough to stay in the processor's cache


@dataclass(frozen=True)
class Sums:
    """`states` has a row for each record and a column for each of `identities`."""

    identities: tuple[Identity, ...]
    states: NDArray[np.int8]

    def of_kinds(self, *kinds: str) -> Mask:
        return np.array([identity.kind in kinds for identity in self.identities], bool)

    @cached_property
    def held(self) -> Mask:
        return self.states == HOLDS

    @cached_property
    def failed(self) -> Mask:
        """By any gap beyond rounding."""
        return (self.states >= SLIGHT) & ~self.of_kinds("evidence", "hint")

    @cached_property
    def broken(self) -> Mask:
        return self.failed & (self.states == GROSS)

    @property
    def hold(self) -> bool:
        """Something was proved, and nothing failed."""
        return bool(self.held.any() and not self.failed.any())

    def first_failure(self) -> tuple[int, Identity] | None:
        """A record and an identity that fails in it; a gross gap comes before a slight one."""
        for failures in (self.broken, self.failed):
            if failures.any():
                record, identity = np.unravel_index(failures.argmax(), failures.shape)
                return int(record), self.identities[identity]
        return None

    @property
    def support(self) -> Ints:
        """How well each record is borne out, for comparing two readings of it."""
        return self.held.sum(axis=1) - self.broken.sum(axis=1)

    @property
    def doubts(self) -> Ints:
        return ((self.states == GROSS) & self.of_kinds("hint")).sum(axis=1)


def check_sums(targets: Sequence[str], values: Floats, whole: Mask | bool = False) -> Sums:
    """`values` has a column for each of `targets`, with costs positive and NaN for missing.

    A `whole` record lists its statements in full, so a line that it lacks cannot explain a gap.
    """
    place = {target: position for position, target in enumerate(targets)}
    identities = tuple(identity for identity in IDENTITIES if _is_testable(identity, place))
    states = np.zeros((len(values), len(identities)), np.int8)
    if identities:
        test = _Test(identities, place)
        whole = np.broadcast_to(whole, len(values))
        with np.errstate(all="ignore"):
            for start in range(0, len(values), _BATCH_ROWS):
                rows = slice(start, start + _BATCH_ROWS)
                states[rows] = test.states(values[rows], whole[rows])
    return Sums(identities, states)


def gaps_in(identity: Identity, targets: Sequence[str], values: Floats) -> Floats:
    """The left side less the right, in each record."""
    signs = np.array([identity.terms.get(target, 0) for target in targets])
    return np.nan_to_num(values[:, signs != 0]) @ signs[signs != 0]


def _is_testable(identity: Identity, place: dict[str, int]) -> bool:
    listed = [name for name in identity.terms if name in place]
    if not identity.left[0].isdecimal():
        return len(listed) == len(identity.terms)
    return 0 < sum(name in identity.totals for name in listed) < len(listed)


class _Test:
    """All the identities at once, as products of matrices."""

    def __init__(self, identities: tuple[Identity, ...], place: dict[str, int]) -> None:
        marks = (*_ONLY_ON_FULL_FORM, *_ONLY_ON_SHORT_FORMS)
        names = [name for name in place if name in marks or any(name in each.terms for each in identities)]
        self._names, self._columns = names, [place[name] for name in names]
        self._signs = np.array([[each.terms.get(name, 0) for each in identities] for name in names], float)
        totals = np.array([[name in each.totals for each in identities] for name in names])
        usual = np.array([[name not in SELDOM_LISTED] for name in names])
        parts = (self._signs != 0) & ~totals
        self._groups = np.hstack([totals, parts, (self._signs != 0) & usual]).astype(np.float32)
        self._needed = np.array([sum(name not in SELDOM_LISTED for name in each.terms) for each in identities])
        self._of_lines = np.array([each.left[0].isdecimal() for each in identities])
        self._inequality = np.array([each.is_inequality for each in identities])
        self._forms = {
            form: (np.isin(names, lines), np.array([each.form == form for each in identities]))
            for form, lines in (("full", _ONLY_ON_FULL_FORM), ("short", _ONLY_ON_SHORT_FORMS))
        }

    def states(self, values: Floats, whole: Mask) -> NDArray[np.int8]:
        values = values[:, self._columns]
        self._set_aside_whole_side(values)
        known = values == values
        values[~known] = 0
        totals, parts, usual = np.hsplit(known.astype(np.float32) @ self._groups, 3)
        gap = values @ self._signs
        size = np.abs(values) @ np.abs(self._signs) / 2
        gap = np.where(self._inequality, np.maximum(gap, 0), np.abs(gap))
        complete = (usual == self._needed) | (whole[:, None] & self._of_lines)
        tested = (totals > 0) & (parts > 0) & (size > 0) & self._on_its_form(values) & (complete | self._of_lines)

        relative = _RELATIVE_ROUNDING * size
        holds = gap <= np.where(self._of_lines, np.minimum(_ROUNDING, 2 * relative), relative)
        fails = complete & ~holds & ((gap > _ROUNDING) | (~self._of_lines & (size < 10)))
        holds &= tested & ~self._inequality
        doubted = np.flatnonzero((fails & tested & self._inequality).any(axis=1))
        # A part may exceed its whole where another part is negative, and then their sum holds.
        vouched = holds[doubted] @ (self._signs != 0).T
        fails[doubted] &= ~self._inequality | (~vouched @ (self._signs != 0))
        states = holds * np.int8(HOLDS) + fails * np.int8(SLIGHT)
        return (states + (fails & (gap > GROSS_GAP * (size + gap / 2)))) * tested

    def _on_its_form(self, values: Floats) -> Mask:
        (full_lines, of_full), (short_lines, of_short) = self._forms["full"], self._forms["short"]
        full = values[:, full_lines].any(axis=1, keepdims=True)
        short = values[:, short_lines].any(axis=1, keepdims=True) & ~full
        return (full | ~of_full) & (short | ~of_short)

    def _set_aside_whole_side(self, values: Floats) -> None:
        """Liabilities that equal the assets are the whole side, equity included; the dataset takes it out."""
        if {"total_assets", "total_liabilities", "equity"} <= set(self._names):
            assets, owed, equity = (
                values[:, self._names.index(name)] for name in ("total_assets", "total_liabilities", "equity")
            )
            gap = np.abs(owed - assets)
            owed[(gap <= 1e-4 * np.abs(assets)) & (gap < np.abs(equity) / 2)] = np.nan
