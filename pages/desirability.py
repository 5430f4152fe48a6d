"""What does Harrington's desirability say, and why?"""

import streamlit as st

from finlib.charts.desirability import curve_chart, desirability_map
from finlib.locale import _
from finlib.methods.cut_points import ORIGINS
from finlib.methods.harrington import Curve, HarringtonSettings, curves_for, with_best_range
from finlib.methods.model import Model
from finlib.presenting.indicators import direction_name
from finlib.ui import controls, display, results, shell
from finlib.ui.session import Session


def show(session: Session) -> None:
    result, settings = session.result("harrington"), session.scenario.harrington
    results.lead(session, result)
    names = {"index": _("Index and weights"), "curves": _("Curves and cut points"), "map": _("Heat map")}
    view, tab = display.tabs("desirability", names)
    left, right = display.side_by_side(tab)
    curve = None
    with left:
        results.indicators(session, HarringtonSettings, result)
        choose_source(session)
        if result.model and view == "curves":
            curve = tune_curve(session, result.model)
        elif result.model and view == "index":
            controls.weight_sliders(result.model.weights)
        if result.model and view != "curves":
            tune_levels(settings, with_bounds=view == "index")
    with right:
        if results.warnings(session, result):
            if curve:
                display.chart(curve_chart(result, curve, settings.floor, session.scenario.pinned), "curve")
            elif view == "map":
                display.chart(desirability_map(result, session.scenario.pinned), "desirability")
            else:
                results.ranking(session, result)
    results.details(session, result)


def choose_source(session: Session) -> None:
    settings, free = session.scenario.harrington, not session.cohort.yardstick.sets_cut_points
    with st.container(horizontal=True, gap="xsmall"):
        if free:
            derive = controls.resets(HarringtonSettings, "cuts", source="means")
            controls.action(_("Cut points from the data"), "harrington.derive", derive)
        results.reset_button(session, HarringtonSettings, "harrington.reset")
    if free and settings.source != "paper":
        options = {source: ORIGINS[source] for source in ("means", "medians")}
        store = controls.edits(lambda s, source: s.with_section(s.harrington.replace(source=source, cuts={})))
        controls.choice(_("Cut points from"), "harrington.source", options, settings.source, store)


def tune_curve(session: Session, model: Model) -> Curve:
    curves = {
        c.indicator.id: c for c in curves_for(session.cohort, model.matrix.indicators, session.scenario.harrington)
    }
    curve = curves[controls.pick(_("Indicator"), "curve", {key: c.indicator.name for key, c in curves.items()})]
    cuts = [parameter for parameter in model.thresholds if parameter.indicator == curve.indicator.id]
    for parameter, mark in zip(cuts, curve.marks, strict=True):
        controls.parameter_slider(parameter, _("Cut point for d = {mark:.2f}", mark=mark))
    store = controls.edits(lambda s, two_sided: s.with_section(with_best_range(s.harrington, curve, two_sided)))
    controls.switch(_("The best values lie in a range"), "harrington.two_sided", len(curve.cuts) == 8, store)
    direction = direction_name(curve.indicator)
    st.caption(f"{direction} · {ORIGINS[curve.origin]}" if len(curve.cuts) == 4 else str(ORIGINS[curve.origin]))
    return curve


def tune_levels(settings: HarringtonSettings, with_bounds: bool) -> None:
    if with_bounds:
        store = controls.edits(lambda s, pair: s.with_section(s.harrington.replace(medium=pair[0], high=pair[1])))
        bounds = (settings.medium, settings.high)
        controls.slider(_("Level bounds: medium and high"), "harrington.bounds", bounds, 0.0, 1.0, store, 0.01)
    floor = controls.sets(HarringtonSettings, "floor")
    hint = _("The floor keeps weak firms in order. A floor of 0 is the paper's strict rule.")
    controls.slider(_("Floor of desirability"), "harrington.floor", settings.floor, 0.0, 0.2, floor, 0.01, help=hint)


shell.run_page("desirability", show)
