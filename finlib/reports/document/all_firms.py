"""The chapters of a report on the whole set of firms."""

import pandas as pd

from finlib.analysis.comparison import consensus, rank_correlations
from finlib.analysis.diagnosis import profile, strengths_and_weaknesses
from finlib.charts.rankings import correlation_chart, ranked_labels, slope_chart
from finlib.locale import Text, _, plural
from finlib.presenting.company import weakness_finding
from finlib.presenting.findings import agreement_finding, comparison_finding, finding, verdict_count
from finlib.presenting.names import short_label, short_labels
from finlib.presenting.tables import CONSENSUS_RULE, comparison_table
from finlib.reports.document.methods import FIRMS_LISTED
from finlib.reports.document.writer import Writer
from finlib.reports.report import Report, abridged, reservations

_METHODS_DRAWN = 10
_SLOPES_WIDTH = 980  # pixels, for the methods' names not to touch
_WEAKEST_FIRMS, _WEAKNESSES = 5, 4


def write_findings(writer: Writer, report: Report) -> None:
    writer.chapter(_("Main findings"))
    if len(report.rankings) > 1:
        writer.text(comparison_finding(report.results))
    for result in report.results:
        said = " ".join(map(str, [finding(result), *reservations(result)]))
        writer.text(said, "List Bullet", lead=f"{result.name}.")


def write_comparison(writer: Writer, report: Report) -> None:
    results = report.rankings
    if len(results) < 2:
        return
    drawn = len(results) <= _METHODS_DRAWN
    writer.chapter(_("The methods side by side"))
    writer.text(CONSENSUS_RULE)
    if drawn:
        writer.figure(slope_chart(results, report.pinned), _SLOPES_WIDTH)
    rows = report.shown(report.order, FIRMS_LISTED)
    table = comparison_table(results, rows)
    table[_("Firm")] = ranked_labels(report.cohort, consensus(results)["rank"].loc[rows])
    table = table.drop(columns=[_("Consensus"), _("Spread")])  # the names need the room
    note = abridged(len(rows), len(report.order)) if len(rows) < len(report.order) else ""
    writer.table(_("Each firm's rank by each method"), table, note)
    if agreement := agreement_finding(results):
        writer.text(agreement)
        if drawn and len(results) > 2:
            names = [result.name for result in results]
            writer.figure(
                correlation_chart(Text("Rank correlations between methods"), rank_correlations(results), names)
            )


def write_weak_spots(writer: Writer, report: Report) -> None:
    cohort = report.cohort
    ordered = consensus(report.rankings)["rank"].dropna().index if report.rankings else pd.Index([])
    weakest = ordered[::-1][: min(_WEAKEST_FIRMS, len(ordered) // 2)]
    if weakest.empty:
        return
    writer.chapter(_("Weak spots"))
    writer.text(
        _(
            "These firms rank lowest, the weakest first. An indicator counts as weak where the firm misses its norm "
            "or trails three firms in four."
        )
    )
    for row in weakest:
        spots = weakness_finding(
            cohort, strengths_and_weaknesses(profile(cohort, report.scenario, row))[1][:_WEAKNESSES]
        )
        if any(result.level_of(row) for result in report.results):
            writer.text(f"{verdict_count(report.results, row)} {spots}", "List Bullet")
        else:
            writer.text(spots, "List Bullet", lead=f"{short_label(cohort, row)}.")
    insolvent = cohort.rows[cohort.insolvent]
    if len(insolvent):
        text = plural(
            "{n} firm has negative equity: {firms}.",
            "{n} firms have negative equity: {firms}.",
            len(insolvent),
            firms=short_labels(cohort, insolvent),
        )
        writer.text(text)
