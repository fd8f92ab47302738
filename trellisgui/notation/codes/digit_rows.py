"""This module splits the printout of a constant matrix into rows of field elements.

`block_matrix` calls it, once the words around the matrix are gone. It knows rows of digits as books print them, with or
without blanks, and what MATLAB, numpy, Sage, GAP, Magma and LaTeX put around and between the entries.
"""

import re

from trellisgui.algebra.field import Field
from trellisgui.errors import CodeError
from trellisgui.notation.codes.polynomials import read_entry

Rows = list[list[str]]

# What programs write around a matrix, and which says nothing about the code.
DECORATION = re.compile(
    r"\\begin\{array\} ?\{[clr| ]{1,300}\}|\\(?:begin|end)\{[a-zA-Z*]{1,20}\}|\\(?:left|right|hline|mid|vdots)\b"
    r"|\\(?:display|text)style\b|(?<=[})\]])_\{ ?\d{1,5} ?(?:,|\\times|[x*]) ?\d{1,5} ?\}"  # a size, as in }_{4,7}
    r"|(?<!\\)\\[][()]|\$(?!\.1)|(?m:^ {0,8}(?:>>>?|sage:|gap>|Out ?\[\d{1,9}\]:))"  # LaTeX, and prompts
    r"|\b(?:(?:np|numpy|sympy)\.)?(?:array|[Mm]atrix|Mat|LinearCode|GeneratorMatCode|GF2?) ?(?=\()"
    r"|\b(?:dtype|order) ?= ?[\w.]{1,20}|\d{1,5} ?[x*] ?\d{1,5} \w{1,9} (?:array|matrix)\b"
    r"|(?<=\d)(?:\.0{1,20})?[eE]\+0{1,3}\b|\* ?(?:Z\(\d\)\^0|One\( {0,20}\))(?= ?[;,)]* {0,20}$)"
)
# The names that programs and books give to the primitive element, which is called a here.
_PRIMITIVE = re.compile(r"Z\(\d{1,3}(?:\^\d)?\)|\$\.1|\\omega|\\alpha|\b(?:w|z\d)(?![A-Za-z])|[ωα]")
_ELEMENT = re.compile(r"-?\d{1,5000}|(?:\d\*?)?a(?:\^\{?\d{1,3}\}?|[²³])?(?:\+[\da^*+]{1,60})?")
_COLUMNS_HEADING = re.compile(r"Columns? \d{1,5}(?: (?:through|and) \d{1,5})?:?")  # MATLAB cuts a wide matrix so
_SHAPE_AND_LIST = re.compile(r"[\s(,]*(\d{1,4}) ?, ?(\d{1,4}) ?,\s*\[([^][]*)\][\s);]*")  # Matrix(F, 4, 7, [1, 0, …])
_SEPARATORS = re.compile(r"""[\s,;&|"'()[\]{}]+""")


def without_column_headings(text: str) -> str:
    """Join the parts in which MATLAB and Octave print a wide matrix, each under a line like "Columns 1 through 9"."""
    before, *parts = _COLUMNS_HEADING.split(text)
    blocks = [[line for line in part.split("\n") if line.strip()] for part in parts]
    if len({len(block) for block in blocks}) != 1:
        return text
    return before + "\n".join(" ".join(pieces) for pieces in zip(*blocks, strict=True))


def split_rows(text: str) -> Rows | None:
    """Return the entries row by row, or None if one is no constant. Digits that are run together stay one entry."""
    text = re.sub(r"0\*Z\(\d{1,3}\)|(?<!\S)\.(?!\S)", "0", text)  # GAP's two ways to write zero
    text = re.sub(r"Z\(\d{1,3}\)\^0", "1", text).replace("Z(3)", "2")
    text = re.sub(r" ?\+ ?", "+", _PRIMITIVE.sub("a", text))
    text = re.sub(r"\.\.\. {0,80}\n|(?<=\d)\.(?![\d.])", " ", text)  # MATLAB's continued line, and numpy's "1."
    if match := _SHAPE_AND_LIST.fullmatch(text):
        entries = _entries(match[3])
        width = int(match[2])
        if not entries or len(entries) != int(match[1]) * width:
            return None
        rows = [entries[start : start + width] for start in range(0, len(entries), width)]
    else:
        rows = [entries for line in _lines(text) if (entries := _entries(line))]
    if rows and all(map(_ELEMENT.fullmatch, {entry for row in rows for entry in row})):
        return rows
    return None


def _entries(line: str) -> list[str]:
    return [entry for entry in _SEPARATORS.split(line) if entry]


def _lines(text: str) -> list[str]:
    """Cut a matrix into the texts of its rows. Where rows have a mark of their own, one may take several lines."""
    if "\\\\" in text:
        return text.split("\\\\")
    bracketed = [part for part in re.split(r"[])}]", text) if _entries(part)]
    if len(bracketed) > 1:
        return bracketed
    lines = [line for line in text.split("\n") if _entries(line)]
    # A European spreadsheet puts semicolons between the entries of a row, and MATLAB puts them between rows.
    has_single_cells = all(len(_entries(cell)) <= 1 for line in lines for cell in line.split(";"))
    if len(lines) > 1 and has_single_cells:
        return lines
    return re.split(r"[;\n]", text)


def element_values(field: Field, rows: Rows) -> list[list[int]] | None:
    """Return the entries as elements of the field, or None if one is not in it."""
    try:
        ratios = {entry: read_entry(entry, field) for entry in {entry for row in rows for entry in row}}
    except CodeError:
        return None
    values = {entry: sum(field.taps(ratio.numerator)) for entry, ratio in ratios.items()}  # at most one tap each
    return [[values[entry] for entry in row] for row in rows]
