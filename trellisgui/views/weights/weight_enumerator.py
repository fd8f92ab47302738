"""Build the view "Weight enumerator": how many codewords A_w of each weight the terminated codes and their duals have.

The result is a sheet, that is, a plot, a table and notes (see `graphics/sheet.py`). An enumerator that would take
longer than `work` allows is replaced by its first terms, if those are quick, and the sheet says how long the rest would
take. One that is too large to count is replaced likewise on the screen, with a warning. In an export it is an error.

The `Document` holds the user's codes and settings. A shown code is one of the user's codes, or its dual, with its name
and colour (see `views/common/shown_codes.py`). A code and its dual are its two sides. Codes are said to be compared
when several are shown, and the main code is then the one being edited. An enumerator is whole if it has all weights,
and is not cut off at some maximum.
"""

from fractions import Fraction

from trellisgui.analysis.enumerator import WeightEnumerator
from trellisgui.computing.work import LongWorkError, Work
from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.charts.chart import Axis, Chart, Rule, Series
from trellisgui.graphics.page import Page
from trellisgui.graphics.sheet import Note, Sheet, omission, remark
from trellisgui.graphics.table import Cell, Column, Table, brief_markup
from trellisgui.graphics.text.rich import joined, math_text, plain, rich
from trellisgui.typography import with_superscripts
from trellisgui.views.common.differences import differences
from trellisgui.views.common.enumerators import (
    enumerator_of,
    macwilliams_note,
    parameters,
    quick_low_weights,
    unasked_cuts,
)
from trellisgui.views.common.legend_names import plotted_codes
from trellisgui.views.common.shown_codes import ShownCode, free_distance_of, main_code
from trellisgui.views.common.weight_charts import (
    TWICE_FREE_DISTANCE_REMARK,
    is_dense,
    is_dual_optional,
    plot_title,
    selected_weight_rules,
    twice_free_distance_rule,
    weight_axis,
    weights_series,
    with_stems,
    without_idle_duals,
)

Enumerators = dict[ShownCode, WeightEnumerator]

_LEAST_GUIDE_GAP = 0.15  # of all weights; in print, 2·d_free needs this much room from d_min and from the last weight


def enumerator_sheet(document: Document, page: Page, work: Work) -> Sheet:
    """Count the enumerator of every shown code, and return their sheet.

    If `work` has a function `publish`, it is given a provisional sheet before each count after the first.
    """
    enumerators: Enumerators = {}
    refusals = []
    pending_seconds = 0.0
    for shown_code in plotted_codes(document, page):
        if enumerators and work.publish:  # the time that is left must not be 0, which would mean a finished sheet
            work.publish(_sheet(document, page, dict(enumerators), [], work.seconds_left() or 1, work))
        try:
            enumerators[shown_code] = enumerator_of(shown_code.block, document.max_weight, work)
            continue
        except LongWorkError as error:
            pending_seconds += error.seconds
        except CodeError as error:
            if not page.is_screen:
                raise
            refusals.append(error)
        if first_terms := quick_low_weights(shown_code, document.max_weight, work):
            enumerators[shown_code] = first_terms
    if refusals and not enumerators:
        raise refusals[0]
    if not enumerators:
        raise LongWorkError(pending_seconds)
    warnings = [Note(plain(str(error)), "warning") for error in refusals[:1]]
    return _sheet(document, page, enumerators, warnings, pending_seconds, work)


