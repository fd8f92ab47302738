"""This bar stands under a minimal trellis once the user has reordered its symbols or chosen its sections.

Both change only the view (see `views/minimal/arrangement.py`). The bar says so, and offers the way back, or to make the
new order that of the code itself. The document is the record of all that the user has entered, and the store holds it.
"""

from functools import partial

from trellisgui.document.document import Document
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, label, row, toned
from trellisgui.views.common.options import ListOption
from trellisgui.views.minimal.arrangement import ORDER, SECTIONS, can_adopt_order, with_order_adopted


class ArrangementBar(ViewBar):
    """The bar shows only the buttons that would change something, and so is hidden at first."""

    place = "footer"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.scope = label("Reordered in this view only:", "muted")
        tip = "Permute the columns of the code's generator, so that encoding and decoding use this order too"
        self.adopt = toned(button("Apply to the code", tip, self._adopt), "flat")
        tip = "Draw the symbols in the code's own order again"
        self.reset_order = toned(button("Reset order", tip, partial(self._reset, ORDER)), "flat")
        tip = "Let the program choose the sections again"
        self.reset_sections = toned(button("Reset sections", tip, partial(self._reset, SECTIONS)), "flat")
        self.setLayout(row(self.scope, self.adopt, self.reset_order, self.reset_sections, spacing=2))
        self.setFixedHeight(self.fontMetrics().height() + 6)
        self._store.changed.connect(self._show)

    def set_active(self, is_active: bool) -> None:
        self.is_active = is_active
        self._show(self._store.document)

    def _show(self, document: Document) -> None:
        is_reordered = bool(ORDER.of(document))
        has_sections = bool(SECTIONS.of(document))
        self.scope.setVisible(is_reordered)
        self.adopt.setVisible(is_reordered and can_adopt_order(document))
        self.reset_order.setVisible(is_reordered)
        self.reset_sections.setVisible(has_sections)
        self.setVisible(self.is_active and (is_reordered or has_sections))

    def _adopt(self) -> None:
        self._store.edit(with_order_adopted)

    def _reset(self, option: ListOption) -> None:
        self._store.set(option.set(self._store.document, ""))
