"""Builds the view "Transfer function": the split state diagram beside T(x, y, z), and the table of its terms.

In the split diagram the zero state appears twice, as a start and as an end. A branch has the gain xᵈyⁱz, where d is the
weight of its output and i that of its input. T(x, y, z) is the sum, over all paths from the start to the end, of the
product of their gains. analysis/transfer.py computes it, as a series, and for a small trellis as a fraction.
This module only typesets it, in the letters of transfer_notation.py. Lengths are in points.

A view is one way to look at a code. It is built from the document, which holds the user's codes and settings, and is
returned as a Sheet: a figure or a table with its notes. The page is the room for the figure, on paper or in a pane of
the window. A side is the trellis of the code or of its dual, with the user's names and order of states. A bundle is a
list of parallel branches that is drawn as one line; often it has only one. An omission is a note on what is left out,
and counts as a warning; a remark is a routine note for the caption. A Trivariate lists a polynomial's terms in
increasing order, each as ((d, i, length), coefficient). Signed terms are their texts, such as " - 2xy".
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from trellisgui.analysis import transfer
from trellisgui.analysis.transfer import Trivariate, gain, transfer_fraction, transfer_series
from trellisgui.codes.trellis import Branch
from trellisgui.computing.cache import cached
from trellisgui.computing.work import Work
from trellisgui.document.document import Document
from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing, Label, Line, Shape, beside, framed, stacked
from trellisgui.graphics.sheet import Note, Sheet, hint, omission, remark
from trellisgui.graphics.table import Cell, Column, Table
from trellisgui.graphics.text.metrics import WIDER_IN_TEX, width_of
from trellisgui.graphics.text.rich import Rich, as_text, math_text, plain, rich
from trellisgui.views.common.options import Option
from trellisgui.views.common.selected_path import selected
from trellisgui.views.common.shown_trellis import ShownTrellis, one_side
from trellisgui.views.state_diagrams.state_diagram import DiagramPainter, period_notes, state_diagram_side, with_key
from trellisgui.views.state_diagrams.transfer_notation import Notation, notation_of
from trellisgui.views.trellises.notation_remarks import notation_remarks

SERIES_TERMS = Option(
    "series_terms", "Terms", "How many weights of the series to give", range(1, 21), 3, "--terms", True
)

_LINE_HEIGHT = 12.5
_MOST_LINES = 3  # of a numerator, a denominator or a series
_MOST_ASKED_LINES = 8  # of a series for which the author has raised the number of terms
_NARROWING = 5  # the step by which lines are narrowed to even them out
_MOST_GAINS = 3  # terms in the label of parallel branches
_FORMULA_SHARE = 0.45  # of a wide page, where the formula stands beside the diagram
_WIDEST_FORMULA = 280
_FORMULA_GAP = 16
_KEY_HEIGHT = 14


def _broken_into_lines(terms: Sequence[str], width: float) -> list[Rich]:
    """Join signed terms into lines that fit the width, allowing for TeX's wider type. A lone term may overflow."""
    lines = [terms[0]]
    for term in terms[1:]:
        if WIDER_IN_TEX * width_of(math_text(lines[-1] + term)) <= width:
            lines[-1] += term
        else:
            lines.append(term.lstrip())
    return [math_text(line) for line in lines]


def _in_even_lines(terms: Sequence[str], width: float) -> list[Rich]:
    """Join signed terms into as few lines as fit the width, and even out their lengths if they are few."""
    lines = _broken_into_lines(terms, width)
    while 1 < len(lines) <= _MOST_LINES and width > 0:
        width -= _NARROWING
        narrower = _broken_into_lines(terms, width)
        if len(narrower) > len(lines):
            break
        lines = narrower
    return lines


def _gain_label(notation: Notation, bundle: Sequence[Branch]) -> Rich:
    """Write the sum of the gains of parallel branches, with dots for any terms after the first _MOST_GAINS."""
    terms = notation.signed_terms(notation.collected((gain(branch), 1) for branch in bundle))
    if len(terms) > _MOST_GAINS:
        terms = [*terms[:_MOST_GAINS], " + ⋯"]
    return math_text("".join(terms))


