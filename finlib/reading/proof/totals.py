"""What a bare "Total" is the total of: the rows that add up to it say, and the identities confirm."""

from dataclasses import replace

import numpy as np

from finlib.arrays import Floats
from finlib.locale import Text
from finlib.reading.layouts.blocks import CHOSEN, Block, Findings, Line, Listing
from finlib.reading.proof.runs import are_equal, find_runs
from finlib.reading.proof.sums import check_sums
from finlib.reading.words.vocabulary import PATTERNS, Term
from finlib.statements.items import ITEMS

ASSETS, SOURCES = "total_assets", "equity_and_liabilities"
_PARTS = {
    ASSETS: "non_current_assets current_assets",
    "non_current_assets": "intangible_assets construction_in_progress fixed_assets",
    "current_assets": "inventories trade_receivables receivables short_term_investments cash",
    SOURCES: "equity total_liabilities",
    "equity": "retained_earnings",
    "total_liabilities": "long_term_liabilities current_liabilities",
    "long_term_liabilities": "",
    "current_liabilities": "trade_payables payables",
}
_WHOLE = {part: whole for whole, parts in _PARTS.items() for part in parts.split()}
_INFERRED = 150  # as a rank: a total that is named outright comes first


def name_totals(block: Block, values: Floats, findings: Findings) -> Block:
    """`values` holds the figures of `block.listing`. The block comes back with the columns that they prove."""
    assert block.listing is not None
    statement = _Statement(block.listing.lines, values)
    statement.name_by_headings()
    statement.name_the_two_sides()
    statement.name_by_contents()
    statement.name_by_identities()
    lines = [statement.renamed(row) for row in range(len(statement.lines))]
    if parts := statement.parts_of_equity():
        for row in parts:
            lines.append(
                replace(lines[row], column=replace(lines[row].column, term=Term("equity", _INFERRED, part=True)))
            )
        text = Text(
            "It states no total of equity, so these lines were added up: {lines}.",
            lines=[lines[row].column.heading for row in parts],
        )
        findings.remark("equity_added_up", text)
    listing = Listing(lines, block.listing.cells[:, [*range(len(statement.lines)), *parts]])
    columns, cells = listing.recognised()
    return replace(block, columns=columns, cells=cells)


def needs_naming(block: Block) -> bool:
    if block.listing is None:
        return False
    return any(line.is_total for line in block.listing.lines) or (
        "equity" not in block.targets and not block.targets.isdisjoint((ASSETS, SOURCES))
    )


