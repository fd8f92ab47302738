"""Holds the controls at the left of a pane's header, with which the user chooses a view.

A view is one way to look at a code, and a Kind declares it. The user chooses a tab, then one of the views under it from
a list, and then, if the view merges several Kinds, one of these modes from a switch. A control with only one choice is
hidden, and so is a view that does not apply to the document. Each control leads back to the Kind last seen under it.
"""

import html
from collections.abc import Callable, Sequence
from operator import attrgetter

from PySide6.QtCore import QObject, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QTabBar

from trellisgui.gui.widgets.basic import WheelWhenFocused, as_tip, combo, toned
from trellisgui.views.common.declaration import Kind

# These widths are in pixels.
_LIST_PADDING = 36  # around the view's title in the closed list, with its arrow
_POPUP_PADDING = 30  # around a title in the open list
_MODE_PADDING = 18  # around each word of the switch


def tab_bar(name: str) -> QTabBar:
    bar = QTabBar()
    bar.setAccessibleName(name)
    bar.setDrawBase(False)
    bar.setExpanding(False)
    bar.setUsesScrollButtons(False)
    WheelWhenFocused(bar, never=True)
    return bar


class ViewChooser(QObject):
    """A ViewChooser makes the `tabs`, the list `views` and the switch `modes`. The header lays them out."""

    chosen = Signal(str)  # a Kind's name

    def __init__(self, parent: QObject, kinds: Sequence[Kind]) -> None:
        super().__init__(parent)
        self._kinds = kinds
        self._offered = kinds
        self._recent = list(kinds)  # the Kinds last seen come first
        self._title_of: Callable[[Kind], str] = attrgetter("view_title")  # how the list names a Kind
        self._tab_titles = list(dict.fromkeys(kind.tab for kind in kinds))
        self.tabs = tab_bar("Diagrams" if kinds[0].pane == "diagram" else "Results")
        for index, title in enumerate(self._tab_titles):
            self.tabs.addTab(title)
            tips = [html.escape(f"{kind.title}. {kind.tip}.") for kind in kinds if kind.tab == title]
            self.tabs.setTabToolTip(index, "".join(f"<p>{tip}</p>" for tip in tips))
        self.tabs.currentChanged.connect(self._choose_tab)
        self.views = combo("View", "The views under this tab", {}, self._choose_view)
        self.modes = toned(tab_bar("Shown as"), "switch")
        self.modes.currentChanged.connect(lambda index: self.chosen.emit(self.modes.tabData(index)))

    def _choose_tab(self, index: int) -> None:
        self._choose_among([kind for kind in self._offered if kind.tab == self._tab_titles[index]])

    def _choose_view(self, title: str) -> None:
        self._choose_among([kind for kind in self._offered if self._title_of(kind) == title])

    def _choose_among(self, kinds: Sequence[Kind]) -> None:
        if kinds:
            self.chosen.emit(min(kinds, key=self._recent.index).name)

    def show_view(self, kind: Kind, offered: Sequence[Kind], keeps_tabs: bool = False) -> None:
        """Mark the tab and the mode of the open view. `offered` are the Kinds that apply, and includes that one.

        A tab with none of those is hidden. With `keeps_tabs` it is greyed out instead, so that the others do not move.
        """
        self._offered = offered
        self._recent.remove(kind)
        self._recent.insert(0, kind)
        with QSignalBlocker(self.tabs):
            for index, title in enumerate(self._tab_titles):
                is_offered = any(other.tab == title for other in offered)
                is_usual = any(other.tab == title and not other.has_panels for other in self._kinds)
                self.tabs.setTabVisible(index, is_offered or (keeps_tabs and is_usual))
                self.tabs.setTabEnabled(index, is_offered)
            self.tabs.setIconSize(self.tabs.iconSize())  # this makes Qt measure the tabs again, without the hidden ones
            self.tabs.setCurrentIndex(self._tab_titles.index(kind.tab))
        self._show_modes(kind, [other for other in offered if other.view_title == kind.view_title])

    def _show_modes(self, kind: Kind, modes: Sequence[Kind]) -> None:
        with QSignalBlocker(self.modes):
            if [self.modes.tabData(index) for index in range(self.modes.count())] != [mode.name for mode in modes]:
                while self.modes.count():
                    self.modes.removeTab(0)
                for other in modes:
                    index = self.modes.addTab(other.mode.name if other.mode else "")
                    self.modes.setTabData(index, other.name)
                    self.modes.setTabToolTip(index, as_tip(f"{other.title}. {other.tip}."))
            self.modes.setCurrentIndex(modes.index(kind))

    def _listed_text(self, kind: Kind) -> str:
        """Return the words that stand for a Kind in the list. A mode that is left alone may have its own."""
        is_alone = sum(other.view_title == kind.view_title for other in self._offered) == 1
        return kind.mode.alone if is_alone and kind.mode and kind.mode.alone else self._title_of(kind)

    def _text_width(self, text: str) -> int:
        return self.views.fontMetrics().horizontalAdvance(text)

    @property
    def greatest_width(self) -> int:
        """Return the pixels that the tabs, the list and the switch take together, for the view that needs most.

        The tab of the figure with panels comes and goes, and is not counted, so that it moves no button.
        """
        widths = []
        for kind in self._kinds:
            names = [other.mode.name for other in self._kinds if other.mode and other.view_title == kind.view_title]
            width = sum(self._text_width(name) + _MODE_PADDING for name in names)
            if any(other.tab == kind.tab and other.view_title != kind.view_title for other in self._kinds):
                width += self._text_width(kind.view_title) + _LIST_PADDING
            widths.append(width)
        usual_tabs = {kind.tab for kind in self._kinds if not kind.has_panels}
        return sum(self.tabs.tabRect(self._tab_titles.index(tab)).width() for tab in usual_tabs) + max(widths)

    def arrange(self, room: int, has_tabs: bool) -> int:
        """Show the controls in `room` pixels, and return the pixels that they take.

        Without room for the tabs, the list holds every view. Without room for the switch either, it holds every mode.
        """
        if has_tabs and (width := self._show_controls(has_tabs=True, has_switch=True)) <= room:
            return width
        if (width := self._show_controls(has_tabs=False, has_switch=True)) <= room:
            return width
        return self._show_controls(has_tabs=False, has_switch=False)

    def _show_controls(self, has_tabs: bool, has_switch: bool) -> int:
        """Fill the list, show or hide the other two controls, and return the width of all three."""
        kind = self._recent[0]
        self._title_of = attrgetter("view_title" if has_switch else "title")
        listed: dict[str, Kind] = {}  # the first Kind with each title
        for other in self._offered:
            if other.tab == kind.tab or not has_tabs:
                listed.setdefault(self._title_of(other), other)
        with QSignalBlocker(self.views):
            self.views.clear()
            for index, (title, first) in enumerate(listed.items()):
                self.views.addItem(self._listed_text(first), title)
                self.views.setItemData(index, as_tip(first.tip), Qt.ItemDataRole.ToolTipRole)
            self.views.setCurrentIndex(list(listed).index(self._title_of(kind)))
        self.views.view().setMinimumWidth(max(map(self._text_width, listed)) + _POPUP_PADDING)
        self.views.setFixedWidth(self._text_width(self._title_of(kind)) + _LIST_PADDING)
        self.views.setVisible(len(listed) > 1)
        self.tabs.setVisible(has_tabs)
        self.modes.setVisible(has_switch and self.modes.count() > 1)
        width = self.views.width() if len(listed) > 1 else 0
        for bar in (self.tabs, self.modes):
            bar.updateGeometry()  # a tab bar does not always tell its layout that its tabs have changed
            width += 0 if bar.isHidden() else bar.sizeHint().width()
        return width
