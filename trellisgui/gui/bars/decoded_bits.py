"""This bar stands below the plot of a capture. It shows the decoded bits, and copies or saves them.

A capture is a long run of received symbols or soft values. Its Findings hold the code to decode with and the bursts, in
which that code fits. The view leaves them in the cache, and the bar fetches them once the view's Sheet, which holds the
plot, has arrived. A Part is one burst, all of them, or the whole stream. All decoding is done on workers.

The store holds the document, and its `said` puts a message in the status line.
"""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy

from trellisgui.computing.work import CancelledError
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Sheet
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.dialogs.choosing import choose_target
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Setback
from trellisgui.gui.widgets.basic import button, column, combo, described, label, row, toned
from trellisgui.views.decoding.capture_bits import Part, bit_count, copied_text, parts_of, save_bits, shown_text
from trellisgui.views.decoding.capture_findings import Findings, findings_of
from trellisgui.views.decoding.wording import count_text

_LEAST_TEXT_HEIGHT = 40  # pixels


class DecodedBitsBar(ViewBar):
    """The bar is hidden until the user has asked for the capture to be decoded."""

    place = "below"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self._request = context.jobs.latest_request()
        self._copy_request = context.jobs.latest_request()
        self._asked: object = None  # the capture and the code that the bits are for
        self._findings: Findings | None = None
        self._parts: list[Part] = []
        self._has_plot = False  # the view has been built, so the capture can be read
        self.part = combo("Part to decode", "A burst, or the whole stream with its noise", {}, lambda _: self._decode())
        self.part.setSizeAdjustPolicy(self.part.SizeAdjustPolicy.AdjustToContents)
        tip = "Hexadecimal has the first bit highest. The sender's own bytes may begin at another bit."
        notations = {"hexadecimal": "Hexadecimal", "bits": "Bits"}
        self.notation = combo("Notation of the bits", tip, notations, lambda _: self._decode())
        self.copy = toned(button("Copy", "Copy the chosen part's bits as text", self._copy, "Copy the bits"), "slim")
        tip = "Write the chosen part's bits as bytes, the first bit highest. Each burst begins a new byte."
        self.save = toned(button("Save…", tip, self._save, "Save the bits"), "slim")
        self.text = described(QPlainTextEdit(), "Decoded bits", "The encoder's inputs, as the decoder estimates them")
        self.text.setReadOnly(True)
        self.text.setAcceptDrops(False)  # the window takes them
        self.text.setTabChangesFocus(True)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setMinimumHeight(_LEAST_TEXT_HEIGHT)
        self.text.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        controls = row(label("Decoded", "heading"), self.part, self.notation, None, self.copy, self.save)
        toned(self, "footer").setLayout(column(controls, self.text, margins=(10, 3, 6, 3), spacing=3))
        self._store.changed.connect(self._follow)

    def set_active(self, is_active: bool) -> None:
        self.is_active = is_active
        self._follow(self._store.document)

    def _follow(self, document: Document) -> None:
        """Appear or hide, and drop bits that were decoded from another capture or with another code."""
        self._show_or_hide()
        if self._asked != (document.capture, document.code):
            self._asked = document.capture, document.code
            self._request.drop()
            self._show_findings(None)

    def show_sheet(self, sheet: Sheet) -> None:
        """Fetch the findings behind a new plot. A view without one has failed or was cancelled, and says so itself."""
        self._has_plot = sheet.figure is not None
        self._show_or_hide()
        if not self.isHidden():
            self._request.submit(partial(findings_of, self._store.document), self._show_findings, self._explain)

    def _show_or_hide(self) -> None:
        capture = self._store.document.capture
        self.setVisible(self.is_active and self._has_plot and capture is not None and capture.is_decoded)

    def _show_findings(self, findings: Findings | None) -> None:
        """List the parts that can be decoded, unless they are those listed already, and decode the chosen one."""
        if findings is None or self._findings is None or findings.stamp != self._findings.stamp:
            self._parts = parts_of(findings) if findings else []
            with QSignalBlocker(self.part):
                self.part.clear()
                self.part.addItems([part.title for part in self._parts])
            self.text.clear()
        self._findings = findings
        for widget in (self.part, self.notation, self.copy, self.save):
            widget.setEnabled(bool(self._parts))
        self.text.setPlaceholderText(
            "The current code cannot decode this." if findings and not self._parts else "Decoding…"
        )
        self._decode()

    def _chosen(self) -> tuple[Findings, Part] | None:
        if self._findings and self._parts:
            return self._findings, self._parts[self.part.currentIndex()]
        return None

    def _decode(self) -> None:
        if chosen := self._chosen():
            compute = partial(shown_text, *chosen, self.notation.currentData())
            self._request.submit(compute, self._show_text, self._explain)

    def _show_text(self, text: str) -> None:
        if text != self.text.toPlainText():  # setting the same text would scroll back to its top
            self.text.setPlainText(text)

    def _explain(self, error: Setback) -> None:
        self.text.setPlainText("Cancelled." if isinstance(error, CancelledError) else str(error))

    def _copy(self) -> None:
        """Put the chosen part on the clipboard, once a worker has written it out."""
        if not (chosen := self._chosen()):
            return
        findings, part = chosen

        def copied(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._store.said.emit(f"Copied {count_text(bit_count(findings, part.stretches), 'bit')}.")

        compute = partial(copied_text, findings, part, self.notation.currentData())
        self._copy_request.submit(compute, copied, lambda error: self._store.said.emit(str(error)))

    def _save(self) -> None:
        """Ask for a file, and have a worker decode the chosen part into it."""
        if not (chosen := self._chosen()):
            return
        findings, part = chosen
        name = f"{Path(findings.capture.file_name).stem or 'stream'}-decoded.bin"
        path = choose_target(self, self._context.preferences, "Save the decoded bits", name)
        if path is None:
            return

        def saved(doubts: list[str]) -> None:
            self._store.said.emit(f"Saved {count_text(bit_count(findings, part.stretches), 'bit')} to {path}")
            self.doubted.emit(doubts)

        def not_saved(error: Setback) -> None:
            if isinstance(error, CancelledError):
                self._store.said.emit(f"Cancelled. {path.name} was not written.")
            else:
                self.doubted.emit([f"The bits were not saved. {error}"])

        self._context.jobs.write(partial(save_bits, findings, part, path), saved, not_saved)
