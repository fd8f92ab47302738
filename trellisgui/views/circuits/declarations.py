"""Declares the view of the encoder as a circuit.

A view is one figure or table that the window shows and the command line exports. views/catalogue.py collects the
`Kind`s that declare them. `name` is what the command line calls the view. `pane` and `tab` give its place in the
window, and `tip` is its tooltip. `build` makes it, and `options` are its settings. Here those are the circuit's form,
the side (the code or its dual), the names in the delay cells, and a switch that sends the outputs in turn.

`inputs` are not the encoder's inputs, but the parts that the view reads of the document, which holds the user's codes
and settings. They are the selection, a path along which the encoder can be run, and the outer CRC. `unstated` gives
those that the caption leaves out. `figure="drawing"` means a diagram and not a plot, and the view has no table to
export. `shows_entered_encoder` turns off the usual note that a minimal encoder stands in for the one that was typed.
"""

from trellisgui.document.document import Document
from trellisgui.views.circuits.encoder import CELLS, COMMUTATOR, ENCODER_FORM, encoder_sheet
from trellisgui.views.common.declaration import Kind, is_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import ONE_SIDE
from trellisgui.views.common.steps import ENCODER_STEPS


def _unstated(document: Document) -> Input:
    """Return what the caption must not mention: a selected path, which no circuit highlights, and the dual's CRC.

    The dual that is drawn is that of the code without its CRC.
    """
    if ONE_SIDE.of(document) == "dual":
        return Input.SELECTION | Input.CRC
    return Input.SELECTION


VIEWS = (
    Kind(
        name="encoder",
        pane="diagram",
        applies=is_convolutional,
        tab="Encoder",
        title="Encoder circuit",
        tip="The shift registers and adders",
        build=encoder_sheet,
        inputs=Input.SELECTION | Input.CRC,
        options=(ENCODER_FORM, ONE_SIDE, CELLS, COMMUTATOR),
        unstated=_unstated,
        figure="drawing",
        has_table=False,
        shows_entered_encoder=True,
        steps=ENCODER_STEPS,
    ),
)
