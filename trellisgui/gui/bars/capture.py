"""This bar stands above the plot of a capture. It says how the file is read, and offers the code that was found.

A capture is a long run of received symbols or soft values, which the document names (`document/capture.py`). Its levels
are the stored values of a sure 0 and a sure 1. The view looks for the code on a worker, and leaves its Findings in the
cache. The bar fetches them from there once the view's Sheet, which holds the plot and its notes, has arrived.

The store holds the document. Its `set` makes a change that can be undone, and `said` puts a message in the status line.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from trellisgui.document.capture import TEXT
from trellisgui.document.capture_files import usual_levels
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.text.rich import as_text
from trellisgui.gui.bars.levels_field import LevelsField
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import as_tip, button, column, combo, label, row, show_value, toned
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.icons import IconButton
from trellisgui.gui.widgets.warning_box import WarningBox
from trellisgui.notation.words.samples import SAMPLE_FORMATS
from trellisgui.views.decoding.capture_findings import Findings, findings_of
from trellisgui.views.decoding.capture_gestures import with_capture_changed, with_code_adopted, without_capture
from trellisgui.views.decoding.capture_wording import evidence, headline

_FORMATS = {name: form.description.capitalize() for name, form in SAMPLE_FORMATS.items()} | {TEXT: "Text"}
_FORMAT_LETTERS = 13  # that the closed list shows in a narrow bar
_ARROW_WIDTH = 36  # pixels of the closed list that are not for its text
_NARROW = 600  # pixels; a narrower bar leaves out what it can


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class CaptureBar(ViewBar):
    """The bar's first row has the file, its format and its levels. Under it stand the verdict and its button."""

    needs_whole_height = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._request = context.jobs.latest_request()
        self._findings: Findings | None = None
        self._asked: object = None  # the capture and the code that the verdict is about
        self.name = label(tone="heading")
        self.name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        tip = "How the file stores its samples. This was guessed from its content, and you can correct it."
        self.format = combo("Format of the samples", tip, _FORMATS, self._choose_format)
        self.levels = LevelsField(lambda levels: self._store.edit(partial(with_capture_changed, levels=levels)))
        self.levels.refused.connect(self._store.said)
        self.other = toned(button("Open…", "Choose another capture", self.capture_asked.emit, "Open a capture"), "slim")
        tip = "Take the capture out of the document. Its file stays."
        self.remove = IconButton(context.theme, "remove", "Close the capture", tip, self._close)
        self.format.setSizeAdjustPolicy(self.format.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.format.setMinimumContentsLength(_FORMAT_LETTERS)
        self.format.view().setMinimumWidth(self.format.view().sizeHintForColumn(0))
        self._format_label = label("Read as", "muted")
        reading = row(self.name, self._format_label, self.format, self.levels, self.other, self.remove)
        reading.setStretch(0, 1)
        self.headline = label(tone="heading", wraps=True)
        self.evidence = label(wraps=True)
        self.adopt = button("Adopt and decode", "Make this the current code, and decode. Undo goes back.", self._adopt)
        tip = "Decode with the code that stands in the sidebar"
        self.use_current = button("Decode with the current code", tip, self._use_current)
        verdict = row(self.headline, self.adopt, self.use_current)
        verdict.setStretch(0, 1)
        self.doubts = WarningBox("Doubts about the capture")
        lines = column(reading, verdict, self.evidence, margins=(10, 3, 6, 3), spacing=3)
        toned(self, "footer").setLayout(column(lines, self.doubts, spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._store.changed.connect(self._show)

    def set_active(self, is_active: bool) -> None:
        super().set_active(is_active)
        self._show(self._store.document)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit_width()

    def _fit_width(self) -> None:
        """In a narrow bar, let the evidence give way to the decoded bits. The headline's tooltip still has it."""
        is_narrow = self.width() < _NARROW
        is_decoded = self._findings is not None and self._findings.capture.is_decoded
        self._format_label.setVisible(not is_narrow)
        longest = max(map(self.format.fontMetrics().horizontalAdvance, _FORMATS.values()))
        self.format.setMinimumWidth(0 if is_narrow else longest + _ARROW_WIDTH)
        self.evidence.setVisible(bool(self.evidence.text()) and not (is_narrow and is_decoded))

    def _choose_format(self, name: str) -> None:
        """Read the file in another format, with the levels that are usual for that."""
        self._store.edit(partial(with_capture_changed, samples=name, levels=""))

    def _close(self) -> None:
        self._store.edit(without_capture)

    def _adopt(self) -> None:
        if self._findings and (match := self._findings.match):
            self._store.edit(partial(with_code_adopted, code=match.code))

    def _use_current(self) -> None:
        self._store.edit(partial(with_capture_changed, is_decoded=True))

    def _show(self, document: Document) -> None:
        """Show how the capture is read. If that has changed, withdraw the verdict until the view has a new one."""
        if not self.is_active:
            return
        capture = document.capture
        for widget in (self.format, self.levels, self.remove):
            widget.setEnabled(capture is not None)
        self.name.setText((capture.file_name or "Pasted stream") if capture else "")
        if capture:
            self.name.setToolTip(as_tip(capture.path))
            self.format.setEnabled(bool(capture.path))
            show_value(self.format, capture.samples)
            self.levels.show_levels(capture.levels, usual_levels(capture))
        if self._asked != (capture, document.code):
            self._asked = capture, document.code
            self._request.drop()
            self._show_findings(None)
            self.headline.setText("Looking for the code…" if capture else "")

    def show_sheet(self, sheet: Sheet) -> None:
        """Fetch the findings behind a new plot. A view without one has failed or was cancelled, and says so itself."""
        if self.is_active and sheet.figure and self._store.document.capture:
            compute = partial(findings_of, self._store.document)
            self._request.submit(compute, self._show_findings, lambda _: self._show_findings(None))
        elif self.is_active:
            self._show_findings(None)

    def _show_findings(self, findings: Findings | None) -> None:
        """State the verdict, with the button that acts on it."""
        self._findings = findings
        self.headline.setText(headline(findings) if findings else "")
        self.evidence.setText(evidence(findings) if findings else "")
        self.headline.setToolTip(as_tip(self.evidence.text()) if findings else "")
        self._fit_width()
        self.adopt.hide()
        self.use_current.hide()
        if findings:
            is_current = findings.match is not None and findings.match.code == self._store.document.code
            is_decoded = findings.capture.is_decoded
            self.adopt.setText("Decode" if is_current else "Adopt and decode")
            self.adopt.setVisible(findings.match is not None and not (is_current and is_decoded))
            self.use_current.setVisible(not is_current and not is_decoded)

    def take_notes(self, notes: Sequence[Note]) -> Sequence[Note]:
        """Show the view's warnings under the verdict, and return its other notes."""
        self.doubts.warn([as_text(note.text) for note in notes if note.tone == "warning"])
        return [note for note in notes if note.tone != "warning"]
