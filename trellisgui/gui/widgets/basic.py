"""These functions make the window's ordinary controls and layouts, so that all look and behave alike.

Each button, list and number box made here gets a tooltip and a name for screen readers. A widget's tone is a word, such
as "muted" or "fault", by which the style sheet `resources/window.qss` chooses its look.
"""

import html
from collections.abc import Callable, Mapping
from typing import TypeVar

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from trellisgui.gui.widgets.guard import guarded

Widget = TypeVar("Widget", bound=QWidget)

_LARGEST_SPIN_VALUE = 2**31 - 1  # Qt holds it in a signed 32-bit integer
_LEAST_HEADER_HEIGHT = 27  # pixels
_HEADER_PADDING = 11  # pixels of a header's height that are not for its text


def as_tip(text: str) -> str:
    """Return plain text as a tooltip.

    Qt guesses whether a tooltip is HTML, so the text is escaped and marked as HTML to leave no doubt.
    """
    return f"<qt>{html.escape(text)}</qt>"


def breakable_at_plus(text: str) -> str:
    """Return text with a space of no width after each plus sign, so that a label can wrap a long polynomial."""
    return text.replace("+", "+\u200b")


def described(widget: Widget, name: str, tip: str) -> Widget:
    """Give a widget its name for screen readers and its tooltip, and return it."""
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(tip)
    widget.setToolTip(as_tip(tip))
    return widget


def label(text: str = "", tone: str | None = None, wraps: bool = False, is_html: bool = False) -> QLabel:
    """Return a label. One that `wraps` can be made narrow, and its text can be selected for copying."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.RichText if is_html else Qt.TextFormat.PlainText)
    widget.setProperty("tone", tone)
    if wraps:
        widget.setWordWrap(True)
        widget.setMinimumWidth(40)
        widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


def button(text: str, tip: str, action: Callable[[], object], name: str | None = None) -> QToolButton:
    """Return a button that calls `action`. Screen readers call it by `name`, or by its text if it has none."""
    return set_up_button(QToolButton(), text, tip, action, name or text)


def set_up_button(widget: QToolButton, text: str, tip: str, action: Callable[[], object], name: str) -> QToolButton:
    """Give an existing button its text, tooltip, action and name, and return it."""
    described(widget, name, tip)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setText(text.replace("&", "&&"))  # Qt takes a single & as the mark of a keyboard shortcut
    widget.clicked.connect(lambda: action())
    return widget


def menu_button(text: str, tip: str, actions: Mapping[str, Callable[[], object]]) -> QToolButton:
    """Return a button that opens a menu. `actions` maps the title of each item to what it does."""
    widget = button(f"{text} ▾", tip, lambda: None, text)
    menu = QMenu(widget)
    # An open menu captures the mouse, so the button would otherwise stay highlighted after the pointer has left it.
    menu.aboutToHide.connect(lambda: widget.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, False))
    for title, action in actions.items():
        menu.addAction(title).triggered.connect(lambda _=False, action=action: action())
    widget.setMenu(menu)
    widget.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return widget


def combo(name: str, tip: str, choices: Mapping[str, str], on_chosen: Callable[[str], object]) -> QComboBox:
    """Return a drop-down list. `choices` maps each value to its text, and `on_chosen` is called with the value."""
    widget = described(QComboBox(), name, tip)
    for value, text in choices.items():
        widget.addItem(text, value)
    widget.currentIndexChanged.connect(lambda: on_chosen(widget.currentData()))
    widget.setMaxVisibleItems(24)
    WheelWhenFocused(widget)
    return widget


def spin(name: str, tip: str, allowed: range, on_chosen: Callable[[int], object], width: int = 56) -> QSpinBox:
    """Return a box for an integer in the range `allowed`, `width` pixels wide, that calls `on_chosen` on a change."""
    widget = described(QSpinBox(), name, tip)
    widget.setRange(allowed.start, min(allowed.stop - 1, _LARGEST_SPIN_VALUE))
    widget.setFixedWidth(width)
    widget.valueChanged.connect(on_chosen)
    WindowKeys(widget)
    WheelWhenFocused(widget)
    return widget


def show_value(widget: QComboBox | QSpinBox, value: str | int) -> None:
    """Put a value into a control without emitting the signal that says that the user chose it.

    A number is clipped to the box's range. A list that lacks the value is left with nothing selected.
    """
    with QSignalBlocker(widget):
        if isinstance(widget, QComboBox):
            widget.setCurrentIndex(widget.findData(value))
        elif widget.value() != (number := min(int(value), widget.maximum())):
            widget.setValue(number)


def set_flag(widget: QWidget, name: str, value: bool) -> None:
    """Set a Boolean property that the style sheet tests, such as "faulty", and restyle the widget if it changed."""
    if bool(widget.property(name)) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def _fill_layout(
    layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margins: tuple[int, int, int, int], spacing: int
) -> QBoxLayout:
    """Add widgets and layouts to a layout, with a stretchable space for each None, and return it."""
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(
    *items: QWidget | QLayout | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0), spacing: int = 6
) -> QBoxLayout:
    """Lay out items from left to right. None is a stretchable space. Margins are left, top, right and bottom."""
    return _fill_layout(QHBoxLayout(), items, margins, spacing)


def column(
    *items: QWidget | QLayout | None, margins: tuple[int, int, int, int] = (0, 0, 0, 0), spacing: int = 6
) -> QBoxLayout:
    """Lay out items from top to bottom. The arguments are those of `row`."""
    return _fill_layout(QVBoxLayout(), items, margins, spacing)


def toned(widget: Widget, tone: str) -> Widget:
    """Give a widget the look that the style sheet has for this tone, and return it."""
    widget.setProperty("tone", tone)
    widget.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
    return widget


def widget_of(layout: QLayout) -> QWidget:
    """Wrap a layout in a widget, so that its contents can be hidden or styled together."""
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scaled_font(widget: QWidget, scale: float) -> QFont:
    """Return a widget's font, enlarged by a factor."""
    font = widget.font()
    if scale != 1:
        font.setPixelSize(round(scale * widget.fontInfo().pixelSize()))
    return font


