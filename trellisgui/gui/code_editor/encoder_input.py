"""This editor takes an input sequence for the encoder, which is typed or clicked symbol by symbol.

The input is stored twice in the document, the record of all that the user has entered. It becomes the selection, whose
path the diagrams highlight, and also the message that the decoding diagrams send through a channel. The exception is an
input typed while the diagrams show the dual code. That goes to the dual's encoder, and is only selected.
"""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import WindowKeys, button, column, described, label, row, set_flag, toned
from trellisgui.notation.words.hexadecimal import is_hexadecimal
from trellisgui.views.common.gestures import typed_input, with_input_typed, with_message_typed

_MOST_BUTTONS = 4  # up to GF(4), each element has a button; the elements of a larger field are typed


class InputEditor(QWidget):
    """The InputEditor has a text box, a button for each symbol of a small field, and a link to the whole codeword."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self.field = described(
            QLineEdit(), "Input", "Type input symbols, such as 1011 or 0xB, and every diagram follows them"
        )
        self.field.setPlaceholderText("Encode an input")
        self.field.textEdited.connect(self._typed)
        WindowKeys(self.field)
        self.symbols = [
            button(str(symbol), f"Send the input symbol {symbol}", partial(self._append, symbol), f"Input {symbol}")
            for symbol in range(_MOST_BUTTONS)
        ]
        self.fault = label(tone="fault", wraps=True)
        tip = "This input as a message: its whole codeword as it is sent, and its decoding"
        self.codeword = toned(button("Its codeword ↗", tip, self._show_codeword, "Its codeword"), "link")
        self.setLayout(
            column(row(self.field, *self.symbols, spacing=3), self.fault, row(self.codeword, None), spacing=2)
        )
        self._show_fault("")
        store.changed.connect(self._show)

    def _show_codeword(self) -> None:
        """Make the typed input the message, and turn to the diagram that shows its encoding."""
        self._store.edit(lambda document: with_message_typed(document, self.field.text()).with_view(diagram="coding"))

    def _append(self, symbol: int) -> None:
        """Add one symbol to the input. An input in hexadecimal is first written out as bits."""
        symbols = typed_input(self._store.document) if is_hexadecimal(self.field.text()) else self.field.text()
        self.field.setText(f"{symbols}{symbol}")
        self._typed(self.field.text())

    def _typed(self, text: str) -> None:
        """Put the text into the document, or say why it is no input for this code."""
        try:
            self._store.set(with_message_typed(self._store.document, text), run="input")
        except CodeError as error:
            self._show_fault(str(error))
        else:
            self._show_fault("")

    def _show_fault(self, text: str) -> None:
        """Show the error message `text`, and dim the diagrams meanwhile. An empty message clears the fault."""
        set_flag(self.field, "faulty", bool(text))
        self.fault.setText(text)
        self.fault.setVisible(bool(text))
        self._store.set_unapplied(self, bool(text), panes=("diagram",))

    def _matches(self, document: Document) -> bool:
        """Tell whether the field's text means the document's input, so that it can stay as it was typed.

        The text may have blanks, or end with fewer than the k symbols of a section. Faulty text counts as matching
        while the field has the focus, so that the user can correct it.
        """
        try:
            return with_input_typed(document, self.field.text()).selection.inputs == document.selection.inputs
        except CodeError:
            return self.field.hasFocus()

    def _show(self, document: Document) -> None:
        """Show the buttons for the code's symbols, and follow an input that was changed elsewhere."""
        for symbol, symbol_button in enumerate(self.symbols):
            symbol_button.setVisible(symbol < document.code.field.order <= _MOST_BUTTONS)
        self.codeword.setVisible(document.selection.kind == "input" and not document.selection.dual)
        if document.selection.kind != "input" or not self._matches(document):
            self.field.setText(typed_input(document))
            self._show_fault("")
