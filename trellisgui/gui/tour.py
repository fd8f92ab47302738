"""The bar that leads through the tour."""

import html
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from trellisgui.figures.text import Rich, as_html
from trellisgui.figures.tour import narrated, tour
from trellisgui.gui.context import Context
from trellisgui.gui.store import File
from trellisgui.gui.widgets import button, label, row


class TourBar(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store, self._asker, self.step = context.store, context.jobs.asker(), 0
        self.text = label(wraps=True, is_html=True)
        self.text.setAccessibleName("Tour")
        self.text.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.back = button("Back", "The previous step", lambda: self._go_to(self.step - 1))
        self.next = button("Next", "The next step", lambda: self._go_to(self.step + 1))
        self.leave = button("End tour", "Return to what you had before the tour", self.end)
        layout = row(self.text, self.back, self.next, self.leave, margins=(12, 3, 10, 3))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setProperty("tone", "banner")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.hide()
        self._store.changed.connect(self._follow)

    def _follow(self) -> None:
        """Undo can lead into the tour or out of it."""
        self.setVisible(self._store.own_work[1] is not self._store.file)

    def start(self) -> None:
        self._go_to(0)
        self.next.setFocus()

    def _go_to(self, number: int) -> None:
        self.step, step = number, tour()[number]
        self.back.setEnabled(number > 0)
        self.next.setEnabled(number + 1 < len(tour()))
        self._store.open(step.document(), File(interrupts=self._store.own_work))
        title = f"<b>{number + 1} of {len(tour())}. {html.escape(step.title)}.</b> "
        self._asker.submit(partial(narrated, step), partial(self._narrate, title), lambda _: self._narrate(title, ()))

    def _narrate(self, title: str, text: Rich) -> None:
        self.text.setText(title + as_html(text))

    def end(self) -> None:
        if (own := self._store.own_work)[1] is not self._store.file:
            self._store.open(*own)
