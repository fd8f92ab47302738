"""This bar stands above the "Figure with panels", which sets several figures together as (a), (b), (c).

The bar chooses what each panel shows, such as the trellis or the weight enumerator. Each choice is declared as an
option of PANELS, which is the declaration of that figure. The option's value is stored in the document, the record from
which the window is drawn.
"""

from PySide6.QtWidgets import QSizePolicy

from trellisgui.document.document import Document
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.panes.options import control_for, show_option
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import label, row, toned
from trellisgui.views.catalogue import PANELS


class PanelsBar(ViewBar):
    """The bar has one drop-down list for each panel."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.choices = {option: control_for(option, self._store) for option in PANELS.options}
        layout = row(margins=(10, 3, 10, 3), spacing=5)
        for option, choice in self.choices.items():
            choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            layout.addWidget(label(option.title.removeprefix("Panel "), "muted"))
            layout.addWidget(choice, 1)
        toned(self, "header").setLayout(layout)
        self._store.changed.connect(self._show)

    def _show(self, document: Document) -> None:
        for option, choice in self.choices.items():
            show_option(choice, option, document)