def _closed_form(side: ShownTrellis, notation: Notation, work: Work) -> tuple[Trivariate, Trivariate] | None:
    """Return the numerator and the denominator, or None if the trellis is too large for them."""
    trellis = side.trellis
    if trellis.states > transfer.MAX_STATES or trellis.states * trellis.fan > transfer.MAX_BRANCHES:
        return None
    return notation.in_lowest_terms(*cached(transfer_fraction, side.block.code, side.dual, work=work))


def _series(side: ShownTrellis, notation: Notation, terms: int, work: Work) -> Trivariate:
    """Return the series for `terms` output weights (powers of x), from the free distance on."""
    return notation.collected(cached(transfer_series, side.block.code, side.dual, terms, work=work))


def _bracketed_lines(terms: Sequence[str], width: float) -> list[Rich]:
    """Typeset one half of a fraction. If it needs several lines, brackets show that they are a single sum."""
    lines = _in_even_lines(terms, width)
    if len(lines) == 1:
        return lines
    return _in_even_lines([f"({terms[0]}", *terms[1:-1], f"{terms[-1]})"], width)


def _fraction(numerator: list[str], denominator: list[str], width: float) -> tuple[list[Shape], float] | None:
    """Typeset a fraction of signed terms, with its bar from the origin. Also return the y of a line of text under it.

    Return None if the numerator or the denominator needs too many lines.
    """
    upper = _bracketed_lines(numerator, width)
    lower = _bracketed_lines(denominator, width)
    if max(len(upper), len(lower)) > _MOST_LINES:
        return None
    length = 1.1 * max(map(width_of, upper + lower)) + 2
    shapes: list[Shape] = [Line(((0, 0), (length, 0)), width=0.5, part="formula")]
    for i, line in enumerate(reversed(upper)):
        shapes.append(Label(length / 2, -6 - _LINE_HEIGHT * i, line, part="formula/above"))
    for i, line in enumerate(lower):
        shapes.append(Label(length / 2, 7.5 + _LINE_HEIGHT * i, line, part="formula/below"))
    return shapes, 10 + _LINE_HEIGHT * len(lower)


def _series_lines(series: Trivariate, notation: Notation, width: float, terms: int) -> tuple[list[Rich], list[Note]]:
    """Typeset as many whole weights of a series as fit, or else part of the first. Also say what is left out.

    A weight here is all the terms with one power of x. `terms` is the number of weights that the user has chosen.
    """
    is_asked = terms > SERIES_TERMS.default
    most_lines = _MOST_ASKED_LINES if is_asked else _MOST_LINES
    written = notation.signed_terms(series)
    weights = [powers[0] for powers, _ in series]

    def lines_of(count: int) -> list[Rich]:
        """Typeset the first terms, with dots that stay on the line of the last."""
        return _broken_into_lines([*written[: count - 1], written[count - 1] + " + ⋯"], width)

    count = 1
    while count < len(written) and len(lines_of(count + 1)) <= most_lines:
        count += 1
    notes = []
    if count < len(written) and weights[count] == weights[0]:
        notes.append(omission(f"The series is cut within weight {weights[0]}."))
    elif count < len(written):
        count = weights.index(weights[count])
        note = omission if is_asked else remark
        notes.append(note(f"The series is given up to weight {weights[count - 1]}."))
    return lines_of(count), notes


