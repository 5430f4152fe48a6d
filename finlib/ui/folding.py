"""Many notices at once: the grave ones in front, and the rest a click away."""

from collections.abc import Iterable

import streamlit as st

from finlib.locale import _, plural
from finlib.notices import Notice, front_and_rest
from finlib.ui import display


def notices(told: Iterable[Notice]) -> None:
    front, rest = front_and_rest(told)
    display.alerts(front)
    if not rest:
        return
    label = str(plural("{n} more notice", "{n} more notices", len(rest)))
    if errors := sum(notice.severity == "error" for notice in rest):
        label = _("{notices}; errors among them: {n}", notices=label, n=errors)
    with st.expander(label):
        display.remarks(rest[: display.ROWS_SHOWN])
        if len(rest) > display.ROWS_SHOWN:
            st.caption(_("…and {n} more.", n=len(rest) - display.ROWS_SHOWN))
