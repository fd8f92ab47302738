"""This module reads the end of an axis, as it is typed in the figure editor or in the form of figure settings."""

import re

from trellisgui.errors import CodeError, excerpt

_GROUPED_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def read_range_end(typed: str, largest: float) -> float | None:
    """Return the end of an axis that a text gives, or None for an empty text, which makes the end automatic.

    A decimal comma is read as a point. A text such as 1,000, whose comma may also group thousands, raises CodeError, as
    does one that is no number or exceeds `largest` in absolute value.
    """
    text = typed.strip().replace("−", "-")
    if not text:
        return None
    if _GROUPED_THOUSANDS.fullmatch(text):
        raise CodeError(f"A comma in {excerpt(text)} may mark thousands or decimals. Leave it out, or write a point.")
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = float("nan")  # which fails the comparison below
    if not abs(value) <= largest:
        raise CodeError(f"{excerpt(text)} cannot be the end of an axis. Type a number such as 20 or 1e-6.")
    return value
