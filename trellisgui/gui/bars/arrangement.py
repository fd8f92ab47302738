"""This bar stands under a minimal trellis once the user has reordered its symbols or chosen its sections.

Both change only the view (see `views/minimal/arrangement.py`). The bar says so, and offers the way back, or to make the
new order that of the code itself. The document is the record of all that the user has entered, and the store holds it.
"""

from trellisgui.document.document import Document
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, label, row, toned
from trellisgui.views.minimal.arrangement import ORDER, SECTIONS, can_adopt_order, with_order_adopted


class ArrangementBar(ViewBar):
    """The bar shows only the buttons that would change something, and so is hidden at first."""

    place = "footer"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.scope = label("Only this view is reordered.", "muted")
        tip = "Permute the columns of the code's generator, so that encoding and decoding use this order too"
        self.adopt = toned(button("Apply to the code", tip, self._adopt), "flat")
        tip = "Go back to the code's own order of symbols, and to the sections that the program chooses"
        self.reset = toned(button("Reset", tip, self._reset), "flat")
        self.setLayout(row(self.scope, self.adopt, self.reset, spacing=0))
        self.setFixedHeight(self.fontMetrics().height() + 6)
        self._store.changed.connect(self._show)

    def set_active(self, is_active: bool) -> None:
        self.is_active = is_active
        self._show(self._store.document)

    def _show(self, document: Document) -> None:
        is_reordered = bool(ORDER.of(document))
        has_sections = bool(SECTIONS.of(document))
        self.scope.setVisible(is_reordered and document.selection.kind == "none")  # a selection's bar needs the room
        self.adopt.setVisible(is_reordered and can_adopt_order(document))
        self.reset.setText("Reset" if is_reordered else "Reset sections")
        self.setVisible(self.is_active and (is_reordered or has_sections))

    def _adopt(self) -> None:
        self._store.edit(with_order_adopted)

    def _reset(self) -> None:
        self._store.set(ORDER.set(SECTIONS.set(self._store.document, ""), ""))
