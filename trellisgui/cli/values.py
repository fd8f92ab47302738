"""This module converts the text of a flag to its value. argparse calls these functions, and reports their errors."""

import argparse
import re
from collections.abc import Callable

from trellisgui.errors import CodeError, excerpt
from trellisgui.graphics.formats.lengths import inches
from trellisgui.graphics.settings import MAX_PLACES_TEXT
from trellisgui.notation.words.levels import Levels, read_levels

_OTHER_TOOL_NAMES = {
    "poly2trellis": "matlab",
    "it++": "itpp",
    "gnu-radio": "gnuradio",
    "libfec": "c",
    "libcorrect": "c",
}


def whole_number_from(least: int, most: int) -> Callable[[str], int]:
    """Return a converter that accepts the whole numbers from `least` to `most`."""

    def convert(text: str) -> int:
        if re.fullmatch(r"-?[0-9]{1,19}", text) and least <= int(text) <= most:
            return int(text)
        raise argparse.ArgumentTypeError(f"{excerpt(text)} is not a whole number from {least} to {most}")

    return convert


def number_from(least: float, most: float) -> Callable[[str], float]:
    """Return a converter that accepts the decimal numbers from `least` to `most`."""

    def convert(text: str) -> float:
        if re.fullmatch(r"-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]{1,3})?", text) and least <= float(text) <= most:
            return float(text)
        raise argparse.ArgumentTypeError(f"{excerpt(text)} is not a number from {least:g} to {most:g}")

    return convert


def length_in_inches(text: str) -> float:
    """Convert a length such as 8.5cm, or the name of a preset width, to inches."""
    try:
        return inches(text)
    except CodeError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def two_levels(text: str) -> Levels:
    """Convert a text such as 0:255 to the values of a sure 0 and a sure 1."""
    try:
        return read_levels(text)
    except CodeError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def list_of_places(text: str) -> str:
    """Check the length of a list of a table's rows or columns, such as 1-10,15, and return it unparsed.

    A longer one could not be saved with the figure's settings.
    """
    if len(text) > MAX_PLACES_TEXT:
        raise argparse.ArgumentTypeError(f"the list may have {MAX_PLACES_TEXT} characters; write ranges such as 1-10")
    return text


def tool_name(text: str) -> str:
    """Convert the name of another tool, such as IT++, to the name that `convert --to` lists for it.

    An unknown name is only put in lower case and stripped of blanks, and argparse then refuses it.
    """
    name = text.lower().replace(" ", "")
    return _OTHER_TOOL_NAMES.get(name, name)


def code_rate(text: str) -> tuple[int, int]:
    """Convert a rate such as 2/3 to (k, n)."""
    if not (found := re.fullmatch("([1-9][0-9]?)/([1-9][0-9]?)", text)):
        raise argparse.ArgumentTypeError(f"{excerpt(text)} is no rate such as 1/2")
    return int(found[1]), int(found[2])
