"""Name compared codes in the legend of a printed plot, all in the notation that its caption uses.

On the screen a code is called by its title in the user's list of codes, which is often just what was typed. A reader of
the printed figure has only the caption. That gives the generators, all in octal or all as polynomials, so the legend
does the same. A name that the author chose is kept. The name of a standard, from the program's library of named codes,
is kept only if every compared code is either a standard or named by the author.

A row is one entry of the user's list of codes. A `ShownCode` is a row's code or its dual, as `shown_codes.py` presents
it to a plot. Codes are said to be compared when several rows are shown.
"""

from collections.abc import Sequence
from dataclasses import replace

from trellisgui.codes.code import Code
from trellisgui.codes.writing import name_pattern
from trellisgui.document.document import Document
from trellisgui.document.listed import ListedCode, generated_title
from trellisgui.errors import CodeError
from trellisgui.graphics.page import Page
from trellisgui.graphics.text.rich import Rich, as_text, joined, plain
from trellisgui.notation.library import library_code
from trellisgui.notation.reader import read_code
from trellisgui.notation.reading import Options
from trellisgui.views.common.generator_text import matrix_text, octal_text, prefers_octal
from trellisgui.views.common.shown_codes import ShownCode, compared_codes, distinctions_of, shown_codes

_LONGEST_NAME = 60  # characters; a longer name would not fit across a column


def termination_label(name: str) -> str:
    """Return a legend's words for the termination of this name. Captions call the subcode zero-tail."""
    return "zero-tail subcode" if name == "subcode" else name


def _has_authors_name(row: ListedCode) -> bool:
    """Tell whether a row's title is a name that the author chose, and neither the library's nor a written generator.

    A title counts as a written generator if it can be read as a code with the row's number of outputs.
    """
    if library_code(row.title) or row.title == generated_title(row.code):
        return False
    typed, _, _ = row.title.partition(" punct")  # the title of a punctured code ends with its rate
    try:
        return read_code(typed, Options(field=row.code.q)).code.outputs != row.code.outputs
    except CodeError:
        return True


def _is_standard(row: ListedCode) -> bool:
    entry = library_code(row.title)
    return entry is not None and entry.group == "Standards"


def _generator_name(code: Code, compared: Sequence[Code]) -> Rich:
    """Write a code's generators, with its field if the compared codes differ in that, and with any puncturing.

    The puncturing is given by its rate, or by its pattern if another code has the same generators and rate.
    """
    name = plain(octal_text(code)) if prefers_octal(compared) else matrix_text(code)
    if any(other.field != code.field for other in compared):
        name += plain(f" over {code.field}")
    if not code.puncture:
        return name
    same_rate = [other for other in compared if (other.k, other.n) == (code.k, code.n)]
    if any(other.generator == code.generator and other.puncture != code.puncture for other in same_rate):
        return name + plain(f" punctured by {name_pattern(code.puncture)}")
    return name + plain(f" punctured to {code.k}/{code.n}")


def _code_names(rows: Sequence[ListedCode]) -> list[Rich]:
    """Return a name for the code of each row. A block code keeps its title, since its matrix would be too long."""
    if all(_has_authors_name(row) or _is_standard(row) for row in rows):
        return [plain(row.title) for row in rows]
    codes = [row.code for row in rows if not row.code.is_block]
    return [
        plain(row.title) if row.code.is_block or _has_authors_name(row) else _generator_name(row.code, codes)
        for row in rows
    ]


def plotted_codes(document: Document, page: Page, terminated: bool = True, side: str | None = None) -> list[ShownCode]:
    """Return the `shown_codes` of a plot on this page. On paper, compared codes get the names described above.

    The titles stay if those names would be too long, or would not tell the codes apart. `terminated` says that the plot
    is about block codes. A name then adds the termination, N and CRC wherever the rows differ in them, and consists of
    those alone if all rows have the same code. `side` is "code", "dual" or "both", or None for the user's choice.
    """
    shown = shown_codes(document, terminated, side)
    if page.is_screen or not shown[0].is_compared:
        return shown
    rows = [row for _, row in compared_codes(document, terminated)]
    code_names = _code_names(rows)
    name_of = {row.block if terminated else row.code: name for row, name in zip(rows, code_names, strict=True)}
    renamed = []
    for shown_code in shown:
        row = document.codes[shown_code.index]
        parts = distinctions_of(shown_code.block, rows, termination_label) if terminated else []
        dual_words = "dual, "
        if len(set(code_names)) > 1 or not parts:
            parts.insert(0, name_of[row.block if terminated else row.code])
            dual_words = "dual of "
        name = plain(dual_words if shown_code.dual else "") + joined(parts, plain(", "))
        renamed.append(replace(shown_code, legend_name=name))
    names = {as_text(shown_code.legend_name) for shown_code in renamed}
    if len(names) < len(shown) or max(map(len, names)) > _LONGEST_NAME:
        return shown
    return renamed
