"""This is the box in which a code is typed or pasted in any notation, with the lines that say how it was read.

The document is the record of all that the user has entered, and the store (`state/store.py`) holds it. The box edits
the document's `listed`, which is the current row of its list of codes: a code together with the text that was typed for
it.

A worker thread reads the text after each change. The result is a Reading (`notation/reading.py`): the code, the
notation that was recognised, any doubts (warnings that the text may not mean what was read), and any other codes that
the text could mean. Those are offered as buttons. If the text names a code from the library of standards and published
codes, the Reading's `entry` describes that code. If a text has several meanings and none can be preferred, reading
raises AmbiguousError, and the meanings are offered in the same way.

The box tells the store of two ways in which its text can differ from the document, and either one dims the figures. The
text is *unapplied* from a keystroke until it has been read. It is a *draft* if reading has failed: it then stays in the
box with its fault underlined, the document keeps the last good code, and the next Undo brings back that code's text.

Enter *accepts* the text: it is read without the usual pause, and Undo will come back to it.
"""

import html
import re
import textwrap
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QLabel, QTextEdit, QWidget

from trellisgui.codes.writing import write_matrix
from trellisgui.computing.work import Work
from trellisgui.document.capture_files import is_long_word, pasted_capture
from trellisgui.document.document import Document
from trellisgui.document.inheritance import options_after, options_of
from trellisgui.document.listed import ListedCode
from trellisgui.document.verified_reading import read_and_verify
from trellisgui.errors import CodeError, excerpt
from trellisgui.gui.code_editor.code_box import CodeBox
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Setback
from trellisgui.gui.widgets.basic import (
    as_tip,
    breakable_at_plus,
    button,
    clear,
    column,
    label,
    row,
    set_flag,
)
from trellisgui.gui.widgets.notes import LinkedLabel
from trellisgui.gui.widgets.warning_box import WarningBox
from trellisgui.notation.library import library_code
from trellisgui.notation.reading import AmbiguousError, Reading
from trellisgui.typography import with_superscripts
from trellisgui.views.common.summary import TERMINATION_NAMES
from trellisgui.views.decoding.capture_gestures import with_capture

_TYPING_PAUSE = 1200  # milliseconds that text waits if it may be only the first of several generators
_FIRST_GENERATOR = re.compile(r"[01DdXxZz^+*][\dDdXxZz^+*]{0,80},? ?|\d{1,22},? ?")  # one polynomial, or one number
_SPACING = 3  # pixels between the box and each message
_USUAL_LINES = 3  # under the box: two for how the text was read, and one for the hint about the keys
_BUTTON_LINE_LENGTH = 32  # characters, after which a button's text wraps to fit the sidebar
_MAX_TOOLTIP = 200  # characters
_MOST_SKIPPED_LINES = 3  # at most this many of the lines that the reader took for titles are quoted
_MAX_PREVIEW = 120  # characters
_FAULT_OPACITY = 60  # out of 255, for the tint behind a fault
_PAPER_GROUP = "The paper"  # the library's heading for the examples of Forney's paper
_OTHER_CODE = "This text now reads as another code than the one below, which is used until you edit the text."


def _previews(texts: Sequence[str], listed: ListedCode, _work: Work) -> list[str]:
    """Return the generator matrix that each text would give in place of the row `listed`, cut if it is long."""
    options = options_after(listed)
    previews = []
    for text in texts:
        matrix = with_superscripts(write_matrix(read_and_verify(text, options).code))
        if len(matrix) > _MAX_PREVIEW:
            matrix = matrix[:_MAX_PREVIEW] + "…"
        previews.append(breakable_at_plus(matrix))
    return previews


