"""The summary, under the code box, gives the current code's rate, states and free distance.

If the encoder is catastrophic or not minimal, the summary says so and offers two remedies. One is to use a minimal
encoder. The other is to count *as entered*, which means on the entered encoder's own trellis and not on the minimal
one. `views/common/summary.py` computes the facts, on a worker thread, as a Summary. Its `fault` is a sentence on what
is wrong with the encoder, or None. Its `states` are those of the minimal trellis, its `row_degrees` are the lengths of
the shift registers, and its `memory` is the longest of those. The code comes from the document, which is the record of
all that the user has entered (see `state/store.py`).
"""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from trellisgui.codes.code import Code
from trellisgui.codes.faults import states_in_words
from trellisgui.codes.writing import write_modulus
from trellisgui.document.document import Document
from trellisgui.graphics.text.rich import plain
from trellisgui.gui.code_editor.inversions import report_lost_inversions
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import breakable_at_plus, button, column, described, label, row, toned, widget_of
from trellisgui.gui.widgets.notes import LinkedLabel, explained
from trellisgui.notation.library import library_code
from trellisgui.typography import with_superscripts
from trellisgui.views.common.gestures import with_loop_selected
from trellisgui.views.common.links import EventsOfWeight
from trellisgui.views.common.long_periods import is_very_long
from trellisgui.views.common.summary import Summary, free_distance_if_quick, summary_of

_PATIENCE = 3  # seconds; a free distance that is expected to take longer is not computed here
_MAX_DUAL_LENGTH = 260  # characters of the dual's generator matrix that are shown


def _headline(code: Code, summary: Summary, is_as_entered: bool) -> str:
    """Return the line that gives the rate, the field unless it is binary, and the states of the trellis in use."""
    field = "" if code.field.order == 2 else f" over GF({code.field.order})"
    states = states_in_words(summary.states)
    if is_as_entered:
        states = f"{states_in_words(code.entered_states)} as entered"
    return f"Rate {summary.rate}{field} · {states}"


def _alarm(summary: Summary) -> str:
    """Name the encoder's fault in a word or two, since its full account may be scrolled out of sight."""
    if summary.is_catastrophic:
        return "⚠ catastrophic"
    return "⚠ not minimal" if summary.fault else ""


def _peculiarities(code: Code) -> str:
    """Name the field's modulus unless it is the default one, and any outputs that are sent as their complements."""
    sentences = [f"Output {j + 1} is inverted." for j in code.inverted]
    if modulus := write_modulus(code):
        sentences.insert(0, f"GF({code.field.order}) has the modulus {modulus}.")
    return " ".join(sentences)


