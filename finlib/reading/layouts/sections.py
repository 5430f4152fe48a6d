"""A line of a statement takes its meaning from the section it stands in."""

from collections.abc import Iterable

from finlib.reading.layouts.blocks import Findings, is_movement
from finlib.reading.words.vocabulary import PATTERNS, Term, key
from finlib.statements.forms import LINE_CODES

_CURRENT_ITEMS = frozenset(
    ("inventories", "trade_receivables", "receivables", "short_term_investments", "trade_payables", "payables")
)
_CLOSING_ITEMS = frozenset(("total_assets", "non_current_assets", "long_term_liabilities", "total_liabilities"))


class Outline:
    """Follows the headings of a statement from top to bottom."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self.start([])

    def start(self, titles: Iterable[str]) -> None:
        self.percentages = ""  # the caption of a run of lines that restate amounts as percentages
        self._parent = ""
        self._opened: list[str] = []
        self._total: Term | None = None
        self._non_current = self._cash_flow = self._has_assets = False
        for title in titles:
            self.section(title)
        self.percentages = ""  # a whole table of them is told by its figures

    def section(self, heading: str) -> None:
        """Note a row that has no figures."""
        if not heading or key(heading) in (key("прибуток"), key("збиток")):
            return
        self._parent = heading
        if PATTERNS["percentages_caption"].search(heading):
            self.percentages = heading
        elif not self._findings.term(heading):
            self.percentages = ""
        if PATTERNS["other_statement"].search(heading):
            self._cash_flow = False
        elif PATTERNS["cash_flow_section"].search(heading):
            self._cash_flow = True
        term = self._findings.term(heading)
        if term and (term.target.endswith(("_assets", "liabilities")) or term.target == "equity"):
            if term.target not in ("fixed_assets", "intangible_assets"):
                self._total = term
                self._opened.append(term.target)
                self._non_current = bool(PATTERNS["non_current_section"].search(heading))
        elif term and term.target in ("revenue", "cost_of_sales"):
            self._total = term
            self._opened.append(term.target)

    def line(self, label: str) -> tuple[tuple[str, ...], bool]:
        """The sections that this row of figures opens, and whether it may be a total that has no name."""
        opened, self._opened = tuple(self._opened), []
        return opened, not self._cash_flow and (not label or bool(PATTERNS["section_total"].search(label)))

    def term(self, label: str) -> Term | None:
        """What a row of figures holds."""
        if not label:
            return None
        if PATTERNS["section_total"].search(label):
            term, self._total, self._non_current = self._total, None, False
            return None if self._cash_flow or not term else Term(term.target)
        # "Cost" means fixed assets at cost only under "Fixed assets".
        term = self._findings.term(f"{self._parent} {label}") if self._parent else None
        if term and (term.target in LINE_CODES or term.target == "equity"):
            term = None  # these are known by a part of a name, which here is the parent's
        if not term and (term := self._findings.term(label)):
            self._parent = label
        if not term:
            return None
        if key(label) == key("borrowings") and self._total:
            return None  # only the current or the long-term part
        if term.target in ("total_assets", "revenue"):
            self._cash_flow = False
        if term.target == "total_assets":
            if self._has_assets and key(label) == key("баланс"):
                return Term("equity_and_liabilities")
            self._has_assets = True
        if term.target in _CLOSING_ITEMS or term.target in ("current_assets", "current_liabilities"):
            self._total, self._non_current = None, False
        if (self._cash_flow and is_movement(term)) or (self._non_current and term.target in _CURRENT_ITEMS):
            return None
        return term
