"""This module shows notes as rich text, in which a term from the glossary explains itself under the pointer.

A Note (`graphics/sheet.py`) is a sentence that goes with a figure or a table. Its text is Rich, which is a sequence of
runs, each either prose or mathematics. Its tone says what kind of sentence it is: a "warning" states a doubt, an
"omission" or a "remark" says what the figure leaves out, "good" reports a check that passed, and a "hint" suggests what
to click. A "heading" is bold, and any other note is "plain". `NotesLine` shows the notes under the figure.
"""

import html
import math
import re
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCursor, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolTip

from trellisgui.graphics.sheet import Note
from trellisgui.graphics.text.rich import Rich, as_html, as_text
from trellisgui.gui.widgets.basic import as_tip
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.theme import Theme
from trellisgui.views.guide.glossary import glossary, term_pattern

# When notes do not all fit, those with the lowest numbers are kept.
_PRIORITIES = {"warning": 0, "omission": 1, "remark": 1, "plain": 2, "good": 2, "heading": 2, "hint": 3}

# These widths are in pixels.
_END_MARGIN = 4
_MORE_LINK_WIDTH = 66  # for the link that unfolds the other notes
_NOTE_GAP = 12
_MARK_WIDTH = 14  # for the tick or the warning sign before a note

_TWO_LINES = 1.7  # text that is this many times as tall as the font has wrapped
_NARRATION = 150  # characters for which a steady line keeps room
_FILLED = 0.9  # the share of their width that wrapped lines can be trusted to fill


def explained(text: Rich, colour: str) -> str:
    """Return text as HTML in which each glossary term outside mathematics is a link `term:...`.

    The links are in `colour` and not underlined, so that they look like the text around them.
    """

    def link_term(match: re.Match[str]) -> str:
        return f"<a href='term:{match[1].lower()}' style='color: {colour}; text-decoration: none'>{match[0]}</a>"

    return "".join(
        as_html((run,)) if run.math else term_pattern().sub(link_term, html.escape(run.text)) for run in text
    )


def notes_as_html(notes: Sequence[Note], theme: Theme, separator: str = " &nbsp;") -> str:
    """Return notes as HTML, each marked and coloured according to its tone."""
    return separator.join(_note_as_html(note, theme) for note in notes)


def _note_as_html(note: Note, theme: Theme) -> str:
    """Return one note as HTML. A warning has the same background as a WarningBox."""
    colour = theme.palette.colour("muted" if note.tone == "hint" else "text")
    text = f"<span style='color: {colour}'>{explained(note.text, colour)}</span>"
    if note.tone == "heading":
        return f"<b>{text}</b>"
    if note.tone == "good":
        return f"<span style='color: {theme.palette.colour('green')}'>✓</span>&nbsp;{text}"
    if note.tone == "warning":
        mark = f"<span style='color: {theme.fault}'>⚠</span>"
        return f"<span style='background-color: {theme.caution}'>{mark}&nbsp;{text}</span>"
    return text


def _warnings_first(notes: Sequence[Note]) -> list[Note]:
    return sorted(notes, key=lambda note: note.tone != "warning")


def explain(link: str) -> None:
    """Show a tooltip with the meaning of the term that a link names. Any other link hides the tooltip."""
    meaning = glossary().get(link.removeprefix("term:"))
    QToolTip.showText(QCursor.pos(), as_tip(meaning) if meaning else "")


class LinkedLabel(QLabel):
    """A LinkedLabel shows HTML, and explains a glossary term when the pointer is on its link."""

    followed = Signal(str)  # the user clicked a link that is not a glossary term

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(True)
        self.setMinimumWidth(40)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.LinksAccessibleByMouse)
        self.linkHovered.connect(explain)
        self.linkActivated.connect(self._activate)

    def _activate(self, link: str) -> None:
        if link.startswith("term:"):
            explain(link)
        else:
            self.followed.emit(link)