class CodeSummary(QWidget):
    """The CodeSummary shows the rate, the states and the free distance of the current code, in two lines.

    Two more widgets vary in height, so the parent lays them out further down. `remarks` has what is unusual or wrong
    about the encoder, and the label `details` has the memory and the dual.
    """

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._theme = context.theme
        self._request = context.jobs.latest_request()
        self._shown: tuple[Code, bool] | None = None
        self._summary: Summary | None = None
        self._free_distance: int | None = None
        self.shape = LinkedLabel("Summary")
        self.shape.setMinimumHeight(self.fontMetrics().height() + 2)  # also while it is empty
        self.peculiarities = LinkedLabel("Modulus and inverted outputs")
        self.details = LinkedLabel("Details")
        self.verdict = LinkedLabel("Fault")
        self.known = described(
            label(tone="muted", wraps=True), "Known as", "The library codes that this one is, or nearly is"
        )
        tip = "The least weight of a nonzero sequence of the code. Click to see the error events that have it."
        self.distance = toned(button("", tip, self.show_lightest_events, "Free distance"), "link")
        tip = "Draw the loop of weight zero that a nonzero input can run for ever"
        self.loop = toned(button("Show the loop ↗", tip, lambda: self._store.edit(with_loop_selected)), "link")
        tip = "Replace the entered encoder by a minimal one of the same code"
        self.take = button("Use the minimal encoder", tip, self._use_minimal)
        tip = (
            "Count on the entered encoder's own trellis: for codes whose common factor is meant, such as CRC-aided ones"
        )
        self.as_entered = described(QCheckBox("Count as entered"), "Count as entered", tip)
        self.as_entered.toggled.connect(self._set_as_entered)
        self._fault_panel = widget_of(
            column(self.verdict, row(self.loop, None), row(self.take, None), self.as_entered, spacing=3)
        )
        self.remarks = widget_of(column(self._fault_panel, self.peculiarities, self.known, spacing=3))
        self.alarm = described(
            label(tone="fault"), "Kind of fault", "The cause and its remedies are under the polynomials"
        )
        self.alarm.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        second_line = row(self.distance, self.alarm)
        second_line.setStretch(1, 1)
        self.setLayout(column(self.shape, second_line, spacing=1))
        self._fault_panel.hide()
        self._store.changed.connect(self._show)
        self._theme.changed.connect(self._write)

    def _use_minimal(self) -> None:
        old_code = self._store.document.code
        self._store.edit(Document.with_minimal)
        report_lost_inversions(self._store, old_code)

    def _set_as_entered(self, as_entered: bool) -> None:
        self._store.edit(lambda document: document.with_block(as_entered=as_entered))

    def show_lightest_events(self) -> None:
        """Select the error events whose weight is the free distance.

        If that distance is not known, turn to the view of the spectrum, which counts error events by weight.
        """
        document = self._store.document
        if self._free_distance and not document.code.has_long_period:  # whose events are too many to list
            self._store.set(EventsOfWeight(document.current, dual=False).follow(document, self._free_distance))
        else:
            self._store.look(document.with_view(result="spectrum"))

    def _show(self, document: Document) -> None:
        """Ask a worker for a new summary if the code, or the choice to count it as entered, has changed."""
        with QSignalBlocker(self.as_entered):
            self.as_entered.setChecked(document.as_entered)
        # A code with a CRC is always counted as entered.
        self.as_entered.setEnabled(document.block.crc is None)
        if document.block.is_one_word:  # `block_summary.py` describes it
            self._shown = None
            self._summary = None
            self._request.drop()
        elif (document.code, document.as_entered) != self._shown:
            code = document.code
            self._shown = (code, document.as_entered)
            self._free_distance = None
            self.distance.setText("Free distance …")
            self._request.submit(lambda _: summary_of(code), self._show_summary, self._drop_summary)

    def _drop_summary(self, _error: Exception) -> None:
        """Clear the summary when a new one cannot be made, since it belongs to an earlier code."""
        self._summary = None
        for text_label in (self.shape, self.alarm, self.peculiarities, self.details, self.known):
            text_label.clear()
        self._fault_panel.hide()
        self._show_distance(None)

    def _show_summary(self, summary: Summary) -> None:
        """Show a new summary, and only then ask for the free distance, which can take much longer."""
        self._summary = summary
        code = self._store.document.code
        self._write()
        self._request.submit(
            lambda work: free_distance_if_quick(code, work),
            self._show_distance,
            lambda _: self._show_distance(None),
            _PATIENCE,
        )

    def _write(self) -> None:
        """Write the summary into the labels, in the colours of the present theme."""
        summary = self._summary
        if summary is None:
            return
        document = self._store.document
        is_as_entered = document.as_entered and summary.fault is not None
        self.shape.setText(self._as_html(_headline(document.code, summary, is_as_entered)))
        self.peculiarities.setText(self._as_html(_peculiarities(document.code)))
        self.peculiarities.setVisible(bool(self.peculiarities.text()))
        is_from_library = library_code(document.listed.name) is not None  # its name then says what it is
        self.known.setText(" ".join(summary.known_as))
        self.known.setVisible(bool(summary.known_as) and not is_from_library)
        self._write_details(summary)
        fault = summary.fault or ""
        has_remedies = not document.code.has_long_period  # a long puncturing period is always counted as entered
        self.take.setVisible(has_remedies)
        self.as_entered.setVisible(has_remedies)
        if has_remedies and not is_as_entered:
            fault += " Results are for the minimal encoder unless you count as entered."
        self.verdict.setText(f"<span style='color: {self._theme.fault}'>⚠</span> {self._as_html(fault)}")
        self.alarm.setText(_alarm(summary))
        self.loop.setVisible(summary.is_catastrophic and has_remedies)
        self._fault_panel.setVisible(summary.fault is not None)

    def _write_details(self, summary: Summary) -> None:
        """Write the memory, the row degrees, whether the encoder is minimal, and the dual."""
        lines = [f"Memory {summary.memory}, constraint length {summary.memory + 1}"]
        if len(summary.row_degrees) > 1:
            lines.append(f"Row degrees {', '.join(map(str, summary.row_degrees))}")
        if not summary.fault:
            lines.append("The encoder is minimal.")
        dual = summary.dual
        if len(dual) > _MAX_DUAL_LENGTH:
            dual = dual[:_MAX_DUAL_LENGTH] + "…"
        dual_line = breakable_at_plus(self._as_html(f"Dual {dual}"))
        self.details.setText("<br>".join([*map(self._as_html, lines), dual_line]))

    def _as_html(self, text: str) -> str:
        """Return plain text as HTML, with raised exponents and with links that explain the glossary's terms."""
        return explained(plain(with_superscripts(text)), self._theme.palette.colour("text"))

    def _show_distance(self, distance: int | None) -> None:
        self._free_distance = distance
        self.distance.setVisible(not is_very_long(self._store.document.code))  # no view could find it either
        self.distance.setText(f"Free distance {distance} ↗" if distance else "Free distance: see the spectrum ↗")
