"""This editor sets how a block code is cut from the current convolutional code: N, the termination and the CRC.

N is the number of trellis sections. If the user has listed several codes to compare, the editor also chooses whether
they have the same N, carry the same number of information symbols, or leave this code its own N. A line at its foot
gives the block's length, information symbols and true rate.

The CRC is an optional outer code, whose check bits are appended to the message before it is encoded. Each control
writes to the document, which is the record of all that the user has entered (see `state/store.py`). Quick changes under
one `run` name are undone together.
"""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSizePolicy, QSlider, QWidget

from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import MAX_SECTIONS, TERMINATIONS
from trellisgui.document.comparing import Sharing, sharing_of, with_all_terminations, with_sharing
from trellisgui.document.document import Document
from trellisgui.gui.code_editor.crc import CrcEditor
from trellisgui.gui.code_editor.pattern_field import PatternField
from trellisgui.gui.state.context import Context
from trellisgui.gui.state.jobs import Job
from trellisgui.gui.widgets.basic import (
    WheelWhenFocused,
    as_tip,
    column,
    combo,
    described,
    label,
    row,
    show_value,
    spin,
)
from trellisgui.views.common.enumerators import SWEPT_SECTIONS, count_ahead
from trellisgui.views.common.example_termination import with_example_terminated
from trellisgui.views.common.summary import TERMINATION_NAMES, block_facts
from trellisgui.views.guide.glossary import glossary

_COMPARE_ALL = "all"  # the choice, after the five terminations, that lists the code once with each

_SHARING_NAMES: dict[Sharing, str] = {
    "sections": "Codes share this N",
    "information": "Codes carry equal information",
    "own": "This code has its own N",
}


class BlockEditor(QWidget):
    """The BlockEditor has controls for N, the sharing, the termination, the CRC and the puncturing pattern."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._jobs = context.jobs
        self._facts_request = context.jobs.latest_request()
        self._block: BlockCode | None = None
        tip = "N: the number of trellis sections, tail included"
        self.sections = spin("N", tip, range(1, MAX_SECTIONS + 1), self._set_sections, width=66)
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "N, as a slider", tip)
        self.slider.setRange(1, SWEPT_SECTIONS)  # a larger N must be typed
        self.slider.setPageStep(4)
        self.slider.valueChanged.connect(self._slide)
        WheelWhenFocused(self.slider)
        tip = "How a block code is cut out of the convolutional code"
        self.termination = combo(
            "Termination", tip, TERMINATION_NAMES | {_COMPARE_ALL: "Compare all five"}, self._set_termination
        )
        for index, name in enumerate(TERMINATIONS):
            self.termination.setItemData(index, as_tip(glossary()[name]), Qt.ItemDataRole.ToolTipRole)
        tip = "Codes of different rates are compared fairly when their blocks carry equally many information symbols"
        self.sharing = combo(
            "Shared length", tip, {str(key): text for key, text in _SHARING_NAMES.items()}, self._set_sharing
        )
        tip = "The block's length, its information symbols, those spent on the tail, and the true rate"
        self.facts = described(label(tone="muted", wraps=True), "Block code", tip)
        self.facts.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.facts.setMinimumHeight(2 * self.fontMetrics().lineSpacing())  # so that nothing moves as N does
        self.crc = CrcEditor(self._store)
        self.termination.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.pattern = PatternField(self._store)
        self.unit = label()
        lengths = column(
            self.unit,
            row(label("<i>N</i>", is_html=True), self.sections, self.slider),
            spacing=2,
        )
        additions = row(self.termination, self.crc.opener), self.crc, row(self.pattern.opener, None), self.pattern
        self.setLayout(column(lengths, self.sharing, *additions, self.facts, spacing=4))
        self._store.changed.connect(self._show)

    def _set_sections(self, sections: int) -> None:
        self._store.set(self._store.document.with_block(sections=sections), run="sections")

    def _slide(self, sections: int) -> None:
        """Set N from the slider.

        If the weight enumerator is shown with no maximum weight, also count it in the background for all N on the
        slider, so that dragging is smooth. `count_ahead` skips a code for which that would be slow.
        """
        self._set_sections(sections)
        document = self._store.document
        if document.view.result == "enumerator" and document.max_weight is None:
            count = partial(count_ahead, document)
            # The job only fills a cache, so it needs no callbacks. Its key keeps a second one from starting.
            self._jobs.start(Job(count, lambda _: None, lambda _: None, key=count_ahead, is_shown=False))

    def _set_termination(self, name: str) -> None:
        """Apply the termination with this name, or list the code with all five."""
        if name == _COMPARE_ALL:
            self._store.edit(with_all_terminations)
            self._show(self._store.document)  # the list must leave "Compare all five" even if nothing changed
        else:
            document = with_example_terminated(self._store.document, None)  # the example to decode follows the choice
            self._store.set(document.with_block(termination=TERMINATIONS[name]))

    def _set_sharing(self, choice: str) -> None:
        self._store.set(with_sharing(self._store.document, next(key for key in _SHARING_NAMES if key == choice)))

    def _show(self, document: Document) -> None:
        """Bring the controls up to date, and have a worker describe the block code if it has changed."""
        period = document.code.period
        unit = f"periods of {period:,} steps" if period > 1 else "trellis sections"
        self.unit.setText(f"Block length, in {unit}")
        show_value(self.sections, document.sections)
        show_value(self.termination, document.termination.name)
        show_value(self.sharing, sharing_of(document))
        self.sharing.setVisible(sum(not listed.block.is_one_word for listed in document.codes) > 1)
        with QSignalBlocker(self.slider):
            self.slider.setValue(min(document.sections, SWEPT_SECTIONS))
        block = document.block
        if block != self._block:
            self._block = block
            self._facts_request.submit(
                lambda _: block_facts(block), self.facts.setText, lambda error: self.facts.setText(str(error))
            )
