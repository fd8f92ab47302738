"""Polynomials in x, in brief, for the way that results show in a terminal or a notebook."""

from collections.abc import Sequence
from itertools import islice

from trellisgui.algebra.integers import decimal

_MOST_DIGITS = 40


def _count(count: int, is_latex: bool) -> str:
    digits = decimal(count)
    if len(digits) <= _MOST_DIGITS:
        return digits
    start, power = f"{digits[0]}.{digits[1:6]}", len(digits) - 1
    return rf"{start}\ldots\cdot 10^{{{power}}}" if is_latex else f"{start}…e{power} "


def polynomial(counts: Sequence[int], is_latex: bool, first: int = 0, is_cut: bool = False, most: int = 8) -> str:
    """Its first terms, and dots if there are more. counts[0] belongs to x^first."""
    present, terms = list(islice(((w, c) for w, c in enumerate(counts, first) if c), most + 1)), []
    for weight, count in present[:most]:
        power = {0: "", 1: "x"}.get(weight, f"x^{{{weight}}}" if is_latex else f"x^{weight}")
        terms.append(power if count == 1 and power else _count(count, is_latex) + power)
    if is_cut or len(present) > most:
        terms.append(r"\cdots" if is_latex else "…")
    return " + ".join(terms) or "0"