def _sheet(
    document: Document, page: Page, enumerators: Enumerators, warnings: list[Note], pending_seconds: float, work: Work
) -> Sheet:
    """Present these enumerators. `pending_seconds` is what the counts that are missing or cut short would take."""
    main = main_code(enumerators)
    free_distance = _shared_free_distance(enumerators, work)
    table, comparison = _table(enumerators, free_distance, page)
    sides = {shown_code: each for shown_code, each in enumerators.items() if shown_code.index == main.index}
    notes = [_parameters_note(sides)]
    if main.block.crc:
        notes.append(Note(plain(with_superscripts(f"CRC {main.block.crc}."))))
    if len(sides) == 2 and all(enumerator.is_whole for enumerator in sides.values()):
        try:
            notes.append(macwilliams_note(main.block, work))
        except LongWorkError as error:
            pending_seconds += error.seconds
        except CodeError as error:
            warnings.append(Note(plain(str(error)), "warning"))
    elif len(sides) == 2 and not pending_seconds and not warnings:
        notes.append(Note(rich("The MacWilliams check needs all weights.")))
    series = {side: weights_series(side, enumerator.counts, side.words) for side, enumerator in enumerators.items()}
    if is_dual_optional(document, page):
        series, remarks = without_idle_duals(series)
        notes += remarks
    notes += [*comparison, *_cut_notes(document, enumerators), *warnings]
    rules = _rules(document, page, {side: enumerators[side] for side in series}, free_distance)
    if not page.is_screen:
        notes += _reading_remarks(series, enumerators, rules)
    title = plot_title("Weight enumerator", list(series), "Weight enumerators")
    return Sheet(_chart(series, rules), table, tuple(notes), pending=pending_seconds or None, title=title)


def _reading_remarks(series: dict[ShownCode, Series], enumerators: Enumerators, rules: list[Rule]) -> list[Note]:
    """Explain the line at 2·d_free, and state the count at d_min where a single code's marks are too dense to read."""
    remarks = []
    if any(rule.key == "twice-free-distance" for rule in rules):
        remarks.append(TWICE_FREE_DISTANCE_REMARK)
    main = main_code(series)
    if main.code.puncture and len(series) == 1:  # its size is hard to work out from N
        remarks.append(remark(f"The block is a ({enumerators[main].length}, {enumerators[main].dimension}) code."))
    distance = enumerators[main].minimum_distance
    if distance and len(series) == 1 and is_dense(series[main]):
        count = brief_markup(enumerators[main].counts[distance])
        remarks.append(remark(f"At the minimum distance, $A_{{{distance}}} = {count}$."))
    return remarks


def _shared_free_distance(enumerators: Enumerators, work: Work) -> int | None:
    """Return the free distance by which to mark 2·d_free, or None.

    Below 2·d_free a codeword holds at most one whole error event, so the free spectrum governs the counts. The mark
    needs a single convolutional code, with no CRC, on a minimal trellis, and whose free distance is quick to find.
    """
    main = main_code(enumerators)
    is_one_code = len({shown_code.code for shown_code in enumerators}) == 1
    if is_one_code and not main.code.is_block and main.block.keeps_every_path and not main.has_spare_states:
        return free_distance_of(main, work)
    return None


def _parameters_note(sides: Enumerators) -> Note:
    """State the length, dimension and distance of a code and of its dual."""
    sentences = []
    for side, enumerator in sides.items():
        termination = "" if side.block.is_one_word else f" {side.block.termination.name}"
        heading = side.prefix or side.name + plain(f"{termination}: ")
        sentences.append(heading + parameters(enumerator) + plain("."))
    return Note(joined(sentences, plain("  ")))


def _cut_notes(document: Document, enumerators: Enumerators) -> list[Note]:
    """Say which weights are left out although the user did not ask for that."""
    cuts = unasked_cuts(document, enumerators.values())
    if not cuts:
        return []
    duals = [shown_code for shown_code in enumerators if shown_code.dual]
    cut_short = [shown_code for shown_code, enumerator in enumerators.items() if not enumerator.is_whole]
    if cut_short == duals and len(duals) < len(enumerators):
        return [omission(f"The dual's weights above {cuts} are left out.")]
    return [omission(f"Weights above {cuts} are left out.")]


def _counts_by_weight(enumerator: WeightEnumerator, size: int) -> dict[int, Cell]:
    """Return the counts that are known among the first `size` weights. A whole enumerator has zeros past its end."""
    counts = dict[int, Cell](enumerate(enumerator.counts))
    if enumerator.is_whole:
        counts.update(dict.fromkeys(range(len(counts), size), 0))
    return counts