class _Statement:
    def __init__(self, lines: list[Line], values: Floats) -> None:
        self.lines, self._stated, self._values = lines, values, np.nan_to_num(values)
        self._runs = find_runs(lines, self._values, _PARTS.keys())
        self._bare = [row for row, line in enumerate(lines) if line.is_total and (line.label or row in self._runs)]
        # Where its rows cannot be found, a total keeps the name of its section, unless that has had its total.
        after_total = {row + 1 for row, line in enumerate(lines) if PATTERNS["total_word"].search(line.label)}
        self._targets = [
            "" if line.is_total and (row in self._runs or row in after_total) else line.column.term.target
            for row, line in enumerate(lines)
        ]

    def renamed(self, row: int) -> Line:
        line, target = self.lines[row], self._targets[row]
        if not line.is_total:
            return line
        heading = line.column.heading or (str(ITEMS[target].name) if target else "")
        return replace(line, column=replace(line.column, term=Term(target, _INFERRED), heading=heading))

    def _inside(self, row: int) -> list[str]:
        """The items and sections that a total covers."""
        if row not in self._runs:
            return []
        rows = range(self._runs[row].start, row)
        sections = [section for inner in rows[1:] for section in self.lines[inner].opens]
        return [target for target in (*(self._targets[inner] for inner in rows), *sections) if target]

    def _fits(self, row: int, target: str) -> bool:
        inside = self._inside(row)
        if target in inside:
            return False
        placed = [item for item in inside if item in _WHOLE or item in _PARTS]
        return all(target in _wholes(item) for item in placed)

    def _unnamed(self) -> list[int]:
        return [row for row in self._bare if not self._targets[row]]

    def name_by_headings(self) -> None:
        """A total belongs to the heading at which its rows start, not to the last one above it."""
        for row in self._unnamed():
            opens = self.lines[self._runs[row].start].opens if row in self._runs else ()
            # "Liabilities" may head the whole side.
            offered = [*reversed(opens), *([SOURCES] if "total_liabilities" in opens else [])]
            fitting = (target for target in offered if self._fits(row, target) and self._closes(row, target))
            self._targets[row] = next(fitting, "")

    def _closes(self, row: int, section: str) -> bool:
        """Whether the section ends here. One that has sections of its own goes on unless the next row says not."""
        if any(self._targets[total] == section and run.start <= row < total for total, run in self._runs.items()):
            return False
        if row + 1 == len(self.lines):
            return True
        below, target = self.lines[row + 1], self.lines[row + 1].column.term.target
        follows = [*below.opens[:1], *([target] if target and not below.is_total else [])][:1]
        if follows and follows[0] != "borrowings":
            return follows[0] != section and section not in _wholes(follows[0])
        if section == "total_liabilities":
            return self._is_equity(row + 1) or (
                row + 1 in self._runs and self._runs[row + 1].start < self._runs[row].start
            )
        return section not in (ASSETS, SOURCES)

    def name_the_two_sides(self) -> None:
        """Of all the totals of a balance sheet, only those of its two sides must be equal."""
        covered = {part for found in self._runs.values() for part in found.parts}
        sides = [row for row, target in enumerate(self._targets) if target in (ASSETS, SOURCES)]
        totals = sorted({*sides, *(row for row in self._bare if row not in covered)})
        for first, second in ((a, b) for a in totals for b in totals if a < b):
            if not are_equal(self._values[:, first], self._values[:, second]) or not self._are_sides(first, second):
                continue
            for names in sorted(((ASSETS, SOURCES), (SOURCES, ASSETS)), key=lambda n: self._misfits(first, second, n)):
                if not self._misfits(first, second, names):
                    self._targets[first], self._targets[second] = names
                    return

    def _are_sides(self, first: int, second: int) -> bool:
        pair = {self._targets[first], self._targets[second]}
        if second in self._runs and self._targets[second] == "equity":
            return False  # a firm that owes nothing
        if not pair.isdisjoint((ASSETS, SOURCES)):
            return True
        rows = range(self._runs[first].start if first in self._runs else 0, second)
        is_balance = any(self._targets[row] in _WHOLE or self._is_equity(row) for row in rows)
        is_open = any(row not in self._runs or not self._targets[row] for row in (first, second))
        return is_balance and is_open and ASSETS not in self._targets

    def _misfits(self, first: int, second: int, names: tuple[str, str]) -> int:
        misfits = 0
        for row, name in zip((first, second), names, strict=True):
            if self._targets[row] in (ASSETS, SOURCES):
                misfits += self._targets[row] != name
            else:
                rows = range(self._runs[row].start, row) if row in self._runs else ()
                misfits += not self._fits(row, name) or (name == ASSETS and any(map(self._is_equity, rows)))
        return misfits

    def name_by_contents(self) -> None:
        """Where a side is divided wholly into sections without headings, their items tell them apart."""
        for side in (row for row in self._runs if self._targets[row] in (ASSETS, SOURCES)):
            sections = [row for row in self._runs[side].parts if self._values[:, row].any()]
            if not all(row in self._runs for row in sections):
                continue
            homes = {row: self._home(row) for row in sections}
            for row, home in homes.items():
                is_sole = list(homes.values()).count(home) == 1 and home not in self._targets
                if row in self._unnamed() and home != "current_liabilities" and is_sole:
                    self._targets[row] = home

    def _home(self, row: int) -> str:
        homes = {_WHOLE[item] for item in self._inside(row) if item in _WHOLE}
        homes |= {"equity" for part in self._runs[row].parts if self._is_equity(part)}
        if "equity" in homes and not all(map(self._is_equity, self._runs[row].parts)):
            return ""
        return homes.pop() if len(homes) == 1 and homes.isdisjoint((ASSETS, SOURCES, "total_liabilities")) else ""

    def name_by_identities(self) -> None:
        """A total that is still in doubt gets the one name under which more sums hold."""
        for row in self._bare:
            if self._targets[row] and row in self._runs:
                continue
            offered = [target for target in _PARTS if target not in self._targets and self._fits(row, target)]
            support = {target: self._support(row, target) for target in ("", self._targets[row], *offered)}
            best = [target for target, score in support.items() if score == max(support.values())]
            if self._targets[row] not in best:
                self._targets[row] = best[0] if len(best) == 1 else ""

    def _support(self, row: int, target: str) -> float:
        targets = [*self._targets[:row], target, *self._targets[row + 1 :]]
        firsts = {name: place for place, name in reversed(list(enumerate(targets))) if name}
        return float(check_sums(list(firsts), self._stated[:, list(firsts.values())]).support.sum())

    def _is_equity(self, row: int) -> bool:
        return self._targets[row] == "retained_earnings" or bool(PATTERNS["equity_part"].search(self.lines[row].label))

    def parts_of_equity(self) -> list[int]:
        """The lines of equity, where it has no total but every line of a proven side is either equity or a debt."""
        side = next((row for row in self._runs if self._targets[row] == SOURCES), None)
        if side is None or "equity" in self._targets or any(line.column.term.rank == CHOSEN for line in self.lines):
            return []
        rows = [row for row in self._runs[side].parts if self._values[:, row].any()]
        equity = [row for row in rows if self._is_equity(row)]
        debts = [
            row
            for row in rows
            if "total_liabilities" in (self._targets[row], *_wholes(self._targets[row]))
            or PATTERNS["liability_part"].search(self.lines[row].label)
        ]
        return equity if sorted(equity + debts) == rows else []


def _wholes(item: str) -> list[str]:
    return [_WHOLE[item], *_wholes(_WHOLE[item])] if item in _WHOLE else []