def _formula(
    side: ShownTrellis, notation: Notation, terms: int, width: float, work: Work
) -> tuple[Drawing, list[Note]]:
    """Typeset the function as a fraction, if that fits, and as a series. Also return notes on what is left out.

    A function that is just a polynomial, with no term beyond the series, is written once and without dots.
    """
    name = math_text(f"{notation.name} = ")
    room = width - WIDER_IN_TEX * width_of(name) - 6
    shapes: list[Shape] = [Label(-2, 0, name, "right", part="formula/name")]
    series = _series(side, notation, terms, work)
    lines, notes = _series_lines(series, notation, room, terms)
    series_y = 0.0
    if closed_form := _closed_form(side, notation, work):
        numerator, denominator = map(notation.signed_terms, closed_form)
        if denominator == ["1"] and closed_form[0] == series and not notes:  # there are no further events
            lines = _broken_into_lines(numerator, room)
        elif fraction := _fraction(numerator, denominator, room):
            fraction_shapes, series_y = fraction
            shapes += [*fraction_shapes, Label(-2, series_y, math_text("= "), "right", part="formula/equals")]
        else:
            notes.append(remark(f"The closed form, with {len(numerator) + len(denominator)} terms, is not shown."))
            notes.append(hint("The table has it, and it is shorter with fewer variables."))
    for i, line in enumerate(lines):
        shapes.append(Label(0, series_y + _LINE_HEIGHT * i, line, "left", part="formula/series"))
    return framed(shapes), notes


def split_states_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Build the figure: the split diagram, with the formula beside it on a wide page and under it on any other."""
    side, side_notes = state_diagram_side(document)
    notation = notation_of(document)
    terms = SERIES_TERMS.of(document)
    chosen = selected(document, side, work, one_section=True)
    width, height = page.size
    is_wide = width > 1.5 * height
    if is_wide:
        formula, formula_notes = _formula(side, notation, terms, min(_FORMULA_SHARE * width, _WIDEST_FORMULA), work)
        frame = width - formula.width - _FORMULA_GAP, height - _KEY_HEIGHT
    else:
        formula, formula_notes = _formula(side, notation, terms, width, work)
        frame = width, height - formula.height - (_KEY_HEIGHT + 6)
    painter = DiagramPainter(side, chosen, frame, partial(_gain_label, notation), is_split=True, work=work)
    diagram = painter.whole(is_asked=False, can_zoom=page.is_screen)
    diagram = diagram or painter.light_events(up_to=0, is_asked=False) or painter.around(state=0)
    drawing = with_key(diagram, replace(side, labels="none"), frame[0])
    if is_wide:
        spacer = Drawing(1, max(0, (drawing.height - formula.height) / 2), ())  # centres the formula vertically
        drawing = beside([drawing, stacked([spacer, formula], gap=0)], _FORMULA_GAP)
    else:
        drawing = stacked([drawing, formula], gap=5)
    figure = page.arranged([(drawing, side.lone_caption)])
    notes = [remark(notation.meaning), *chosen.notes, *diagram.notes, *formula_notes, *side_notes, *period_notes(side)]
    notes += notation_remarks([replace(side, labels="none")], diagram.drawing, page)
    if any("⋯" in as_text(label) for label in diagram.graph.labels):
        notes.append(omission("Dots in a gain stand for further terms."))
    title = plain("Split state diagram and transfer function")
    if not diagram.is_whole:
        title = plain("Transfer function and part of the split state diagram")
    return Sheet(figure, notes=tuple(notes), steps=chosen.steps, run=chosen.run, title=title)


def transfer_table(document: Document, _page: Page, work: Work) -> Sheet:
    """Build the table, which lists every term of the series, and of the closed form for a small trellis."""
    side = one_side(document)
    parts: dict[str, Trivariate] = {}
    notation = notation_of(document)
    notes = [Note(rich(notation.meaning))]
    if closed_form := _closed_form(side, notation, work):
        parts["numerator"], parts["denominator"] = closed_form
    else:
        limits = f"{transfer.MAX_STATES} states and {transfer.MAX_BRANCHES} branches"
        notes.append(omission(f"The closed form is given up to {limits}."))
    parts["series"] = _series(side, notation, SERIES_TERMS.of(document), work)
    rows: list[tuple[Cell, ...]] = []
    for part, terms in parts.items():
        for powers, coefficient in terms:
            rows.append((part, *(powers[index] for _, index in notation.variables), coefficient))
    power_titles = [plain("power of ") + math_text(letter) for letter, _ in notation.variables]
    titles = (plain("part"), *power_titles, plain("coefficient"))
    return Sheet(table=Table(tuple(map(Column, titles)), rows), notes=tuple(notes))
