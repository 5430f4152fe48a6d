"""Where a table has several names for one item, the sums choose; the order of the vocabulary only breaks ties."""

import numpy as np

from finlib.arrays import Floats, Ints, Mask
from finlib.locale import Text
from finlib.reading.file_report import Heading
from finlib.reading.layouts.blocks import CHOSEN, Column, Findings
from finlib.reading.proof.sums import check_sums
from finlib.reading.values.table import Rival, Table
from finlib.reading.words.vocabulary import PATTERNS

_SLICE = 0.8  # of a rival: less is a part of revenue, not another way to count it
_MINORITY = 0.01  # of the profit: less makes no difference to a ratio


def choose_among_names(table: Table, findings: Findings) -> None:
    contests = {t: rivals for t, rivals in table.rivals.items() if table.columns[rivals[0].column].term.rank != CHOSEN}
    for target, rivals in contests.items():
        for rival in rivals:
            _offer(table, target, rival)
    _take_out_subtotals(table, findings)
    _warn_of_a_slice(table, findings)
    for target, rivals in contests.items():
        _report_repeats(table, target, rivals, findings)
    _list_headings(table, findings)
    _zero_unlisted_parts(table, findings)
    table.rivals = {}


def _offer(table: Table, target: str, rival: Rival) -> None:
    position = table.targets.index(target)
    rows = np.flatnonzero(np.abs(rival.values - table.values[:, position]) > 0)
    if not len(rows):
        return
    values = table.values[rows]
    held, offered = values[:, position].copy(), rival.values[rows]
    before = check_sums(table.targets, values, table.whole)
    values[:, position] = offered
    after = check_sums(table.targets, values, table.whole)
    gain = after.support - before.support
    if target == "revenue":
        gain = gain + (before.doubts - after.doubts) / 2
    is_fuller = _is_fuller(table, target, table.columns[rival.column], rows, held, offered)
    table.use(rival, position, rows[(gain > 0) | ((gain == 0) & is_fuller)])


def _is_fuller(table: Table, target: str, rival: Column, rows: Ints, held: Floats, offered: Floats) -> Mask:
    """Where the sums are silent, whether the rival is the whole of which the figure in hand is a part."""
    if target == "revenue" and table.tagged and not PATTERNS["gross_revenue"].search(rival.heading):
        return (held >= 0) & (held < _SLICE * offered)  # filers put a slice under any of the concepts
    if target == "net_income" and PATTERNS["group_profit"].search(rival.heading):
        return (np.abs(offered - held) > _MINORITY * np.abs(offered)) & ~_has_parents_equity(table, rows)
    return np.zeros(len(rows), bool)


def _has_parents_equity(table: Table, rows: Ints) -> Mask:
    """Profit and equity must be of the same owners."""
    if "equity" not in table.targets:
        return np.zeros(len(rows), bool)
    of_parent = np.array([bool(PATTERNS["parent_equity"].search(column.heading)) for column in table.columns])
    return of_parent[table.sources[rows, table.targets.index("equity")]]


def _warn_of_a_slice(table: Table, findings: Findings) -> None:
    """Revenue from contracts leaves out interest and rent, and the whole may not be tagged at all."""
    results = [
        n for n, target in enumerate(table.targets) if target in ("operating_profit", "pretax_profit", "net_income")
    ]
    is_slice = np.array([bool(PATTERNS["revenue_slice"].search(column.heading)) for column in table.columns])
    if "revenue" in table.targets and is_slice.any():
        position = table.targets.index("revenue")
        exceeded = (table.values[:, results] > table.values[:, [position]]).any(axis=1)
        if (exceeded & is_slice[table.sources[:, position]]).any():
            text = Text("Its profit exceeds its revenue from contracts, which may be only a part of its revenue.")
            findings.remark("revenue_slice", text, "warning")


def _take_out_subtotals(table: Table, findings: Findings) -> None:
    """ "Cash and short-term investments" is cash only once the investments are taken out."""
    for number, column in enumerate(table.columns):
        if column.term.subtotal in table.targets and column.term.target in table.targets:
            position = table.targets.index(column.term.target)
            part = table.values[:, table.targets.index(column.term.subtotal)]
            if (
                rows := (table.sources[:, position] == number) & (part > 0) & (table.values[:, position] >= part)
            ).any():
                table.values[rows, position] -= part[rows]
                text = Text(
                    "“{heading}” includes short-term investments, which were taken out of it.", heading=column.heading
                )
                findings.remark("subtotal", text)


def _zero_unlisted_parts(table: Table, findings: Findings) -> None:
    """Where investments are given only together with cash, they are counted there and are not missing."""
    for number, column in enumerate(table.columns):
        if not (part := column.term.subtotal) or column.term.target not in table.targets:
            continue
        whole = table.targets.index(column.term.target)
        rows = (table.sources[:, whole] == number) & ~np.isnan(table.values[:, whole])
        if part in table.targets:
            rows &= np.isnan(table.values[:, table.targets.index(part)])
        elif rows.any():
            table.targets = [*table.targets, part]
            table.values = np.column_stack([table.values, np.full(len(rows), np.nan)])
            table.cells = np.column_stack([table.cells, np.full(len(rows), -1)])
            table.sources = np.column_stack([table.sources, np.full(len(rows), number)])
        if rows.any():
            table.values[rows, table.targets.index(part)] = 0
            text = Text("“{heading}” is not split, so all of it was counted as cash.", heading=column.heading)
            findings.remark("subtotal", text)


def _report_repeats(table: Table, target: str, rivals: list[Rival], findings: Findings) -> None:
    position = table.targets.index(target)
    used = table.columns[np.bincount(table.sources[:, position]).argmax()] if len(table.values) else None
    for rival in rivals:
        repeat = table.columns[rival.column]
        if not used or repeat is used or repeat.term.rank != used.term.rank:
            continue
        reported = [notice.text.values["first"] for notice in findings.notices if notice.kind == "repeated_heading"]
        if (
            (np.abs(rival.values - table.values[:, position]) > 0).any()
            and used.place not in reported
            and len(reported) < 10
        ):
            text = Text(
                "“{heading}” comes again in {again} with other figures; the one in {first} was used.",
                heading=repeat.heading,
                again=repeat.place,
                first=used.place,
            )
            findings.remark("repeated_heading", text, "warning")


def _list_headings(table: Table, findings: Findings) -> None:
    """A heading gets its target once a value has come from it."""
    for position, target in enumerate(table.targets):
        sources = table.sources[:, position]
        for number in np.unique(sources if target in table.rivals else sources[:1]):
            if listed := findings.headings.get(place := table.columns[number].place):
                findings.headings[place] = Heading(listed.text, place, target)
