"""The chapters of a report on one firm."""

from finlib.analysis.diagnosis import history, profile
from finlib.charts.company import history_chart, peers_chart
from finlib.locale import Text, _
from finlib.notices import InputError
from finlib.presenting import company
from finlib.presenting.tables import standings_table
from finlib.reports.document.writer import Writer
from finlib.reports.firm import GROWTH, SHARE, statement_table, statements_of
from finlib.reports.report import Report, reservations

_PERIODS_LISTED = 4


def write_findings(writer: Writer, report: Report, row: int) -> None:
    writer.chapter(_("Main findings"))
    if any(result.level_of(row) for result in report.results):
        writer.text(company.standing_finding(report.results, row))
    for warning in company.firm_warnings(report.cohort, row):
        writer.text(warning)
    writer.table(_("The firm under each method"), standings_table(report.results, row), levels=report.levels)
    for result in report.results:
        for reservation in reservations(result) if row in result.ranked.index or result.level_of(row) else ():
            writer.text(reservation, "List Bullet", lead=f"{result.name}.")


def write_diagnosis(writer: Writer, report: Report, row: int) -> None:
    cohort = report.cohort
    if len(own := profile(cohort, report.scenario, row)):
        writer.chapter(_("Strong and weak"))
        writer.text(company.profile_finding(cohort, own))
        if own["beaten"].notna().any():
            writer.figure(peers_chart(cohort, own))
        writer.table(_("The firm's indicators"), company.profile_table(cohort, own), percent=[_("Firms beaten")])
    if analysis := statements_of(report, row):
        writer.chapter(_("Statements"))
        writer.text(company.statement_finding(analysis, cohort.firms["period"].loc[row]))
        table = statement_table(report, row, analysis, _PERIODS_LISTED)
        writer.table(_("Horizontal and vertical analysis"), table, percent=[str(GROWTH), str(SHARE)])
    _over_time(writer, report, row)


def _over_time(writer: Writer, report: Report, row: int) -> None:
    """By the first method that scores the firm in two periods; those with fixed thresholds are tried first."""
    for result in sorted(report.rankings, key=lambda result: result.sample_based):
        try:
            course = history(report.study, report.scenario, result.method, report.cohort.firms["firm"].loc[row])
        except InputError:
            continue
        writer.chapter(_("Over time"))
        writer.text(Text("{method}: {finding}", method=result.name, finding=company.history_finding(course, None)))
        if course.deterioration:
            writer.text(course.deterioration)
        writer.figure(history_chart(course))
        writer.text(_("All firms and years are scored together, so the scale is the same in every year."))
        return
