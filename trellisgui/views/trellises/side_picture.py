"""Chooses the *aside*, a small second picture that the screen shows beside a diagram, and divides the pane for it.

The aside is the encoder's circuit while the user runs it along a path, or the neighbours of a clicked state in a large
trellis. A figure on paper has none.

The page is the room for the figure, on paper or in a pane of the window. A side is the trellis of the code or of its
dual, with the user's names and order of states. `chosen` is what the user has selected: a state, or a path along which
the encoder may be running.
"""

from dataclasses import replace

from trellisgui.graphics.page import Page
from trellisgui.graphics.shapes.drawing import Drawing
from trellisgui.views.circuits.encoder import running_circuit
from trellisgui.views.common.highlighted import Selected
from trellisgui.views.common.shown_trellis import ShownTrellis
from trellisgui.views.trellises.one_state import neighbours

FEW_STATES = 8  # up to so many, a state's branches can be read in the diagram itself
MAIN_SHARE = 0.68  # of a pane that has an aside
ASIDE_SHARE = 0.32


def part_of_pane(page: Page, share: float) -> Page:
    """Return the page with only this share of its pane, which is divided along its longer side."""
    width, height = page.room
    if width > height:
        return replace(page, room=(share * width, height))
    return replace(page, room=(width, share * height))


def aside_for(side: ShownTrellis, chosen: Selected, page: Page) -> Drawing | None:
    """Draw the aside that goes with the selection, or return None if there is none."""
    if not page.is_screen:
        return None
    if chosen.state is not None and side.trellis.states > FEW_STATES:
        return neighbours(side, chosen.state)
    return running_circuit(side, chosen)
