"""Rows or columns under the three-digit codes used before 2013, as parts of today's lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from finlib.locale import Text
from finlib.reading.layouts.blocks import Column, Findings, refuse_foreign_codes
from finlib.reading.words.old_lines import old_form_of
from finlib.reading.words.vocabulary import Term, bare_code
from finlib.statements.old_forms import OLD_BALANCE, OLD_CODES, OLD_INCOME, OldForm

_CODED = re.compile(
    r"(?:(?:ф|f|форма|form)[ .№]*(?P<form>[12])[ ,._:]*)?(?:(?:код рядка|рядок|ряд|р|p|стр|line|row|r)[ ._№]*)?"
    r"(?P<code>\d{3})(?:\.0)?(?:[ .:_-]+(?P<name>\D.*))?",
    re.IGNORECASE | re.DOTALL,
)
_NUMBERED = {"1": OLD_BALANCE, "2": OLD_INCOME}

Run = dict[str, tuple[int, str]]  # by code, a line's position and name


@dataclass
class OldLines:
    """`columns` pairs a position among those given with what it is a part of; one may be a part of two lines."""

    columns: list[tuple[int, Column]] = field(default_factory=list)
    subtracted: list[int] = field(default_factory=list)
    coded: set[int] = field(default_factory=set)
    size: str = ""


def old_columns(given: Sequence[Column], findings: Findings) -> OldLines:
    """For a table with a row for each firm, where a column of the user's own may begin with three digits too."""
    coded = [found for column in given if (found := _CODED.fullmatch(column.heading))]
    is_old = len(coded) > 1 and any(found["form"] or found["code"] in OLD_CODES for found in coded)
    old = old_lines(given, findings, whole=False) if is_old else OldLines()
    if not old.columns:
        refuse_foreign_codes(bare_code(column.heading) for column in given)
        return OldLines()
    return old


def old_lines(given: Sequence[Column], findings: Findings, *, whole: bool) -> OldLines:
    """What these headings give, where they begin with an old code and the user has not mapped them."""
    found, after_balance = OldLines(), False
    for number, run in _runs(given, findings):
        found.coded |= {position for position, _name in run.values()}
        names = {code: name for code, (_position, name) in run.items()}
        form = _NUMBERED.get(number) or old_form_of(names, after_balance=after_balance)
        if form:
            add_old_form(found, form, {code: position for code, (position, _) in run.items()}, given, findings, whole)
            after_balance |= form is OLD_BALANCE
        elif len(run) > 1:
            place = given[next(iter(run.values()))[0]].place
            text = Text("The three-digit codes from {cell} on are not of form 1 or 2, and were not used.", cell=place)
            findings.remark("old_codes", text, "warning")
    return found


def add_old_form(
    found: OldLines, form: OldForm, positions: dict[str, int], given: Sequence[Column], findings: Findings, whole: bool
) -> None:
    found.size = form.size if form.size != "full" else found.size
    for new, parts in form.parts(positions, whole=whole).items():
        for code, sign in parts:
            column = given[positions[code]]
            found.columns.append((positions[code], replace(column, term=Term(new, part=len(parts) > 1))))
            found.subtracted += [positions[code]] if sign < 0 else []
            findings.heading(column.heading, column.place, new)
    findings.remark(
        "old_forms",
        Text(
            "Its forms are those used before 2013, and were turned into today's lines. Deferred costs and income "
            "(270, 630) count as current, and provisions (430) as long-term."
        ),
    )


def _runs(given: Sequence[Column], findings: Findings) -> Iterator[tuple[str, Run]]:
    """Codes rise within a form, so a fall begins another. A heading may also state its form's number."""
    run: Run = {}
    numbered: dict[str, Run] = {}
    for position, column in enumerate(given):
        if not (found := _CODED.fullmatch(column.heading)) or findings.chosen(column.heading, column.place):
            continue
        if not found["form"] and run and found["code"] <= next(reversed(run)):
            yield "", run
            run = {}
        (numbered.setdefault(found["form"], {}) if found["form"] else run).setdefault(
            found["code"], (position, found["name"] or "")
        )
    yield from numbered.items()
    if run:
        yield "", run
