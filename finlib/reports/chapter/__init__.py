"""The analysis of one firm, worded once for the pages and both reports."""

from finlib.analysis.firm.assessment import Assessment
from finlib.locale import _
from finlib.reports.chapter import industry, liquidity, models, ratios, returns, stability, statements
from finlib.reports.chapter.blocks import Section


def outline(firm: Assessment, *, with_ratios: bool = True) -> dict[str, list[Section]]:
    """The sections under their chapters, in the order of a course paper."""

    def group(name: str) -> Section | None:
        return ratios.ratio_group(firm, name) if with_ratios else None

    chapters: dict[str, list[Section | None]] = {
        _("Property and capital"): [statements.balance_sheet(firm), group("property")],
        _("Liquidity and solvency"): [liquidity.balance_liquidity(firm), group("liquidity")],
        _("Financial stability"): [stability.stability_type(firm), group("stability")],
        _("Financial results and profitability"): [
            statements.results(firm),
            group("profitability"),
            returns.dupont(firm),
        ],
        _("Business activity"): [group("activity"), returns.growth_rule(firm)],
        _("Other indicators"): [group("market"), group("own")],
        _("Place in the industry"): [industry.place(firm) if with_ratios else None],
        _("Risk of bankruptcy"): [models.bankruptcy_models(firm)],
    }
    return {title: [section for section in sections if section] for title, sections in chapters.items()}
