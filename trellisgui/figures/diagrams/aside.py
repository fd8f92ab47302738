"""What the screen shows beside a diagram: the running circuit, or the selected state of a large trellis."""

from trellisgui.figures.diagrams.encoder import running_circuit
from trellisgui.figures.diagrams.neighbours import neighbours
from trellisgui.figures.diagrams.selected import Selected
from trellisgui.figures.diagrams.sides import ShownTrellis
from trellisgui.figures.drawing import Drawing
from trellisgui.figures.sheet import Page

FEW_STATES = 8


def aside_for(side: ShownTrellis, chosen: Selected, page: Page) -> Drawing | None:
    if not page.is_screen:
        return None
    if chosen.state is not None and side.trellis.states > FEW_STATES:
        return neighbours(side, chosen.state)
    return running_circuit(side, chosen)
