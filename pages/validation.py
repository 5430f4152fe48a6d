"""Which method would have seen the failures coming?"""

import streamlit as st

from finlib.analysis.validation import Accuracy, confusion, cutoff_range, validate
from finlib.charts.validation import auc_chart, roc_chart
from finlib.locale import Text, _
from finlib.presenting.validation import accuracy_table, confusion_finding, confusion_table, validation_finding
from finlib.scenario import Scenario
from finlib.statements.dataset import ALL_PERIODS
from finlib.ui import controls, display, shell, sliders
from finlib.ui.markdown import plain
from finlib.ui.session import Session

CURVES_SHOWN = 5


def show(session: Session) -> None:
    if not session.dataset.has_outcome:
        display.headline(
            Text("Validation needs an outcome column, such as “failed”, with both failures and survivors.")
        )
        st.caption(
            _(
                "Put 1 in a firm's last year before it failed, and 0 elsewhere. Both synthetic samples have such "
                "a column."
            )
        )
        return
    top = st.container()
    view, tab = display.tabs("validation", {"auc": _("All methods"), "roc": _("ROC curves"), "cutoff": _("Cut-off")})
    left, right = display.side_by_side(tab)
    everything = session.views.get("all_periods", True)
    scenario = session.scenario.replace(period=ALL_PERIODS) if everything else session.scenario
    with left:
        controls.switch(_("Use every period"), "all_periods", everything, controls.views("all_periods"))
    with top, display.progress(_("Scoring with every method…")) as progress:
        entries = session.remembered(("validation", everything), lambda: validate(session.study, scenario, progress))
    scored = {entry.method: entry for entry in entries if entry.curve is not None}
    with top:
        display.headline(validation_finding(entries))
    if scored and view == "auc":
        left.caption(
            _(
                "AUC is the chance that a firm that failed scores worse than one that did not. Methods that "
                "could score different rows are not strictly comparable."
            )
        )
        with right:
            display.chart(auc_chart(list(scored.values())), "auc")
    elif scored and view == "roc":
        chosen = [key for key in session.views.get("curves", list(scored)[:CURVES_SHOWN]) if key in scored]
        with left:
            controls.several(
                _("Methods"), "curves", {k: e.name for k, e in scored.items()}, chosen, controls.views("curves")
            )
        with right:
            if chosen:
                display.chart(roc_chart([scored[key] for key in chosen]), "roc")
            else:
                st.info(_("Choose at least one method."))
    elif scored:
        with left:
            counts = choose_cutoff(session, scenario, scored)
        with right:
            st.markdown(plain(confusion_finding(counts)))
            display.table(confusion_table(counts), "confusion")
    display.table(accuracy_table(entries), "accuracy")


def choose_cutoff(session: Session, scenario: Scenario, scored: dict[str, Accuracy]) -> dict[str, int]:
    method = controls.pick(_("Method"), "validated", {key: entry.name for key, entry in scored.items()})
    result = session.study.result(method, scenario)
    low, start, high = cutoff_range(result)
    key = f"cutoff.{method}"
    cutoff = session.views.get(key, start)
    label = _("Flag a score below") if result.higher_is_better else _("Flag a score above")
    sliders.slider(label, key, cutoff, low, high, controls.views(key))
    return confusion(result, cutoff)


shell.run_page("validation", show)
