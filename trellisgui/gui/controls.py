"""N, the termination and the maximum weight, with what they make of the code."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from trellisgui.codes.block import BlockCode
from trellisgui.codes.termination import MAX_SECTIONS, TERMINATIONS
from trellisgui.document.document import Document
from trellisgui.figures.summary import block_facts
from trellisgui.gui.context import Context
from trellisgui.gui.widgets import WheelWhenFocused, as_tip, combo, described, label, row, show_value, spin

_SLIDER_END = 128
_TIPS = {
    "tail-biting": "A path ends in the state where it began. Keeps the rate.",
    "subcode": "Also called zero-tail: a path begins and ends in the zero state.",
    "projection": "A path begins and ends in any state.",
    "truncated": "A path begins in the zero state and just stops.",
    "reverse-truncated": "A path begins anywhere and ends in the zero state.",
}


class BlockBar(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        store = self._store = context.store
        self._asker = context.jobs.asker()
        self._block: BlockCode | None = None
        tip = "N: the number of trellis sections, tail included"
        self.sections = spin("N", tip, range(1, MAX_SECTIONS + 1), self._set_sections, 78)
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "N, as a slider", tip)
        self.slider.setRange(1, _SLIDER_END)
        WheelWhenFocused(self.slider)
        self.slider.setPageStep(4)
        self.slider.setFixedWidth(140)
        self.slider.valueChanged.connect(self._set_sections)
        names = {name: "subcode (zero-tail)" if name == "subcode" else name for name in TERMINATIONS}
        tip = "How a block code is cut out of the convolutional code"
        self.termination = combo(
            "Termination", tip, names, lambda name: store.set(store.document.with_block(termination=TERMINATIONS[name]))
        )
        for index, name in enumerate(TERMINATIONS):
            self.termination.setItemData(index, as_tip(_TIPS[name]), Qt.ItemDataRole.ToolTipRole)
        tip = "Count only codewords up to this weight, which reaches far longer codes. 0 counts all."
        self.max_weight = spin(
            "Maximum weight",
            tip,
            range(10**9),
            lambda w: store.set(store.document.with_block(max_weight=w or None), "weight"),
            62,
        )
        self.max_weight.setSpecialValueText("all")
        self.facts = described(
            label(tone="muted", wraps=True),
            "Block code",
            "The block's length, its information symbols, those spent on the tail, and the true rate",
        )
        layout = row(
            label("<i>N</i>", is_html=True),
            self.sections,
            self.slider,
            self.termination,
            label(" up to weight"),
            self.max_weight,
            self.facts,
            margins=(10, 5, 8, 1),
        )
        layout.setStretchFactor(self.facts, 1)
        self.setLayout(layout)
        store.changed.connect(self._show)

    def _set_sections(self, sections: int) -> None:
        self._store.set(self._store.document.with_block(sections=sections), "sections")

    def _show(self, document: Document) -> None:
        show_value(self.sections, document.sections)
        show_value(self.termination, document.termination.name)
        show_value(self.max_weight, document.max_weight or 0)
        with QSignalBlocker(self.slider):
            self.slider.setValue(min(document.sections, _SLIDER_END))
        if (block := document.block) != self._block:
            self._block = block
            self._asker.submit(lambda _: block_facts(block), self.facts.setText, lambda _: self.facts.clear())
