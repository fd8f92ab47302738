"""This module holds the bar of controls that stands above the pictures of decoding.

The user types a message or a received word, draws noise, and steps through the Viterbi algorithm. The bar keeps all
that in the Transmission of the document, which is the record of everything that the user has entered. The
transmission's `step` is the step that is shown, and None shows the finished decoding. Its `changes` are the received
symbols that the user has changed by clicking them in the figure.

The store holds the document. Its `set` and `edit` make a change that can be undone, `look` makes one that Undo
passes over, and `said` puts a message in the status line. A Sheet is the picture and notes built from the document,
and its `run` is the number of the decoder's steps. The bar `is_active` while its view is the one that is shown.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLineEdit, QSizePolicy, QSlider, QWidget

from trellisgui.codes.termination import PROJECTION, SUBCODE, TAIL_BITING
from trellisgui.decoding.transmission import MAX_TEXT, Transmission, holds_soft_values
from trellisgui.document.capture import MAX_PASTED
from trellisgui.document.document import Document
from trellisgui.graphics.sheet import Note, Sheet
from trellisgui.graphics.text.rich import as_text
from trellisgui.gui.bars.levels_field import LevelsField
from trellisgui.gui.bars.misfit_box import MisfitBox
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import (
    WheelWhenFocused,
    WindowKeys,
    button,
    column,
    described,
    label,
    menu_button,
    row,
    toned,
    widget_of,
)
from trellisgui.gui.widgets.guard import guarded
from trellisgui.gui.widgets.icons import IconButton
from trellisgui.gui.widgets.theme import Theme
from trellisgui.gui.widgets.warning_box import WarningBox
from trellisgui.views.common.example_termination import as_decoded, with_word_like_example, with_word_terminated
from trellisgui.views.common.steps import DECODER_STEPS
from trellisgui.views.decoding.capture_gestures import with_received_text
from trellisgui.views.decoding.document_word import (
    WORDS,
    other_length,
    with_zero_tail,
    word_as_text,
)
from trellisgui.views.decoding.wording import SIGNS_OF_MISFIT

_STEP_TIME = 750  # milliseconds for one step of a short word
_LONGEST_PLAY = 15_000  # milliseconds; steps get quicker, down to _LEAST_STEP_TIME, to keep the whole within this
_LEAST_STEP_TIME = 100  # milliseconds
_LEAST_WIDTH_FOR_ONE_ROW = 640  # pixels; a narrower bar has two rows
_NOISES = {"errors": "Errors", "erasures": "Erasures", "gaussian": "Gaussian noise", "none": "No noise"}


@guarded
class DecodingBar(ViewBar):
    """The bar has the fields of the two words, the menus Noise and Copy, and the controls that run the decoder."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._copy_request = context.jobs.latest_request()
        self._rows = row(self._make_fields(), self._make_controls(context.theme), margins=(10, 2, 10, 2), spacing=5)
        self._rows.setStretch(0, 3)  # the fields get three fifths of the width, and the controls two
        self._rows.setStretch(1, 2)
        self._zero_tail_offer = self._make_zero_tail_offer()
        self._example_line = self._make_example_line()
        self.doubts = WarningBox("Doubts about the decoding")
        tip = "Read a file of received samples or symbols, find its code and decode it. You can also drop it here."
        self.open_capture = toned(button("Open a capture…", tip, self.capture_asked.emit), "slim")
        last_line = row(self._example_line, None, self.levels, self.open_capture, margins=(10, 0, 10, 2), spacing=12)
        self._warnings: list[str] = []  # those of the view
        self.misfit = MisfitBox(context)
        self.misfit.changed.connect(self._show_warnings)
        lines = self._rows, self.misfit, self.doubts, self._zero_tail_offer, last_line
        toned(self, "footer").setLayout(column(*lines, spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._play_timer = QTimer(self)
        self._play_timer.timeout.connect(partial(self.step_playback, 1))
        self._store.changed.connect(self._show)
        self._show(self._store.document)

    @property
    def is_crowded(self) -> bool:
        """Tell whether a received word is given, since that may bring warnings with their remedies."""
        return bool(self._store.document.transmission.received.strip())

    def _make_fields(self) -> QBoxLayout:
        """Make the fields for the message and the received word, and return their row."""
        self.message = self._make_field("message", "Message", "an example", "Digits, or hexadecimal after 0x")
        tip = "Paste symbols with ? for an erasure, or soft values ln P(0)/P(1) with a sign or a point"
        self.received = self._make_field("received", "Received word", "as sent", tip)
        self._clicks = label("", "muted")
        self.levels = LevelsField(lambda levels: self._store.set(self._with_transmission(levels=levels)))
        self.levels.refused.connect(self._store.said)
        fields = label("Message", "muted"), self.message, label("Received", "muted"), self.received, self._clicks
        return row(*fields, spacing=5)

    def _make_controls(self, theme: Theme) -> QBoxLayout:
        """Make the two menus and the controls that run the decoder, and return their row."""
        noises = {text: partial(self.draw_noise, noise) for noise, text in _NOISES.items()}
        self.noise = menu_button("Noise", "Draw new noise; Options has its strength", noises)
        copies = {f"Copy {text}": partial(self.copy, which) for which, text in WORDS.items()}
        self.words = menu_button("Copy", "Copy a whole word as text", copies)
        self.back = IconButton(theme, "back", "Decoder back", "One step back (Ctrl+,)", partial(self.step_playback, -1))
        self.play = IconButton(theme, "play", "Play the decoder", "Run the decoder, or pause (F5)", self.toggle_playing)
        tip = "One step on (Ctrl+.)"
        self.forward = IconButton(theme, "forward", "Decoder on", tip, partial(self.step_playback, 1))
        tip = "Forwards, and then backwards"
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "Decoder's step", tip)
        self.slider.setRange(0, 0)
        self.slider.valueChanged.connect(self._go_to)
        WheelWhenFocused(self.slider)
        self._stepping = self.back, self.play, self.forward, self.slider
        return row(self.noise, self.words, *self._stepping, spacing=5)

    def _make_zero_tail_offer(self) -> QWidget:
        """Return a line that offers to switch from tail-biting to a zero tail.

        It appears when a typed message makes a tail-biting block whose number of sections is not the document's N.
        """
        self.length = label(tone="fault")
        self.length.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        tip = "From the zero state back to it, with N set to fit"
        self.zero_tail = toned(button("Use zero-tail", tip, self._use_zero_tail), "slim")
        return widget_of(row(self.zero_tail, self.length, margins=(10, 0, 10, 2)))

    def _make_example_line(self) -> QWidget:
        """Return a line that names the termination of the word that is decoded, with a button for the other one."""
        self.example = label("", "muted")
        tip = "Only this word changes; the code keeps its termination in the other views"
        self.other_example = toned(button("Make it tail-biting", tip, self._switch_example), "slim")
        return widget_of(row(self.example, self.other_example))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """Put the controls beside the fields in a wide bar, and under them in a narrow one."""
        if self.width() >= _LEAST_WIDTH_FOR_ONE_ROW:
            self._rows.setDirection(QBoxLayout.Direction.LeftToRight)
        else:
            self._rows.setDirection(QBoxLayout.Direction.TopToBottom)

    def _make_field(self, key: str, name: str, placeholder: str, tip: str) -> QLineEdit:
        """Return a text field that edits the attribute `key` of the transmission."""
        field = described(QLineEdit(), name, tip)
        field.setPlaceholderText(placeholder)
        field.setMaxLength(100 * MAX_TEXT)  # Qt cuts a paste silently here, so `_typed` refuses it much earlier
        field.textEdited.connect(partial(self._typed, key))
        field.setAcceptDrops(False)  # the window takes a dropped file, whose name the field would insert
        WindowKeys(field)
        return field

    def _with_transmission(self, **changes: Any) -> Document:
        """Return the document with these attributes of its transmission changed."""
        return replace(self._store.document, transmission=replace(self._store.document.transmission, **changes))

    def _typed(self, key: str, text: str) -> None:
        """Store a typed word, unless it is too long. Typing a received word clears the noise and the clicks.

        A word that takes the example's place keeps its termination.
        """
        if key == "received" and MAX_TEXT < len(text) <= MAX_PASTED:
            self._store.set(with_received_text(self._store.document, text))
            self._store.said.emit("This word is too long to follow step by step, so it is read as a capture.")
            return
        if len(text) > MAX_TEXT:
            self._store.said.emit(
                f"The window takes {MAX_TEXT:,} characters. The commands encode and decode take more."
            )
            self._show(self._store.document)
            return
        changes: dict[str, Any] = {key: text, "step": None}
        if key == "received":
            changes.update(changes=(), noise="none")
        document = self._with_transmission(**changes)
        if self._store.document.transmission.is_example:
            document = with_word_like_example(document)
        self._store.set(document, key)  # Undo takes typing in one field as one edit

    def _use_zero_tail(self) -> None:
        self._store.edit(with_zero_tail)

    def _switch_example(self) -> None:
        """Make a zero-tail word tail-biting, and give any other a zero tail."""
        document = self._store.document
        other = TAIL_BITING if as_decoded(document).termination == SUBCODE else SUBCODE
        self._store.set(with_word_terminated(DECODER_STEPS.at(document, None), other))

    def draw_noise(self, noise: str) -> None:
        """Replace the received word by the codeword with fresh noise of this kind."""
        seed = self._store.document.transmission.seed + 1
        self._store.set(self._with_transmission(noise=noise, seed=seed, received="", changes=()))

    def copy(self, which: str) -> None:
        """Put one of the `WORDS`, such as "decoded", on the clipboard once a worker has written it out."""

        def copied(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            self._store.said.emit(f"Copied {WORDS[which]}.")

        compute = partial(word_as_text, as_decoded(self._store.document), which)
        self._copy_request.submit(compute, copied, lambda error: self._store.said.emit(str(error)))

    def step_playback(self, by: int) -> None:
        """Move the decoder `by` steps on, or back if that is negative. A step on from the end begins again."""
        self._go_to(max(0, self.slider.value() + by) % (self.slider.maximum() + 1))

    def _go_to(self, step: int) -> None:
        """Show this step. The last is stored as None, so that the decoding stays finished if the word grows."""
        is_end = step >= self.slider.maximum()
        self._store.look(self._with_transmission(step=None if is_end else step))

    def toggle_playing(self) -> None:
        """Start stepping the decoder on a timer, from the start if it has finished, or pause it."""
        if self._play_timer.isActive() or not self.slider.maximum():
            self._pause()
            return
        if self._store.document.transmission.step is None:
            self._go_to(0)
        self._play_timer.start(max(_LEAST_STEP_TIME, min(_STEP_TIME, _LONGEST_PLAY // self.slider.maximum())))
        self.play.show_picture("pause")

    def _pause(self) -> None:
        self._play_timer.stop()
        self.play.show_picture("play")

    def show_sheet(self, sheet: Sheet) -> None:
        """Fit the slider to the decoder's steps. In a view that has no steps, the controls are disabled."""
        steps = sheet.run
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(steps)
        for widget in self._stepping:
            widget.setEnabled(steps > 0)
        self._show(self._store.document)

    def take_notes(self, notes: Sequence[Note]) -> Sequence[Note]:
        """Show the view's warnings right under the words that they are about, and return its other notes."""
        self._warnings = [as_text(note.text) for note in notes if note.tone == "warning"]
        self._show_warnings()
        return [note for note in notes if note.tone != "warning"]

    def _show_warnings(self) -> None:
        """Show the view's warnings, except for signs of a bad fit whose cause the box above them already gives."""
        is_explained = not self.misfit.isHidden()
        self.doubts.warn([text for text in self._warnings if not (is_explained and text.startswith(SIGNS_OF_MISFIT))])

    def _show(self, document: Document) -> None:
        """Bring the bar up to date with the document, and pause if there is nothing left to play."""
        self._show_words(document.transmission)
        self._show_termination(document)
        self.misfit.follow(document if self.is_active else None)
        self.levels.setVisible(self.is_active and document.code.q == 2 and holds_soft_values(self.received.text()))
        self.levels.show_levels(document.transmission.levels)
        step = document.transmission.step
        last_step = self.slider.maximum()
        with QSignalBlocker(self.slider):
            self.slider.setValue(last_step if step is None else min(step, last_step))
        if self._play_timer.isActive() and (step is None or not self.is_active or last_step == 0):
            self._pause()

    def _show_termination(self, document: Document) -> None:
        """Say which termination the word has. A warning about its length takes the place of that line.

        A block code has no memory to terminate, so it gets neither.
        """
        warning = other_length(document) if self.is_active else ""
        self.length.setText(warning)
        if warning:
            self.zero_tail.setText(f"Use zero-tail, with N = {with_zero_tail(document).sections:,}")
        self._zero_tail_offer.setVisible(bool(warning))
        self._example_line.setVisible(self.is_active and not warning and not document.code.is_block)
        noun = "example" if document.transmission.is_example else "word"
        termination = as_decoded(document).termination
        if termination == SUBCODE:
            self.example.setText(f"This {noun} has a zero tail.")
            self.other_example.setText("Make it tail-biting")
        else:
            kind = "a stretch of a stream (projection)" if termination == PROJECTION else termination.name
            self.example.setText(f"This {noun} is {kind}.")
            self.other_example.setText("Give it a zero tail")

    def _show_words(self, transmission: Transmission) -> None:
        """Fill the two fields. An empty field says in grey what is used in its place."""
        for field, text in ((self.message, transmission.message), (self.received, transmission.received)):
            if field.text() != text:  # setting the same text would move the cursor
                field.setText(text)
        is_received_typed = bool(transmission.received.strip())
        is_noiseless = transmission.noise == "none" and not (transmission.changes or transmission.has_example_errors)
        self.message.setPlaceholderText("unknown" if is_received_typed else "an example")
        self.received.setPlaceholderText("as sent" if is_noiseless else "with noise")
        self._clicks.setText(f"and {len(transmission.changes)} changed by clicks")
        self._clicks.setVisible(is_received_typed and bool(transmission.changes))
