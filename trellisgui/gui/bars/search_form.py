"""This form, a part of the search bar, asks what to search for and turns the answer into a Question.

There are four kinds of Question (`search/question.py`): the best code of a given rate and memory, the best CRC for the
current code, its best puncturing pattern, and its neighbours, which differ from it in a tap or two.

The memory here is the total number of delays in the encoder. The free spectrum counts a convolutional code's error
events by weight. The current code, its number N of sections and its termination come from the document, which is the
record of all that the user has entered. The document's `block` is the block code that these give, with its CRC if it
has one. A puncturing pattern repeats after `period` encoder steps, in which `sent` symbols are sent.
"""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from trellisgui.codes.code import MAX_DEGREE, MAX_OUTPUTS
from trellisgui.codes.crc import MAX_CRC_DEGREE
from trellisgui.codes.mother import mother
from trellisgui.document.document import Document
from trellisgui.gui.widgets.basic import combo, described, label, row, show_value, spin, widget_of
from trellisgui.search.question import BestCodes, BestCrcs, BestPatterns, Neighbours, Question, name_of
from trellisgui.views.common.summary import TERMINATION_NAMES

_QUESTION_TITLES = {
    "codes": "Best code",
    "crc": "Best CRC",
    "puncturing": "Best puncturing",
    "neighbours": "Improve this code",
}
_LEAST_MERIT_WIDTH = 120  # pixels; on a small screen this list gives way to the fields beside it
_FIRST_PERIOD = 3  # steps of the puncturing pattern that the form proposes


class SearchForm(QWidget):
    """The form shows only the fields of the chosen kind of question.

    The list `merit` chooses between ranking convolutional codes and ranking their block codes. The search bar lays it
    out, so that a narrow pane can move it to another row.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.what = combo("Search for", "What to look for", _QUESTION_TITLES, self._emit_changed)
        self.k = self._make_number("Inputs", "k, of the rate k/n", range(1, MAX_OUTPUTS), value=1)
        self.n = self._make_number("Outputs", "n, of the rate k/n", range(2, MAX_OUTPUTS + 1), value=2)
        self.memory = self._make_number(
            "Memory", "The cells of all the registers together", range(MAX_DEGREE + 1), value=6
        )
        self.degree = self._make_number("Degree", "The CRC's check bits", range(1, MAX_CRC_DEGREE + 1), value=6)
        self.period = self._make_number("Period", "The steps of the pattern", range(1, MAX_OUTPUTS + 1), value=3)
        self.sent = self._make_number(
            "Sent", "The symbols that are sent in a period", range(1, MAX_OUTPUTS + 1), value=4
        )
        tip = "Only patterns that send all that the present one sends, or nothing that it deletes"
        self.compatible = described(QCheckBox("rate-compatible"), "Rate-compatible", tip)
        self.compatible.toggled.connect(self._emit_changed)
        tip = "Rank the convolutional codes themselves, or their block codes at the present N and termination"
        # `arrange` writes the second item's text, which names the present termination and N.
        self.merit = combo("Ranked by", tip, {"free": "by free spectrum", "block": ""}, self._emit_changed)
        self.merit.setMinimumWidth(_LEAST_MERIT_WIDTH)
        self._fields_of_question = {
            "codes": widget_of(
                row(label("rate"), self.k, label("/"), self.n, label(" memory"), self.memory, spacing=3)
            ),
            "crc": widget_of(row(label("of degree"), self.degree, spacing=4)),
            "puncturing": widget_of(
                row(label("period"), self.period, label(" sends"), self.sent, self.compatible, spacing=4)
            ),
        }
        self.setLayout(row(self.what, *self._fields_of_question.values(), spacing=8))

    def _make_number(self, name: str, tip: str, allowed: range, value: int) -> QSpinBox:
        box = spin(name, tip, allowed, self._emit_changed, width=46)
        show_value(box, value)
        return box

    def _emit_changed(self, _value: object) -> None:
        self.changed.emit()

    def arrange(self, document: Document) -> None:
        """Show the fields that the chosen kind of question needs for this document."""
        what = self.what.currentData()
        for name, fields in self._fields_of_question.items():
            fields.setVisible(name == what)
        self.merit.setVisible(what in ("codes", "neighbours"))
        self.merit.setItemText(1, f"{TERMINATION_NAMES[document.termination.name]}, N = {document.sections}")
        self.compatible.setVisible(document.code.puncture is not None)

    def question(self, document: Document) -> Question:
        """Return the question that the form asks about the document's current code."""
        code = document.code
        block = document.block
        ranks_blocks = self.merit.currentData() == "block"
        match self.what.currentData():
            case "codes":
                shape = code.q, self.n.value(), self.k.value(), self.memory.value()
                if ranks_blocks:
                    return BestCodes(*shape, block.sections, block.termination)
                return BestCodes(*shape)
            case "crc":
                return BestCrcs(code, block.sections, block.termination, self.degree.value())
            case "puncturing":
                # Given a punctured code, BestPatterns tries only patterns that are rate-compatible with the code's own.
                # Given the mother code, which is the same encoder without puncturing, it tries any pattern.
                base_code = code if self.compatible.isChecked() else mother(code)
                return BestPatterns(base_code, self.period.value(), self.sent.value())
        if ranks_blocks:
            return Neighbours(code, block.sections, block.termination, block.linear.crc)
        return Neighbours(code)

    def show_code(self, document: Document) -> None:
        """Set the form's numbers to suit the current code, and leave the kind of question as it is.

        They get its k, n and memory, a puncturing pattern of high rate, and the degree of its CRC if it has one.
        """
        code = document.code
        inputs = len(code.generator)
        show_value(self.k, inputs)
        show_value(self.n, code.outputs)
        show_value(self.memory, sum(code.row_degrees))
        show_value(self.period, _FIRST_PERIOD)
        show_value(self.sent, _FIRST_PERIOD * inputs + 1)  # one more than the inputs: the highest rate below 1
        if crc := document.block.crc:
            show_value(self.degree, crc.degree)

    def show_question(self, question: Question) -> None:
        """Fill the form from a question. The form's number fields are named like the question's attributes."""
        show_value(self.what, name_of(question))
        for name in ("k", "n", "memory", "degree", "period", "sent"):
            if hasattr(question, name):
                show_value(getattr(self, name), getattr(question, name))
        if isinstance(question, BestCodes | Neighbours):
            show_value(self.merit, "block" if question.sections else "free")
        elif isinstance(question, BestPatterns):
            with QSignalBlocker(self.compatible):
                self.compatible.setChecked(question.code.puncture is not None)
