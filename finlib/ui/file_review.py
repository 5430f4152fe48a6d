"""What each file was taken for, and the controls that correct it."""

from collections.abc import Callable

import streamlit as st

from finlib.indicators.catalogue import CATALOGUE
from finlib.locale import Text, Words, _
from finlib.notices import InputError
from finlib.presenting.statements import column_name
from finlib.reading import LAYOUTS, NUMBER_STYLES, ROLES, UNITS, Corrections, FileReport, Heading
from finlib.statements.forms import LINE_CODES
from finlib.statements.items import ITEMS
from finlib.ui import controls, display
from finlib.ui.markdown import plain
from finlib.ui.session import Session
from finlib.workspace import Workspace

_AUTOMATIC = Text("Found automatically")
_VERDICTS = {
    "failed": (":red[:material/cancel:]", Text("Do not hold")),
    "unchecked": (":gray[:material/help:]", Text("Could not be checked")),
    "checked": (":green[:material/check_circle:]", Text("Checked")),
}
_VERDICTS_SHOWN = 5


def correct(session: Session, change: Callable[[Corrections], Corrections]) -> None:
    workspace = session.pending or session.workspace
    try:
        session.load(workspace.corrected(change(workspace.corrections)))
    except InputError as error:
        session.messages.append(error.notice)


def show_verdicts(workspace: Workspace) -> None:
    """A line for each file, the failures first; of many files, the others are listed a click away."""
    judged = [(report.name, report.verdict) for report in workspace.reading.files if report.verdict]
    judged.sort(key=lambda pair: list(_VERDICTS).index(pair[1].state))
    lines = [
        f"{_VERDICTS[verdict.state][0]} {plain(Text('{file}: {message}', file=name, message=verdict.text))}"
        for name, verdict in judged[: display.ROWS_SHOWN]
    ]
    counts = {state: sum(verdict.state == state for _name, verdict in judged) for state in _VERDICTS}
    is_long = len(judged) > _VERDICTS_SHOWN
    if shown := lines[: min(counts["failed"], _VERDICTS_SHOWN)] if is_long else lines:
        st.markdown("  \n".join(shown))
    if is_long:
        label = _(
            "Files checked by their own sums: {checked}; could not be checked: {unchecked}; failed: {failed}", **counts
        )
        st.expander(label).markdown("  \n".join(lines))


def review_files(session: Session, workspace: Workspace) -> None:
    reports = {report.name: report for report in workspace.reading.files}
    overview = {
        _("File"): reports,
        _("Taken for"): [str(report.taken_for) for report in reports.values()],
        _("Loaded"): [_("Yes") if report.loaded else _("No") for report in reports.values()],
        _("Sums"): [str(_VERDICTS[each.verdict.state][1]) if each.verdict else "" for each in reports.values()],
        _("Unit"): [str(UNITS.get(report.unit or 0, "")) for report in reports.values()],
        _("Firms"): [len(report.firms) for report in reports.values()],
        _("Periods"): [_("{shown}", shown=report.periods) for report in reports.values()],
    }
    display.table(display.frame(overview), "files")
    left, right = st.columns([3, 7], gap="medium")
    with left:
        trouble = next((name for name, report in reports.items() if not report.loaded), None)
        report = reports[controls.pick(_("File"), "file", {name: name for name in reports}, trouble)]
        _correct_file(session, workspace, report)
    with right:
        _review_headings(session, workspace, report)


def _correct_file(session: Session, workspace: Workspace, report: FileReport) -> None:
    fixes = workspace.corrections.for_file(report.name)

    def store(field: str) -> controls.Store:
        return lambda value: correct(
            session, lambda all_fixes: all_fixes.with_file(report.name, **{field: value or None})
        )

    if report.layout is not None or not report.loaded:
        controls.select(_("Layout"), "file.layout", {"": _AUTOMATIC} | LAYOUTS, fixes.layout or "", store("layout"))
        styles = {"": _AUTOMATIC} | NUMBER_STYLES
        controls.select(_("Number style"), "file.numbers", styles, fixes.number_style or "", store("number_style"))
    controls.select(_("Unit"), "file.unit", {0: _AUTOMATIC} | UNITS, fixes.unit or 0, store("unit"))
    in_columns = {heading.target for heading in report.headings}
    hint = _("Used where the file does not say it row by row.")
    for field, label, found in (
        ("company", _("Firm name"), report.firms),
        ("company_id", _("Firm id"), ()),
        ("period", _("Period"), report.periods),
    ):
        example = found[0] if len(found) == 1 else None
        controls.text_field(
            label,
            f"file.{field}",
            getattr(fixes, field) or "",
            store(field),
            placeholder=example,
            help=hint,
            disabled=field in in_columns,
        )
    if session.pending:
        st.button(_("Discard these files"), key="file.discard", on_click=setattr, args=(session, "pending", None))
    elif sum(other.loaded for other in workspace.reading.files if other is not report):
        st.button(
            _("Remove this file"), key="file.remove", on_click=lambda: session.load(workspace.without(report.name))
        )
    if workspace.is_corrected:
        saved = workspace.corrections.to_json().encode
        display.download(_("Corrections, for the command line"), "corrections", "corrections.json", saved)


def target_name(target: str | None) -> Words:
    return Text("Not used") if target is None else ROLES.get(target) or column_name(target)


def _review_headings(session: Session, workspace: Workspace, report: FileReport) -> None:
    if not report.headings:
        st.caption(_("No headings were found in this file."))
        return
    shown = sorted(report.headings, key=lambda heading: heading.target is None)[: display.ROWS_SHOWN]
    suggestions = session.remembered(("suggestions", report), lambda: [heading.suggestions for heading in shown])
    table = {
        _("Heading"): [heading.text for heading in shown],
        _("Place"): [heading.place for heading in shown],
        _("Became"): [str(target_name(heading.target)) for heading in shown],
        _("Perhaps"): [_("{shown}", shown=[target_name(target) for target in near]) for near in suggestions],
    }
    display.table(display.frame(table), "headings", height=330)
    _remap(session, workspace, report)


def _remap(session: Session, workspace: Workspace, report: FileReport) -> None:
    left, right = st.columns(2)
    with left:
        names = {place: f"{heading.text} ({heading.place})" for place, heading in enumerate(report.headings)}
        heading: Heading = report.headings[controls.pick(_("Correct a heading"), "heading", names)]
    repeated = sum(other.text == heading.text for other in report.headings) > 1
    key = heading.place if repeated or not heading.text else heading.text
    targets: dict[str, Words] = {"": Text("Found automatically: {name}", name=target_name(heading.target))}
    chosen = workspace.corrections.for_file(report.name).mapping.get(key, "")
    if chosen:
        targets[""] = _AUTOMATIC
    known = dict.fromkeys(
        [*heading.suggestions, *ROLES, *ITEMS, *CATALOGUE, *sorted(LINE_CODES), *filter(None, [chosen])]
    )
    targets |= {target: target_name(target) for target in known}
    with right:
        controls.select(
            _("Read it as"),
            "file.target",
            targets,
            chosen,
            lambda target: correct(session, lambda fixes: fixes.with_target(report.name, key, target or None)),
        )
    if report.notices:
        st.caption("\n".join(f"- {plain(notice)}" for notice in report.notices))
