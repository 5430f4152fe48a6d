"""Which formulas change with the unit of money. A ratio does not; an amount, or its logarithm, does."""

from finlib.indicators.catalogue import CATALOGUE
from finlib.indicators.formula import Node, Operation, parse


def depends_on_size(node: Node) -> bool:
    return _degree(node) != 0


def _degree(node: Node) -> float | None:
    """The power of the unit in the formula's value, or None where it is no power of it."""
    if isinstance(node, str):
        return 1 if node not in CATALOGUE else _degree(parse(formula)) if (formula := CATALOGUE[node].formula) else 0
    if not isinstance(node, Operation):
        return 0
    degrees = [_degree(argument) for argument in node.arguments]
    known = [degree for degree in degrees if degree is not None]
    if len(known) < len(degrees):
        return None
    if node.name in ("*", "/"):
        return known[0] + (known[1] if node.name == "*" else -known[1])
    if node.name in ("ln", "log10", "sqrt"):
        return None if known[0] else 0
    if node.name == "positive":
        return 0
    addends = {degree for degree, argument in zip(known, node.arguments, strict=True) if argument != 0}
    return None if len(addends) > 1 else max(addends, default=0)
