"""A bar is a strip of controls that goes with certain views, such as the fields for a word to decode.

A view is one way to show a code, such as its trellis. Each of the window's two panes shows one view at a time, and the
Sheet is what that view has built: a figure, a table and notes. The document is the record of all that the user has
entered, and the store holds it (`state/store.py`).

This module defines what all bars have in common. To add a bar, derive a class from ViewBar, enter it in `registry.py`,
and give its name as the field `bar` of the view's declaration (`Kind`, in `views/common/declaration.py`).
"""

from collections.abc import Sequence
from typing import ClassVar, Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.gui.state.context import Context


class ViewBar(QWidget):
    """A ViewBar reads and changes the document through the store. A subclass overrides only the methods it needs."""

    place: ClassVar[Literal["top", "below", "footer"]] = "top"  # above or below the view, or beside the notes under it
    needs_whole_height: ClassVar[bool] = False  # the other pane gives way while this bar is shown

    stale_note_changed = Signal()
    capture_asked = Signal()  # the user wants to choose a file of received samples
    doubted = Signal(object)  # a list of warnings about what the user has just done, to stand above the view

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self.is_active = False  # whether the pane's present view has this bar
        self.stale_note: Note | None = None  # if the view no longer matches the bar's settings, this says so
        self.hide()

    @property
    def is_crowded(self) -> bool:
        """Tell whether the bar may now grow so tall that, in a small window, the other pane should give way."""
        return False

    def set_active(self, is_active: bool) -> None:
        """Show the bar because the pane has turned to a view that has it, or hide it because the pane has left."""
        self.is_active = is_active
        self.setVisible(is_active)

    def show_sheet(self, sheet: Sheet) -> None:
        """Adapt the controls to the view's newly built content. A bar that is not active gets an empty sheet."""

    def take_notes(self, notes: Sequence[Note]) -> Sequence[Note]:
        """Return the notes that the pane's footer should show, by default all. A subclass may show some itself."""
        return notes

    def step_playback(self, by: int) -> None:
        """Move the encoder or decoder that the bar runs, if any, on by `by` steps. A negative number goes back."""

    def toggle_playing(self) -> None:
        """Start or pause the encoder or decoder that the bar runs, if any."""