def _per_section(count: Cell, weight: int, sections: int) -> Fraction | None:
    """Return A_w/N, or None for the zero word and for a weight that was not counted."""
    if isinstance(count, int) and weight:
        return Fraction(count, sections)
    return None


def _has_column_per_section(shown_code: ShownCode, page: Page) -> bool:
    """Tell whether to add A_w/N. It says nothing about a block code, but programs may rely on an export's columns."""
    if shown_code.block.is_one_word and page.is_screen:
        return False
    return shown_code.block.keeps_every_path and not shown_code.is_compared


def _table(enumerators: Enumerators, free_distance: int | None, page: Page) -> tuple[Table, tuple[Note, ...]]:
    """Return a table with a row for each weight that has words, and notes on where compared codes differ."""
    shown = list(enumerators)
    size = max(len(enumerator.counts) for enumerator in enumerators.values())
    all_counts = [_counts_by_weight(enumerator, size) for enumerator in enumerators.values()]
    weights = [w for w in range(size) if any(counts.get(w) for counts in all_counts)]
    columns = [Column(math_text("w"), "The weight: how many symbols of a codeword are not zero")]
    cells: list[list[Cell]] = [list(weights)]
    column_numbers = []
    for shown_code, counts in zip(shown, all_counts, strict=True):
        column_numbers.append(len(columns))
        tip = "Codewords of this weight. Click a count to see them."
        columns.append(shown_code.column("A_w", tip, shown_code.words))
        cells.append([counts.get(w) for w in weights])
        if shown_code is shown[0] and _has_column_per_section(shown_code, page):
            tip = "For each section. On a minimal trellis it tends to the free spectrum, below 2·d_free."
            columns.append(Column(columns[-1].title + math_text("/N"), tip, shown_code.words))
            cells.append([_per_section(counts.get(w), w, shown_code.block.sections) for w in weights])
    differing, notes = differences(shown, all_counts, "counts")
    row_of = {weight: row for row, weight in enumerate(weights)}
    marked = frozenset((row_of[weight], column_numbers[position]) for weight, position in differing)
    boundary = None
    if free_distance:
        boundary = next((row_of[w] for w in weights if w >= 2 * free_distance), None)
    return Table(tuple(columns), list(zip(*cells, strict=True)), marked, boundary), notes


def _rules(document: Document, page: Page, plotted: Enumerators, free_distance: int | None) -> list[Rule]:
    """Return the vertical guide lines: at d_min, at 2·d_free and at the selected weight.

    Compared codes get none at d_min. The one at 2·d_free needs a `free_distance`, and in print enough room for its
    label. No line lies past the last counted weight, and the selected weight gets none if another line is there.
    """
    main = main_code(plotted)
    distance = plotted[main].minimum_distance
    heaviest = len(plotted[main].counts) - 1
    is_beside_dual = len({shown_code.dual for shown_code in plotted}) > 1
    rules = []
    if distance and not main.is_compared:
        owner = "(C)" if is_beside_dual else ""
        rules.append(Rule("minimum-distance", distance, math_text(f"d_{{min}}{owner} = {distance}"), ink=main.ink))
    if free_distance and 2 * free_distance <= heaviest:
        neighbours = [heaviest, *(rule.position for rule in rules)]
        is_clear = all(abs(2 * free_distance - weight) >= _LEAST_GUIDE_GAP * heaviest for weight in neighbours)
        if is_clear or page.is_screen:
            rules.append(twice_free_distance_rule(free_distance, is_beside_dual))
    taken = {rule.position for rule in rules}
    for rule in selected_weight_rules(document, "weight"):
        if rule.position <= heaviest and rule.position not in taken:
            rules.append(rule)
    return rules


def _chart(series: dict[ShownCode, Series], rules: list[Rule]) -> Chart:
    """Plot A_w against w. A single code has stems, and its dual beside it has none."""
    main = main_code(series)
    if not main.is_compared:
        series = series | {main: with_stems(series[main])}
    x_axis = weight_axis("w", series.values())
    y_axis = Axis(rich("codewords $A_w$"), logarithmic=True)
    return Chart(x_axis, y_axis, tuple(series.values()), tuple(rules))
