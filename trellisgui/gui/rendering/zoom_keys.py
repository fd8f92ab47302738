"""This module holds the keys that zoom, which are the same in a diagram and in a plot."""

from PySide6.QtCore import Qt

ZOOM_STEP = 1.25  # the factor of one step, by a key or from the menu

# Each key has its factor. None fits the whole figure to its room.
ZOOM_KEYS: dict[int, float | None] = {
    Qt.Key.Key_Plus: ZOOM_STEP,
    Qt.Key.Key_Equal: ZOOM_STEP,  # on many keyboards this is + without Shift
    Qt.Key.Key_Minus: 1 / ZOOM_STEP,
    Qt.Key.Key_0: None,
}
