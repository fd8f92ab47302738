"""The summary of a block code stands under the code box, in place of the one for a convolutional code.

It gives (n, k, d) and the size of the minimal trellis, which `views/common/block_summary.py` computes on a worker
thread. The code comes from the document, which is the record of all that the user has entered (see `state/store.py`).
"""

from functools import partial

from PySide6.QtWidgets import QWidget

from trellisgui.codes.code import Code
from trellisgui.document.document import Document
from trellisgui.gui.state.context import Context
from trellisgui.gui.widgets.basic import button, column, described, label, row, toned
from trellisgui.views.common.block_summary import block_headline, minimum_distance_if_quick, most_states
from trellisgui.views.common.links import WordsOfWeight
from trellisgui.views.minimal.arrangement import ORDER

_PATIENCE = 3  # seconds; a minimum distance that is expected to take longer is not computed here


class BlockSummary(QWidget):
    """The BlockSummary shows the parameters, the states, and a link to the lightest words."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._store = context.store
        self._request = context.jobs.latest_request()
        self._code: Code | None = None
        self._distance: int | None = None
        self.headline = described(label(wraps=True), "Parameters", "The length, the dimension and the minimum distance")
        tip = "The most states at any depth of the minimal trellis, in the code's own order of the symbols"
        self.states = described(label(wraps=True), "States", tip)
        tip = "The least weight of a nonzero codeword. Click to see the words that have it."
        self.distance = toned(button("", tip, self._show_lightest_words, "Minimum distance"), "link")
        self.own_order = label("in the code's own order", wraps=True)
        self.setLayout(column(self.headline, self.states, self.own_order, row(self.distance, None), spacing=1))
        self._store.changed.connect(self._show)

    def _show(self, document: Document) -> None:
        """Ask a worker for the states if the block code has changed. The distance, which takes longer, comes after."""
        self.own_order.setVisible(bool(ORDER.of(document)))
        code = document.code if document.block.is_one_word else None
        if code == self._code:
            return
        self._code = code
        self._distance = None
        self._request.drop()
        if code is not None:
            self.headline.setText(block_headline(code, None))
            self.states.setText("…")
            self.distance.setText("Minimum distance …")
            self._request.submit(
                partial(most_states, code), partial(self._show_states, code), lambda _: self._show_states(code, "")
            )

    def _show_states(self, code: Code, states: str) -> None:
        noun = "state" if states == "1" else "states"
        self.states.setText(f"Rate {code.k}/{code.n} · up to {states} {noun}" if states else f"Rate {code.k}/{code.n}")
        show = partial(self._show_distance, code)
        self._request.submit(partial(minimum_distance_if_quick, code), show, lambda _: show(None), _PATIENCE)

    def _show_distance(self, code: Code, distance: int | None) -> None:
        self._distance = distance
        self.headline.setText(block_headline(code, distance))
        self.distance.setText(f"Minimum distance {distance} ↗" if distance else "Minimum distance: see the weights ↗")

    def _show_lightest_words(self) -> None:
        """Select the words of the least weight. If that is not known, turn to the enumerator."""
        document = self._store.document
        if self._distance:
            self._store.set(WordsOfWeight(document.current, dual=False).follow(document, self._distance))
        else:
            self._store.look(document.with_view(result="enumerator"))
