"""Arranges the sidebar and the two panes in the window, and remembers the arrangement between runs.

The sidebar holds the codes and their editor, and can be folded away. One pane shows a diagram, such as the trellis, and
the other a result, such as the weight enumerator. The *active* pane is the one that the user touched last. It can be
*enlarged*, which hides the other.

Two rules serve a small screen. The panes stand side by side only if the screen is wide enough. In a low window, a view
with a bar of controls above it is enlarged for as long as it is shown, since half the height would leave it no picture.
So is the pane that a step of the guided tour points at. The view of a capture is enlarged in a window of any size,
and that of a pasted word in a small one.
"""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QSplitter, QWidget

from trellisgui.gui.panes.pane import Pane
from trellisgui.gui.sidebar.panel import WIDTH, Sidebar
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import column, row, set_flag, toned, widget_of
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.icons import IconButton
from trellisgui.gui.widgets.theme import Theme

_WHOLE = 10_000  # a pane's share of the room is stored in ten-thousandths
_DIAGRAM_SHARE = 4500  # the diagram's share until the user drags the divider
_PANES_WIDTH = 1000  # pixels; only a start, since the panes stretch to fill the window
_LEAST_WIDTH_SIDE_BY_SIDE = 900  # pixels, for the sidebar and two panes
_LOW_WINDOW = 520  # pixels; below this height, a pane has no room for both a bar of controls and a figure
_SMALL_WINDOW = 640  # pixels; below this height, it has none for a figure under a bar with warnings


