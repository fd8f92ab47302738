"""The bar that leads through the tour."""

import html
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from trellisgui.codes.code import Code
from trellisgui.document.listed import ListedCode
from trellisgui.figures.text import Rich
from trellisgui.figures.tour import PAPER, narrated, tour
from trellisgui.gui.context import Context
from trellisgui.gui.focus import Ring
from trellisgui.gui.notes import LinkedLabel, explained
from trellisgui.gui.store import File
from trellisgui.gui.widgets import button, column, label, row


class TourBar(QWidget):
    began = Signal()

    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__()
        self.ring, self._theme = Ring(window, context.theme, 3), context.theme
        self.targets: dict[str, QWidget] = {}  # the parts of the window that a step can point at
        self._store, self._asker, self.step = context.store, context.jobs.asker(), 0
        self.text, self.source = LinkedLabel("Tour"), label(PAPER, "muted")
        self.source.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.text.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.back = button("Back", "The previous step", lambda: self._go_to(self.step - 1))
        self.next = button("Next", "The next step", lambda: self._go_to(self.step + 1))
        self.leave = button("End tour", "Return to what you had before the tour", self.end)
        self.restore = button("Paper's code", "Go on with the paper's own examples", self._restore)
        self.remark = label("Your code is shown, and stays from step to step. The text is about the paper's.", "fault")
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._example: Code | None = None  # of the step that is shown
        self._waiting: ListedCode | None = None  # the reader's code, during a step that needs the paper's pair
        heading = row(self.source, self.remark, self.restore, self.back, self.next, self.leave, spacing=4)
        heading.setStretch(0, 1)
        heading.setStretch(1, 1)
        self.setLayout(column(heading, self.text, margins=(12, 3, 6, 3), spacing=1))
        self.setProperty("tone", "banner")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.hide()
        self._store.changed.connect(self._follow)

    def _follow(self) -> None:
        """Undo can lead into the tour or out of it."""
        self.setVisible(self._store.own_work[1] is not self._store.file)
        if self.isHidden():
            self.ring.surround(None)
        has_own = self._own_code() is not None
        for widget, is_needed in ((self.source, not has_own), (self.remark, has_own), (self.restore, has_own)):
            widget.setVisible(is_needed)

    def _own_code(self) -> ListedCode | None:
        """What the reader has typed over the example."""
        listed = self._store.document.listed
        return listed if not self.isHidden() and self._example not in (None, listed.code) else None

    def _restore(self) -> None:
        self._example = self._waiting = None
        self._go_to(self.step)

    def start(self) -> None:
        self.began.emit()
        self._example = self._waiting = None
        self._go_to(0)
        self.next.setFocus()

    def _go_to(self, number: int) -> None:
        self.step, step = number, tour()[number]
        self.back.setEnabled(number > 0)
        self.next.setEnabled(number + 1 < len(tour()))
        own, example = self._own_code() or self._waiting, step.document()
        self._example, self._waiting = example.code, own if step.beside else None
        self._store.open(
            step.document_for(own) if own and not step.beside else example, File(interrupts=self._store.own_work)
        )
        self.ring.surround(self.targets[step.points_at])
        title = f"<b>{number + 1} of {len(tour())}. {html.escape(step.title)}.</b> "
        self._asker.submit(partial(narrated, step), partial(self._narrate, title), lambda _: self._narrate(title, ()))

    def _narrate(self, title: str, text: Rich) -> None:
        self.text.setText(title + explained(text, self._theme.palette.colour("text")))

    def end(self) -> None:
        if (own := self._store.own_work)[1] is not self._store.file:
            self._store.open(*own)