@guarded  # reports exceptions in the methods that Qt calls, where raising them could crash Qt
class NotesLine(LinkedLabel):
    """A NotesLine shows notes, in one line if it can.

    Warnings come first and are never folded. Other notes that do not fit fold behind a link, the least urgent first,
    with the exceptions that `_notes_that_fit` names. A note of the tone "hint" that does not fit is left out, and is
    not counted in the link.
    """

    def __init__(self, theme: Theme) -> None:
        super().__init__("Notes")
        self._theme = theme
        self._notes = list[Note]()
        self._is_open = False
        self._is_steady = False
        self._pointer_text = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.followed.connect(self.toggle)
        theme.changed.connect(self._fill)

    def show_notes(self, notes: Sequence[Note], is_steady: bool = False) -> None:
        """Show these notes in place of the earlier ones.

        With `is_steady`, the line keeps one height for the notes of all steps, so that the figure above does not jump.
        """
        if (list(notes), is_steady) != (self._notes, self._is_steady):
            self._is_steady = is_steady
            self._notes = list(notes)
            self.setAccessibleDescription(" ".join(as_text(note.text) for note in notes))
            self._fill()

    def show_hint(self, text: str) -> None:
        """Replace all notes, even warnings, by `text`, which describes what the pointer is on.

        An empty text brings the notes back. This has nothing to do with the tone "hint". The line keeps its height, so
        that the figure does not move under the pointer.
        """
        self._pointer_text = text
        self._fill()

    def toggle(self) -> None:
        """Unfold the notes that did not fit, or fold them again."""
        self._is_open = not self._is_open
        self._fill()

    def fold(self) -> None:
        if self._is_open:
            self.toggle()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fill()

    def _link(self, text: str) -> str:
        return f" &nbsp;<a href='more' style='color: {self._theme.palette.colour('accent')}'>{text}</a>"

    def _fill(self) -> None:
        """Write the description of what the pointer is on if there is one, and otherwise the notes."""
        metrics = self.fontMetrics()
        if self._pointer_text:
            text = metrics.elidedText(self._pointer_text, Qt.TextElideMode.ElideRight, self.width() - _END_MARGIN)
            self.setText(html.escape(text))
            return
        self.setText(self._notes_with_link())
        self.setMinimumHeight(0)  # or the present height would count as needed
        needed_height = self.heightForWidth(self.width())
        if self._is_steady:
            self.setFixedHeight(max(needed_height, self._steady_lines() * (metrics.lineSpacing() + 1)) + 2)
        elif needed_height < _TWO_LINES * metrics.height():
            self.setFixedHeight(metrics.height() + 5)
        else:
            self.setFixedHeight(needed_height + 2)

    def _steady_lines(self) -> int:
        """Return the number of lines that the narration of a step may need, which is at least two."""
        return max(2, math.ceil(_NARRATION * self.fontMetrics().averageCharWidth() / max(1, self.width())))

    def _notes_with_link(self) -> str:
        """Return the notes to show as HTML, with a link that folds or unfolds the others if there are any."""
        kept = self._notes_that_fit()
        folded_count = sum(note.tone != "hint" for index, note in enumerate(self._notes) if index not in kept)
        if self._is_open and folded_count:
            return notes_as_html(_warnings_first(self._notes), self._theme) + self._link("less")
        kept_notes = [note for index, note in enumerate(self._notes) if index in kept]
        text = notes_as_html(_warnings_first(kept_notes), self._theme)
        if folded_count:
            text += self._link(f"{folded_count}&nbsp;more")
        return text

    def _notes_that_fit(self) -> set[int]:
        """Return the indices of the notes to show while the line is folded.

        Some stay even if the line must wrap: every warning and, unless they are hints, the first note and the most
        urgent one. A steady line fills its height with the first note and those that then fit.
        """
        kept: set[int] = set()
        room = self.width() - _END_MARGIN - _MORE_LINK_WIDTH
        by_urgency = sorted(enumerate(self._notes), key=lambda pair: _PRIORITIES[pair[1].tone])
        if self._is_steady:
            room = int(_FILLED * self._steady_lines() * self.width()) - _MORE_LINK_WIDTH
            by_urgency.sort(key=lambda pair: pair[0] > 0)
        for index, note in by_urgency:
            room -= self.fontMetrics().horizontalAdvance(as_text(note.text)) + _NOTE_GAP
            if note.tone in ("good", "warning"):
                room -= _MARK_WIDTH
            if len(kept) == len(self._notes) - 1:
                room += _MORE_LINK_WIDTH  # if this last note fits, no link is needed
            is_leading = note.tone != "hint" and (index == 0 or not kept)
            if room > 0 or is_leading or note.tone == "warning":
                kept.add(index)
        return kept
