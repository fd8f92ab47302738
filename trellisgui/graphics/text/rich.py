"""This module defines rich text, which is prose with simple mathematics in it, and converts it to plain text and HTML.

A rich text is a tuple of runs, each of one style, so two texts are joined with +. `rich` and `math_text` read the
markup of the program's own strings. A user's words must go through `plain` instead, or through author_markup.py.
"""

import html
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from trellisgui.typography import SUPERSCRIPTS


class Run(NamedTuple):
    """A Run is a piece of text in one style."""

    text: str
    math: bool = False
    italic: bool = False
    level: int = 0  # 1 in a superscript, −1 in a subscript


Rich = tuple[Run, ...]

# The names of the Greek letters from α on, in Unicode's order. TeX has no name for omicron, whose place _ holds.
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda "
    "mu nu xi _ pi rho varsigma sigma tau upsilon phi chi psi omega"
)
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_SIGNS = "perp times cdot cdots ddots vdots ldots leq geq neq approx to langle rangle pm infty oplus in propto"
# The symbols that figures can hold, by their names in TeX.
SYMBOL_NAMES = {
    **{chr(ord("α") + i): name for i, name in enumerate(_GREEK.split()) if name != "_"},
    **dict(zip("ΓΔΘΛΞΠΣΥΦΨΩ", _CAPITALS.split(), strict=True)),
    **dict(zip("⊥×·⋯⋱⋮…≤≥≠≈→⟨⟩±∞⊕∈∝", _SIGNS.split(), strict=True)),
}

_SCRIPT = re.compile(r"([_^])(?:\{([^}]*)\}|(.))|[^_^]+")  # a script with or without braces, or text between scripts
_SYMBOL = re.compile(r"Tr|[xyz]|[a-z]{3,}|[A-Za-zλδεαβγστ]|[^A-Za-zλδεαβγστ]+")  # a word, a letter, or others
_SUPERSCRIPT = re.compile(f"([{SUPERSCRIPTS}]+)")
_LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789−")
_RAISED = str.maketrans("0123456789−N", SUPERSCRIPTS + "ᴺ")


def plain(text: str) -> Rich:
    """Return the text as prose, with no markup read.

    Raised digits become a real superscript, since typefaces have only some of Unicode's raised digits.
    Unprintable characters become blanks.
    """
    printable = "".join(c if c.isprintable() else " " for c in text)
    runs = []
    for i, part in enumerate(_SUPERSCRIPT.split(printable)):
        if i % 2:  # splitting puts the raised digits at the odd places
            runs.append(Run(part.translate(_LOWERED), math=True, level=1))
        elif part:
            runs.append(Run(part))

    return tuple(runs)


def merged(text: Rich) -> Rich:
    """Return the same text, with neighbouring runs of prose joined into one."""
    runs: list[Run] = []
    for run in text:
        if runs and not run.math and not runs[-1].math:
            runs[-1] = Run(runs[-1].text + run.text)
        else:
            runs.append(run)
    return tuple(runs)


def math_text(markup: str) -> Rich:
    """Return the rich text of a formula such as "d_{free} = 2x^3".

    A lone letter other than Λ and Σ is italic. Tr is upright, and so is a word of three or more small letters, such
    as log, unless it begins with one of the variables x, y and z. ^ and _ take one character or a {group}.
    """
    runs = []
    for match in _SCRIPT.finditer(markup.replace("-", "−")):
        sign, group, character = match.groups()
        level = {"^": 1, "_": -1, None: 0}[sign]
        for symbol in _SYMBOL.findall(group or character or match[0]):
            is_italic = len(symbol) == 1 and symbol.isalpha() and symbol not in "ΛΣ"
            runs.append(Run(symbol, math=True, italic=is_italic, level=level))
    return tuple(runs)


def rich(markup: str) -> Rich:
    """Return the rich text of prose that has formulas between dollar signs."""
    runs: list[Run] = []
    for i, part in enumerate(markup.split("$")):
        runs += math_text(part) if i % 2 else plain(part)
    return tuple(runs)


def joined(parts: Iterable[Rich], separator: Rich = ()) -> Rich:
    """Return the texts one after another, with the separator between each two."""
    runs: list[Run] = []
    for i, part in enumerate(parts):
        if i:
            runs += separator
        runs += part
    return tuple(runs)


def _superscript_text(text: str) -> str:
    """Return a superscript in raised characters if Unicode has all of them, and otherwise after a ^."""
    raised = text.translate(_RAISED)
    if raised.strip(SUPERSCRIPTS + "ᴺ⊥"):
        return f"^{text}"
    return raised


def as_text(text: Rich) -> str:
    """Return the text as a plain string, such as "d_free = x²", for terminals, tooltips and spreadsheets."""
    pieces = []
    previous_level = 0
    for run in text:
        if run.level > 0:
            pieces.append(_superscript_text(run.text))
        elif run.level < 0 and previous_level >= 0:
            pieces.append(f"_{run.text}")
        else:
            pieces.append(run.text)
        previous_level = run.level
    return "".join(pieces)


def as_html(text: Rich) -> str:
    """Return the text as HTML for Qt's labels. A line cannot break at the " = " of a formula."""
    pieces = []
    for run in text:
        markup = html.escape(run.text)
        if run.math:
            markup = markup.replace(" = ", "&nbsp;=&nbsp;")
        if run.italic:
            markup = f"<i>{markup}</i>"
        pieces.append({0: "{}", 1: "<sup>{}</sup>", -1: "<sub>{}</sub>"}[run.level].format(markup))
    return "".join(pieces)


def joined_with_and(texts: Sequence[Rich]) -> Rich:
    """Join one or more texts as "a, b and c"."""
    if len(texts) == 1:
        return texts[0]
    return joined(texts[:-1], plain(", ")) + plain(" and ") + texts[-1]
