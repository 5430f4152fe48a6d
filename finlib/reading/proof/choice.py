"""Which of the ways to read a sheet its figures bear out. Rivals are tried on the first rows only."""

from dataclasses import dataclass, field

import numpy as np

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Sheet
from finlib.reading.corrections import LAYOUTS
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.detection import Reader, read_sheet
from finlib.reading.layouts.rivals import rival_readers
from finlib.reading.layouts.views import first_rows
from finlib.reading.proof.contradictions import contradicted
from finlib.reading.proof.figures import Figures
from finlib.reading.proof.settling import settle
from finlib.reading.proof.totals import name_totals, needs_naming
from finlib.reading.values.numbers import choose_style, parse_numbers
from finlib.reading.values.table import read_values
from finlib.reading.words.dates import UNDATED, dated_term, parse_period
from finlib.reading.words.vocabulary import PATTERNS, is_mnemonic, recognise, role_of
from finlib.statements.dataset import OWN_COLUMN

TRIAL_ROWS = 400
_TRIAL_FIRMS = 40
# The other refusals are about the cells themselves, and would be as true of any layout.
_WRONG_LAYOUT = frozenset(("no_firms", "no_roles", "no_period"))


@dataclass
class _Trial:
    """One reading of a sheet. `fault` says why it cannot be right."""

    reader: Reader
    findings: Findings
    blocks: list[Block] = field(default_factory=list)
    error: InputError | None = None
    fault: Text | None = None
    proof: int = 0  # identities that hold, less those that are broken
    known: int = 0
    strays: bool = False  # some of its firms are named like headings
    dated: bool = False

    @property
    def is_sound(self) -> bool:
        return bool(self.blocks) and not self.fault

    @property
    def merit(self) -> tuple[bool, int, bool, int, bool]:
        # More names are no merit beyond the first two: a reading may be right to pass over some.
        return self.is_sound, self.proof, not self.strays, min(self.known, 2), self.dated


def best_reading(sheet: Sheet, findings: Findings) -> list[Block]:
    """The blocks of the likeliest layout, unless the figures favour another or contradict them all."""
    if findings.corrections.layout:
        return _read(read_sheet, sheet, findings)
    sample = first_rows(sheet, TRIAL_ROWS)
    best = first = _try(read_sheet, sample, findings)
    trials = [first]
    is_final = first.error.notice.kind not in _WRONG_LAYOUT if first.error else first.is_sound and first.proof > 0
    if not is_final or first.strays:
        trials += [_try(reader, sample, findings) for reader in rival_readers(sample, first.findings)]
        rivals = [trial for trial in trials[1:] if trial.is_sound and trial.known > 1]
        if first.error and first.error.notice.kind == "no_period":
            rivals = [trial for trial in rivals if trial.dated]
        rivals.sort(key=lambda trial: trial.known, reverse=True)
        best = max([first, *rivals], key=lambda trial: trial.merit)
    if best.fault and not findings.corrections.mapping:
        findings.adopt(best.findings)
        raise _no_evidence(trials)
    if sample is not sheet:
        return _read(best.reader, sheet, findings)
    findings.adopt(best.findings)
    if best.error:
        raise best.error
    return best.blocks


def _read(reader: Reader, sheet: Sheet, findings: Findings) -> list[Block]:
    blocks = reader(sheet, findings)
    if any(map(needs_naming, blocks)):
        style = likely_style(blocks, findings)
        for place, block in enumerate(blocks):
            if block.listing and needs_naming(block):
                values = parse_numbers(block.sheet, block.listing.cells, style).values
                values = np.where(np.isin(block.listing.cells, block.negative), -np.abs(values), values)
                blocks[place] = name_totals(block, values, findings)
    return [block for block in blocks if block.cells.size]


def likely_style(blocks: list[Block], findings: Findings) -> str:
    """Good enough for testing sums. The style that is used is decided later, for the whole file."""
    cells = ((block.sheet, block.listing.cells if block.listing else block.cells) for block in blocks)
    try:
        return findings.corrections.number_style or choose_style(cells, ",")[0]
    except InputError:
        return "point"


def _try(reader: Reader, sheet: Sheet, findings: Findings) -> _Trial:
    trial = _Trial(reader, findings.blank())
    try:
        trial.blocks = _read(reader, sheet, trial.findings)
    except InputError as error:
        trial.error = error
    if trial.blocks:
        targets = {target for block in trial.blocks for target in block.targets}
        trial.known = sum(not target.startswith(OWN_COLUMN) for target in targets)
        trial.dated = any((block.records["end"] != UNDATED.end).any() for block in trial.blocks)
        _test_firms(trial)
        if trial.known > 1 and not trial.fault:
            _test_figures(trial)
    return trial


def _test_firms(trial: _Trial) -> None:
    """A table that is read on its side, or from the wrong row, makes firms of its headings."""
    blocks = [block for block in trial.blocks if block.layout in ("firms_in_rows", "firms_in_columns")]
    names = list(dict.fromkeys(name for block in blocks for name in block.records["company"][:_TRIAL_FIRMS] if name))
    headings = [name for name in names if _is_heading(name)]
    trial.strays = bool(headings)
    is_headed = any(
        heading.target == "company"
        and (role := role_of(heading.text))
        and role.target == "company"
        and not PATTERNS["plain_name"].search(heading.text)
        for heading in trial.findings.headings.values()
    )
    if headings and len(headings) * 2 >= len(names) and not is_headed:
        trial.fault = Text("its firms would be named “{name}” and the like", name=headings[0])


def _is_heading(name: str) -> bool:
    term = recognise(name)
    if (term and not is_mnemonic(term) and not name.isdecimal()) or dated_term(name):
        return True
    relations = ("opening", "closing", "last_year", "this_year")
    is_relative = any(PATTERNS[f"{relation}_column"].search(name) for relation in relations)
    return is_relative or (len(name) > 3 and bool(role_of(name) or parse_period(name)))


def _test_figures(trial: _Trial) -> None:
    scratch = trial.findings.blank()
    style = likely_style(trial.blocks, scratch)
    try:
        tables = [read_values("", block, style, scratch) for block in trial.blocks[:_TRIAL_FIRMS]]
    except InputError:
        return  # it is raised again when the values are read in earnest
    settled = [settle(table, scratch) for table in tables]
    figures = Figures.of(tables, settled[0] if len(tables) == 1 else None)
    sums = figures.sums
    held, broken = sums.held.sum(axis=0), sums.broken.sum(axis=0)
    trial.proof = int((held > broken).sum() - (broken > held).sum())
    if held.any() or not (failure := sums.first_failure()):
        return
    wrong = {record for record, blamed in contradicted(figures).items() if not blamed.are_placeholders}
    if len(wrong) > 1 and len(wrong) * 2 > len(figures.values):
        trial.fault = Text("its figures would contradict each other, as in “{identity}”", identity=failure[1].name)


def _no_evidence(trials: list[_Trial]) -> InputError:
    tried = {}
    for trial in reversed(trials):
        if trial.findings.layout:
            outcome = trial.fault or Text("no statements were found")
            tried[trial.findings.layout] = Text(
                "{layout}: {outcome}", layout=LAYOUTS[trial.findings.layout], outcome=outcome
            )
    text = Text(
        "No way of reading it is borne out by its contents. Tried: {tried}. "
        "Choose its layout or map its headings on the Statements page, or in a corrections file.",
        tried=list(reversed(tried.values())),
    )
    return InputError("no_evidence", text)
