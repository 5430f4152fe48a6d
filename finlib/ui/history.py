"""Undo and redo of settings."""

from collections import deque

from finlib.scenario import Scenario

_STEPS_KEPT = 100


class History:
    def __init__(self) -> None:
        self.past: deque[Scenario] = deque(maxlen=_STEPS_KEPT)
        self.future: list[Scenario] = []
        self._present: Scenario | None = None

    def note(self, scenario: Scenario) -> None:
        if self._present is not None and scenario != self._present:
            self.past.append(self._present)
            self.future.clear()
        self._present = scenario

    def undo(self, scenario: Scenario) -> Scenario:
        self.note(scenario)
        if self.past:
            self.future.append(scenario)
            scenario = self._present = self.past.pop()
        return scenario

    def redo(self, scenario: Scenario) -> Scenario:
        self.note(scenario)
        if self.future:
            self.past.append(scenario)
            scenario = self._present = self.future.pop()
        return scenario
