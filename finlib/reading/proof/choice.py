"""Which of the ways to read a sheet its figures bear out. Rivals are tried on the first rows only."""

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Sheet
from finlib.reading.corrections import LAYOUTS
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.detection import read_sheet
from finlib.reading.layouts.rivals import rival_readers
from finlib.reading.layouts.views import first_rows
from finlib.reading.proof.trial import Trial, read_with_totals, try_reading

TRIAL_ROWS = 400
# The other refusals are about the cells themselves, and would be as true of any layout.
_WRONG_LAYOUT = frozenset(("no_firms", "no_roles", "no_period"))


def best_reading(sheet: Sheet, findings: Findings) -> list[Block]:
    """The blocks of the likeliest layout, unless the figures favour another or contradict them all."""
    if findings.corrections.layout:
        return read_with_totals(read_sheet, sheet, findings)
    sample = first_rows(sheet, TRIAL_ROWS)
    best = first = try_reading(read_sheet, sample, findings)
    trials = [first]
    if first.error.notice.kind in _WRONG_LAYOUT if first.error else not first.is_settled:
        trials += [try_reading(reader, sample, findings) for reader in rival_readers(sample, first.findings)]
        rivals = [trial for trial in trials[1:] if trial.is_sound and trial.known > 1]
        if first.error and first.error.notice.kind == "no_period":
            rivals = [trial for trial in rivals if trial.dated]
        if first.proof < 0:  # reading fewer of the figures would only hide their contradiction
            rivals = [trial for trial in rivals if trial.proof > 0 or trial.known >= first.known]
        if first.is_sound and not first.strays:  # in a corner of a sheet, a sum may hold by chance
            rivals = [trial for trial in rivals if trial.figures * 2 >= first.figures]
        rivals.sort(key=lambda trial: trial.known, reverse=True)
        best = max([first, *rivals], key=lambda trial: trial.merit)
    if best.fault and not findings.corrections.mapping:
        findings.adopt(best.findings)
        raise _no_evidence(trials)
    if sample is not sheet:
        return read_with_totals(best.reader, sheet, findings)
    findings.adopt(best.findings)
    if best.error:
        raise best.error
    return best.blocks


def _no_evidence(trials: list[Trial]) -> InputError:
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
