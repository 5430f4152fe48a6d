"""Figures that the others contradict outright. A gap that a filer's slip or an unknown line may explain is not one."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from finlib.arrays import Mask
from finlib.reading.proof.figures import Figures
from finlib.reading.proof.identities import SELDOM_LISTED, Identity
from finlib.statements.items import ITEMS

_SECTIONS = ("current_assets", "current_liabilities", "non_current_assets", "long_term_liabilities")
_BEYOND_DOUBT = 0.25  # the gap at which several figures are withheld, though only one of them may be wrong
_PAIRS = (("2090", "2095"), ("2190", "2195"), ("2290", "2295"), ("2350", "2355"))


@dataclass(frozen=True)
class Blame:
    """The figures of one record that cannot be right. Placeholders are zeros that stand for "not reported"."""

    targets: frozenset[str]
    identity: Identity | None
    are_placeholders: bool = False

    @property
    def is_only_unlisted(self) -> bool:
        """A vendor's table or a summary of a form may leave figures out. A filing may not leave out a total."""
        is_detail = self.identity is not None and self.identity.kind == "detail"
        return self.are_placeholders and (is_detail or self.targets <= ITEMS.keys())


def contradicted(figures: Figures) -> dict[int, Blame]:
    """By row of `figures`. Only the rows with a gross gap are looked at one by one."""
    sums, found = figures.sums, {}
    for row in map(int, np.flatnonzero(sums.broken.any(axis=1))):
        stated = {
            t: value for t, value in zip(figures.targets, figures.values[row].tolist(), strict=True) if value == value
        }
        broken, held = ([sums.identities[n] for n in np.flatnonzero(mask[row])] for mask in (sums.broken, sums.held))
        if blame := _blame(stated, broken, held):
            found[row] = blame
    for targets, rows in _silent_zeros(figures):
        for row in map(int, np.flatnonzero(rows)):
            other = found.get(row, Blame(frozenset(), None, True))
            found[row] = Blame(other.targets | targets, other.identity, other.are_placeholders)
    return found


def _blame(stated: dict[str, float], broken: list[Identity], held: list[Identity]) -> Blame | None:
    """A figure is cleared by any sum that holds with it. Of the rest, those in the most broken sums are to blame."""
    cleared = {name for identity in held for name in identity.terms}
    broken = [identity for identity in broken if _is_outright(identity, stated, cleared)]
    suspects = {each: [name for name in each.terms if name in stated and name not in cleared] for each in broken}
    blanks = {each: _blanks(each, names, stated) for each, names in suspects.items()}
    charges = Counter(name for each, names in suspects.items() for name in _with_pairs(blanks[each] or names))
    blamed: dict[str, Identity] = {}
    for identity in sorted(broken, key=lambda each: bool(blanks[each])):
        names = suspects[identity]
        if any(stated[name] and name in blamed for name in names):
            continue  # explained already
        most = max((charges[name] for name in names), default=0)
        if blanks[identity]:
            names = blanks[identity]
        elif identity.kind == "detail":
            names = [name for name in names if charges[name] == most > 1 and (name in identity.totals or stated[name])]
        elif identity.left == "revenue" and charges["revenue"] == 1:
            names = [name for name in names if name != "revenue"]  # vendors differ over costs, never over revenue
        else:
            names = [name for name in names if charges[name] == most and _may_explain(name, identity, stated)]
        if sum(stated[name] != 0 for name in names) > 1 and _gap(identity, stated) < _BEYOND_DOUBT:
            continue
        blamed |= {name: identity for name in names if name not in blamed}
    if not blamed:
        return None
    are_placeholders = not any(stated[name] for name in blamed)
    return Blame(frozenset(_with_pairs(list(blamed)) & stated.keys()), next(iter(blamed.values())), are_placeholders)


def _sides(identity: Identity, stated: dict[str, float]) -> tuple[float, float]:
    terms = [sign * stated.get(name, 0) for name, sign in identity.terms.items()]
    return sum(term for term in terms if term > 0), -sum(term for term in terms if term < 0)


def _gap(identity: Identity, stated: dict[str, float]) -> float:
    return 1 - min(sides := _sides(identity, stated)) / max(sides)


def _is_short(identity: Identity, stated: dict[str, float]) -> bool:
    left, right = _sides(identity, stated)
    return left > right


def _may_explain(name: str, identity: Identity, stated: dict[str, float]) -> bool:
    """A zero is to blame only where a figure in its place would close the gap."""
    return bool(stated[name]) or (
        name not in SELDOM_LISTED and (identity.terms[name] < 0) == _is_short(identity, stated)
    )


def _blanks(identity: Identity, suspects: list[str], stated: dict[str, float]) -> list[str]:
    """The zeros that explain a gap by standing for figures that were left out."""
    parts = [name for name in identity.terms if name not in identity.totals]
    for side in (identity.totals, parts):
        usual = [name for name in side if name in stated and name not in SELDOM_LISTED]
        if not any(stated.get(name) for name in side) and set(usual) <= set(suspects):
            return [name for name in side if name in suspects and (name not in SELDOM_LISTED or side is not parts)]
    is_short = _is_short(identity, stated)
    return [name for name in suspects if name in ITEMS and not stated[name] and is_short]


def _is_outright(identity: Identity, stated: dict[str, float], cleared: set[str]) -> bool:
    """Parts that fall short of an open sum may lack one, unless they are all zero or are borne out elsewhere."""
    if identity.kind != "open" or not _is_short(identity, stated):
        return True
    parts = [name for name in identity.terms if name not in identity.totals]
    is_cleared = all(name in cleared for name in parts) and cleared.isdisjoint(identity.totals)
    return is_cleared or not any(stated[name] for name in parts)


def _with_pairs(names: list[str]) -> set[str]:
    """A result is one figure, though it has a line for profit and a line for loss."""
    return {*names, *(line for pair in _PAIRS if not set(pair).isdisjoint(names) for line in pair)}


def _silent_zeros(figures: Figures) -> list[tuple[frozenset[str], Mask]]:
    """Zeros that break no sum, yet that no firm with assets and sales can have."""
    named = {target: figures.values[:, n] for n, target in enumerate(figures.targets) if target in ITEMS}
    found = []
    if "total_assets" in named and "market_equity" in named:
        found.append((frozenset(["market_equity"]), (named["market_equity"] == 0) & (named["total_assets"] > 0)))
    if "total_assets" in named and "revenue" in named:
        found.append((frozenset(["total_assets"]), (named["total_assets"] == 0) & (named["revenue"] > 0)))
    if {"total_assets", *_SECTIONS[:2]} <= named.keys():
        # Banks and insurers do not divide their balance sheets by term.
        undivided = (named["total_assets"] > 0) & (named[_SECTIONS[0]] == 0) & (named[_SECTIONS[1]] == 0)
        if "revenue" in named and _SECTIONS[2] in named:
            undivided &= (named["revenue"] != 0) | (named[_SECTIONS[2]] == 0)
        found.append((frozenset(named.keys() & set(_SECTIONS)), undivided))
    return found
