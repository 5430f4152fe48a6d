"""Which of a block's columns each target is taken from, before the proof has its say."""

from dataclasses import replace

import numpy as np

from finlib.arrays import Floats
from finlib.reading.cells.sheet import Addresses
from finlib.reading.layouts.blocks import CHOSEN, Column
from finlib.reading.values.numbers import Parsed
from finlib.reading.words.vocabulary import Term


def with_gross_profit(columns: list[Column], parsed: Parsed) -> list[Column]:
    """Some statements say "gross margin" for the amount rather than the ratio."""
    by_target = {column.term.target: n for n, column in reversed(list(enumerate(columns)))}
    if (margin := by_target.get("gross_margin")) is None or columns[margin].term.rank < 0:
        return columns
    values = parsed.values[:, margin]
    is_amount = bool((values > 100).any())
    if "revenue" in by_target and "cost_of_sales" in by_target:
        profit = parsed.values[:, by_target["revenue"]] - np.abs(parsed.values[:, by_target["cost_of_sales"]])
        is_amount |= bool(np.isclose(values, profit, rtol=1e-3).all())
    if not is_amount or parsed.percent[:, margin].any():
        return columns
    renamed = Term("gross_profit", 900)
    return [replace(c, term=renamed) if c.heading == columns[margin].heading else c for c in columns]


def add_up_parts(columns: list[Column], parsed: Parsed) -> list[Column]:
    """The first part of a target takes the sum of them all, in place, and their headings."""
    columns, values = list(columns), parsed.values
    for target in dict.fromkeys(column.term.target for column in columns if column.term.part):
        parts = [n for n, column in enumerate(columns) if column.term.part and column.term.target == target]
        stated = ~np.isnan(values[:, parts]).all(axis=1)
        values[stated, parts[0]] = np.nansum(values[:, parts], axis=1)[stated]
        values[:, parts[1:]] = np.nan
        unreadable = parsed.unreadable[:, parts].any(axis=1)
        values[unreadable, parts[0]], parsed.unreadable[:, parts[0]] = np.nan, unreadable
        columns[parts[0]] = replace(columns[parts[0]], heading=" + ".join(columns[n].heading for n in parts))
    return columns


def by_rank(columns: list[Column]) -> dict[str, list[int]]:
    ranked: dict[str, list[int]] = {column.term.target: [] for column in columns}
    for position in sorted(range(len(columns)), key=lambda n: columns[n].term.rank):
        ranked[columns[position].term.target].append(position)
    return ranked


def best_sources(columns: list[Column], rivals: dict[str, list[int]], values: Floats) -> Addresses:
    """For each record and target, the best-ranked column that has a value."""
    contested: dict[int, Addresses] = {}
    rows = np.arange(len(values))
    for index, (first, *others) in enumerate(rivals.values()):
        best = np.full(len(values) if others else 0, first)
        for other in others:
            held, offered, rival = values[rows, best], values[:, other], columns[other]
            if rival.term.rank == columns[first].term.rank:
                if not np.isnan(values[:, first]).all():
                    continue  # a repeat may be a segment or a part, so it fills no gaps
            elif columns[first].term.rank == CHOSEN:
                continue
            best[(np.isnan(held) | ((held == 0) & rival.term.loss)) & ~np.isnan(offered)] = other
        if (best != first).any():
            contested[index] = best
    firsts = np.array([positions[0] for positions in rivals.values()], np.int32)
    sources = np.broadcast_to(firsts, (len(values), len(rivals)))  # takes no memory
    if contested:
        sources = sources.copy()
        sources[:, list(contested)] = np.transpose(list(contested.values()))
    return sources


def picked(matrix: np.ndarray, sources: Addresses) -> np.ndarray:
    """Each record's cells in the columns that `sources` names; the matrix itself where no two are rivals."""
    if sources.shape == matrix.shape:
        return matrix
    picked = np.asfortranarray(matrix[:, sources[0]]) if len(sources) else matrix[:, : sources.shape[1]]
    for target in np.flatnonzero((sources != sources[:1]).any(axis=0)):
        picked[:, target] = matrix[np.arange(len(matrix)), sources[:, target]]
    return picked