def _reading_as_html(reading: Reading, name: str = "") -> str:
    """Return the sentences that name the notation, and any termination, CRC or skipped title in the text.

    If the reading depends on the octal convention, a link offers to change that. A row's `name` such as "Example 1"
    means nothing alone, so for the paper's examples the first sentence says whose they are.
    """
    if reading.entry:
        text = html.escape(f"From the library: {reading.entry.title}.")
    else:
        text = html.escape(f"Read as {reading.notation}.")
    named = library_code(name)
    if named and named.group == _PAPER_GROUP and not reading.entry:
        text = f"From Forney's paper on MacWilliams identities. {text}"
    if reading.octal:
        text += " <a href='octal'>Change</a>"
    if reading.may_be_checks:
        text += " <a href='checks'>Read it as parity checks</a>"
    if reading.termination:
        size = f", {reading.frame_size:,} bits a frame" if reading.frame_size else ""
        text += f" It says {TERMINATION_NAMES[reading.termination]}{size}."
    if reading.crc:
        text += f" It gives the CRC {reading.crc.hexadecimal}."
    if reading.skipped:
        skipped = ", ".join(map(excerpt, reading.skipped[:_MOST_SKIPPED_LINES]))
        text += html.escape(f" Skipped as a title: {skipped}.")
    return text


def _box_contents(document: Document) -> tuple[object, ...]:
    """Return the parts of a document that the box stands for. While they stay the same, the box is left alone."""
    return document.current, document.code, document.listed.text, document.listed.octal


