"""This module finds the bar, or strip of controls, that goes with a view.

A view is one way to show a code, such as its trellis, and a Kind is its declaration. `view_bar.py` says what all bars
have in common.
"""

from trellisgui.gui.bars.arrangement import ArrangementBar
from trellisgui.gui.bars.capture import CaptureBar
from trellisgui.gui.bars.decoded_bits import DecodedBitsBar
from trellisgui.gui.bars.decoding import DecodingBar
from trellisgui.gui.bars.panels import PanelsBar
from trellisgui.gui.bars.search import SearchBar
from trellisgui.gui.bars.selection import SelectionBar
from trellisgui.gui.bars.simulation import SimulationBar
from trellisgui.gui.bars.view_bar import ViewBar
from trellisgui.views.common.declaration import Kind
from trellisgui.views.minimal.arrangement import ORDER

BAR_CLASSES: dict[str, type[ViewBar]] = {
    "arrangement": ArrangementBar,
    "capture": CaptureBar,
    "decoded bits": DecodedBitsBar,
    "decoding": DecodingBar,
    "panels": PanelsBar,
    "search": SearchBar,
    "selection": SelectionBar,
    "simulation": SimulationBar,
}


def bar_name_of(kind: Kind) -> str | None:
    """Return the name of a view's bar. A diagram that names none has the controls of the selected path."""
    if kind.bar is None and kind.pane == "diagram":
        return "selection"
    return kind.bar


def bar_names_of(kind: Kind) -> list[str]:
    """Return the names of all of a view's bars. There is a second for reordering symbols, or for a capture's bits."""
    names = [bar_name_of(kind), "arrangement" if ORDER in kind.options else None]
    if kind.bar == "capture":
        names.append("decoded bits")
    return [name for name in names if name]
