"""What the screen shows beside a diagram: the running circuit, or the selected state of a large trellis."""

from dataclasses import replace

from trellisgui.figures.diagrams.encoder import running_circuit
from trellisgui.figures.diagrams.neighbours import neighbours
from trellisgui.figures.diagrams.selected import Selected
from trellisgui.figures.diagrams.sides import ShownTrellis
from trellisgui.figures.drawing import Drawing
from trellisgui.figures.sheet import Page

FEW_STATES = 8
MAIN_SHARE = 0.68  # of a pane that has an aside
ASIDE_SHARE = 0.32


def part_of_pane(page: Page, share: float) -> Page:
    """A pane is divided along its longer side."""
    width, height = page.room
    return replace(page, room=(share * width, height) if width > height else (width, share * height))


def aside_for(side: ShownTrellis, chosen: Selected, page: Page) -> Drawing | None:
    if not page.is_screen:
        return None
    if chosen.state is not None and side.trellis.states > FEW_STATES:
        return neighbours(side, chosen.state)
    return running_circuit(side, chosen)