class CodeEntry(QWidget):
    """A CodeEntry keeps the box and the document's current code in step.

    Under the box, `verdict` says how the text was read and `fault` why it could not be. `warning` holds doubts about
    the text. `notice` holds doubts about the last command, such as opening a file or copying the code, until the text
    changes.
    """

    octal_asked = Signal()  # the user wants to choose the convention
    settled = Signal()  # the text was accepted or replaced as a whole, so the user is not in the middle of typing it

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._theme = context.theme
        self._request = context.jobs.latest_request()
        self._shown: tuple[object, ...] = ()  # the `_box_contents` of the document that was last shown
        self.box = CodeBox()
        self.verdict = LinkedLabel("How the text was read")
        self.fault = label(tone="fault", wraps=True)
        self.verdict.setProperty("tone", "muted")
        self.verdict.followed.connect(self._follow_link)
        self._readings = column(spacing=2)
        self._previewing = context.jobs.latest_request()
        self.previews: list[QLabel] = []
        self.warning = WarningBox("Doubts about the text")
        self.notice = WarningBox("Doubts about a file or a copy", context.theme)
        self._notice_doubts: Sequence[str] = ()
        # A text that was pasted or dropped as a whole is other work, so the old work is kept under Open recent.
        self._is_replacing = False
        self._is_unread = False  # the text has changed since it was last read
        self._is_accepted = False  # the user has pressed Enter since it last changed
        tip = "Take this text as a received stream, and look for the code that it obeys"
        self.find_code = button("Find the code of this word", tip, self._find_code)
        self.find_code.hide()
        messages = self.verdict, self.fault, row(self.find_code, None), self.warning, self._readings, self.notice
        self.setLayout(column(self.box, *messages, self.box.hint, spacing=_SPACING))
        self._pause_timer = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause_timer.timeout.connect(self._read)
        self.box.textChanged.connect(self._typed)
        self.box.pasted_over.connect(self._note_replacing)
        self.box.accepted.connect(self._accept)
        self._theme.changed.connect(self._recolour)
        self._store.changed.connect(self._show)
        self._store.drafts_dropped.connect(self._drop_draft)
        self._store.doubted.connect(self._show_notice)
        self._store.doubted.connect(lambda _: self.settled.emit())

    @property
    def usual_height(self) -> int:
        """The height in pixels that is enough for a box of one line and the usual messages."""
        return self.box.height_for(lines=1) + _USUAL_LINES * (self.fontMetrics().height() + 1) + 2 * _SPACING

    def _follow_link(self, target: str) -> None:
        """Answer a link in the verdict, which asks for the matrix to be read as H, or for another octal convention."""
        if target == "checks":
            self.box.setPlainText(f"H =\n{self.box.toPlainText()}")
        else:
            self.octal_asked.emit()

    def _recolour(self) -> None:
        """Set the verdict's text again after a change of theme, since only then does Qt colour its link."""
        text = self.verdict.text()
        self.verdict.clear()
        self.verdict.setText(text)

    def enter(self, text: str) -> None:
        """Replace the whole text, as a paste or a drop does."""
        self.box.setPlainText(text)
        self._note_replacing()

    def _find_code(self) -> None:
        """Take the text as a received stream, and bring back the code that it displaced."""
        text = self.box.toPlainText()
        if self in self._store.drafts or self._store.document.listed.text == text:
            self._store.undo()
        self._store.edit(lambda document: with_capture(document, pasted_capture(text)))

    def _note_replacing(self) -> None:
        self._is_replacing = True
        self.settled.emit()

    def offer(self, ambiguity: AmbiguousError) -> None:
        """Say that a file can be read in several ways, and offer a button for each.

        The box counts as holding a draft until the user chooses one, types, or undoes.
        """
        self._reset_messages(ambiguity)
        self.settled.emit()

    def _show_notice(self, doubts: Sequence[str]) -> None:
        """Show doubts about a command. `_describe_reading` later takes out those that the text's own reading gives."""
        self._notice_doubts = doubts
        self.notice.warn(doubts)

    def _drop_draft(self) -> None:
        """Make the next `_show` put the document's text back, even if that has not changed."""
        self._shown = ()

    def _show(self, document: Document) -> None:
        """Follow a code that was changed elsewhere, and have its text read again to say how it is understood."""
        shown = _box_contents(document)
        if shown == self._shown:
            return
        self._shown = shown
        self._pause_timer.stop()
        self._is_unread = False
        if self.box.toPlainText() != document.listed.text:
            with QSignalBlocker(self.box):
                self.box.setPlainText(document.listed.text)
        self.box.show_hint()
        self._reset_messages(None)
        self.settled.emit()
        listed = document.listed
        # The text belongs to this row, so `options_of` reads it in the row's own field and octal convention.
        self._request.submit(
            lambda _: read_and_verify(listed.text, options_of(listed, listed.octal)),
            self._describe_reading,
            lambda _: self.verdict.clear(),
        )

    def _typed(self) -> None:
        """Read the changed text, after a pause if it may be only the first of several generator polynomials.

        Without the pause, typing "171 133" would begin by showing the code "171", of rate 1.
        """
        self._request.drop()
        self._is_replacing = False
        self._is_unread = True
        self._is_accepted = False
        self._store.set_unapplied(self, True)
        if _FIRST_GENERATOR.fullmatch(self.box.toPlainText()):
            self._pause_timer.start()
        else:
            self._read()

    def _read(self) -> None:
        """Have a worker read the text in the box, as a replacement for the current row's.

        `options_after` gives the field and the octal convention that a new text inherits. It passes on what the user
        chose with a control, but not what the old text itself stated.
        """
        self._pause_timer.stop()
        text = self.box.toPlainText()
        listed = self._store.document.listed
        self._request.submit(
            lambda _: read_and_verify(text, options_after(listed)), partial(self._apply, text), self._refuse
        )

    def _apply(self, text: str, reading: Reading) -> None:
        """Put the code that was read into the document. Keystrokes in quick succession make one step to undo."""
        document = self._store.document.with_reading(reading, text)
        self._shown = _box_contents(document)
        # The document must change before the fault is cleared, or the old text would come back.
        self._store.set(document, run="typing", replaces_work=self._is_replacing)
        self._reset_messages(None)
        self._describe_reading(reading)
        self._finish_reading()

    def _accept(self) -> None:
        """Answer Enter. A text that is in force is not read again, since that would undo later changes to its N."""
        self._is_accepted = True
        if self._pause_timer.isActive():
            self._read()
        elif not self._is_unread:
            self._finish_reading()

    def _finish_reading(self) -> None:
        """Note that the text has been read. If the user has pressed Enter, also end the run of typing."""
        self._is_unread = False
        if self._is_accepted:
            self._store.end_run()
            self.box.show_hint(is_accepted=self not in self._store.drafts)
            self.settled.emit()

    def _describe_reading(self, reading: Reading) -> None:
        """Say how the text was read, show the doubts about it, and offer its other readings."""
        entry = reading.entry
        doubts = list(reading.doubts)
        if reading.code != self._store.document.code:
            doubts.append(_OTHER_CODE)
        if reading.others:
            doubts.append("The text can also be read in another way. Check which you mean.")
        self.warning.warn(doubts)
        self.notice.warn([doubt for doubt in self._notice_doubts if doubt not in reading.warnings])
        self._offer_readings({other.meaning: str(other.code) for other in reading.others})
        self.verdict.setText(_reading_as_html(reading, self._store.document.listed.name))
        self.verdict.setToolTip(as_tip(f"{entry.about} Source: {entry.source}.") if entry else "")

    def _offer_readings(self, readings: dict[str, str], command: str = "Read instead as") -> None:
        """Show a button and a preview for each reading. `readings` maps a description to an unambiguous text.

        A click puts that text into the box. Each button's title begins with the words `command`. They are an
        imperative, so that the title is not taken for a statement of how the text was read.
        """
        clear(self._readings)
        self.previews = [label(tone="muted", wraps=True) for _ in readings]
        for (meaning, text), preview in zip(readings.items(), self.previews, strict=True):
            title = f"{command} {meaning}"
            offer = button(
                textwrap.fill(title, _BUTTON_LINE_LENGTH), text[:_MAX_TOOLTIP], partial(self.enter, text), title
            )
            self._readings.addWidget(offer, 0, Qt.AlignmentFlag.AlignLeft)
            self._readings.addWidget(preview)
        self._previewing.drop()
        if readings:
            compute = partial(_previews, list(readings.values()), self._store.document.listed)
            self._previewing.submit(compute, self._show_previews, lambda _: None)

    def _show_previews(self, texts: list[str]) -> None:
        for preview, text in zip(self.previews, texts, strict=True):
            preview.setText(text)

    def _refuse(self, error: Setback) -> None:
        """Say why the text was not read. Reading has no time limit, so it can only be refused or cancelled."""
        if isinstance(error, CodeError):
            self._reset_messages(error)
        else:
            self._reset_messages(CodeError("Reading was cancelled. Edit the text to read it again."))
        self._finish_reading()

    def _reset_messages(self, error: CodeError | None) -> None:
        """Remove all that was said about the earlier text, including the notice, and show `error` if there is one.

        The place of the error is underlined, and the store is told whether the box now holds a draft.
        """
        set_flag(self.box, "faulty", error is not None)
        self.fault.setVisible(error is not None)
        self.warning.clear()
        self._show_notice(())
        self.verdict.setVisible(error is None)
        if isinstance(error, AmbiguousError):
            self.fault.setText(error.cause)
            self._offer_readings(error.readings, "Read it as")  # no reading is in force yet
        else:
            self.fault.setText(str(error or ""))
            self._offer_readings({})
        self.find_code.setVisible(self._is_unread and is_long_word(self.box.toPlainText()))
        self.box.setExtraSelections([self._underline(*error.span)] if error and error.span else [])
        self._store.set_draft(self, error is not None)
        self._store.set_unapplied(self, False)

    def _underline(self, start: int, end: int) -> QTextEdit.ExtraSelection:
        """Return a wavy underline in the colour of faults, for the characters from `start` up to `end`."""
        text = self.box.toPlainText()
        cursor = QTextCursor(self.box.document())
        underline = QTextCharFormat()
        for position, mode in ((start, QTextCursor.MoveMode.MoveAnchor), (end, QTextCursor.MoveMode.KeepAnchor)):
            units = len(text[:position].encode("utf-16-le", "surrogatepass")) // 2  # Qt counts in UTF-16
            cursor.setPosition(units, mode)
        colour = QColor(self._theme.fault)
        underline.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        underline.setUnderlineColor(colour)
        colour.setAlpha(_FAULT_OPACITY)
        underline.setBackground(colour)
        selection = QTextEdit.ExtraSelection()
        selection.cursor = cursor
        selection.format = underline
        return selection