def _splitter(*widgets: QWidget) -> QSplitter:
    """Return a row of widgets with thin dividers, which cannot be dragged so far that a widget vanishes."""
    splitter = QSplitter()
    splitter.setHandleWidth(1)
    splitter.setChildrenCollapsible(False)
    for widget in widgets:
        splitter.addWidget(widget)
    return splitter


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Workspace(QWidget):
    """The Workspace is the window's central widget. The `banner` (the guided tour's text) stands above the panes."""

    changed = Signal()  # the arrangement has changed

    def __init__(self, context: Context, sidebar: Sidebar, banner: QWidget) -> None:
        super().__init__()
        self._preferences = context.preferences
        self.sidebar = sidebar
        self.diagrams = Pane(context, "diagram")
        self.results = Pane(context, "result")
        self.panes = (self.diagrams, self.results)
        self.active = self.diagrams
        self.is_enlarged = False
        self._is_enlarged_for_room = False  # by the rule for a low window, and not by the user
        self._seen_needs = {pane: self._needs(pane) for pane in self.panes}
        self._is_low = False
        self._pointed_pane: Pane | None = None  # by the guided tour
        self._store = context.store
        self._add_buttons(context.theme)
        self.splitter = _splitter(*self.panes)
        right = column(banner, self.splitter, spacing=0)
        right.setStretch(1, 1)
        self._columns = _splitter(sidebar, widget_of(right))
        self._columns.setStretchFactor(1, 1)
        self._columns.setSizes([WIDTH, _PANES_WIDTH])
        self._columns.restoreState(self._preferences.layout("sidebar width"))
        self.setLayout(row(self._rail, self._columns, spacing=0))
        self.splitter.splitterMoved.connect(self._remember_sizes)
        self._columns.splitterMoved.connect(self._remember_sizes)
        for pane in self.panes:
            pane.activated.connect(partial(self.activate, pane))
            pane.editing_changed.connect(partial(self._follow_editing, pane))
            pane.header.enlarge_asked.connect(partial(self.toggle_enlarged, pane))
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._follow_focus)
        context.store.changed.connect(self._follow_views)
        self._arrange()
        self.activate(self.diagrams)

    def _add_buttons(self, theme: Theme) -> None:
        """Create the buttons that arrange the window, and the narrow rail that stands in for a folded sidebar."""
        tip = "Set the panes side by side, or one above the other"
        self.turn = IconButton(theme, "columns", "Arrange the panes", tip, self.toggle_side_by_side)
        self.fold = IconButton(theme, "fold", "Fold the sidebar", "Fold the sidebar away (F9)", self.toggle_sidebar)
        self.unfold = IconButton(theme, "unfold", "Show the sidebar", "Show the sidebar (F9)", self.toggle_sidebar)
        self.sidebar.tools.addWidget(self.turn)
        self.sidebar.tools.addWidget(self.fold)
        self._rail = toned(widget_of(column(self.unfold, None, margins=(1, 2, 1, 0))), "rail")

    @property
    def is_folded(self) -> bool:
        return self._preferences.flag("folded")

    @property
    def is_side_by_side(self) -> bool:
        return self._preferences.flag("side by side") and self._is_wide_enough

    @property
    def _is_wide_enough(self) -> bool:
        """Tell whether the window is, or can grow to be, wide enough for the panes to stand side by side."""
        return max(self.width(), self.screen().availableSize().width()) >= _LEAST_WIDTH_SIDE_BY_SIDE

    @property
    def _sizes_key(self) -> str:
        """Return the preference that holds the panes' sizes. Each of the two arrangements has its own."""
        return "pane widths" if self.is_side_by_side else "pane heights"

    def toggle_sidebar(self) -> None:
        self._preferences.set_flag("folded", not self.is_folded)
        self._arrange()

    def show_sidebar(self) -> None:
        if self.is_folded:
            self.toggle_sidebar()

    def toggle_side_by_side(self) -> None:
        """Set the panes side by side or one above the other, or say that the screen allows only the second."""
        if self._is_wide_enough:
            self._preferences.set_flag("side by side", not self.is_side_by_side)
        else:
            self._store.said.emit("This screen is too narrow for the panes to stand side by side.")
        self.is_enlarged = False
        self._arrange()

    def toggle_enlarged(self, pane: Pane | None = None) -> None:
        """Enlarge a pane, by default the active one, or go back to showing both."""
        self.active = pane or self.active
        self.is_enlarged = not self.is_enlarged
        self._is_enlarged_for_room = False
        self._arrange()
        self.activate(self.active)

    def _is_crowded(self, pane: Pane) -> bool:
        return self.height() < _SMALL_WINDOW and pane.bar is not None and pane.bar.is_crowded

    def _needs(self, pane: Pane) -> tuple[str, bool]:
        """Return what decides how much room a pane needs: its view, and whether its bar crowds it."""
        return pane.kind.name, self._is_crowded(pane)

    def _follow_views(self) -> None:
        """Apply the rule for a low window to the panes whose needs have just changed."""
        turned = [pane for pane in self.panes if self._needs(pane) != self._seen_needs[pane]]
        self._seen_needs = {pane: self._needs(pane) for pane in self.panes}
        if turned:
            self._make_room(turned)

    def point_at(self, widget: QWidget | None) -> None:
        """Note the widget that the guided tour points at, if any, so that a low window can give its pane the room."""
        pane = next((pane for pane in self.panes if widget and pane.isAncestorOf(widget)), None)
        if pane is not self._pointed_pane:
            self._pointed_pane = pane
            self._make_room(self.panes)

    def _make_room(self, panes: Sequence[Pane]) -> None:
        """Enlarge the first of these panes that lacks room, or else undo an earlier such enlargement."""
        if self.is_enlarged and not self._is_enlarged_for_room:
            return
        crowded = [pane for pane in panes if self._is_low and pane.bar and pane.bar.place == "top"]
        crowded += [pane for pane in panes if (pane.bar and pane.bar.needs_whole_height) or self._is_crowded(pane)]
        if self._is_low and self._pointed_pane:
            crowded = [self._pointed_pane]
        if crowded or self.is_enlarged:
            self.is_enlarged = self._is_enlarged_for_room = bool(crowded)
            self.activate(crowded[0] if crowded else self.active)
            self._arrange()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """Apply the rules for a small screen, if the new size has crossed one of their limits."""
        if self.is_side_by_side != (self.splitter.orientation() == Qt.Orientation.Horizontal):
            self._arrange()
        is_low = self.height() < _LOW_WINDOW
        if is_low != self._is_low:
            self._is_low = is_low
            self._make_room([self.active, *self.panes])

    def _follow_editing(self, pane: Pane) -> None:
        """Enlarge a pane while its figure is being edited, and show both panes again afterwards."""
        self.active = pane
        self.is_enlarged = pane.is_editing
        self._is_enlarged_for_room = False
        self._arrange()
        self.activate(pane)

    def show_all(self) -> None:
        """Bring the sidebar and both panes into sight."""
        self.is_enlarged = False
        self.show_sidebar()
        self._arrange()

    def activate(self, pane: Pane) -> None:
        """Make this the pane that the menus' Copy, Export, Zoom and Enlarge act on, and colour its tab.

        If the other pane was enlarged, this one is enlarged in its place.
        """
        was_other = pane is not self.active
        self.active = pane
        for candidate in self.panes:
            set_flag(candidate.header.tabs, "active", candidate is pane)
        if was_other and self.is_enlarged:
            self._arrange()

    def focus_next_part(self) -> None:
        """Move the keyboard's focus on, from the code's text box through the visible contents of the panes and back."""
        parts = [self.sidebar.editor.entry.box, *(part for pane in self.panes for part in pane.body.parts)]
        stops = [part for part in parts if part.isVisible()]
        focus = QApplication.focusWidget()
        following = 0
        if focus in stops:
            following = (stops.index(focus) + 1) % len(stops)
        stops[following].setFocus()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        """Activate the pane that has received the keyboard's focus."""
        for pane in self.panes:
            if new and pane.isAncestorOf(new):
                self.activate(pane)

    def _remember_sizes(self) -> None:
        """Store where the user has dragged the dividers."""
        if not self.is_folded:
            self._preferences.set("sidebar width", self._columns.saveState())
        if not self.is_enlarged:
            sizes = self.splitter.sizes()
            self._preferences.set(self._sizes_key, str(_WHOLE * sizes[0] // sum(sizes)))

    def _restore_sizes(self) -> None:
        """Divide the room between the panes. A share is stored and not pixels, so it suits a window of any size."""
        stored = self._preferences.text(self._sizes_key)
        share = _DIAGRAM_SHARE
        if stored.isdecimal() and len(stored) < len(str(_WHOLE)):  # a whole number below _WHOLE
            share = int(stored)
        self.splitter.setSizes([share, _WHOLE - share])

    def _arrange(self) -> None:
        """Make the widgets match the present choices of folding, enlarging and orientation."""
        self.sidebar.setVisible(not self.is_folded)
        self._rail.setVisible(self.is_folded)
        self.turn.show_picture("rows" if self.is_side_by_side else "columns")
        for pane in self.panes:
            pane.setVisible(not self.is_enlarged or pane is self.active)
            pane.header.enlarge.show_picture("shrink" if self.is_enlarged else "enlarge")
        self.splitter.setOrientation(Qt.Orientation.Horizontal if self.is_side_by_side else Qt.Orientation.Vertical)
        self._restore_sizes()
        self.changed.emit()
