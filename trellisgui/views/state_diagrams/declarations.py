"""Declares the views of the state diagram and the transfer function.

A `Kind` (see common/declaration.py) names a view's builder, its options, and the inputs of the document that it reads.
views/catalogue.py collects them for the window and the command line. The document holds the user's codes and settings,
and `inputs` are parts of it: the clicked state or path, and whether to keep an encoder that is not minimal as entered.
`pane` and `tab` place a view in the window, and a "drawing" is a diagram rather than a plot. A view that
`spells_outputs` writes out code symbols, so it gets a note if the code inverts some outputs. One that
`is_always_minimal` shows a minimal trellis even if the user asks for the encoder's own.
"""

from trellisgui.views.common.declaration import Kind, is_convolutional
from trellisgui.views.common.inputs import Input
from trellisgui.views.common.options import LABELS, ONE_SIDE, STATE_NAMES, STATE_OPTIONS, STATE_ORDER, UP_TO
from trellisgui.views.common.steps import ENCODER_STEPS
from trellisgui.views.state_diagrams.state_diagram import STATES_FORM, states_sheet
from trellisgui.views.state_diagrams.transfer_function import SERIES_TERMS, split_states_sheet, transfer_table
from trellisgui.views.state_diagrams.transfer_notation import LETTERS, VARIABLES

VIEWS = (
    Kind(
        name="states",
        pane="diagram",
        applies=is_convolutional,
        tab="States",
        title="State diagram",
        tip="The trellis section with its two columns of states made one",
        build=states_sheet,
        inputs=Input.AS_ENTERED | Input.SELECTION,
        options=(STATES_FORM, UP_TO, ONE_SIDE, LABELS, *STATE_OPTIONS),
        figure="drawing",
        has_table=False,
        spells_outputs=True,
        steps=ENCODER_STEPS,
    ),
    Kind(
        name="transfer",
        pane="diagram",
        applies=is_convolutional,
        tab="States",
        title="Transfer function",
        tip="The split state diagram with its gains, and T(x, y, z) by output weight, input weight and length",
        build=split_states_sheet,
        inputs=Input.SELECTION,
        options=(LETTERS, VARIABLES, SERIES_TERMS, ONE_SIDE, STATE_NAMES, STATE_ORDER),
        figure="drawing",
        build_table=transfer_table,
        is_always_minimal=True,
    ),
)
