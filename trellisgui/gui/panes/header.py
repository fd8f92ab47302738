"""The header is the row of controls at the top of a pane, which is one of the two halves of the window.

A pane shows one view at a time. A view is one way to look at a code, such as its trellis, and a Kind declares its
title, its tab and its options. The options' values are in the document, the record of all that the user has entered.

From left to right, the header has the controls that choose the view (`view_chooser.py`), the view's most used options,
and the buttons Options, Edit, Copy, Export, Present and Enlarge. A narrow header leaves out whichever of the options,
the buttons' labels, Copy and the tabs do not fit.

A Kind's `figure` is "drawing" for a diagram, "chart" for a plot, and None if it has no figure. The most used options
are those declared `is_prominent`. The pop-up `panel`, which Options opens, has all that apply to the document.
"""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from trellisgui.document.document import Document
from trellisgui.gui.panes.options import Control, OptionsPanel, header_control_for, offered, show_option
from trellisgui.gui.panes.part_switches import PartSwitches
from trellisgui.gui.panes.view_chooser import ViewChooser
from trellisgui.gui.platforms import enlarge_key
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import header_height, row, toned
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.icons import IconButton
from trellisgui.gui.widgets.theme import Theme
from trellisgui.views.common.declaration import Kind
from trellisgui.views.common.options import Option

_MOST_INLINE = 2  # options that stand in the row itself, if there is room; the panel has them all

# These widths are in pixels.
_MARGINS_AND_GAPS = 34  # of the whole row
_LABEL_PADDING = 14  # around a button's label


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Header(QWidget):
    """A Header lets the user choose among the views `kinds`. Its buttons, except Options, only emit signals.

    The `switches` show or hide the table and the plot. A pane without plots has none.
    """

    chosen = Signal(str)  # a view's name
    edit_asked = Signal()
    copy_asked = Signal()
    export_asked = Signal()
    present_asked = Signal()
    enlarge_asked = Signal()

    def __init__(self, context: Context, kinds: Sequence[Kind], switches: PartSwitches | None = None) -> None:
        super().__init__()
        self._store = context.store
        self._kinds = kinds
        self._kind = kinds[0]
        self._switches = switches
        self._inline: dict[Option[Any], Control] = {}  # options' controls, made when first needed
        self._arrangement: object = None  # what the row was last arranged for
        self._chooser = ViewChooser(self, kinds)
        self._chooser.chosen.connect(self.chosen)
        self.tabs = self._chooser.tabs
        self.views = self._chooser.views
        self.modes = self._chooser.modes
        self.panel = OptionsPanel(self, self._store, [switches.table, switches.plot] if switches else [])
        self._make_buttons(context.theme)
        self._inline_row = row(spacing=0)
        if switches:
            self._inline_row.addWidget(switches.unfold)
        layout = row(self.tabs, self.views, self.modes, None, self._inline_row, *self._buttons, spacing=3)
        layout.setContentsMargins(2, 0, 4, 1)
        layout.setAlignment(self.modes, Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(layout)
        toned(self, "header").setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(header_height(self))

    def _make_buttons(self, theme: Theme) -> None:
        """Make the buttons at the right. Those that a newcomer looks for have a label, where there is room."""
        self.options = IconButton(theme, "options", "Options", "All the options of this view", self.open_options)
        tip = "Change this figure as it will be printed (F3)"
        self.edit = IconButton(theme, "edit", "Edit", tip, self.edit_asked.emit)
        self.edit.setCheckable(True)
        self.copy = IconButton(theme, "copy", "Copy", "Copy this figure or its table", self.copy_asked.emit)
        tip = "Export a figure, a table, slides or an exercise (Ctrl+E)"
        self.export = IconButton(theme, "export", "Export", tip, self.export_asked.emit)
        tip = "Show this view full screen, and step through it (Shift+F5)"
        self.present = IconButton(theme, "present", "Present", tip, self.present_asked.emit)
        key = QKeySequence(enlarge_key()).toString(QKeySequence.SequenceFormat.NativeText)
        tip = f"Give this pane all the room, or take it back ({key})"
        self.enlarge = IconButton(theme, "enlarge", "Enlarge", tip, self.enlarge_asked.emit)
        self._buttons = self.options, self.edit, self.copy, self.export, self.present, self.enlarge
        self._labelled_buttons = self.export, self.present, self.options, self.edit  # by their claim to a label
        for button in self._labelled_buttons:
            button.setText(button.accessibleName())

    def open_options(self) -> None:
        """Open the panel of options, if the view has any."""
        if self.options.isEnabled():
            self.panel.drop_from(self.options, self._kind)

    def show_view(self, kind: Kind, document: Document) -> None:
        """Mark a view as the chosen one, and show the values that its options have in the document."""
        self._kind = kind
        self._arrange(document)
        for option, control in self._inline.items():
            show_option(control, option, document)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_view(self._kind, self._store.document)

    def _arrange(self, document: Document) -> None:
        """Give the header's width first to the tabs, then to labels on the buttons, and last to options.

        Whether tabs and labels are shown depends on the header's width and not on the view, so that no button moves
        when the view changes.
        """
        kind = self._kind
        options = offered(kind, document)
        kinds = [other for other in self._kinds if other is kind or other.is_offered(document)]
        arrangement = (kind, kinds, options, self.width())
        if arrangement == self._arrangement:
            return
        self._arrangement = arrangement
        self._chooser.show_view(kind, kinds, keeps_tabs=not document.block.is_one_word)
        icon_width = self.enlarge.sizeHint().width()
        room = self.width() - len(self._buttons) * icon_width - _MARGINS_AND_GAPS
        spare = room - self._chooser.greatest_width
        self.copy.setVisible(spare >= 0)  # the pane's context menu has it too
        if spare < 0:
            room += icon_width
        room -= self._label_buttons(spare)
        room -= self._chooser.arrange(room, has_tabs=spare + icon_width >= 0)
        self.edit.setEnabled(kind.figure is not None)
        self.options.setEnabled(bool(options) or (self._switches is not None and kind.figure == "chart"))
        if self._switches:
            self._switches.unfold.setVisible(kind.is_table_folded)
            if kind.is_table_folded:
                room -= self._switches.unfold.sizeHint().width()
        # The view that sets several figures together as (a), (b), (c) has its options in a bar of its own.
        self._place_inline([option for option in options if option.is_prominent and not kind.has_panels], room)

    def _label_buttons(self, room: int) -> int:
        """Give labels to as many buttons as fit into `room` further pixels, and return the pixels that they take."""
        taken = 0
        needed = 0
        for button in self._labelled_buttons:
            needed += self.fontMetrics().horizontalAdvance(button.text()) + _LABEL_PADDING
            if needed < room:
                taken = needed
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            else:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        return taken

    def _place_inline(self, options: Sequence[Option[Any]], room: int) -> None:
        """Put the controls of the first few options into the row, as far as they fit into `room` pixels."""
        for control in self._inline.values():
            control.hide()
        previous: QWidget = self.modes
        for place, option in enumerate(options[:_MOST_INLINE]):
            if option not in self._inline:
                self._inline[option] = header_control_for(option, self._store)
            control = self._inline[option]
            self._inline_row.insertWidget(place, control, alignment=Qt.AlignmentFlag.AlignVCenter)
            room -= control.sizeHint().width()
            control.setVisible(room > 0)
            self.setTabOrder(previous, control)
            previous = control
