"""Build the view "MacWilliams identity", which shows both sides of that identity for a terminated code.

A block code C of length L over GF(q) and its orthogonal code have weight enumerators that satisfy

    A⊥(x) = (1 + (q − 1)x)ᴸ · A(y) / |C|,   with y = (1 − x)/(1 + (q − 1)x).

The orthogonal code is a termination of the dual trellis, so it can be counted on its own. The view sets that count
beside the transform of A(x). A code with a CRC has no dual trellis, and then there is only the transform. Even without
a CRC, one enumerator may be found by transforming the other, if counting it would be much slower. In both cases a note
says that there is nothing to check.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The listed codes are those that the user compares, and the main
code is the one whose identity is written out. A ShownCode is one of them or its dual, with its name and style. Its
`words` let a click select codewords.
"""

from dataclasses import replace
from itertools import zip_longest

from trellisgui.analysis.enumerator import WeightEnumerator
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.charts.chart import Axis, Chart, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, remark
from trellisgui.graphics.table import Column, Table
from trellisgui.graphics.text.rich import math_text, plain, rich
from trellisgui.views.common.enumerators import enumerator_of, macwilliams_note, parameters, transform_of
from trellisgui.views.common.shown_codes import ShownCode, main_code, shown_codes
from trellisgui.views.common.weight_charts import weight_axis, weights_series


def substitution_markup(q: int) -> tuple[str, str]:
    """Write the factor 1 + (q − 1)x and the definition of y for this field, as markup for a formula."""
    factor = "1 + x" if q == 2 else f"1 + {q - 1}x"
    return factor, f"y = (1 - x)/({factor})"


def block_identity_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Show, for each listed code, its enumerator, the transform of that, and its dual's enumerator."""
    shown = shown_codes(document, side="both")
    codes = [shown_code for shown_code in shown if not shown_code.dual]
    duals = [shown_code for shown_code in shown if shown_code.dual]
    columns = [Column(math_text("w"))]
    all_counts = []
    series = []
    verdicts = []
    for code, dual in zip(codes, duals, strict=True):
        enumerator = enumerator_of(code.block, None, work)
        dual_enumerator = enumerator_of(dual.block, None, work)
        transform = transform_of(code.block, work)
        columns += _columns(code, dual, enumerator, dual_enumerator)
        all_counts += [enumerator.counts, transform, dual_enumerator.counts]
        series += _series(code, dual, transform, dual_enumerator)
        verdict = macwilliams_note(code.block, work)
        verdicts.append(verdict._replace(text=code.prefix + verdict.text))
    if len(verdicts) > 1 and all(verdict.tone == "good" for verdict in verdicts):
        verdicts = [Note(plain(f"It holds for all {len(verdicts)} codes."), "good")]

    by_weight = enumerate(zip_longest(*all_counts, fillvalue=0))
    rows = [(weight, *cells) for weight, cells in by_weight if any(cells)]
    x_axis = weight_axis("w", series)
    y_axis = Axis(rich("codewords $A_w^⊥$"), logarithmic=True)
    notes = (_identity_note(main_code(shown), work), *verdicts)
    if not page.is_screen:
        notes += (_plot_remark(len(codes), all(verdict.tone == "good" for verdict in verdicts)),)
    return Sheet(Chart(x_axis, y_axis, tuple(series)), Table(tuple(columns), rows), notes)


def _plot_remark(code_count: int, is_confirmed: bool) -> Note:
    """Say in the caption what is plotted. `is_confirmed` means that the two sides were counted apart, and agree."""
    transform = "The MacWilliams transform of the weight enumerator of $C$ (filled marks)"
    dual = "$C^⊥$ (open marks)"
    if code_count > 1:
        transform = "The MacWilliams transform of each code's weight enumerator"
        dual = "its dual"
    if is_confirmed:
        return remark(f"{transform} equals the separately counted enumerator of {dual}.")
    return remark(f"{transform} is drawn with the enumerator of {dual}.")


def _columns(
    code: ShownCode, dual: ShownCode, enumerator: WeightEnumerator, dual_enumerator: WeightEnumerator
) -> list[Column]:
    """Return the columns of a code's counts, of their transform, and of its dual's counts."""
    title = plain("transform")
    tip = (
        "The MacWilliams transform of the dual's counts" if enumerator.is_transformed else "Counted in the code itself"
    )
    dual_tip = "The same transform" if dual_enumerator.is_transformed else "Counted in the dual itself"
    return [
        code.column("A_w", tip, code.words),
        Column(
            code.prefix + title, "The MacWilliams transform of the column to the left", dual.words, code.owner(title)
        ),
        dual.column("A_w", dual_tip, dual.words),
    ]


def _series(
    code: ShownCode, dual: ShownCode, transform: tuple[int, ...], dual_enumerator: WeightEnumerator
) -> list[Series]:
    """Return the transform as dots and the dual's counts as rings, so that each dot should lie in a ring."""
    dots = weights_series(code, transform, dual.words)
    rings = weights_series(dual, dual_enumerator.counts, dual.words)
    origin = "" if dual_enumerator.is_transformed else ", counted"
    return [
        replace(dots, name=plain("transform of ") + code.legend_name, short_name=()),
        replace(rings, name=dual.legend_name + plain(origin), short_name=()),
    ]


def _identity_note(shown_code: ShownCode, work: Work) -> Note:
    """Name the two orthogonal block codes, and state the identity between them."""
    block = shown_code.block
    factor, substitution = substitution_markup(block.code.q)
    termination = f" {block.termination.name}"
    dual_termination = f" {block.termination.orthogonal_name}"
    if block.is_one_word:
        termination = dual_termination = ""
    text = shown_code.prefix + rich(f"$C${termination}, ")
    text += parameters(enumerator_of(block, None, work))
    text += rich(f", is orthogonal to $C^⊥${dual_termination}, ")
    text += parameters(enumerator_of(block.orthogonal(), None, work))
    text += rich(f", so $A^⊥(x) = ({factor})^{{{block.length}}} A(y)/|C|$ with ${substitution}$.")
    return Note(text)