def header_height(widget: QWidget) -> int:
    """Return the height in pixels that the sidebar's and the panes' headers share. It grows with a large font."""
    return max(_LEAST_HEADER_HEIGHT, widget.fontMetrics().height() + _HEADER_PADDING)


def clear(layout: QLayout) -> None:
    """Empty a layout, and delete the widgets that stand directly in it."""
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class WindowKeys(QObject):
    """This event filter makes a text field leave certain keys to the window's menus.

    They are Undo and Redo, because the window keeps one history for all its fields, and Ctrl+E and Ctrl+K, which a text
    field on Linux would otherwise use to go to the end of the line and to delete up to there.
    """

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        widget.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        """Withhold the event by which the field would claim one of the window's keys."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        if event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in (Qt.Key.Key_E, Qt.Key.Key_K):
            return True
        return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)


@guarded
class WheelWhenFocused(QObject):
    """This event filter lets the mouse wheel change a control only while that has the focus.

    Otherwise, scrolling through a panel would change each control that passes under the pointer. A drop-down list never
    takes the wheel, and nor does a control for which `never` is set.
    """

    def __init__(self, widget: QWidget, never: bool = False) -> None:
        super().__init__(widget)
        self._never = never
        if widget.focusPolicy() == Qt.FocusPolicy.WheelFocus:
            widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Pass an unwanted turn of the wheel on to the panel behind the control."""
        if event.type() != QEvent.Type.Wheel or not isinstance(watched, QWidget):
            return False
        # A combo box keeps the focus long after its choice was made, so it never takes the wheel.
        if self._never or isinstance(watched, QComboBox) or not watched.hasFocus():
            event.ignore()
            return True
        return False
