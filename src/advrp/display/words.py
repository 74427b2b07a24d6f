"""The text that the terminal, the plot and the notebook share."""

import math
import unicodedata

from advrp.amounts import Number, shown
from advrp.plan import Plan

# Control characters, line separators and unpaired surrogates; and the marks that reorder text.
_UNPRINTABLE = {"Cc", "Cs", "Zl", "Zp"}
_REORDERING = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def harmless(text: str) -> str:
    """With anything that could steer a terminal spelled out, as \\x1b."""
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1]
        if unicodedata.category(character) in _UNPRINTABLE
        or unicodedata.bidirectional(character) in _REORDERING
        else character
        for character in text
    )


def figure(value: Number) -> str:
    """A number for the eye: up to ten digits whole, and a float's long tail cut to seven."""
    text = shown(value) if math.isfinite(value) else str(value)
    if "." not in text or len(text.replace(".", "").lstrip("0")) <= 10:
        return text
    return shown(round(value, max(2, 6 - math.floor(math.log10(abs(value))))))


def verdict(plan: Plan) -> str:
    """The status, the total and the bound, on one line."""
    if plan.cost is None:
        return f"{plan.status}: {plan.reason}"
    line = f"{plan.status}: total {figure(plan.cost)}"
    if plan.lower_bound is not None and plan.gap is not None:
        gap = "below 0.01%" if 0 < plan.gap < 0.0001 else f"{plan.gap:.2%}"
        line += f", lower bound {figure(plan.lower_bound)}, gap {gap}"
    return line


def provenance(plan: Plan) -> str:
    interrupted = ", interrupted" if plan.interrupted else ""
    return f"{plan.method}, seed {plan.seed}, {plan.seconds:.2f} s{interrupted}"
