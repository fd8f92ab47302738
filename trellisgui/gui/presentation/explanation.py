"""Shows the text under a presented view: what the view is, and its notes about the code or the present step."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import Rich, as_html, as_text
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.notes import notes_as_html
from trellisgui.gui.widgets.theme import Theme, figure_font

_LINES = 4.4  # the height of the text's area, in lines of the font


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class Explanation(QLabel):
    """An Explanation keeps its height whatever it says, so that the figure above it stays still."""

    def __init__(self, theme: Theme, font_pixels: int) -> None:
        super().__init__()
        self._theme = theme
        self._general: Rich = ()
        self._notes: Sequence[Note] = ()
        self.setAccessibleName("Explanation")
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        self.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        self.setWordWrap(True)
        self.setFont(figure_font(font_pixels))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._height = round(_LINES * self.fontMetrics().lineSpacing())
        self.setFixedHeight(self._height)
        theme.changed.connect(self._fill)

    def show_text(self, general: Rich, notes: Sequence[Note]) -> None:
        """Show the notes, with warnings first, and under them the view's general explanation."""
        self._general = general
        self._notes = sorted((note for note in notes if note.tone != "hint"), key=lambda note: not note.is_warning)
        self._fill()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fill()

    def _fill(self) -> None:
        """Write as many notes as fit. The general explanation gives way only to warnings and to the first note."""
        least = max(1, sum(note.is_warning for note in self._notes))
        for count in range(max(len(self._notes), least), least - 1, -1):
            if self._try(self._notes[:count], self._general):
                return
        self._try(self._notes[:least], ())

    def _try(self, notes: Sequence[Note], general: Rich) -> bool:
        """Write these texts, and tell whether they fit."""
        muted = self._theme.palette.colour("muted")
        paragraphs = [notes_as_html(notes, self._theme, " "), f"<span style='color: {muted}'>{as_html(general)}</span>"]
        self.setText("".join(f"<div>{paragraph}</div>" for paragraph in paragraphs if paragraph))
        self.setAccessibleDescription(" ".join([*(as_text(note.text) for note in notes), as_text(general)]))
        return self.heightForWidth(self.width()) <= self._height
